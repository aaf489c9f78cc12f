# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: 47 CFR Parts 22, 24, 27, 90 and 96, caps on the radiated power of cellular terminals
status: >-
  The caps were read in mirrors of the eCFR dated 2017 to 2024. Later amendments were not checked. This set says nothing
  of RF exposure, so name it beside a set that does.
market: US
identifier: {key: fcc_id, label: FCC ID}

sources:
  cfr: Title 47 of the Code of Federal Regulations

include:
  - power.v2.yaml
  - bands.v1.yaml
  - power-wording.v2.yaml

show_in: {mW: W}

outcomes:
  within_cap: {passes: true, lesser: true, label: Within cap, conclusion: No cap on radiated power is exceeded}
  no_cap: {passes: true, label: No cap known, conclusion: These rules know no cap on radiated power}
  exceeds_cap: {passes: false, label: Exceeds cap, conclusion: A cap on radiated power is exceeded}
  not_covered: {passes: false, label: Not covered, conclusion: These rules give no answer}
uncovered: not_covered

inputs:
  frequency:
    as: frequency_mhz
    summary: The transmit frequency, or a band, which is judged at its worst frequency.
    symbol: f_MHz
    unit: MHz
    required: true
    above: 0
    at_most: 300000
    band: true
    example: 1850-1910 MHz
  distance:
    as: distance_mm
    summary: The least separation between the antenna and the body. The caps hold at any, so none is needed.
    symbol: d
    unit: mm
    at_least: 0
    at_most: 10000000
    less_than: {up_to: 10000000, read_as: 0}
    more_than: true
    example: 20 cm
  station:
    option: true
    summary: In some bands a mobile station may radiate more than a hand-held one.
    label: class of station
    choices: [handheld, mobile]
    default: handheld

headroom:
  power: [power, eirp, erp, field_strength]
  distance: distance
  farthest: 10000000

bound_notes:
  gain:
    text: This bound covers the caps on radiated power alone. The limits on RF exposure may allow less gain.
    unless_with: [kdb447498-d01, kdb447498-d04]

values:
  peak_eirp_mw:
    label: maximum EIRP
    symbol: EIRP_max
    unit: mW
    summary: The EIRP at the maximum power with tune-up.
    interpretation: The duty cycle does not lower it.
    formula: eirp_mw / (duty_cycle_percent / 100)
    examples:
      - name: 24 dBm, 1 dB of tune-up and 5 dBi make 1 W, whatever the duty cycle
        given: {power: 24±1 dBm, gain: 5 dBi, duty_cycle: 25 %}
        expect: {value: 1000.0}

  peak_erp_mw:
    label: maximum ERP
    symbol: ERP_max
    unit: mW
    formula: peak_eirp_mw / from_db(dipole_gain_db)

  peak_conducted_mw:
    label: maximum output power
    symbol: P_out
    unit: mW
    formula: conducted_mw / (duty_cycle_percent / 100)

routes:
  - {id: cap, title: The band's cap}

group_routes:
  - {id: each-alone, title: Each transmitter alone}

group_rules:
  - id: no-sum
    title: Simultaneous transmission
    route: each-alone
    clause: No sum
    source: cfr
    basis: practice
    summary: A cap holds for each transmitter alone. There is no sum for antennas that transmit together.
    met_when: true
    if_met: within_cap
    if_not: exceeds_cap
    examples:
      - name: two transmitters, each at its cap
        given:
          transmitters:
            - {frequency: 1880 MHz, eirp: 2 W}
            - {frequency: 1730 MHz, eirp: 1 W}
        expect: {passed: true}
