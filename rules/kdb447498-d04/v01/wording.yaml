# yaml-language-server: $schema=../../../schemas/rules.schema.json
# What an exhibit says of KDB 447498 D04. docs/reference/exhibit-wording.md explains the keys.
format: 1

wording:
  one-milliwatt-exemption:
    fits: [conducted_mw <= MOST]
    title: "{MOST} mW exemption"
    text: >-
      A source is exempt from routine evaluation, at any separation distance, if its available maximum time-averaged
      power is no more than {MOST} mW.
    columns: [frequency_mhz, conducted_mw in dBm]

  sar-based-exemption:
    fits: [greater_power_mw <= sar_based_threshold_mw]
    text: A source is exempt from routine evaluation if it meets the SAR-based threshold.
    columns: [frequency_mhz, floored_distance_cm, conducted_mw, erp_mw]

  greater_power_mw:
    fits: ["max(conducted_mw, erp_mw)"]
    symbol: P_max
    label: greater of the maximum time-averaged conducted power and ERP
    title: Greater of power or ERP

  erp_mw:
    fits: [eirp_mw / from_db(DIPOLE)]
    label: maximum time-averaged ERP, including tune-up tolerance
    text: The ERP is {DIPOLE} dB below the EIRP.

  floored_distance_cm:
    fits: ["max(distance_cm, FLOOR)"]
    symbol: d
    label: separation distance
    title: Distance
    text: A separation distance below {FLOOR} cm is taken as {FLOOR} cm.

  sar_based_threshold_mw:
    symbol: P_th
    label: SAR-based threshold
    cases:
      - fits: [body_threshold_mw]
      - fits: [body_threshold_mw * FACTOR]
        text: For the extremities, the threshold is multiplied by {FACTOR}.

  body_threshold_mw:
    cases:
      - fits: [floored_distance_cm <= EDGE, erp_at_20cm_mw * (floored_distance_cm / SCALE) ** distance_exponent]
        text: "Up to {EDGE} cm,"
        formula: erp_at_20cm_mw * (floored_distance_cm / SCALE) ** distance_exponent
      - fits: [floored_distance_cm <= EDGE, erp_at_20cm_mw]
        text: "Beyond {EDGE} cm,"
        formula: erp_at_20cm_mw

  erp_at_20cm_mw: {symbol: ERP_20cm}

  mpe-based-exemption:
    fits: [erp_mw <= erp_threshold_mw]
    text: A source is exempt from routine evaluation if its ERP meets the threshold for its frequency and distance.
    columns: [frequency_mhz, distance_m, erp_mw in dBm]

  erp_threshold_w: {title: ERP thresholds, symbol: ERP_th}

  one-milliwatt-each-exemption:
    fits: [largest(conducted_mw) <= MOST, given(spacing_mm) and spacing_mm >= APART]
    title: Multiple sources, {MOST} mW each
    text: >-
      Sources are exempt together if each has no more than {MOST} mW and their radiating structures are at least
      {APART} mm apart.

  one-milliwatt-total-exemption:
    fits: [sum(conducted_mw) < MOST]
    title: Multiple sources, less than {MOST} mW in all
    text: Sources are exempt together, at any spacing, if their powers sum to less than {MOST} mW.

  sum-of-contributions:
    fits: [sum(contribution) <= MOST]
    title: Sum of fractional contributions
    text: Sources are exempt together if their fractional contributions sum to no more than {MOST}.

  contribution:
    cases:
      - fits: [measured_sar_w_kg / general_sar_limit_w_kg]
        text: A source whose SAR was measured contributes that SAR divided by the limit for the general population.
      - fits: ["lowest_available(sar_based_term, mpe_based_term, evaluated_term)"]
        text: >-
          A source contributes the lowest of the ratios that apply to it: to the SAR-based threshold, to the ERP
          threshold, or to the MPE limit for the general population.

  near-field-in-sum:
    text: A source is closer than λ/2π, where the far-field equation may not hold.
