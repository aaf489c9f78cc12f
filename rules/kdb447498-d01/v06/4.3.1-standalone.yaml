# yaml-language-server: $schema=../../../schemas/rules.schema.json
# Clause 4.3.1, standalone SAR test exclusion: one transmitter on its own.
# The five cases a) to c) are under "rules". The constants and values before them are the terms that they use.
format: 1

routes:
  - id: measured-sar
    title: Measured SAR
    when: sar_measured
  - id: sar-exclusion
    title: Standalone SAR test exclusion
    when: not mobile and not sar_measured
  - id: mpe
    title: Maximum permissible exposure
    when: judged_by_mpe

constants:
  numeric_threshold_1g:
    value: 3.0
    label: numeric threshold, 1-g SAR
    symbol: N_1g
    clause: 4.3.1 a)
    source: guidance
    basis: quoted
    summary: The numeric threshold for the head and body.
    interpretation: Occupational use does not raise it.

  numeric_threshold_10g:
    value: 7.5
    label: numeric threshold, 10-g SAR
    symbol: N_10g
    clause: 4.3.1 a)
    source: guidance
    basis: quoted
    summary: The numeric threshold for the extremities.
    interpretation: Beyond 50 mm it raises the power allowed at 50 mm, and leaves the slope as it is.

values:
  judged_by_mpe:
    label: judged by power density
    formula: mobile and not sar_measured

  judged_on_conducted_power:
    label: judged on conducted power
    formula: not mobile and not sar_measured

  numeric_threshold:
    label: numeric threshold
    symbol: N
    cases:
      - {when: exposure == "extremity", formula: numeric_threshold_10g}
      - {formula: numeric_threshold_1g}

  test_power_mw:
    label: rounded power
    symbol: P_r
    unit: mW
    formula: round(conducted_mw)
    clause: 4.3.1 a)
    source: guidance
    basis: quoted
    summary: The power is rounded to a whole mW before it is used.
    interpretation: Halves round up. The rounding holds beyond 50 mm and under 100 MHz too.
    examples:
      - name: a half rounds up
        given: {frequency: 2402 MHz, power: 2.5 mW, distance: 5 mm}
        expect: {value: 3.0}

  floored_distance_mm:
    label: distance, at least 5 mm
    symbol: d_5
    unit: mm
    formula: max(distance_mm, 5 mm)
    clause: 4.3.1 a)
    source: guidance
    basis: quoted
    summary: A distance under 5 mm is taken as 5 mm.
    examples:
      - name: contact
        given: {frequency: 2402 MHz, power: 1 mW, distance: 0 mm}
        expect: {value: 5.0}

  test_distance_mm:
    label: rounded distance
    symbol: d_r
    unit: mm
    formula: round(floored_distance_mm)
    clause: 4.3.1 a)
    source: guidance
    basis: quoted
    summary: The distance is rounded to a whole mm before it is used.
    interpretation: Halves round up, and the rounded distance picks the clause.
    examples:
      - name: 50.4 mm is still 50 mm
        given: {frequency: 2402 MHz, power: 1 mW, distance: 50.4 mm}
        expect: {value: 50.0}

  power_at_50mm_mw:
    label: power allowed at 50 mm
    symbol: P_50
    unit: mW
    empirical: [√GHz]
    formula: round(numeric_threshold * 50 / sqrt(frequency_ghz))
    clause: 4.3.1 b)
    source: guidance
    basis: quoted
    summary: The power that reaches the numeric threshold at 50 mm.
    interpretation: It is rounded to a whole mW first, since only then do the printed cells of Appendix C come out.
    examples:
      - name: the printed cell of Appendix A for 150 MHz and 50 mm
        given: {frequency: 150 MHz, power: 1 mW, distance: 60 mm}
        expect: {value: 387.0}

  power_at_50mm_100mhz_mw:
    label: power allowed at 50 mm and 100 MHz
    symbol: P_50,100
    unit: mW
    formula: round(numeric_threshold * 50 / sqrt(0.1))
    clause: 4.3.1 c)
    source: guidance
    basis: quoted
    summary: The thresholds under 100 MHz start from the power allowed at 50 mm and 100 MHz.
    interpretation: It is rounded to a whole mW first, since only then do the printed cells of Appendix C come out.
    examples:
      - name: the printed cell of Appendix C for 100 MHz and 50 mm
        given: {frequency: 13.56 MHz, power: 1 mW, distance: 50 mm}
        expect: {value: 474.0}

  low_frequency_factor:
    label: low-frequency factor
    symbol: k
    empirical: [MHz]
    formula: 1 + log10(100 / frequency_mhz)
    clause: 4.3.1 c)
    source: guidance
    basis: quoted
    summary: Under 100 MHz the thresholds grow with the logarithm of the frequency ratio.
    examples:
      - name: one decade down doubles the threshold
        given: {frequency: 10 MHz, power: 1 mW, distance: 50 mm}
        expect: {value: 2.0}

