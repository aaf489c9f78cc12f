# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: EN 62311:2020, with the reference levels of Recommendation 1999/519/EC
published: 2020
status: >-
  Its text was not available. The far-field formula and the general public's levels were seen quoted by two labs.
  Workers' levels are unconfirmed and are left out, as is every method for the near field.

sources:
  standard: EN 62311:2020
  recommendation: Council Recommendation 1999/519/EC
  filings: Published reports under EN 62311

include:
  - power.v2.yaml
  - bands.v1.yaml
  - conditions.v2.yaml
  - far-field.v2.yaml
  - en-scope.v2.yaml
  - power-wording.v2.yaml
  - en-wording.v2.yaml

show_in: {mW: W, mW/cm²: W/m²}

outcomes:
  compliant: {passes: true, label: Compliant, conclusion: The reference levels are met}
  evaluation_required:
    {passes: false, label: Evaluation required, conclusion: An evaluation by measurement or modelling is required}
  exceeds_limit: {passes: false, label: Exceeds limit, conclusion: A reference level is exceeded}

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
    summary: The least separation between the antenna and the body.
    symbol: d
    unit: mm
    required: true
    at_least: 0
    at_most: 10000000
    less_than: {up_to: 5, read_as: 0}
    more_than: true
    example: 20 cm

routes:
  - {id: far-field, title: Far-field calculation}

group_routes:
  - {id: ratios, title: Sum of exposure ratios}

values:
  eirp_w:
    label: EIRP
    symbol: EIRP_W
    unit: W
    formula: eirp_mw / 1000

  distance_m:
    label: distance
    symbol: R_m
    unit: m
    formula: distance_mm / 1000

  field_v_m:
    label: electric field strength
    symbol: E_R
    unit: V/m
    formula: sqrt(30 * eirp_w) / distance_m
    clause: Far-field calculation
    source: standard
    basis: quoted
    summary: In the far field, the field strength follows from the EIRP and falls in proportion to the distance.
    examples:
      - name: a report prints 20.54 V/m for 27.5 dBm
        given: {frequency: 2402 MHz, eirp: 27.5 dBm, distance: 0.2 m}
        expect: {value: 20.54}
      - name: a report prints 2.74 V/m for 10 dBm
        given: {frequency: 2402 MHz, eirp: 10 dBm, distance: 0.2 m}
        expect: {value: 2.74}
      - name: a report prints 3.53 V/m for 12.2 dBm
        given: {frequency: 2402 MHz, eirp: 12.2 dBm, distance: 0.2 m}
        expect: {value: 3.53}

  power_density_mw_cm2:
    label: power density
    symbol: S
    unit: mW/cm²
    formula: eirp_mw / (4 * pi * distance_cm ** 2)
    examples:
      - name: 1 W over 5027 cm²
        given: {frequency: 2402 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 0.1989}

  density_level_mw_cm2:
    label: power density reference level
    symbol: S_limit
    unit: mW/cm²
    formula: density_level_w_m2 / 10

  exposure_ratio:
    label: exposure ratio
    symbol: ER
    formula: (field_v_m / field_level_v_m) ** 2

tables:
  field_level_v_m:
    label: field strength reference level
    symbol: E_limit
    unit: V/m
    empirical: [√MHz]
    by: frequency_mhz
    bands:
      - {from: 10, to: 400, value: 28}
      - {from: 400, to: 2000, value: 1.375 * sqrt(frequency_mhz)}
      - {from: 2000, to: 300000, value: 61}
    shared_edge: lowest
    beyond: no_value
    clause: Reference levels
    source: recommendation
    basis: quoted
    summary: The general public's reference level for the electric field.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: a report, at 863 MHz
        given: {frequency: 863 MHz, eirp: 1 mW, distance: 20 cm}
        expect: {value: 40.39}
      - name: a report, at 1710 MHz
        given: {frequency: 1710 MHz, eirp: 1 mW, distance: 20 cm}
        expect: {value: 56.86}
      - name: at 400 MHz the upper band is the stricter
        given: {frequency: 400 MHz, eirp: 1 mW, distance: 20 cm}
        expect: {value: 27.5}
      - name: the lowest frequency
        given: {frequency: 10 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 28.0}

  density_level_w_m2:
    label: power density reference level
    symbol: S_limit,W
    unit: W/m²
    empirical: [MHz]
    by: frequency_mhz
    bands:
      - {from: 10, to: 400, value: 2}
      - {from: 400, to: 2000, value: frequency_mhz / 200}
      - {from: 2000, to: 300000, value: 10}
    shared_edge: lowest
    beyond: no_value
    clause: Reference levels
    source: recommendation
    basis: quoted
    summary: The general public's reference level for the power density. It is reported, and the field strength decides.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: 900 over 200
        given: {frequency: 900 MHz, eirp: 1 mW, distance: 20 cm}
        expect: {value: 4.5}
      - name: the lowest frequency
        given: {frequency: 10 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 2.00}
      - name: the highest frequency
        given: {frequency: 300 GHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 10.0}

