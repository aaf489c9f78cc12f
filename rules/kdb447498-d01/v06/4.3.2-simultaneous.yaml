# yaml-language-server: $schema=../../../schemas/rules.schema.json
# Clauses 4.3.2 and 7.2: antennas that transmit together. Every member must pass on its own first.
format: 1

group_routes:
  - id: ratios
    title: Sum of ratios
  - id: sar-sum
    title: Sum of SAR
    when: any(judged_by_sar)
  - id: peak-separation
    title: SAR to peak location separation ratio
    # With fewer than two portable antennas there is no pair, and nothing would be tested.
    when: count(judged_by_sar) >= 2 and all(peak_known)

constants:
  separation_limit_1g:
    value: 0.04
    label: separation ratio limit, 1-g SAR
    symbol: Q_1g
    clause: 4.3.2 c)
    source: guidance
    basis: quoted
    summary: The most that the separation ratio may be for the head and body.

  separation_limit_10g:
    value: 0.10
    label: separation ratio limit, 10-g SAR
    symbol: Q_10g
    clause: 4.3.2 c)
    source: guidance
    basis: quoted
    summary: The most that the separation ratio may be for the extremities.
    interpretation: It holds only when every portable member of the group is an extremity.

values:
  judged_by_sar:
    label: judged by SAR
    formula: not judged_by_mpe

  estimated_sar_w_kg:
    label: estimated SAR
    symbol: SAR_estimated
    unit: W/kg
    empirical: [mW, mm, √GHz]
    cases:
      - when: frequency_mhz >= 100 MHz and test_distance_mm <= 50 mm and exposure == "body"
        formula: conducted_mw / floored_distance_mm * sqrt(frequency_ghz) / 7.5
      - when: frequency_mhz >= 100 MHz and test_distance_mm <= 50 mm
        formula: conducted_mw / floored_distance_mm * sqrt(frequency_ghz) / 18.75
      - when: frequency_mhz >= 100 MHz and exposure == "body"
        formula: 0.4
      - when: frequency_mhz >= 100 MHz
        formula: 1.0
    clause: 4.3.2
    source: guidance
    basis: unconfirmed
    summary: >-
      A transmitter that is excluded from testing has its SAR estimated: from its power up to 50 mm, and as a fixed
      figure beyond. There is no estimate under 100 MHz.
    interpretation: Nothing in the estimate is rounded.
    examples:
      - name: at the exclusion threshold the estimate is 0.4 W/kg
        given: {frequency: 1000 MHz, power: 15 mW, distance: 5 mm}
        expect: {value: 0.400}
      - name: for an extremity it is 0.4 W/kg too
        given: {frequency: 1000 MHz, power: 375 mW, distance: 50 mm, exposure: extremity}
        expect: {value: 0.400}
      - name: beyond 50 mm an extremity has 1 W/kg
        given: {frequency: 100 MHz, power: 1 mW, distance: 51 mm, exposure: extremity}
        expect: {value: 1.00}

  sar_w_kg:
    label: SAR, measured or estimated
    symbol: SAR
    unit: W/kg
    cases:
      - {when: sar_measured, formula: measured_sar_w_kg}
      - {formula: estimated_sar_w_kg}

  share_of_limit:
    label: share of its limit
    symbol: x
    summary: An estimate is held to the general population's limit, as the exclusion that it comes from is.
    cases:
      - {when: judged_by_mpe, formula: mpe_share_beside_sar}
      - {when: sar_measured, formula: sar_w_kg / sar_limit_w_kg}
      - {formula: sar_w_kg / general_sar_limit_w_kg}

  mpe_share:
    label: share of the power density limit
    symbol: x_MPE
    cases:
      - {when: judged_by_mpe, formula: power_density_mw_cm2 / mpe_limit_mw_cm2}
      - {formula: 0}

  mpe_share_beside_sar:
    label: share of the power density limit, beside SAR
    symbol: x_mobile
    formula: mpe_share
    clause: "7.2"
    source: guidance
    basis: unconfirmed
    summary: In the sum of SAR, a mobile transmitter counts by its share of the power density limit.
    examples:
      - name: 2 W over 5027 cm²
        given: {frequency: 2412 MHz, eirp: 2 W, distance: 20 cm}
        expect: {value: 0.398}

  share_or_ratio:
    label: share of its limit, or its ratio where SAR has no estimate
    symbol: x_check
    cases:
      - {when: judged_on_conducted_power and frequency_mhz < 100 MHz, formula: verdict_ratio}
      - {formula: share_of_limit}

  peak_known:
    label: the SAR peak is located, or not needed
    formula: judged_by_mpe or given(peak_location_mm)

  extremity_or_mobile:
    label: an extremity, or mobile
    formula: judged_by_mpe or exposure == "extremity"

  portable_pair:
    per: pair
    label: both are portable
    formula: first(judged_by_sar) and second(judged_by_sar)

  peaks_apart:
    per: pair
    label: the peaks do not coincide
    formula: not portable_pair or separation(peak_location_mm) > 0

  separation_ratio:
    per: pair
    label: separation ratio
    symbol: Q
    empirical: [W/kg, mm]
    cases:
      - when: portable_pair
        formula: (first(sar_w_kg) + second(sar_w_kg)) ** 1.5 / separation(peak_location_mm)
      - formula: 0

  rounded_separation_ratio:
    per: group
    label: rounded separation ratio
    symbol: Q_r
    formula: round(largest(separation_ratio), 2)
    without: largest(separation_ratio)
    clause: 4.3.2 c)
    source: guidance
    basis: unconfirmed
    summary: The separation ratio is rounded to two decimals.
    examples:
      - name: 8 over 180 is 0.0444
        given:
          transmitters:
            - {frequency: 1880 MHz, distance: 0 mm, measured_sar: 2 W/kg, exposure: extremity, peak_location: [0 mm, 0 mm, 0 mm]}
            - {frequency: 2437 MHz, distance: 0 mm, measured_sar: 2 W/kg, exposure: extremity, peak_location: [180 mm, 0 mm, 0 mm]}
        expect: {value: 0.040}

  mobile_members_comply:
    per: group
    label: the mobile members comply together
    formula: sum(mpe_share) <= 1
    clause: "7.2"
    source: guidance
    basis: unconfirmed
    summary: Beside the separation ratio, the power density ratios of any mobile members must sum to at most 1.
    examples:
      - name: two at 0.6 of the limit each
        given:
          transmitters:
            - {frequency: 2412 MHz, eirp: 3 W, distance: 20 cm}
            - {frequency: 5180 MHz, eirp: 3 W, distance: 20 cm}
        expect: {value: false}

