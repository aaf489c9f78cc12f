# yaml-language-server: $schema=../../schemas/rules.schema.json
# The exposure limits themselves: measured SAR, and power density for mobile devices.
format: 1

sources:
  oet-65: FCC OET Bulletin 65

values:
  sar_measured:
    label: a measured SAR is given
    formula: given(measured_sar_w_kg)

  general_sar_limit_w_kg:
    label: SAR limit, general population
    symbol: SAR_general
    unit: W/kg
    cases:
      - {when: exposure == "extremity", formula: 4}
      - {formula: 1.6}
    clause: 47 CFR 1.1310
    source: cfr
    basis: primary
    summary: The general population's limit is 1.6 W/kg over 1 g, or 4 W/kg over 10 g in the extremities.
    examples:
      - name: a wrist
        given: {frequency: 2437 MHz, measured_sar: 1 W/kg, distance: 0 mm, exposure: extremity}
        expect: {value: 4.0}

  sar_limit_w_kg:
    label: SAR limit
    symbol: SAR_limit
    unit: W/kg
    cases:
      - {when: population == "general", formula: general_sar_limit_w_kg}
      - {when: exposure == "extremity", formula: 20}
      - {formula: 8}
    clause: 47 CFR 1.1310
    source: cfr
    basis: primary
    summary: The occupational limit is 8 W/kg over 1 g, or 20 W/kg over 10 g in the extremities.
    examples:
      - name: a radio used at work
        given: {frequency: 450 MHz, measured_sar: 5 W/kg, distance: 0 mm, population: occupational}
        expect: {value: 8.0}

  power_density_mw_cm2:
    label: power density
    symbol: S
    unit: mW/cm²
    formula: eirp_mw / (4 * pi * distance_cm ** 2)
    clause: Far-field equation
    source: oet-65
    basis: quoted
    summary: In the far field the EIRP spreads evenly over a sphere.
    examples:
      - name: FCC ID L2C0038TR
        given: {frequency: 76500 MHz, eirp: 304 mW, distance: 20 cm}
        expect: {value: 0.0605}

  mpe_limit_mw_cm2:
    label: power density limit
    symbol: S_limit
    unit: mW/cm²
    cases:
      - {when: population == "occupational", formula: occupational_mpe_mw_cm2}
      - {formula: general_mpe_mw_cm2}

  least_compliant_distance_cm:
    label: least compliant distance
    symbol: R_min
    unit: cm
    formula: sqrt(eirp_mw / (4 * pi * mpe_limit_mw_cm2))
    clause: Far-field equation
    source: oet-65
    basis: quoted
    summary: The distance at which the far-field power density falls to the limit.
    interpretation: A figure under 20 cm does not allow closer use, where the device would be portable.
    examples:
      - name: 10 W EIRP against 1 mW/cm²
        given: {frequency: 2412 MHz, eirp: 10 W, distance: 20 cm}
        expect: {value: 28.21}

  near_field_mm:
    label: wavelength over 2π
    symbol: d_near
    unit: mm
    formula: 299792.458 / frequency_mhz / (2 * pi)

tables:
  general_mpe_mw_cm2:
    label: power density limit, general population
    symbol: S_general
    unit: mW/cm²
    by: frequency_mhz
    bands:
      - {from: 0.3, to: 1.34, value: 100}
      - {from: 1.34, to: 30, value: 180 / frequency_mhz ** 2}
      - {from: 30, to: 300, value: 0.2}
      - {from: 300, to: 1500, value: frequency_mhz / 1500}
      - {from: 1500, to: 100000, value: 1.0}
    shared_edge: lowest
    beyond: no_value
    clause: 47 CFR 1.1310
    source: cfr
    basis: primary
    summary: Maximum permissible exposure for the general population.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: FCC ID RI7UC864G
        given: {frequency: 824 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 0.549333}

  occupational_mpe_mw_cm2:
    label: power density limit, occupational
    symbol: S_occupational
    unit: mW/cm²
    by: frequency_mhz
    bands:
      - {from: 0.3, to: 3, value: 100}
      - {from: 3, to: 30, value: 900 / frequency_mhz ** 2}
      - {from: 30, to: 300, value: 1.0}
      - {from: 300, to: 1500, value: frequency_mhz / 300}
      - {from: 1500, to: 100000, value: 5}
    shared_edge: lowest
    beyond: no_value
    clause: 47 CFR 1.1310
    source: cfr
    basis: primary
    summary: Maximum permissible exposure for people exposed through their work.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: 900 over 10 squared
        given: {frequency: 10 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 9.0}

out_of_scope:
  - id: measured-sar-above-6ghz
    when: sar_measured and frequency_mhz > 6000
    summary: A measured SAR is not taken as proof of compliance above 6000 MHz.
    examples:
      - name: a SAR figure at 7 GHz
        given: {frequency: 7 GHz, measured_sar: 0.1 W/kg, distance: 5 mm}
        expect: {outcome: not_covered}

rules:
  - id: measured-sar-limit
    title: Measured SAR
    route: measured-sar
    clause: 47 CFR 1.1310
    source: cfr
    basis: primary
    summary: The measured SAR must not exceed the limit.
    interpretation: Where a measured SAR is given, it alone decides for that transmitter.
    value: measured_sar_w_kg
    at_most: sar_limit_w_kg
    unit: W/kg
    decimals: 1
    if_met: compliant
    if_not: exceeds_limit
    figures: [frequency_mhz, distance_mm, exposure]
    examples:
      - name: equal to the limit complies
        given: {frequency: 1880 MHz, measured_sar: 1.6 W/kg, distance: 10 mm}
        expect: {limit: 1.6, passed: true}
      - name: just over the limit
        given: {frequency: 1880 MHz, measured_sar: 1.61 W/kg, distance: 10 mm}
        expect: {outcome: exceeds_limit}

  - id: mpe-limit
    title: Maximum permissible exposure
    route: mpe
    clause: 47 CFR 1.1310
    source: cfr
    basis: primary
    summary: For a mobile device, the power density at the separation distance must not exceed the limit.
    when: 0.3 <= frequency_mhz <= 100000
    value: power_density_mw_cm2
    at_most: mpe_limit_mw_cm2
    unit: mW/cm²
    decimals: 1
    if_met: compliant
    if_not: exceeds_limit
    figures: [frequency_mhz, eirp_mw, distance_cm]
    also_report: [least_compliant_distance_cm]
    examples:
      - name: FCC ID XXMJN5189M16
        given: {frequency: 2405 MHz, power: 20.37 dBm, gain: 2 dBi, distance: 20 cm}
        expect: {value: 0.0343, limit: 1.0, passed: true}
      - name: 10 W EIRP at 20 cm
        given: {frequency: 2412 MHz, eirp: 10 W, distance: 20 cm}
        expect: {value: 1.989, outcome: exceeds_limit}

warnings:
  - id: near-field
    when: verdict_rule == "mpe-limit" and distance_mm < near_field_mm
    summary: The distance is under λ/2π. The power density comes from a far-field formula, which may not hold there.