out_of_scope:
  - id: medical-implant
    when: implant
    summary: This revision's exclusions are not applied to medical implants.
    examples:
      - name: even a very weak implant
        given: {frequency: 403 MHz, power: 0.01 mW, distance: 0 mm, implant: true}
        expect: {outcome: not_covered}

  - id: portable-frequency-range
    when: not judged_by_mpe and not 0.01 MHz <= frequency_mhz <= 6000 MHz
    summary: The SAR rules cover portable devices from 0.01 to 6000 MHz only.
    examples:
      - name: a portable device at 60 GHz
        given: {frequency: 60 GHz, power: 0.1 mW, distance: 5 mm}
        expect: {outcome: not_covered}
      - name: just above 6 GHz
        given: {frequency: 6001 MHz, power: 1 mW, distance: 5 mm}
        expect: {outcome: not_covered}
      - name: just under 10 kHz
        given: {frequency: 9.9 kHz, power: 1 mW, distance: 5 mm}
        expect: {outcome: not_covered}

  - id: mobile-frequency-range
    when: judged_by_mpe and not 0.3 MHz <= frequency_mhz <= 100000 MHz
    summary: The power density limits run from 0.3 MHz to 100 GHz only.
    examples:
      - name: a 125 kHz reader at 20 cm
        given: {frequency: 125 kHz, eirp: 1 mW, distance: 20 cm}
        expect: {outcome: not_covered}

