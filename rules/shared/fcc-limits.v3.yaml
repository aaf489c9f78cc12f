# yaml-language-server: $schema=../../schemas/rules.schema.json
# What all the FCC sets share: their verdicts, and the limits on measured SAR and on power density.
format: 1

market: US
identifier: {key: fcc_id, label: FCC ID}

sources:
  cfr: Title 47 of the Code of Federal Regulations
  filings: Public FCC filings
  oet-65: FCC OET Bulletin 65

citations:
  maximum_mw: {source: guidance}
  averaged_mw: {source: guidance}

outcomes:
  exempt: {passes: true, label: Exempt, conclusion: No SAR test or other exposure evaluation is required}
  compliant: {passes: true, lesser: true, label: Compliant, conclusion: The exposure limits are met}
  evaluation_required:
    {passes: false, label: Evaluation required, conclusion: A SAR test or other exposure evaluation is required}
  exceeds_limit: {passes: false, label: Exceeds limit, conclusion: An exposure limit is exceeded}
  not_covered: {passes: false, label: Not covered, conclusion: These rules give no answer}
uncovered: not_covered

inputs:
  measured_sar:
    as: measured_sar_w_kg
    summary: The SAR from a test report, scaled to the maximum power.
    label: measured SAR
    symbol: SAR_measured
    unit: W/kg
    at_least: 0
    at_most: 10000
    example: 0.82 W/kg
  peak_location:
    as: peak_location_mm
    summary: The coordinates of the SAR peak.
    type: point
    unit: mm
    at_least: -10000
    at_most: 10000
    example: "[10 mm, 45 mm, 0 mm]"
  ground_reflection:
    summary: True for a fixed outdoor station, where the wave reflected from the ground adds to the direct one.
    label: ground reflection
    type: flag
    default: false
  spacing:
    as: spacing_mm
    per: group
    summary: The least distance between any two antennas of the group.
    label: antenna spacing
    symbol: s
    unit: mm
    at_least: 0
    less_than: {up_to: 1000, read_as: 0}
    more_than: true
    example: 25 mm

input_checks:
  - at_least_one: [power, eirp, erp, field_strength, measured_sar]

bound_notes:
  gain:
    text: >-
      This bound covers RF exposure alone. A band's cap on radiated power may allow less gain:
      add the rule set cfr47-radiated-power@v1 to apply those caps too.
    unless_with: [cfr47-radiated-power]

constants:
  ground_reflection_factor:
    value: 2.56
    label: ground reflection factor
    symbol: k_ground
    clause: Far-field equation
    source: oet-65
    basis: quoted
    summary: For a fixed outdoor station, reflection from the ground multiplies the power density by this factor.

values:
  frequency_ghz:
    label: frequency
    symbol: f_GHz
    unit: GHz
    formula: frequency_mhz / 1000

  mobile:
    label: mobile use
    formula: distance_mm >= 20 cm
    clause: 47 CFR 2.1091, 2.1093
    source: cfr
    basis: primary
    summary: A device used within 20 cm of the body is portable. From there on it is mobile.
    interpretation: Exactly 200 mm is mobile. The distance as given decides, not the rounded one.
    examples:
      - name: 199.9 mm is still portable
        given: {frequency: 2412 MHz, eirp: 20 dBm, distance: 199.9 mm}
        expect: {value: false}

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
      - name: a wrist, at work
        given: {frequency: 450 MHz, measured_sar: 5 W/kg, distance: 0 mm, population: occupational, exposure: extremity}
        expect: {value: 20.0}

  power_density_mw_cm2:
    label: power density
    symbol: S
    unit: mW/cm²
    cases:
      - {when: ground_reflection, formula: ground_reflection_factor * eirp_mw / (4 * pi * distance_cm ** 2)}
      - {formula: eirp_mw / (4 * pi * distance_cm ** 2)}
    clause: Far-field equation
    source: oet-65
    basis: quoted
    summary: In the far field the EIRP spreads evenly over a sphere.
    examples:
      - name: FCC ID L2C0038TR
        given: {frequency: 76500 MHz, eirp: 304 mW, distance: 20 cm}
        expect: {value: 0.0605}
      - name: 2.56 times 100 W over the 12.57 m² of a sphere of 1 m
        given: {frequency: 146 MHz, eirp: 100 W, distance: 1 m, ground_reflection: true}
        expect: {value: 2.037}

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
    cases:
      - {when: ground_reflection, formula: sqrt(ground_reflection_factor * eirp_mw / (4 * pi * mpe_limit_mw_cm2))}
      - {formula: sqrt(eirp_mw / (4 * pi * mpe_limit_mw_cm2))}
    clause: Far-field equation
    source: oet-65
    basis: quoted
    summary: The distance at which the far-field power density falls to the limit.
    interpretation: A figure under 20 cm does not allow closer use, where the device would be portable.
    examples:
      - name: 10 W EIRP against 1 mW/cm²
        given: {frequency: 2412 MHz, eirp: 10 W, distance: 20 cm}
        expect: {value: 28.21}
      - name: ground reflection makes it 1.6 times as far
        given: {frequency: 2412 MHz, eirp: 10 W, distance: 20 cm, ground_reflection: true}
        expect: {value: 45.14}

tables:
  general_mpe_mw_cm2:
    label: power density limit, general population
    symbol: S_general
    unit: mW/cm²
    empirical: [MHz]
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
      - name: the lowest frequency
        given: {frequency: 0.3 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 100.0}
      - name: 180 over 1.4 squared
        given: {frequency: 1.4 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 91.84}
      - name: the band from 30 MHz
        given: {frequency: 31 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 0.200}
      - name: the highest frequency
        given: {frequency: 100 GHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 1.00}

  occupational_mpe_mw_cm2:
    label: power density limit, occupational
    symbol: S_occupational
    unit: mW/cm²
    empirical: [MHz]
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
      - name: the lowest frequency
        given: {frequency: 0.3 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 100.0}
      - name: the band from 30 MHz
        given: {frequency: 31 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 1.00}
      - name: 450 over 300
        given: {frequency: 450 MHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 1.50}
      - name: the highest frequency
        given: {frequency: 100 GHz, eirp: 1 W, distance: 20 cm}
        expect: {value: 5.00}

out_of_scope:
  - id: measured-sar-above-6ghz
    when: sar_measured and frequency_mhz > 6000 MHz
    summary: A measured SAR is not taken as proof of compliance above 6000 MHz.
    examples:
      - name: a SAR figure at 7 GHz
        given: {frequency: 7 GHz, measured_sar: 0.1 W/kg, distance: 5 mm}
        expect: {outcome: not_covered}
      - name: exactly 6 GHz is still covered
        given: {frequency: 6 GHz, measured_sar: 0.1 W/kg, distance: 5 mm}
        expect: {applies: false}
      - name: just above 6 GHz
        given: {frequency: 6001 MHz, measured_sar: 0.1 W/kg, distance: 5 mm}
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
    when: 0.3 MHz <= frequency_mhz <= 100000 MHz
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

  - id: duty-cycle-conditions
    when: duty_cycle_percent < 100 and not sar_measured
    summary: >-
      The duty cycle counts only if it is inherent in the transmission and is averaged over 30 minutes at most,
      never over a day or by how people use the product.
    clause: 47 CFR 1.1307(b)(2), 2.1091(d)(2)(ii), 2.1093(d)(4)
    source: cfr
    basis: primary
    examples:
      - name: two slots in eight
        given: {frequency: 824 MHz, eirp: 2 W, duty_cycle: 25 %, distance: 20 cm}
        expect: {applies: true}
