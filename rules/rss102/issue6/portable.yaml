# yaml-language-server: $schema=../../../schemas/rules.schema.json
# RSS-102: a transmitter within 20 cm of the body. Each issue brings its own sar_exemption_table_mw.
format: 1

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

constants:
  limb_factor:
    value: 2.5
    label: factor for limbs
    symbol: k_limb
    without: 1
    clause: "6.3"
    source: standard
    basis: unconfirmed
    summary: For a device worn on a limb, the exemption limit is multiplied by this factor.

  controlled_use_factor:
    value: 5
    label: factor for controlled use
    symbol: k_controlled
    without: 1
    clause: "6.3"
    source: standard
    basis: unconfirmed
    summary: For controlled use, the exemption limit is multiplied by this factor.
    interpretation: On a limb in controlled use, this factor alone applies.

  implant_limit_mw:
    value: 1
    unit: mW
    label: exemption limit for implants
    symbol: P_implant
    clause: "6.3"
    source: standard
    basis: unconfirmed
    summary: The exemption limit for a medical implant, in place of the table.
    interpretation: Neither the factor for limbs nor that for controlled use raises it.

  limit_above_6ghz_mw:
    value: 1
    unit: mW
    label: exemption limit above 6 GHz
    symbol: P_limit,6G
    clause: "6.5"
    source: standard
    basis: unconfirmed
    summary: The exemption limit for a portable device from 6 to 30 GHz.

values:
  sar_measured:
    label: a measured SAR is given
    formula: given(measured_sar_w_kg)

  sar_limit_w_kg:
    label: SAR limit
    symbol: SAR_limit
    unit: W/kg
    cases:
      - {when: population == "general" and exposure == "body", formula: 1.6}
      - {when: population == "general", formula: 4}
      - {when: exposure == "body", formula: 8}
      - {formula: 20}
    clause: SAR limits
    source: faq
    basis: primary
    summary: The limit is 1.6 W/kg over 1 g, or 4 W/kg in the limbs. In controlled use it is 8 W/kg, or 20 W/kg.
    examples:
      - name: a wrist
        given: {frequency: 2437 MHz, measured_sar: 1 W/kg, distance: 0 mm, exposure: extremity}
        expect: {value: 4.0}
      - name: a radio used at work
        given: {frequency: 450 MHz, measured_sar: 5 W/kg, distance: 0 mm, population: occupational}
        expect: {value: 8.0}
      - name: a wrist, at work
        given: {frequency: 450 MHz, measured_sar: 5 W/kg, distance: 0 mm, population: occupational, exposure: extremity}
        expect: {value: 20.0}

  greater_power_mw:
    label: greater of conducted power and EIRP
    symbol: P_greater
    unit: mW
    formula: max(conducted_mw, eirp_mw)

  sar_exemption_limit_mw:
    label: exemption limit
    symbol: P_limit
    unit: mW
    cases:
      - {when: implant, formula: implant_limit_mw}
      - {when: population == "occupational", formula: sar_exemption_table_mw * controlled_use_factor}
      - {when: exposure == "extremity", formula: sar_exemption_table_mw * limb_factor}
      - {formula: sar_exemption_table_mw}

rules:
  - id: measured-sar-limit
    title: Measured SAR
    route: measured-sar
    clause: SAR limits
    source: faq
    basis: primary
    summary: The measured SAR must not exceed the limit.
    interpretation: Where a measured SAR is given, it decides in place of any exemption by power.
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

  - id: sar-exemption
    title: Exemption from SAR evaluation
    route: exempt-from-sar
    clause: "6.3"
    source: standard
    basis: unconfirmed
    summary: >-
      Within 20 cm of the body and up to 6 GHz, the greater of the conducted power and the EIRP must not exceed
      the exemption limit for the frequency and distance.
    interpretation: Exactly 6000 MHz is judged here, and not by the exemption above 6 GHz.
    when: frequency_mhz <= 6000 MHz
    value: greater_power_mw
    at_most: sar_exemption_limit_mw
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, distance_mm, conducted_mw, eirp_mw]
    see_table: sar_exemption_table_mw
    examples:
      - name: equal to the cell for 2450 MHz and 10 mm
        given: {frequency: 2450 MHz, power: 7 mW, gain: -3 dBi, distance: 10 mm}
        expect: {value: 7.0, limit: 7.0, passed: true}
      - name: with 3 dBi the EIRP is the greater
        given: {frequency: 2450 MHz, power: 4 mW, gain: 3 dBi, distance: 10 mm}
        expect: {value: 7.98, outcome: evaluation_required}
      - name: a limb has 2.5 times the limit
        given: {frequency: 2450 MHz, power: 17.5 mW, gain: 0 dBi, distance: 10 mm, exposure: extremity}
        expect: {limit: 17.5, passed: true}
      - name: a limb in controlled use has 5 times the limit, not 12.5
        given: {frequency: 2450 MHz, eirp: 36 mW, distance: 10 mm, exposure: extremity, population: occupational}
        expect: {limit: 35.0, passed: false}
      - name: an implant has 1 mW
        given: {frequency: 403 MHz, power: 1.1 mW, gain: -30 dBi, distance: 0 mm, implant: true}
        expect: {limit: 1.0, passed: false}

  - id: exemption-above-6ghz
    title: Exemption for portable devices from 6 to 30 GHz
    route: above-6ghz
    clause: "6.5"
    source: standard
    basis: unconfirmed
    summary: >-
      From 6 to 30 GHz, a portable device is exempt if the greater of its conducted power and its EIRP does not exceed
      the limit.
    interpretation: It was read in a notice under Issue 5. That Issue 6 carries it over is unconfirmed.
    when: 6000 MHz < frequency_mhz <= 30000 MHz
    value: greater_power_mw
    at_most: limit_above_6ghz_mw
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, distance_mm, conducted_mw, eirp_mw]
    examples:
      - name: exactly 0 dBm
        given: {frequency: 7987.2 MHz, power: 0 dBm, gain: 0 dBi, distance: 5 mm}
        expect: {value: 1.00, passed: true}
      - name: the gain takes it over
        given: {frequency: 7987.2 MHz, power: 0 dBm, gain: 1 dBi, distance: 5 mm}
        expect: {value: 1.26, outcome: evaluation_required}
      - name: exactly 6000 MHz belongs to the SAR exemption
        given: {frequency: 6000 MHz, power: 0 dBm, gain: 0 dBi, distance: 5 mm}
        expect: {applies: false}
