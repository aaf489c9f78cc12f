# yaml-language-server: $schema=../../schemas/rules.schema.json
# What an exhibit says of EN 62479 and EN 62311. docs/reference/exhibit-wording.md explains the keys.
format: 1

wording:
  low-power-exclusion:
    fits: [conducted_mw <= exclusion_level_mw]
    text: >-
      Equipment is deemed to meet the basic restrictions, at any distance, if its available antenna power does not
      exceed the low-power exclusion level.
    columns: [frequency_mhz, conducted_mw in dBm]

  exclusion_level_mw: {symbol: P_max}
  public_body_level_mw: {text: "The limit for the head and trunk of the general public is {public_body_level_mw} mW."}
  public_limb_level_mw: {text: "The limit for the limbs of the general public is {public_limb_level_mw} mW."}
  worker_body_level_mw: {text: "The limit for the head and trunk of workers is {worker_body_level_mw} mW."}
  worker_limb_level_mw: {text: "The limit for the limbs of workers is {worker_limb_level_mw} mW."}

  eirp-over-level:
    text: The assessment is of the conducted power. The EIRP is above the exclusion level.
  eirp-sum-over-level:
    text: The assessment is of the conducted powers. The ratios of the EIRPs sum to more than the limit.

  sum-of-power-ratios:
    fits: [sum(power_ratio) <= MOST]
    title: Sum of power ratios
    text: The ratios of each antenna's power to its exclusion level must sum to no more than {MOST}.

  field-reference-level:
    fits: [field_v_m <= field_level_v_m]
    text: >-
      The electric field strength at the separation distance must not exceed the reference level for the general
      public.
    manual: distance_mm

  field_v_m:
    fits: [sqrt(FACTOR * eirp_w) / distance_m]
    symbol: E
    title: Calculated field
    text: "The field is found from the far-field equation:"
    formula: sqrt(FACTOR * eirp_w) / distance_m

  eirp_w:
    fits: [eirp_mw / 1000]
    symbol: EIRP
    label: maximum time-averaged EIRP, including tune-up tolerance
  field_level_v_m: {title: Reference levels for the general public, label: reference level}
  density_level_mw_cm2: {title: Power density limit}

  public-levels-for-workers:
    text: The reference levels for the general public are applied to workers too.

  sum-of-exposure-ratios:
    fits: [sum(exposure_ratio) <= MOST]
    title: Sum of exposure ratios
    text: The exposure ratios of the antennas that transmit together must sum to no more than {MOST}.
