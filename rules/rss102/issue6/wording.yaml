# yaml-language-server: $schema=../../../schemas/rules.schema.json
# What an exhibit says of RSS-102, Issues 5 and 6. docs/reference/exhibit-wording.md explains the keys.
format: 1

wording:
  device.pmn: {title: PMN}
  device.hvin: {title: HVIN}

  mobile:
    fits: [distance_mm >= EDGE and not implant]
    cases:
      - is: false
        text: A transmitter used within {EDGE} mm of the body is assessed against the limits for portable devices.
      - is: true
        text: A transmitter used at {EDGE} mm or more from the body is assessed by its field.
        manual: distance_mm

  population:
    cases:
      - {is: general, text: The limits for the general public (uncontrolled environment) are applied.}
      - {is: occupational, text: The limits for controlled use are applied where declared.}

  distance_reading:
    title: Between two distances of the table
    cases:
      - is: smaller
        text: A distance between two columns of the table of exemption limits takes the limit of the smaller one.
      - is: interpolate
        text: For a distance between two columns of the table of exemption limits, the limit is interpolated linearly.

  measured-sar-limit:
    fits: [measured_sar_w_kg <= sar_limit_w_kg]
    text: Where SAR was measured, the reported SAR, scaled to the maximum power, must not exceed the limit.

  sar-exemption:
    fits: [greater_power_mw <= sar_exemption_limit_mw, frequency_mhz <= HIGH]
    text: >-
      Up to {HIGH} MHz, SAR evaluation is not required if the output power does not exceed the exemption limit for
      the frequency and separation distance.

  exemption-above-6ghz:
    fits: [greater_power_mw <= MOST, LOW < frequency_mhz <= HIGH]
    title: Exemption for portable devices above {LOW} MHz
    text: >-
      Above {LOW} MHz and up to {HIGH} MHz, a portable device is exempt from routine evaluation if its output power
      is no more than {MOST} mW.

  greater_power_mw:
    fits: ["max(conducted_mw, eirp_mw)"]
    symbol: P_out
    label: greater of the maximum time-averaged conducted power and EIRP, including tune-up tolerance
    title: Greater of power or EIRP

  sar_exemption_limit_mw:
    cases:
      - fits: [sar_exemption_table_mw]
      - fits: [sar_exemption_table_mw * limb_factor]
        text: For a limb-worn device, the limits of the table are multiplied by {limb_factor}.
        worked: true
      - fits: [sar_exemption_table_mw * controlled_use_factor]
        text: For controlled use, the limits of the table are multiplied by {controlled_use_factor}.
        worked: true
      - fits: [implant_limit_mw]
        text: For a medical implant, the exemption limit is {implant_limit_mw} mW.

  sar_exemption_table_mw: {title: SAR exemption limits}

  field-exemption:
    fits: [eirp_mw <= field_exemption_limit_mw]
    text: Field reference level evaluation is not required if the EIRP does not exceed the limit for its frequency.
    formula: eirp_w <= field_exemption_limit_w
    columns: [frequency_mhz, distance_cm, eirp_mw in dBm]

  eirp_w:
    fits: [eirp_mw / 1000]
    symbol: EIRP
    label: maximum time-averaged EIRP, including tune-up tolerance
  field_exemption_limit_w: {title: Exemption limits on the EIRP, symbol: EIRP_limit, label: exemption limit}

  reference-level:
    fits: [power_density_mw_cm2 <= reference_level_mw_cm2, LOW <= frequency_mhz <= HIGH]
    text: >-
      From {LOW} to {HIGH} MHz, the power density at the separation distance must not exceed the reference level.
    columns: [frequency_mhz, eirp_mw in dBm, eirp_w, distance_m]

  power_density_mw_cm2:
    fits: [eirp_mw / (4 * pi * distance_cm ** 2)]
    label: power density, in W/m²
    text: "The power density is found from the far-field equation:"
    formula: eirp_w / (4 * pi * distance_m ** 2)

  reference_level_mw_cm2:
    label: reference level, in W/m²
    cases:
      - fits: [general_level_w_m2 / 10]
      - fits: [controlled_level_w_m2 / 10]
  general_level_w_m2: {title: Reference levels for the general public, symbol: S_limit}
  controlled_level_w_m2: {title: Reference levels for controlled use, symbol: S_limit}

  near-field:
    text: The separation distance is less than λ/2π, where the far-field equation may not hold.
  near-field-in-sum:
    text: A transmitter is closer than λ/2π, where the far-field equation may not hold.

  coil-exemption:
    fits: [ampere_turns <= ampere_turns_limit, coil_size_mm <= SIZE]
    text: >-
      Nerve stimulation must be addressed as well. An inductive coil no more than {SIZE} mm across is exempt from that
      evaluation if its ampere-turns do not exceed the limit for the separation distance.
  coil_turns: {title: Coil turns}
  coil_current_a: {title: Coil current}
  coil_size_mm: {title: Coil size}

  no-coil:
    fits: [not coil_described]
    text: Nerve stimulation must be evaluated at this frequency, and no exemption for a coil is claimed.

  total-exposure-ratio:
    fits: [sum(exposure_ratio) <= MOST]
    title: Total exposure ratio
    text: The exposure ratios of the antennas that transmit together must sum to no more than {MOST}.

  exposure_ratio:
    cases:
      - fits: [measured_sar_w_kg / sar_limit_w_kg]
        text: The ratio of a transmitter whose SAR was measured is that SAR divided by the limit.
      - fits: [power_density_mw_cm2 / reference_level_mw_cm2]
        text: The ratio of a mobile transmitter is its power density divided by the reference level.
      - fits: [SHARE * greater_power_mw / sar_exemption_limit_mw]
        text: "For a transmitter that is exempt from SAR evaluation,"
        formula: SHARE * greater_power_mw / sar_exemption_limit_mw
      - fits: [SHARE * greater_power_mw / MOST]
        text: "For an exempt portable transmitter above the range of the SAR exemption,"
        formula: SHARE * greater_power_mw / MOST

  sum-of-coil-ratios:
    fits: [sum(nerve_ratio) <= MOST]
    title: Total exposure ratio for nerve stimulation
    text: For nerve stimulation, the ratios of each coil's ampere-turns to its limit must sum to no more than {MOST}.
