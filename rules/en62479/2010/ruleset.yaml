# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: EN 62479:2010, low-power exclusion from 10 MHz to 300 GHz
published: 2010
status: >-
  Its text was not available. The exclusion levels were seen quoted in three reports by one lab, and 20 mW in several
  more. The higher thresholds of Annex B could not be established and are left out.

sources:
  standard: EN 62479:2010

include:
  - power.v2.yaml
  - bands.v1.yaml
  - conditions.v2.yaml
  - en-scope.v2.yaml
  - power-wording.v2.yaml
  - en-wording.v2.yaml

outcomes:
  exempt:
    {passes: true, label: Excluded, conclusion: "The low-power exclusion applies, and no further assessment is required"}
  evaluation_required:
    {passes: false, label: Assessment required, conclusion: An assessment under EN 62311 or a product standard is required}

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
    example: 2402 MHz
  distance:
    as: distance_mm
    summary: The least separation between the antenna and the body. The exclusion holds at any, so none is needed.
    symbol: d
    unit: mm
    at_least: 0
    at_most: 10000000
    less_than: {up_to: 10000000, read_as: 0}
    more_than: true
    example: 5 mm

routes:
  - {id: low-power, title: Low-power exclusion}

group_routes:
  - {id: ratios, title: Sum of ratios}

constants:
  public_body_level_mw:
    value: 20
    unit: mW
    label: exclusion level, general public, head and trunk
    symbol: P_public
    clause: 4.2, Annex A
    source: standard
    basis: quoted
    summary: The low-power exclusion level for the general public's head and trunk.

  public_limb_level_mw:
    value: 40
    unit: mW
    label: exclusion level, general public, limbs
    symbol: P_public,limb
    clause: 4.2, Annex A
    source: standard
    basis: quoted
    summary: The low-power exclusion level for the general public's limbs.

  worker_body_level_mw:
    value: 100
    unit: mW
    label: exclusion level, workers, head and trunk
    symbol: P_worker
    clause: 4.2, Annex A
    source: standard
    basis: quoted
    summary: The low-power exclusion level for a worker's head and trunk.

  worker_limb_level_mw:
    value: 200
    unit: mW
    label: exclusion level, workers, limbs
    symbol: P_worker,limb
    clause: 4.2, Annex A
    source: standard
    basis: quoted
    summary: The low-power exclusion level for a worker's limbs.

values:
  exclusion_level_mw:
    label: low-power exclusion level
    symbol: P_limit
    unit: mW
    cases:
      - {when: population == "general" and exposure == "body", formula: public_body_level_mw}
      - {when: population == "general", formula: public_limb_level_mw}
      - {when: exposure == "body", formula: worker_body_level_mw}
      - {formula: worker_limb_level_mw}
    examples:
      - name: the public's limbs
        given: {exposure: extremity}
        expect: {value: 40.0}
      - name: a worker's head and trunk
        given: {population: occupational}
        expect: {value: 100.0}

  power_ratio:
    label: share of the exclusion level
    symbol: x
    formula: conducted_mw / exclusion_level_mw

  eirp_ratio:
    label: share of the exclusion level, by EIRP
    symbol: x_EIRP
    formula: eirp_mw / exclusion_level_mw

out_of_scope:
  - id: frequency-range
    when: frequency_mhz < 10 MHz
    summary: The standard covers 10 MHz to 300 GHz only.
    examples:
      - name: a 125 kHz reader
        given: {frequency: 125 kHz, power: 0.1 mW}
        expect: {outcome: not_covered}

rules:
  - id: low-power-exclusion
    title: Low-power exclusion
    route: low-power
    clause: 4.2, Annex A
    source: standard
    basis: quoted
    summary: Equipment whose available antenna power does not exceed the exclusion level complies at any distance.
    interpretation: The conducted power decides. Many labs compare the EIRP, so a warning says when that would not pass.
    value: conducted_mw
    at_most: exclusion_level_mw
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, distance_mm]
    examples:
      - name: a report prints −2.81 dBm as 0.524 mW
        given: {frequency: 2402 MHz, power: -2.81 dBm}
        expect: {value: 0.524, limit: 20, passed: true}
      - name: a report prints 5.87 dBm as 3.86 mW
        given: {frequency: 2402 MHz, power: 5.87 dBm}
        expect: {value: 3.86, limit: 20, passed: true}
      - name: just over the level
        given: {frequency: 868 MHz, power: 20.1 mW}
        expect: {outcome: evaluation_required}
      - name: equal to the level for a worker's limbs
        given: {frequency: 868 MHz, power: 200 mW, population: occupational, exposure: extremity}
        expect: {limit: 200, passed: true}

group_rules:
  - id: sum-of-power-ratios
    title: Simultaneous transmission, sum of ratios
    route: ratios
    clause: Sum of ratios
    source: standard
    basis: unconfirmed
    summary: Each antenna's power is divided by its exclusion level, and the ratios must sum to at most 1.
    value: sum(power_ratio)
    at_most: 1
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: 20 mW in all
        given:
          transmitters:
            - {frequency: 868 MHz, power: 12 mW}
            - {frequency: 2402 MHz, power: 8 mW}
        expect: {value: 1.00, passed: true}
      - name: 21 mW in all
        given:
          transmitters:
            - {frequency: 868 MHz, power: 12 mW}
            - {frequency: 2402 MHz, power: 9 mW}
        expect: {value: 1.05, passed: false}

warnings:
  - id: eirp-over-level
    when: verdict_passed and eirp_ratio > 1
    summary: The conducted power decides here. Many labs compare the EIRP, which would not pass.
    examples:
      - name: 12 dBm and 2 dBi make 25 mW
        given: {frequency: 2402 MHz, power: 12 dBm, gain: 2 dBi}
        expect: {applies: true}

  - id: eirp-sum-over-level
    per: group
    when: verdict_passed and sum(eirp_ratio) > 1
    summary: The conducted powers decide here. Many labs add the EIRPs, which would not pass.

  - id: assess-otherwise
    when: verdict_outcome == "evaluation_required"
    summary: Above the exclusion level, the equipment is assessed under EN 62311 or a product standard.
    clause: Above the exclusion level
    source: standard
    basis: primary