out_of_scope:
  - id: ratios-milder-than-sar
    per: group
    closes: ratios
    when: any(judged_by_sar) and sum(share_or_ratio) > 1
    outcome: evaluation_required
    summary: The sum of ratios cannot be used, because the sum of measured and estimated SAR exceeds the limit.
    interpretation: >-
      Beside a measured SAR, or beyond 50 mm, the sum of ratios can be milder than the sum of SAR, so it is closed
      wherever that sum fails. A transmitter under 100 MHz has no estimate, and counts at its ratio.
    clause: 4.3.2, 7.2
    source: guidance
    basis: unconfirmed
    examples:
      - name: the ratios sum to 0.93, but 1.45 W/kg measured and 0.4 W/kg estimated make 1.85
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.45 W/kg, distance: 10 mm}
            - {frequency: 2450 MHz, power: 8 mW, distance: 70 mm}
        expect: {applies: true}
      - name: 1.2 W/kg measured and 0.4 W/kg estimated make exactly 1.6
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.2 W/kg, distance: 10 mm}
            - {frequency: 2450 MHz, power: 8 mW, distance: 70 mm}
        expect: {applies: false}

group_rules:
  - id: sum-of-ratios
    title: Simultaneous transmission, sum of ratios
    route: ratios
    clause: Sum of ratios
    source: filings
    basis: practice
    summary: Each antenna's worst unrounded figure is divided by its limit, and the ratios must sum to at most 1.
    interpretation: >-
      This is customary in filings, and is no clause of the guidance. For transmitters within 50 mm of the body it is
      four times as strict as the sum of estimated SAR. It is not used where the sum of SAR exceeds the limit.
    when: any(judged_by_sar)
    value: sum(verdict_ratio)
    at_most: 1
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: FCC ID 2BLQT-AC83, filed as 0.36
        given:
          transmitters:
            - {frequency: 2402 MHz, power: 5.320 dBm, distance: 5 mm}
            - {frequency: 13.56 MHz, field_strength: 100.07 dBuV/m, measured_at: 3 m, distance: 50 mm}
        expect: {value: 0.36, limit: 1.00, passed: true}
      - name: two at 0.6 of the threshold each
        given:
          transmitters:
            - {frequency: 1000 MHz, power: 9 mW, distance: 5 mm}
            - {frequency: 1000 MHz, power: 9 mW, distance: 5 mm}
        expect: {value: 1.20, passed: false}

  - id: sum-of-mpe-ratios
    title: Simultaneous transmission, sum of MPE ratios
    route: ratios
    clause: "7.2"
    source: guidance
    basis: quoted
    summary: >-
      For mobile transmitters, the ratios of power density to its limit must sum to at most 1.
      This was seen in one third-party note only.
    when: not any(judged_by_sar)
    value: sum(mpe_share)
    at_most: 1
    if_met: compliant
    if_not: exceeds_limit
    examples:
      - name: twice 2 W over 5027 cm²
        given:
          transmitters:
            - {frequency: 2412 MHz, eirp: 2 W, distance: 20 cm}
            - {frequency: 5180 MHz, eirp: 2 W, distance: 20 cm}
        expect: {value: 0.796, limit: 1.00, passed: true}
      - name: twice 3 W over 5027 cm²
        given:
          transmitters:
            - {frequency: 2412 MHz, eirp: 3 W, distance: 20 cm}
            - {frequency: 5180 MHz, eirp: 3 W, distance: 20 cm}
        expect: {value: 1.194, passed: false}

  - id: sum-of-sar
    title: Simultaneous transmission, sum of SAR
    route: sar-sum
    clause: 4.3.2, 7.2
    source: guidance
    basis: quoted
    summary: >-
      Each antenna's measured or estimated SAR, or its power density if it is mobile, is divided by its limit,
      and the shares must sum to at most 1.
    interpretation: >-
      FCC ID 2BVCPGC603606 quotes the sum for measured SAR alone. It writes "<", and a sum equal to the limit is read
      as passing. An estimated SAR is held to the general population's limit even in occupational use.
    value: sum(share_of_limit)
    at_most: 1
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: 1.2 W/kg measured and 0.4 W/kg estimated make exactly 1.6
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.2 W/kg, distance: 10 mm}
            - {frequency: 1000 MHz, power: 15 mW, distance: 5 mm}
        expect: {value: 1.00, passed: true}
      - name: 1.3 W/kg measured and 0.4 W/kg estimated
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.3 W/kg, distance: 10 mm}
            - {frequency: 2437 MHz, power: 100 mW, distance: 60 mm}
        expect: {value: 1.0625, passed: false}

  - id: peak-separation-ratio
    title: Simultaneous transmission, SAR to peak location separation ratio
    route: peak-separation
    clause: 4.3.2 c)
    source: guidance
    basis: quoted
    summary: >-
      For every pair of portable transmitters, the sum of their SAR to the power 1.5, divided by the distance
      between their peaks in mm, must not exceed the limit.
    when: all(peaks_apart) and (all(judged_by_sar) or mobile_members_comply)
    value: rounded_separation_ratio
    unrounded: largest(separation_ratio)
    at_most: separation_limit_10g if all(extremity_or_mobile) else separation_limit_1g
    decimals: 2
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: 2.25 to the power 1.5 is 3.375, over 100 mm
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.25 W/kg, distance: 10 mm, peak_location: [0 mm, 0 mm, 0 mm]}
            - {frequency: 2437 MHz, measured_sar: 1 W/kg, distance: 10 mm, peak_location: [60 mm, 80 mm, 0 mm]}
        expect: {value: 0.03, unrounded: 0.03375, passed: true}
      - name: the same over 50 mm
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.25 W/kg, distance: 10 mm, peak_location: [0 mm, 0 mm, 0 mm]}
            - {frequency: 2437 MHz, measured_sar: 1 W/kg, distance: 10 mm, peak_location: [30 mm, 40 mm, 0 mm]}
        expect: {value: 0.07, passed: false}
      - name: FCC ID 2BVCPGC603606, filed as 0.03 over 151.1 mm
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.178 W/kg, distance: 10 mm, peak_location: [4.90 mm, -80.80 mm, -1.41 mm]}
            - {frequency: 2437 MHz, measured_sar: 1.451 W/kg, distance: 10 mm, peak_location: [-41.21 mm, 63.10 mm, -0.12 mm]}
        expect: {value: 0.03, unrounded: 0.0282, limit: 0.040, passed: true}
      - name: two extremities have the higher limit
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 2 W/kg, distance: 0 mm, exposure: extremity, peak_location: [0 mm, 0 mm, 0 mm]}
            - {frequency: 2437 MHz, measured_sar: 2 W/kg, distance: 0 mm, exposure: extremity, peak_location: [80 mm, 0 mm, 0 mm]}
        expect: {value: 0.100, limit: 0.100, passed: true}

warnings:
  - id: peaks-not-located
    per: group
    when: not verdict_passed and count(judged_by_sar) >= 2 and not all(peak_known)
    summary: The separation ratio was not tried. It needs a peak_location for every portable transmitter.

  - id: spacing-not-used
    per: group
    when: given(spacing_mm)
    summary: This revision takes no account of the antenna spacing.
