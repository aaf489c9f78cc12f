# yaml-language-server: $schema=../../../schemas/rules.schema.json
# The low-power exclusion, which holds at any distance.
format: 1

values:
  exclusion_level_mw:
    label: low-power exclusion level
    symbol: P_limit
    unit: mW
    cases:
      - {when: population == "occupational", formula: occupational_exclusion_mw}
      - {formula: public_exclusion_mw}

tables:
  occupational_exclusion_mw:
    label: exclusion level, occupational
    symbol: P_occupational
    unit: mW
    by: frequency_mhz
    bands:
      - {from: 0.1, to: 6000, value: 100}
      - {from: 6000, to: 30000, value: 40}
      - {from: 30000, to: 300000, value: 20}
    shared_edge: lowest
    beyond: no_value
    clause: Low-power exclusion
    source: standard
    basis: primary
    summary: The mean power up to which equipment in occupational use is excluded from assessment.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: the lowest frequency
        given: {frequency: 100 kHz, power: 1 mW}
        expect: {value: 100.0}
      - name: exactly 6 GHz takes the stricter level
        given: {frequency: 6 GHz, power: 1 mW}
        expect: {value: 40.0}
      - name: so does exactly 30 GHz
        given: {frequency: 30 GHz, power: 1 mW}
        expect: {value: 20.0}

  public_exclusion_mw:
    label: exclusion level, general public
    symbol: P_public
    unit: mW
    by: frequency_mhz
    bands:
      - {from: 0.1, to: 6000, value: 20}
      - {from: 6000, to: 30000, value: 8}
      - {from: 30000, to: 300000, value: 4}
    shared_edge: lowest
    beyond: no_value
    clause: Low-power exclusion
    source: standard
    basis: unconfirmed
    summary: The mean power up to which equipment for the general public is excluded from assessment.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: the lowest frequency
        given: {frequency: 100 kHz, power: 1 mW}
        expect: {value: 20.0}
      - name: exactly 6 GHz takes the stricter level
        given: {frequency: 6 GHz, power: 1 mW}
        expect: {value: 8.0}
      - name: so does exactly 30 GHz
        given: {frequency: 30 GHz, power: 1 mW}
        expect: {value: 4.0}

rules:
  - id: low-power-exclusion
    title: Low-power exclusion
    route: low-power
    clause: Low-power exclusion
    source: standard
    basis: primary
    summary: Equipment is excluded at any distance if the mean power into its antenna does not exceed the exclusion level.
    value: conducted_mw
    at_most: exclusion_level_mw
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, distance_mm]
    examples:
      - name: equal to the level passes
        given: {frequency: 2402 MHz, power: 20 mW}
        expect: {value: 20.0, limit: 20.0, passed: true}
      - name: just over the level
        given: {frequency: 2402 MHz, power: 20.1 mW}
        expect: {outcome: evaluation_required}
      - name: 400 mW for a quarter of the time is the occupational level
        given: {frequency: 450 MHz, power: 400 mW, duty_cycle: 25 %, population: occupational}
        expect: {value: 100.0, limit: 100.0, passed: true}
