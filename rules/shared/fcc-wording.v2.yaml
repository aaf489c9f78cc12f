# yaml-language-server: $schema=../../schemas/rules.schema.json
# What an exhibit says of fcc-limits.v2.yaml. docs/reference/exhibit-wording.md explains the keys.
format: 1

wording:
  mobile:
    fits: [distance_mm >= EDGE]
    cases:
      - is: false
        text: A transmitter used within {EDGE} mm of the body is assessed as portable (47 CFR 2.1093).
      - is: true
        text: A transmitter used at {EDGE} mm or more from the body is assessed as mobile (47 CFR 2.1091).
        manual: distance_mm

  exposure:
    cases:
      - {is: body, text: Exposure of the head and body is assessed as 1-g SAR.}
      - {is: extremity, text: Exposure of the extremities is assessed as 10-g SAR.}

  population:
    cases:
      - {is: general, text: The limits for the general population (uncontrolled exposure) are applied.}
      - {is: occupational, text: The limits for occupational (controlled) exposure are applied where declared.}

  measured-sar-limit:
    fits: [measured_sar_w_kg <= sar_limit_w_kg]
    text: Where SAR was measured, the reported SAR, scaled to the maximum power, must not exceed the limit.

  mpe-limit:
    fits: [power_density_mw_cm2 <= mpe_limit_mw_cm2, LOW <= frequency_mhz <= HIGH]
    text: >-
      From {LOW} to {HIGH} MHz, the power density at the separation distance must not exceed the maximum permissible
      exposure (MPE).
    columns: [frequency_mhz, eirp_mw in dBm, eirp_mw, distance_cm]

  power_density_mw_cm2:
    cases:
      - fits: [eirp_mw / (4 * pi * distance_cm ** 2)]
        text: "The power density is found from the far-field equation of OET Bulletin 65:"
        formula: eirp_mw / (4 * pi * distance_cm ** 2)
      - fits: [FACTOR * eirp_mw / (4 * pi * distance_cm ** 2)]
        text: "For a fixed outdoor station, the far-field equation of OET Bulletin 65 allows for ground reflection:"
        formula: FACTOR * eirp_mw / (4 * pi * distance_cm ** 2)

  mpe_limit_mw_cm2: {label: MPE limit}
  general_mpe_mw_cm2: {title: MPE limits for the general population, symbol: S_limit, label: MPE limit}
  occupational_mpe_mw_cm2: {title: MPE limits for occupational exposure, symbol: S_limit, label: MPE limit}

  near-field:
    text: The separation distance is less than λ/2π, where the far-field equation may not hold.