out_of_scope:
  - id: below-10mhz
    when: frequency_mhz < 10 MHz
    outcome: evaluation_required
    summary: The far-field calculation is not used under 10 MHz.
    examples:
      - name: a 125 kHz reader
        given: {frequency: 125 kHz, eirp: 0.001 mW, distance: 20 cm}
        expect: {outcome: evaluation_required}

  - id: within-20cm
    when: distance_mm < 200 mm
    outcome: evaluation_required
    summary: The far-field calculation is used only from 20 cm.
    clause: Far-field calculation
    source: filings
    basis: practice
    examples:
      - name: a wearable
        given: {frequency: 2402 MHz, eirp: 1 mW, distance: 199.9 mm}
        expect: {outcome: evaluation_required}

  - id: near-field
    when: 200 mm <= distance_mm < near_field_mm
    outcome: evaluation_required
    summary: The far-field calculation is not used closer than λ/2π.
    examples:
      - name: at 13.56 MHz, λ/2π is 3.5 m
        given: {frequency: 13.56 MHz, eirp: 0.001 mW, distance: 20 cm}
        expect: {outcome: evaluation_required}

rules:
  - id: field-reference-level
    title: Field strength against the reference level
    route: far-field
    clause: Far-field calculation
    source: standard
    basis: quoted
    summary: The electric field at the separation distance must not exceed the general public's reference level.
    interpretation: >-
      The formula is used only from 20 cm, and where the distance is at least λ/2π. Workers' levels are unconfirmed,
      so the general public's are used for everyone.
    value: field_v_m
    at_most: field_level_v_m
    unit: V/m
    if_met: compliant
    if_not: exceeds_limit
    figures: [frequency_mhz, eirp_w, distance_m]
    also_report: [power_density_mw_cm2, density_level_mw_cm2]
    examples:
      - name: report AGC16823250801EH01
        given: {frequency: 2480 MHz, power: -0.11 dBm, gain: 1.74 linear, distance: 20 cm}
        expect: {value: 1.128, limit: 61, outcome: compliant}
      - name: 5 W at 20 cm is the root of 150 over 0.2
        given: {frequency: 2480 MHz, eirp: 5 W, distance: 20 cm}
        expect: {value: 61.24, outcome: exceeds_limit}

group_rules:
  - id: sum-of-exposure-ratios
    title: Simultaneous transmission, sum of exposure ratios
    route: ratios
    clause: Sum of exposure ratios
    source: standard
    basis: quoted
    summary: Each antenna's exposure is divided by its reference level, and the ratios must sum to at most 1.
    interpretation: >-
      The sum of power densities over their levels is taken as the sum of the squared field ratios, which is the same
      sum and agrees with the verdicts on single transmitters.
    value: sum(exposure_ratio)
    at_most: 1
    if_met: compliant
    if_not: exceeds_limit
    examples:
      - name: twice 2 W make 3000 over 61 squared
        given:
          transmitters:
            - {frequency: 2412 MHz, eirp: 2 W, distance: 20 cm}
            - {frequency: 5180 MHz, eirp: 2 W, distance: 20 cm}
        expect: {value: 0.806, limit: 1.00, passed: true}
      - name: twice 3 W make 4500 over 61 squared
        given:
          transmitters:
            - {frequency: 2412 MHz, eirp: 3 W, distance: 20 cm}
            - {frequency: 5180 MHz, eirp: 3 W, distance: 20 cm}
        expect: {value: 1.209, outcome: exceeds_limit}

warnings:
  - id: public-levels-for-workers
    when: population == "occupational"
    summary: Workers' levels are unconfirmed, so the general public's are used.

  - id: same-levels-for-limbs
    when: exposure == "extremity"
    summary: No higher level is applied to the limbs.
