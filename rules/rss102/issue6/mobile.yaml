# yaml-language-server: $schema=../../../schemas/rules.schema.json
# RSS-102: a transmitter 20 cm or more from the body.
format: 1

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

  field_exemption_limit_mw:
    label: exemption limit
    symbol: EIRP_limit
    unit: mW
    show_in: W
    formula: field_exemption_limit_w * 1000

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
      - {when: population == "occupational", formula: controlled_level_w_m2 / 10}
      - {formula: general_level_w_m2 / 10}

  least_compliant_distance_cm:
    label: least compliant distance
    symbol: R_min
    unit: cm
    summary: The distance at which the far-field power density falls to the reference level.
    interpretation: A figure under 20 cm does not allow closer use, where the device would be portable.
    formula: sqrt(eirp_mw / (4 * pi * reference_level_mw_cm2))
    examples:
      - name: a vendor's manual gives 4.36 m
        given: {frequency: 420 MHz, power: 100 W, gain: 15 dBi, distance: 5 m, population: occupational}
        expect: {value: 436}

tables:
  field_exemption_limit_w:
    label: exemption limit on the EIRP
    symbol: EIRP_limit,W
    unit: W
    empirical: [MHz]
    by: frequency_mhz
    bands:
      - {from: 0.003, to: 20, value: 1}
      - {from: 20, to: 48, value: 4.49 / sqrt(frequency_mhz)}
      - {from: 48, to: 300, value: 0.6}
      - {from: 300, to: 6000, value: 0.0131 * frequency_mhz ** 0.6834}
      - {from: 6000, to: 300000, value: 5}
    shared_edge: upper_band
    beyond: no_value
    clause: "6.6"
    source: standard
    basis: quoted
    summary: The time-averaged EIRP up to which no field evaluation is required. Each band includes its lower edge only.
    examples:
      - name: report AGC16823250801CH01
        given: {frequency: 2480 MHz, eirp: 1 mW, distance: 20 cm}
        expect: {value: 2.736}
      - name: 48 MHz belongs to the band above it
        given: {frequency: 48 MHz, eirp: 1 mW, distance: 20 cm}
        expect: {value: 0.600}
      - name: just under 20 MHz
        given: {frequency: 19.9 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 1.00}
      - name: 4.49 over 5
        given: {frequency: 25 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 0.898}
      - name: 6000 MHz belongs to the band above it
        given: {frequency: 6000 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 5.00}

  general_level_w_m2:
    label: reference level, general public
    symbol: S_general
    unit: W/m²
    empirical: [MHz]
    by: frequency_mhz
    bands:
      - {from: 10, to: 20, value: 2}
      - {from: 20, to: 48, value: 8.944 / sqrt(frequency_mhz)}
      - {from: 48, to: 300, value: 1.291}
      - {from: 300, to: 6000, value: 0.02619 * frequency_mhz ** 0.6834}
      - {from: 6000, to: 150000, value: 10}
    shared_edge: lowest
    beyond: no_value
    clause: Reference levels
    source: standard
    basis: unconfirmed
    summary: The power density reference level for the general public.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: a vendor's manual, at 902 MHz
        given: {frequency: 902 MHz, eirp: 1 W, distance: 1 m}
        expect: {value: 2.74}
      - name: a vendor's manual, at 2400 MHz
        given: {frequency: 2400 MHz, eirp: 1 W, distance: 1 m}
        expect: {value: 5.35}
      - name: a vendor's manual, at 3450 MHz
        given: {frequency: 3450 MHz, eirp: 1 W, distance: 1 m}
        expect: {value: 6.85}
      - name: the lowest frequency
        given: {frequency: 10 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 2.00}
      - name: 8.944 over 5
        given: {frequency: 25 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 1.789}
      - name: the level band
        given: {frequency: 100 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 1.291}
      - name: the highest frequency
        given: {frequency: 150 GHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 10.0}

  controlled_level_w_m2:
    label: reference level, controlled use
    symbol: S_controlled
    unit: W/m²
    empirical: [√MHz]
    by: frequency_mhz
    bands:
      - {from: 10, to: 20, value: 10}
      - {from: 20, to: 48, value: 44.72 / sqrt(frequency_mhz)}
      - {from: 48, to: 100, value: 6.455}
      - {from: 100, to: 6000, value: 0.6455 * sqrt(frequency_mhz)}
      - {from: 6000, to: 150000, value: 50}
    shared_edge: lowest
    beyond: no_value
    clause: Reference levels
    source: standard
    basis: unconfirmed
    summary: The power density reference level for controlled use.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: 0.6455 times 20
        given: {frequency: 400 MHz, eirp: 1 W, distance: 1 m}
        expect: {value: 12.91}
      - name: the lowest frequency
        given: {frequency: 10 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 10.0}
      - name: 44.72 over 5
        given: {frequency: 25 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 8.944}
      - name: the level band
        given: {frequency: 64 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 6.455}
      - name: the highest frequency
        given: {frequency: 150 GHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 50.0}

rules:
  - id: field-exemption
    title: Exemption from field reference level evaluation
    route: exempt-from-field
    clause: "6.6"
    source: standard
    basis: quoted
    summary: From 20 cm, a device is exempt if its time-averaged EIRP does not exceed the limit for its frequency.
    value: eirp_mw
    at_most: field_exemption_limit_mw
    unit: mW
    show_in: W
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, distance_cm]
    examples:
      - name: report AGC16823250801CH01, with the gain that its result leaves out
        given: {frequency: 2480 MHz, power: 1.7±1 dBm, gain: 2.41 dBi, distance: 20 cm}
        expect: {value: 3.243, limit: 2736, passed: true}
      - name: just over 0.6 W
        given: {frequency: 150 MHz, eirp: 601 mW, distance: 20 cm}
        expect: {passed: false}

  - id: reference-level
    title: Power density against the reference level
    route: reference-levels
    clause: Reference levels
    source: standard
    basis: unconfirmed
    summary: The far-field power density at the separation distance must not exceed the reference level.
    interpretation: The levels were seen quoted for Issue 5. That Issue 6 keeps them is unconfirmed.
    when: 10 MHz <= frequency_mhz <= 150000 MHz
    value: power_density_mw_cm2
    at_most: reference_level_mw_cm2
    unit: mW/cm²
    if_met: compliant
    if_not: exceeds_limit
    figures: [frequency_mhz, eirp_w, distance_m]
    also_report: [least_compliant_distance_cm]
    examples:
      - name: 100 W at 15 dBi is within the controlled level at 4.37 m
        given: {frequency: 420 MHz, power: 100 W, gain: 15 dBi, distance: 4.37 m, population: occupational}
        expect: {limit: 1.323, outcome: compliant}
      - name: and over it at 4.35 m
        given: {frequency: 420 MHz, power: 100 W, gain: 15 dBi, distance: 4.35 m, population: occupational}
        expect: {outcome: exceeds_limit}

warnings:
  - id: near-field
    when: heating_rule == "reference-level" and distance_mm < near_field_mm
    summary: The distance is under λ/2π. The power density comes from a far-field formula, which may not hold there.