rules:
  - id: sar-exclusion-within-50mm
    title: SAR test exclusion, 100 MHz to 6 GHz, up to 50 mm
    route: sar-exclusion
    clause: 4.3.1 a)
    source: guidance
    basis: quoted
    summary: Close to the body, the exclusion value, rounded to one decimal, must not exceed the numeric threshold.
    interpretation: The guidance does not say how halves round. They round up here.
    when: 100 MHz <= frequency_mhz <= 6000 MHz and test_distance_mm <= 50 mm
    empirical: [mW, mm, √GHz]
    value: round(test_power_mw / test_distance_mm * sqrt(frequency_ghz), 1)
    unrounded: conducted_mw / floored_distance_mm * sqrt(frequency_ghz)
    at_most: numeric_threshold
    decimals: 1
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, conducted_mw, test_power_mw, test_distance_mm]
    see_table: appendix_a
    examples:
      - name: BLE in FCC ID 2BLQT-AC83, filed as 0.66
        given: {frequency: 2402 MHz, power: 3.265 dBm, distance: 5 mm}
        expect: {value: 0.6, unrounded: 0.66, passed: true}
      - name: rounding 9.6 mW up to 10 mW loses the exclusion
        given: {frequency: 2402 MHz, power: 9.6 mW, distance: 5 mm}
        expect: {value: 3.1, unrounded: 2.98, passed: false}
      - name: exactly 3.05 rounds up
        given: {frequency: 1000 MHz, power: 61 mW, distance: 20 mm}
        expect: {value: 3.1, passed: false}
      - name: a wrist has the higher threshold
        given: {frequency: 2402 MHz, power: 24 mW, distance: 5 mm, exposure: extremity}
        expect: {value: 7.4, limit: 7.5, passed: true}
      - name: the lowest frequency, at the greatest distance
        given: {frequency: 100 MHz, power: 1 mW, distance: 50 mm}
        expect: {applies: true}
      - name: the highest frequency
        given: {frequency: 6000 MHz, power: 1 mW, distance: 50 mm}
        expect: {applies: true}

  - id: sar-exclusion-beyond-50mm-to-1500mhz
    title: SAR test exclusion, 100 to 1500 MHz, beyond 50 mm
    route: sar-exclusion
    clause: 4.3.1 b) 1)
    source: guidance
    basis: quoted
    summary: Beyond 50 mm, the power allowed at 50 mm grows by f/150 mW for each further mm.
    interpretation: The threshold is not rounded for the comparison.
    when: 100 MHz <= frequency_mhz <= 1500 MHz and test_distance_mm > 50 mm
    empirical: [mW, mm, MHz]
    value: test_power_mw
    unrounded: conducted_mw
    at_most: power_at_50mm_mw + (test_distance_mm - 50) * frequency_mhz / 150
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, test_distance_mm, power_at_50mm_mw]
    see_table: appendix_b
    examples:
      - name: 158 mW and 50 mm at 6 mW each make 458 mW
        given: {frequency: 900 MHz, power: 458 mW, distance: 100 mm}
        expect: {limit: 458.0, passed: true}
      - name: one mW more
        given: {frequency: 900 MHz, power: 459 mW, distance: 100 mm}
        expect: {passed: false}
      - name: the lowest frequency
        given: {frequency: 100 MHz, power: 1 mW, distance: 51 mm}
        expect: {applies: true}
      - name: the highest frequency
        given: {frequency: 1500 MHz, power: 1 mW, distance: 51 mm}
        expect: {applies: true}

  - id: sar-exclusion-beyond-50mm-above-1500mhz
    title: SAR test exclusion, above 1500 MHz, beyond 50 mm
    route: sar-exclusion
    clause: 4.3.1 b) 2)
    source: guidance
    basis: quoted
    summary: Beyond 50 mm, the power allowed at 50 mm grows by 10 mW for each further mm.
    when: 1500 MHz < frequency_mhz <= 6000 MHz and test_distance_mm > 50 mm
    empirical: [mW, mm]
    value: test_power_mw
    unrounded: conducted_mw
    at_most: power_at_50mm_mw + (test_distance_mm - 50) * 10
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, test_distance_mm, power_at_50mm_mw]
    see_table: appendix_b
    examples:
      - name: 96 mW and 50 mm at 10 mW each make 596 mW
        given: {frequency: 2450 MHz, power: 596 mW, distance: 100 mm}
        expect: {limit: 596.0, passed: true}
      - name: one mW more
        given: {frequency: 2450 MHz, power: 597 mW, distance: 100 mm}
        expect: {passed: false}
      - name: the lowest frequency
        given: {frequency: 1501 MHz, power: 1 mW, distance: 51 mm}
        expect: {applies: true}
      - name: the highest frequency
        given: {frequency: 6000 MHz, power: 1 mW, distance: 51 mm}
        expect: {applies: true}

  - id: sar-exclusion-below-100mhz-beyond-50mm
    title: SAR test exclusion, under 100 MHz, beyond 50 mm
    route: sar-exclusion
    clause: 4.3.1 c) 1)
    source: guidance
    basis: quoted
    summary: Under 100 MHz, the threshold for 100 MHz at the same distance is multiplied by the low-frequency factor.
    interpretation: >-
      The threshold is not rounded for the comparison. The clause's "under 200 mm" is decided on the distance
      as given, so it still holds at 199.6 mm, which rounds to 200.
    when: 0.01 MHz <= frequency_mhz < 100 MHz and test_distance_mm > 50 mm
    empirical: [mW, mm]
    value: test_power_mw
    unrounded: conducted_mw
    at_most: (power_at_50mm_100mhz_mw + (test_distance_mm - 50) * 100 / 150) * low_frequency_factor
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, test_distance_mm, low_frequency_factor]
    see_table: appendix_c
    examples:
      - name: the printed cell of Appendix C for 1 MHz and 100 mm
        given: {frequency: 1 MHz, power: 1522 mW, distance: 100 mm}
        expect: {limit: 1522, passed: true}
      - name: the printed 1015 mW is 1014.67 by the equation, which decides
        given: {frequency: 10 MHz, power: 1015 mW, distance: 100 mm}
        expect: {limit: 1014.67, passed: false}
      - name: just under 100 MHz
        given: {frequency: 99 MHz, power: 1 mW, distance: 51 mm}
        expect: {applies: true}

  - id: sar-exclusion-below-100mhz-within-50mm
    title: SAR test exclusion, under 100 MHz, up to 50 mm
    route: sar-exclusion
    clause: 4.3.1 c) 2)
    source: guidance
    basis: quoted
    summary: Under 100 MHz and close to the body, the threshold for 50 mm is halved.
    interpretation: >-
      The threshold is not rounded for the comparison. It is halved at exactly 50 mm too, although the "50" column
      of Appendix C is not.
    when: 0.01 MHz <= frequency_mhz < 100 MHz and test_distance_mm <= 50 mm
    empirical: [mW]
    value: test_power_mw
    unrounded: conducted_mw
    at_most: power_at_50mm_100mhz_mw * low_frequency_factor / 2
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    figures: [frequency_mhz, test_distance_mm, low_frequency_factor]
    see_table: appendix_c
    see_column: < 50
    examples:
      - name: NFC in FCC ID 2BLQT-AC83, filed as 3.07 mW against 443 mW
        given: {frequency: 13.56 MHz, field_strength: 100.07 dBuV/m, measured_at: 3 m, distance: 50 mm}
        expect: {value: 3, unrounded: 3.07, limit: 443, passed: true}
      - name: 443 mW is over the unrounded threshold
        given: {frequency: 13.56 MHz, power: 443 mW, distance: 50 mm}
        expect: {limit: 442.65, passed: false}
      - name: just under 100 MHz
        given: {frequency: 99 MHz, power: 1 mW, distance: 50 mm}
        expect: {applies: true}

warnings:
  - id: no-procedure-below-100mhz
    when: frequency_mhz < 100 MHz and verdict_outcome == "evaluation_required"
    summary: No SAR measurement procedure is established under 100 MHz.
    clause: 4.3.1 c) 3)
    source: guidance
    basis: quoted

  - id: inquiry-below-100mhz
    when: frequency_mhz < 100 MHz and verdict_outcome == "evaluation_required"
    summary: Ask the FCC, through a KDB inquiry, how to evaluate this transmitter.
    clause: 4.3.1 c) 3)
    source: guidance
    basis: quoted   # in report AGC16823250801FH01
