# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: FCC KDB 680106 D01 v04, wireless power transfer
published: 2023-10-24
status: >-
  Its text was not available. The list of conditions was seen once, in a lab's notice, and its clause number is
  unconfirmed. A further condition for chargers with several coils was not seen, and is left out.
market: US
identifier: {key: fcc_id, label: FCC ID}

sources:
  guidance: KDB 680106 D01 v04
  cfr: Title 47 of the Code of Federal Regulations

outcomes:
  exempt:
    {passes: true, label: Met, conclusion: "The charger meets every condition, and needs no KDB inquiry"}
  inquiry_required: {passes: false, label: Inquiry required, conclusion: A KDB inquiry is required}
  not_covered: {passes: false, label: Not covered, conclusion: These rules give no answer}
uncovered: not_covered

inputs:
  frequency:
    as: frequency_mhz
    summary: The power transfer frequency, or its range, which is judged at its worst frequency.
    symbol: f_MHz
    unit: MHz
    required: true
    above: 0
    at_most: 300000
    band: true
    example: 127.7 kHz
  distance:
    as: distance_mm
    summary: The least separation from the user, at which the fields were measured.
    symbol: d
    unit: mm
    show_in: cm
    at_least: 0
    at_most: 10000000
    less_than: {up_to: 200, read_as: 0}
    more_than: true
    example: 20 cm
  coil_power:
    as: coil_power_w
    summary: The most power that any one coil delivers.
    label: coil power
    symbol: P_coil
    unit: W
    above: 0
    at_most: 1000000
    example: 15 W
  direct_contact:
    summary: True if the device being charged is in direct contact with the charger.
    label: direct contact
    type: flag
    example: "true"
  h_field:
    as: h_field_a_m
    summary: The highest magnetic field measured, with all coils running. Give each side as a position.
    label: H field
    symbol: H
    unit: A/m
    at_least: 0
    at_most: 1000000
    example: 0.3 A/m
  e_field:
    as: e_field_v_m
    summary: The highest electric field measured, with all coils running. Give each side as a position.
    label: E field
    symbol: E
    unit: V/m
    at_least: 0
    at_most: 1000000
    example: 2 V/m

out_of_scope:
  - id: frequency-range
    when: not 0.1 MHz <= frequency_mhz <= 4 MHz
    summary: The guidance's limits run from 100 kHz to 4 MHz only.
    clause: Range of the limits
    source: guidance
    basis: unconfirmed
    interpretation: Their use down to 100 kHz was seen quoted. The top of 4 MHz was not.
    examples:
      - name: a 6.78 MHz charger
        given: {frequency: 6.78 MHz}
        expect: {outcome: not_covered}
      - name: a 99 kHz charger
        given: {frequency: 99 kHz}
        expect: {outcome: not_covered}
