# yaml-language-server: $schema=../../../schemas/rules.schema.json
# What an exhibit says of KDB 447498 D01. docs/reference/exhibit-wording.md explains the keys.
format: 1

wording:
  sar-exclusion-within-50mm:
    fits:
      - LOW <= frequency_mhz <= HIGH and test_distance_mm <= NEAR
      - round(test_power_mw / test_distance_mm * sqrt(frequency_ghz), 1) <= numeric_threshold
    title: SAR test exclusion, {LOW} to {HIGH} MHz, up to {NEAR} mm
    text: >-
      From {LOW} to {HIGH} MHz, at test separation distances of {NEAR} mm or less, standalone SAR testing is not
      required if the result below, rounded to one decimal place, does not exceed the numeric threshold.
    formula: test_power_mw / test_distance_mm * sqrt(frequency_ghz) <= numeric_threshold
    columns: [frequency_mhz, conducted_mw in dBm, conducted_mw, test_power_mw, test_distance_mm]

  sar-exclusion-beyond-50mm-to-1500mhz:
    fits: [LOW <= frequency_mhz <= HIGH and test_distance_mm > NEAR]
    title: SAR test exclusion, {LOW} to {HIGH} MHz, beyond {NEAR} mm
    text: >-
      From {LOW} to {HIGH} MHz, at test separation distances above {NEAR} mm, standalone SAR testing is not required
      if the power meets this threshold.
    columns: [frequency_mhz, test_distance_mm, conducted_mw in dBm]

  sar-exclusion-beyond-50mm-above-1500mhz:
    fits: [LOW < frequency_mhz <= HIGH and test_distance_mm > NEAR]
    title: SAR test exclusion, above {LOW} MHz, beyond {NEAR} mm
    text: >-
      Above {LOW} MHz and up to {HIGH} MHz, at test separation distances above {NEAR} mm, standalone SAR testing is
      not required if the power meets this threshold.
    columns: [frequency_mhz, test_distance_mm, conducted_mw in dBm]

  sar-exclusion-below-100mhz-beyond-50mm:
    fits: [LOW <= frequency_mhz < HIGH and test_distance_mm > NEAR]
    title: SAR test exclusion, below {HIGH} MHz, beyond {NEAR} mm
    text: >-
      From {LOW} MHz to below {HIGH} MHz, at test separation distances above {NEAR} mm, SAR testing is not required
      if the power meets this threshold.
    columns: [frequency_mhz, test_distance_mm, conducted_mw in dBm]

  sar-exclusion-below-100mhz-within-50mm:
    fits: [LOW <= frequency_mhz < HIGH and test_distance_mm <= NEAR]
    title: SAR test exclusion, below {HIGH} MHz, up to {NEAR} mm
    text: >-
      From {LOW} MHz to below {HIGH} MHz, at test separation distances of {NEAR} mm or less, SAR testing is not
      required if the power meets this threshold.
    columns: [frequency_mhz, test_distance_mm, conducted_mw in dBm]

  numeric_threshold_1g: {text: "The numeric threshold for 1-g SAR is {numeric_threshold_1g}."}
  numeric_threshold_10g: {text: "The numeric threshold for 10-g extremity SAR is {numeric_threshold_10g}."}

  test_power_mw:
    fits: [round(conducted_mw)]
    symbol: P
    label: maximum time-averaged conducted power, including tune-up tolerance
    text: The power is rounded to the nearest mW before the calculation.

  floored_distance_mm:
    fits: ["max(distance_mm, FLOOR)"]
    symbol: d
    label: separation distance
    text: A separation distance below {FLOOR} mm is taken as {FLOOR} mm.

  test_distance_mm:
    fits: [round(floored_distance_mm)]
    symbol: d
    label: separation distance
    title: Distance
    text: The distance is rounded to the nearest mm before the calculation.

  power_at_50mm_mw:
    fits: [round(numeric_threshold * NEAR / sqrt(frequency_ghz))]
    symbol: P_{NEAR}
    label: power allowed at {NEAR} mm
    text: "To the nearest mW,"
    formula: numeric_threshold * NEAR / sqrt(frequency_ghz)

  power_at_50mm_100mhz_mw:
    fits: [round(numeric_threshold * NEAR / sqrt(EDGE))]
    symbol: P_0
    label: power allowed at {NEAR} mm and {EDGE} GHz
    text: "To the nearest mW,"
    formula: numeric_threshold * NEAR / sqrt(EDGE)

  no-procedure-below-100mhz:
    fits: ['frequency_mhz < EDGE and verdict_outcome == "evaluation_required"']
    text: No SAR measurement procedure is established below {EDGE} MHz.

  sum-of-ratios:
    fits: [sum(verdict_ratio) <= MOST]
    title: Sum of exposure ratios
    text: >-
      Each antenna's unrounded result is divided by its limit. Simultaneous transmission SAR testing is not required
      if these ratios sum to no more than {MOST}.

  sum-of-mpe-ratios:
    fits: [sum(mpe_share) <= MOST]
    title: Sum of MPE ratios
    text: The ratios of power density to the MPE limit must sum to no more than {MOST}.

  mpe_share: {label: MPE ratio}

  sum-of-sar:
    fits: [sum(share_of_limit) <= MOST]
    title: Sum of SAR
    text: >-
      Simultaneous transmission SAR testing is not required if the antennas' shares of the exposure limit sum to no
      more than {MOST}.

  share_of_limit:
    label: antenna's share of the limit
    cases:
      - fits: [sar_w_kg / sar_limit_w_kg]
        text: A measured SAR is divided by the SAR limit.
      - fits: [sar_w_kg / general_sar_limit_w_kg]
        text: An estimated SAR is divided by the SAR limit for the general population.
      - fits: [mpe_share]
        text: The power density of a mobile transmitter is divided by the MPE limit.

  estimated_sar_w_kg:
    symbol: SAR_est
    cases:
      - fits: [conducted_mw / floored_distance_mm * sqrt(frequency_ghz) / DIVISOR]
        text: "The SAR of a transmitter that is excluded from testing is estimated, in W/kg, as"
        formula: conducted_mw / floored_distance_mm * sqrt(frequency_ghz) / DIVISOR
      - fits: [ESTIMATE]
        text: Farther from the body, the SAR of a transmitter that is excluded from testing is taken as {ESTIMATE} W/kg.

  peak-separation-ratio:
    title: SAR to peak location separation ratio
    text: >-
      Where the sum of SAR exceeds the limit, simultaneous transmission SAR testing is not required if every pair of
      antennas meets the limit on the SAR to peak location separation ratio.

  rounded_separation_ratio:
    fits: ["round(largest(separation_ratio), 2)"]
    symbol: SPLSR
    label: SAR to peak location separation ratio
    title: Rounding of the separation ratio
    text: The greatest ratio of any pair is rounded to two decimal places.

  separation_ratio:
    fits: [(first(sar_w_kg) + second(sar_w_kg)) ** POWER / separation(peak_location_mm)]
    symbol: SPLSR
    label: SAR to peak location separation ratio
    text: "For each pair,"
    formula: (first(sar_w_kg) + second(sar_w_kg)) ** POWER / peak_location_mm
  peak_location_mm: {symbol: R_i, label: distance between the two SAR peaks}
  sar_w_kg: {label: measured or estimated SAR}
