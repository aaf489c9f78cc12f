# An invented tariff with nothing of radio in it.
format: 1
title: Parcel acceptance
sources: {terms: Terms of carriage}
units:
  g: {of: kg, times: 0.001}
outcomes:
  accepted: {passes: true, label: Accepted, conclusion: It can be sent}
  refused: {passes: false, label: Refused, conclusion: It cannot be sent}
  ask: {passes: false, label: Ask, conclusion: Ask at the counter}
uncovered: ask
inputs:
  mass: {as: mass_kg, unit: kg, required: true, above: 0, summary: The mass.}
  length: {as: length_cm, unit: cm, required: true, above: 0, summary: The longest side.}
  zone: {default: 1, summary: The zone.}
tables:
  allowed_kg:
    clause: "2"
    source: terms
    basis: primary
    summary: The mass allowed.
    rows: {by: length_cm, read: linear, beyond: no_value}
    columns: {by: zone, read: higher, beyond: nearest, keys: [1, 3]}
    cells:
      10: [30, 20]
      110: [10, 4]
routes: [{id: post, title: By post}]
rules:
  - {id: mass-limit, route: post, clause: 1.10, source: terms, basis: primary, summary: Not too heavy.,
     value: mass_kg, at_most: allowed_kg, unit: kg, if_met: accepted, if_not: refused}
group_routes: [{id: cart, title: One cart}]
group_rules:
  - {id: cart-limit, route: cart, clause: "3", source: terms, basis: primary, summary: Under 40 kg in all.,
     value: sum(mass_kg), below: 40, unit: kg, if_met: accepted, if_not: refused}
