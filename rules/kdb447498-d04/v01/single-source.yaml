# yaml-language-server: $schema=../../../schemas/rules.schema.json
# One source on its own. Nothing is rounded.
format: 1

routes:
  - id: measured-sar
    title: Measured SAR
    when: sar_measured
  - id: one-milliwatt
    title: 1 mW exemption
    when: not sar_measured
  - id: sar-based
    title: SAR-based exemption
    when: thresholds_open
  - id: mpe-based
    title: MPE-based exemption
    when: thresholds_open
  - id: mpe
    title: Maximum permissible exposure
    when: thresholds_open and mobile

constants:
  lowest_frequency_mhz:
    value: 0.1
    unit: MHz
    label: lowest frequency of the 1 mW exemption
    symbol: f_lowest
    clause: Range of the 1 mW exemption
    source: guidance
    basis: unconfirmed
    summary: The 1 mW exemption holds from 0.1 MHz to 100 GHz.
    interpretation: >-
      Between 0.3 MHz and 100 GHz, where the regulation's own tables run, a verdict does not rest on this range.

  extremity_factor:
    value: 2.5
    label: extremity factor
    symbol: k_10g
    without: 1
    clause: Extremities
    source: guidance
    basis: unconfirmed
    summary: For the extremities, the SAR-based threshold is multiplied by 2.5.

values:
  in_frequency_range:
    label: within the frequency range
    formula: frequency_mhz <= 100000 MHz and (frequency_mhz >= 0.3 MHz or frequency_mhz >= lowest_frequency_mhz)

  thresholds_open:
    label: no implant, and no measured SAR
    formula: not implant and not sar_measured
    clause: 47 CFR 1.1307(b)(3)
    source: cfr
    basis: primary
    summary: Of the exemptions, a medical implant may use only the two for 1 mW.
    interpretation: A measured SAR is an evaluation and no exemption, so it decides for an implant too.
    examples:
      - name: an implant
        given: {frequency: 403 MHz, power: 2 mW, gain: -30 dBi, distance: 0 mm, implant: true}
        expect: {value: false}

  erp_mw:
    label: ERP
    symbol: ERP
    unit: mW
    formula: eirp_mw / from_db(dipole_gain_db)

  greater_power_mw:
    label: greater of conducted power and ERP
    symbol: P_greater
    unit: mW
    formula: max(conducted_mw, erp_mw)

  sar_based_range:
    label: within the range of the SAR-based exemption
    formula: 300 MHz <= frequency_mhz <= 6000 MHz and distance_cm <= 40 cm
    examples:
      - name: the highest frequency and distance
        given: {frequency: 6000 MHz, eirp: 1 mW, distance: 40 cm}
        expect: {value: true}
      - name: the lowest frequency
        given: {frequency: 300 MHz, eirp: 1 mW, distance: 1 cm}
        expect: {value: true}
      - name: just beyond 40 cm
        given: {frequency: 2450 MHz, eirp: 1 mW, distance: 40.1 cm}
        expect: {value: false}
      - name: just under 300 MHz
        given: {frequency: 299 MHz, eirp: 1 mW, distance: 1 cm}
        expect: {value: false}

  floored_distance_cm:
    label: distance, at least 0.5 cm
    symbol: d_cm
    unit: cm
    formula: max(distance_cm, 0.5 cm)
    clause: Distances under 0.5 cm
    source: filings
    basis: practice
    summary: The SAR-based threshold starts at 0.5 cm. Labs take a smaller distance as 0.5 cm.
    examples:
      - name: contact
        given: {frequency: 2402 MHz, eirp: 1 mW, distance: 0 mm}
        expect: {value: 0.5}

  distance_exponent:
    label: distance exponent
    symbol: x
    empirical: [mW, √GHz]
    formula: -log10(60 / (erp_at_20cm_mw * sqrt(frequency_ghz)))

  body_threshold_mw:
    label: SAR-based threshold
    symbol: P_th
    unit: mW
    empirical: [mW, cm]
    cases:
      - when: floored_distance_cm <= 20 cm
        formula: erp_at_20cm_mw * (floored_distance_cm / 20) ** distance_exponent
      - formula: erp_at_20cm_mw
    clause: 47 CFR 1.1307(b)(3)(i)(B)
    source: cfr
    basis: quoted
    summary: >-
      The threshold follows a power of the distance up to 20 cm, and is level from there to 40 cm.
      The formula was seen in third-party transcriptions.
    examples:
      - name: Table 1 of FCC 19-126, 300 MHz at 1 cm
        given: {frequency: 300 MHz, eirp: 1 mW, distance: 10 mm}
        expect: {value: 65}
      - name: Table 1 of FCC 19-126, 835 MHz at 0.5 cm
        given: {frequency: 835 MHz, eirp: 1 mW, distance: 5 mm}
        expect: {value: 9.2}

  sar_based_threshold_mw:
    label: SAR-based threshold for this exposure
    symbol: P_limit
    unit: mW
    cases:
      - {when: exposure == "extremity", formula: body_threshold_mw * extremity_factor}
      - {formula: body_threshold_mw}
    examples:
      - name: 2.5 times 3060 mW
        given: {frequency: 2450 MHz, eirp: 1 mW, distance: 20 cm, exposure: extremity}
        expect: {value: 7650.0}

  mpe_based_range:
    label: within the range of the MPE-based exemption
    formula: 0.3 MHz <= frequency_mhz <= 100000 MHz and distance_mm >= near_field_mm

  distance_m:
    label: distance
    symbol: R_m
    unit: m
    formula: distance_mm / 1000

  erp_threshold_mw:
    label: ERP threshold
    symbol: ERP_th
    unit: mW
    formula: erp_threshold_w * 1000

