# yaml-language-server: $schema=../../../schemas/rules.schema.json
# The whole-body reference levels, for equipment that is not excluded.
format: 1

constants:
  occupational_factor:
    value: 5
    label: factor for occupational exposure
    symbol: k_occupational
    clause: Whole-body reference levels
    source: standard
    basis: quoted
    summary: The occupational reference levels are five times those for the general public.

values:
  far_field_applies:
    label: the far-field formula applies
    formula: frequency_mhz >= 30 MHz and distance_mm >= 20 cm and distance_mm >= near_field_mm
    examples:
      - name: exactly 20 cm
        given: {frequency: 2402 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: true}
      - name: just under 20 cm
        given: {frequency: 2402 MHz, eirp: 1 W, distance: 199.9 mm}
        expect: {value: false}
      - name: at 30 MHz, λ/2π is 1.59 m
        given: {frequency: 30 MHz, eirp: 1 W, distance: 1.58 m}
        expect: {value: false}
      - name: just beyond that
        given: {frequency: 30 MHz, eirp: 1 W, distance: 1.6 m}
        expect: {value: true}

  power_density_mw_cm2:
    label: power density
    symbol: S
    unit: mW/cm²
    formula: eirp_mw / (4 * pi * distance_cm ** 2)

  reference_level_mw_cm2:
    label: reference level
    symbol: S_limit
    unit: mW/cm²
    cases:
      - {when: population == "occupational", formula: occupational_factor * public_level_w_m2 / 10}
      - {formula: public_level_w_m2 / 10}

  least_compliant_distance_cm:
    label: least compliant distance
    symbol: R_min
    unit: cm
    summary: The distance at which the far-field power density falls to the reference level.
    interpretation: A figure under 20 cm does not allow closer use, where the formula is not applied.
    formula: sqrt(eirp_mw / (4 * pi * reference_level_mw_cm2))
    examples:
      - name: 10 W at 10 W/m² needs a sphere of 1 m²
        given: {frequency: 2412 MHz, eirp: 10 W, distance: 20 cm}
        expect: {value: 28.21}

tables:
  public_level_w_m2:
    label: reference level, general public
    symbol: S_public
    unit: W/m²
    empirical: [MHz]
    by: frequency_mhz
    bands:
      - {from: 30, to: 400, value: 2}
      - {from: 400, to: 2000, value: frequency_mhz / 200}
      - {from: 2000, to: 300000, value: 10}
    shared_edge: lowest
    beyond: no_value
    clause: Whole-body reference levels
    source: standard
    basis: quoted
    summary: The general public's whole-body reference level for the power density, as the Ruuvi Air's RCM report prints it.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: the lowest frequency
        given: {frequency: 30 MHz, eirp: 1 W}
        expect: {value: 2.00}
      - name: 915 over 200
        given: {frequency: 915 MHz, eirp: 1 W}
        expect: {value: 4.575}
      - name: the highest frequency
        given: {frequency: 300 GHz, eirp: 1 W}
        expect: {value: 10.00}

rules:
  - id: whole-body-reference-level
    title: Power density against the whole-body reference level
    route: far-field
    clause: Whole-body reference levels
    source: standard
    basis: quoted
    summary: The far-field power density at the separation distance must not exceed the reference level.
    interpretation: >-
      The formula is used only from 20 cm, and where the distance is at least λ/2π. Closer, or under 30 MHz,
      equipment that is not excluded needs an evaluation.
    value: power_density_mw_cm2
    at_most: reference_level_mw_cm2
    unit: mW/cm²
    if_met: compliant
    if_not: exceeds_limit
    figures: [frequency_mhz, eirp_mw, distance_cm]
    also_report: [least_compliant_distance_cm]
    examples:
      - name: 1 W over the 0.5027 m² of a sphere of 20 cm is 1.989 W/m²
        given: {frequency: 915 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 0.1989, limit: 0.4575, outcome: compliant}
      - name: 5.1 W at 20 cm is over 10 W/m²
        given: {frequency: 2412 MHz, eirp: 5.1 W, distance: 20 cm}
        expect: {value: 1.015, outcome: exceeds_limit}
      - name: the same is within the occupational level
        given: {frequency: 2412 MHz, eirp: 5.1 W, distance: 20 cm, population: occupational}
        expect: {limit: 5.00, outcome: compliant}
