# yaml-language-server: $schema=../../../schemas/rules.schema.json
# The exemption of small coils from nerve stimulation evaluation, alone and together.
format: 1

units:
  A: {measures: current}
  mA: {of: A, times: 0.001}
  turns: {measures: turns, count: true}

inputs:
  coil_turns:
    summary: The number of turns of a coil that transmits at 10 MHz or under.
    label: number of turns of the coil
    symbol: n
    unit: turns
    above: 0
    at_most: 1000000
    example: 10 turns
  coil_current:
    as: coil_current_a
    summary: The greatest RMS current in the coil.
    label: RMS current in the coil
    symbol: I_RMS
    unit: A
    above: 0
    at_most: 100000
    example: 0.5 A
  coil_size:
    as: coil_size_mm
    summary: The greatest distance across the coil.
    label: size of the coil
    symbol: D_coil
    unit: mm
    above: 0
    at_most: 100000
    example: 40 mm

values:
  coil_described:
    label: a coil is described
    formula: given(coil_turns) or given(coil_current_a) or given(coil_size_mm)

  coil_distance_range:
    label: within the distances of the coil exemption
    formula: 0.15 mm <= distance_mm <= 50 mm

  ampere_turns:
    label: product of turns and current
    symbol: nI
    unit: A-turns
    formula: coil_turns * coil_current_a

  ampere_turns_limit:
    label: exemption limit for a coil
    symbol: nI_limit
    unit: A-turns
    empirical: [mm]
    formula: 24 / (7.827 / (distance_mm + 0.2786) ** 0.1557 - 3.953)
    when: coil_distance_range
    clause: "6.2"
    source: standard
    basis: unconfirmed
    summary: The turns times the RMS current up to which a coil is exempt, at distances from 0.15 to 50 mm.
    examples:
      - name: at 0.15 mm
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 0.15 mm}
        expect: {value: 4.82}
      - name: at 5 mm
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 5 mm}
        expect: {value: 11.49}
      - name: at 20 mm
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 20 mm}
        expect: {value: 25.38}
      - name: at 50 mm
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 50 mm}
        expect: {value: 80.01}

out_of_scope:
  - id: coil-distance-range
    requirement: nerve
    when: not coil_distance_range
    outcome: evaluation_required
    summary: >-
      From 3 kHz to 10 MHz, nerve stimulation must be evaluated. The exemption for coils holds only from 0.15 to 50 mm.
    clause: "6.2"
    source: standard
    basis: unconfirmed
    interpretation: A distance of "<5 mm" may be contact, which is outside the range.
    examples:
      - name: a coil at contact
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 0 mm, coil_turns: 1, coil_current: 1 mA, coil_size: 10 mm}
        expect: {outcome: evaluation_required}

  - id: coil-too-large
    requirement: nerve
    when: given(coil_size_mm) and coil_size_mm > 100 mm
    outcome: evaluation_required
    summary: >-
      From 3 kHz to 10 MHz, nerve stimulation must be evaluated. The exemption for coils holds only up to 100 mm across.
    clause: "6.2"
    source: standard
    basis: unconfirmed
    examples:
      - name: a coil of 101 mm
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 5 mm, coil_size: 101 mm}
        expect: {outcome: evaluation_required}

  - id: no-coil
    requirement: nerve
    when: not coil_described
    outcome: evaluation_required
    summary: >-
      From 3 kHz to 10 MHz, nerve stimulation must be evaluated. A small coil may be exempt: give its coil_turns,
      coil_current and coil_size.
    clause: "6.2"
    source: standard
    basis: unconfirmed
    examples:
      - name: a low power does not settle it
        given: {frequency: 6.78 MHz, eirp: 0.001 mW, distance: 5 mm}
        expect: {outcome: evaluation_required}

rules:
  - id: coil-exemption
    title: Exemption from nerve stimulation evaluation
    route: coil
    clause: "6.2"
    source: standard
    basis: unconfirmed
    summary: >-
      A coil at most 100 mm across is exempt if its turns times its RMS current do not exceed the limit for its distance.
    interpretation: The duty cycle does not lower the current.
    when: coil_size_mm <= 100 mm
    value: ampere_turns
    at_most: ampere_turns_limit
    unit: A-turns
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, distance_mm, coil_size_mm, coil_turns, coil_current_a]
    examples:
      - name: 11 ampere-turns at 5 mm
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 5 mm, coil_turns: 10, coil_current: 1.1 A, coil_size: 100 mm}
        expect: {value: 11.0, limit: 11.49, passed: true}
      - name: 12 ampere-turns at 5 mm
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 5 mm, coil_turns: 20, coil_current: 600 mA, coil_size: 40 mm}
        expect: {value: 12.0, outcome: evaluation_required}

group_rules:
  - id: sum-of-coil-ratios
    title: Simultaneous transmission, nerve stimulation
    route: coil-sum
    clause: Nerve stimulation sum
    source: standard
    basis: unconfirmed
    summary: Each coil's ampere-turns are divided by their limit, and the ratios must sum to at most 1.
    interpretation: A transmitter above 10 MHz adds nothing to this sum.
    value: sum(nerve_ratio)
    at_most: 1
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: 5 ampere-turns against 11.49, beside Bluetooth
        given:
          transmitters:
            - {frequency: 125 kHz, eirp: 1 mW, distance: 5 mm, coil_turns: 10, coil_current: 0.5 A, coil_size: 40 mm}
            - {frequency: 2450 MHz, eirp: 1 mW, distance: 5 mm}
        expect: {value: 0.435, passed: true}
      - name: twice 6 ampere-turns against 11.49
        given:
          transmitters:
            - {frequency: 125 kHz, eirp: 1 mW, distance: 5 mm, coil_turns: 10, coil_current: 0.6 A, coil_size: 40 mm}
            - {frequency: 360 kHz, eirp: 1 mW, distance: 5 mm, coil_turns: 10, coil_current: 0.6 A, coil_size: 40 mm}
        expect: {value: 1.044, passed: false}