tables:
  erp_at_20cm_mw:
    label: threshold at 20 cm
    symbol: ERP_20
    unit: mW
    empirical: [GHz]
    by: frequency_ghz
    bands:
      - {from: 0.3, to: 1.5, value: 2040 * frequency_ghz}
      - {from: 1.5, to: 6, value: 3060}
    shared_edge: upper_band
    beyond: no_value
    clause: 47 CFR 1.1307(b)(3)(i)(B)
    source: cfr
    basis: quoted
    summary: The SAR-based threshold at 20 cm, from which the others are scaled.
    examples:
      - name: 2040 times 0.45
        given: {frequency: 450 MHz, eirp: 1 mW, distance: 20 cm}
        expect: {value: 918.0}

  erp_threshold_w:
    label: ERP threshold
    symbol: ERP_th,W
    unit: W
    empirical: [m², MHz]
    by: frequency_mhz
    bands:
      - {from: 0.3, to: 1.34, value: 1920 * distance_m ** 2}
      - {from: 1.34, to: 30, value: 3450 * distance_m ** 2 / frequency_mhz ** 2}
      - {from: 30, to: 300, value: 3.83 * distance_m ** 2}
      - {from: 300, to: 1500, value: 0.0128 * distance_m ** 2 * frequency_mhz}
      - {from: 1500, to: 100000, value: 19.2 * distance_m ** 2}
    shared_edge: lowest
    beyond: no_value
    clause: 47 CFR 1.1307(b)(3)(i)(C)
    source: cfr
    basis: primary
    summary: The ERP up to which a source is exempt, by frequency and distance.
    interpretation: Where two bands meet, the stricter value holds.
    examples:
      - name: at 300 MHz the 3.83 of the lower band is stricter than the 3.84 of the upper
        given: {frequency: 300 MHz, erp: 1 W, distance: 1 m}
        expect: {value: 3.830}
      - name: 1920 times 4
        given: {frequency: 0.3 MHz, erp: 1 W, distance: 2 m}
        expect: {value: 7680.0}
      - name: 3450 times 4 over 10 squared
        given: {frequency: 10 MHz, erp: 1 W, distance: 2 m}
        expect: {value: 138.0}
      - name: 3.83 times 4
        given: {frequency: 31 MHz, erp: 1 W, distance: 2 m}
        expect: {value: 15.32}
      - name: 0.0128 times 4 times 1000
        given: {frequency: 1000 MHz, erp: 1 W, distance: 2 m}
        expect: {value: 51.2}
      - name: 19.2 times 4
        given: {frequency: 100 GHz, erp: 1 W, distance: 2 m}
        expect: {value: 76.8}

