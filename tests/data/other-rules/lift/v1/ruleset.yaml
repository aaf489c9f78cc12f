# An invented code for loads in a lift. A load must be light enough and, if it is powered, draw little enough.
format: 1
title: Lift loading
market: Warehouse
identifier: {key: crate_id, label: Crate}
sources: {code: Lift code}
units:
  kg: {measures: mass}
  g: {of: kg, times: 0.001}
  t: {of: kg, times: 1000}
  A: {measures: current}
  µA: {of: mA, times: 0.001}
  mA: {of: A, times: 0.001}
  motors: {measures: motors, count: true}
show_in: {kg: g}
outcomes:
  allowed: {passes: true, label: Allowed, conclusion: It may ride}
  refused: {passes: false, label: Refused, conclusion: It may not ride}
  inspect: {passes: false, label: Inspect, conclusion: An inspection is required}
  ask: {passes: false, label: Ask, conclusion: Ask the porter}
uncovered: ask
inputs:
  mass: {as: mass_kg, unit: kg, required: true, above: 0, summary: The mass.}
  floor: {as: storey, band: true, default: 1, summary: The floors served.}
  reach: {as: reach_m, unit: m, more_than: [3], more_than_in_groups: true, summary: How far it stands from the door.}
  motors: {unit: motors, summary: The number of motors.}
  current: {as: current_a, unit: A, summary: The current of each.}
  reading: {option: true, choices: [stepped, smooth], default: stepped, summary: How reach is read.}
constants:
  cable_kg: {value: 150, unit: kg, clause: "5", source: code, basis: unconfirmed, summary: What the cable bears.}
values:
  powered: {formula: given(motors)}
  load_a: {unit: A, cases: [{when: powered, formula: motors * current_a}, {formula: 0}]}
tables:
  allowed_kg:
    clause: "2"
    source: code
    basis: unconfirmed
    summary: The mass allowed.
    unit: kg
    rows: {by: storey, read: linear, beyond: nearest, above_last: line_if_lower}
    columns: {by: reach_m, read: lower, linear_when: reading == "smooth", beyond: nearest, keys: [1, 2, 3]}
    cells:
      1: [100, 200, 50]
      11: [80, 220, 40]
    cell_basis: {1: {1: quoted}}
requirements:
  - {id: weight, title: Weight}
  - {id: power-draw, title: Power draw, when: powered, group_when: any(powered)}
routes:
  - {id: by-hand, requirement: weight, title: By hand}
  - {id: by-table, requirement: weight, title: By the table}
  - {id: by-fuse, requirement: power-draw, title: By the fuse}
out_of_scope:
  - {id: many-motors, requirement: power-draw, when: motors > 8, outcome: inspect, summary: Too many motors.}
  - {id: basement, when: storey < 0, outcome: refused, summary: It does not go down.}
  - {id: cable, per: group, closes: shares, when: sum(mass_kg) > cable_kg, outcome: inspect,
     summary: The cable would not bear it., clause: "5", source: code, basis: unconfirmed}
rules:
  - {id: light, route: by-hand, clause: "1", source: code, basis: primary, summary: Light.,
     value: mass_kg, at_most: 2, unit: kg, if_met: allowed, if_not: refused}
  - {id: tabled, route: by-table, clause: "2", source: code, basis: primary, summary: Within the table.,
     value: mass_kg, at_most: allowed_kg, unit: kg, show_in: kg, if_met: allowed, if_not: refused}
  - {id: fused, route: by-fuse, clause: "3", source: code, basis: primary, summary: Within the fuse.,
     value: load_a, at_most: 9 + storey, unit: A, if_met: allowed, if_not: inspect}
group_routes:
  - {id: shares, requirement: weight, title: Shares}
  - {id: one-fuse, requirement: power-draw, title: One fuse}
group_rules:
  - {id: weight-sum, route: shares, clause: "4", source: code, basis: primary, summary: The shares add up.,
     value: sum(weight_ratio), at_most: 1, if_met: allowed, if_not: refused}
  - {id: draw-sum, route: one-fuse, clause: "6", source: code, basis: primary, summary: The draws add up.,
     value: sum(power_draw_ratio), at_most: 1, if_met: allowed, if_not: inspect}
warnings:
  - {id: weighed-by-table, when: true, for_rules_using: allowed_kg, summary: The table decided.}
