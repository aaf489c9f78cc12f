# yaml-language-server: $schema=../../../schemas/rules.schema.json
# What an exhibit says of RPS S-1. docs/reference/exhibit-wording.md explains the keys.
format: 1

wording:
  population:
    cases:
      - {is: general, text: The levels for the general public are applied.}
      - {is: occupational, text: The levels for occupational exposure are applied where declared.}

  low-power-exclusion:
    fits: [conducted_mw <= exclusion_level_mw]
    text: >-
      Equipment is excluded from further assessment, at any distance, if the mean power into its antenna does not
      exceed the exclusion level for its frequency.
    columns: [frequency_mhz, conducted_mw in dBm]

  public_exclusion_mw: {title: Exclusion levels for the general public, symbol: P_limit}
  occupational_exclusion_mw: {title: Exclusion levels for occupational exposure, symbol: P_limit}

  whole-body-reference-level:
    fits: [power_density_mw_cm2 <= reference_level_mw_cm2]
    title: Whole-body reference level
    text: The power density at the separation distance must not exceed the whole-body reference level.
    columns: [frequency_mhz, eirp_mw in dBm, eirp_mw, distance_cm]

  # A sum may count even an excluded transmitter by its field, so the manual's distance holds for it too.
  far_field_applies: {manual: distance_mm}

  power_density_mw_cm2:
    fits: [eirp_mw / (4 * pi * distance_cm ** 2)]
    label: power density, in W/m²
    text: "The power density is found from the far-field equation, converted to W/m²:"
    formula: 10 * eirp_mw / (4 * pi * distance_cm ** 2)

  reference_level_mw_cm2:
    label: reference level, in W/m²
    cases:
      - fits: [public_level_w_m2 / 10]
      - fits: [FACTOR * public_level_w_m2 / 10]
        text: For occupational exposure, the reference level is {FACTOR} times that of the table.
  public_level_w_m2: {title: Reference levels for the general public, symbol: S_limit}

  sum-of-ratios:
    fits: [sum(exposure_ratio) <= MOST]
    title: Sum of exposure ratios
    text: The exposure ratios of the antennas that transmit together must sum to no more than {MOST}.

  exposure_ratio:
    fits: ["lowest_available(exclusion_ratio, field_ratio)"]
    text: >-
      An antenna's exposure ratio is the lower of those that apply to it: its power over the exclusion level, and its
      power density over the reference level.