out_of_scope:
  - id: frequency-range
    when: not in_frequency_range
    summary: No exemption is applied under 0.1 MHz or above 100 GHz.
    clause: Range of the 1 mW exemption
    source: guidance
    basis: unconfirmed
    examples:
      - name: a radar at 122 GHz
        given: {frequency: 122 GHz, eirp: 0.5 mW, distance: 20 cm}
        expect: {outcome: not_covered}

rules:
  - id: one-milliwatt-exemption
    title: 1 mW exemption
    route: one-milliwatt
    clause: 47 CFR 1.1307(b)(3)(i)(A)
    source: cfr
    basis: primary
    summary: A source whose available time-averaged power is at most 1 mW is exempt at any distance.
    value: conducted_mw
    at_most: 1
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, distance_mm]
    examples:
      - name: exactly 0 dBm
        given: {frequency: 13.56 MHz, power: 0 dBm, distance: 0 mm}
        expect: {value: 1.00, passed: true}
      - name: no distance is needed
        given: {frequency: 2402 MHz, power: 0.5 mW}
        expect: {passed: true}
      - name: a little more
        given: {frequency: 13.56 MHz, power: 1.01 mW, distance: 0 mm}
        expect: {passed: false}

  - id: sar-based-exemption
    title: SAR-based exemption
    route: sar-based
    clause: 47 CFR 1.1307(b)(3)(i)(B)
    source: cfr
    basis: primary
    summary: >-
      From 300 to 6000 MHz and up to 40 cm, the greater of the available power and the ERP must not exceed
      the SAR-based threshold.
    when: sar_based_range
    value: greater_power_mw
    at_most: sar_based_threshold_mw
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, floored_distance_cm, conducted_mw, erp_mw]
    examples:
      - name: Table 1 of FCC 19-126, 450 MHz at 1 cm
        given: {frequency: 450 MHz, power: 40 mW, gain: 0 dBi, distance: 10 mm}
        expect: {value: 40.0, limit: 44, passed: true}
      - name: 8DPSK of FCC ID 2BLQT-AC83, which D01 excludes
        given: {frequency: 2402 MHz, power: 5.320 dBm, gain: 0 dBi, distance: 5 mm}
        expect: {value: 3.40, limit: 2.79, passed: false}
      - name: with 3 dBd the ERP is the greater
        given: {frequency: 2402 MHz, power: 2 mW, gain: 3 dBd, distance: 5 mm}
        expect: {value: 3.99, passed: false}

  - id: mpe-based-exemption
    title: MPE-based exemption
    route: mpe-based
    clause: 47 CFR 1.1307(b)(3)(i)(C)
    source: cfr
    basis: primary
    summary: At a distance of at least λ/2π, the ERP must not exceed the threshold for its frequency and distance.
    when: mpe_based_range
    value: erp_mw
    at_most: erp_threshold_mw
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, distance_m, near_field_mm]
    examples:
      - name: 19.2 W times half a metre squared
        given: {frequency: 5800 MHz, erp: 4.8 W, distance: 50 cm}
        expect: {limit: 4800.0, passed: true}
      - name: a little more
        given: {frequency: 5800 MHz, erp: 4.81 W, distance: 50 cm}
        expect: {passed: false}
      - name: at 13.56 MHz, 1 m is inside λ/2π
        given: {frequency: 13.56 MHz, erp: 2 mW, distance: 1 m}
        expect: {applies: false}

warnings:
  - id: peak-location-not-used
    when: given(peak_location_mm)
    summary: This rule set takes no account of the location of the SAR peak.
