# yaml-language-server: $schema=../../../schemas/rules.schema.json
# RSS-102: antennas that transmit together. Every member must pass on its own first.
format: 1

group_routes:
  - {id: total-exposure, requirement: heating, title: Total exposure ratio}
  - {id: coil-sum, requirement: nerve, title: Sum for nerve stimulation}

constants:
  sar_exempt_share:
    value: 0.25
    label: exposure ratio at the SAR exemption limit
    symbol: k_SAR
    clause: Total exposure ratio
    source: standard
    basis: unconfirmed
    summary: A transmitter at its SAR exemption limit is taken to use this share of the exposure limit.
    interpretation: An implant counts here too, against its own exemption limit.

  above_6ghz_share:
    value: 0.1
    label: exposure ratio at the exemption limit above 6 GHz
    symbol: k_6G
    clause: Total exposure ratio
    source: standard
    basis: unconfirmed
    summary: A portable transmitter at the exemption limit above 6 GHz is taken to use this share of the exposure limit.

values:
  exposure_ratio:
    label: exposure ratio
    symbol: ER
    cases:
      - {when: sar_measured, formula: measured_sar_w_kg / sar_limit_w_kg}
      - {when: mobile, formula: power_density_mw_cm2 / reference_level_mw_cm2}
      - {when: frequency_mhz <= 6000 MHz, formula: sar_exempt_share * greater_power_mw / sar_exemption_limit_mw}
      - {formula: above_6ghz_share * greater_power_mw / limit_above_6ghz_mw}

  beyond_reference_levels:
    label: mobile, and above the reference levels' range
    formula: judged_by_field and frequency_mhz > 150000 MHz

  evaluated_in_near_field:
    label: power density worked out inside λ/2π
    formula: judged_by_field and distance_mm < near_field_mm

out_of_scope:
  - id: no-exposure-ratio
    per: group
    when: any(beyond_reference_levels)
    summary: The reference levels end at 150 GHz, so a mobile transmitter above that has no exposure ratio to add.
    examples:
      - name: Bluetooth beside a radar at 245 GHz
        given:
          transmitters:
            - {frequency: 2402 MHz, eirp: 1 mW, distance: 20 cm}
            - {frequency: 245 GHz, eirp: 1 mW, distance: 20 cm}
        expect: {outcome: not_covered}

group_rules:
  - id: total-exposure-ratio
    title: Simultaneous transmission, total exposure ratio
    route: total-exposure
    clause: Total exposure ratio
    source: standard
    basis: unconfirmed
    summary: >-
      The exposure ratios of the antennas must sum to at most 1. A measured SAR counts against the SAR limit, a mobile
      transmitter's power density against the reference level, and an exempt portable transmitter in proportion to
      its exemption limit.
    interpretation: A mobile transmitter counts by its power density even if it is exempt on its own.
    value: sum(exposure_ratio)
    at_most: 1
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: three quarters of the SAR limit, and a quarter for one at its exemption limit
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.2 W/kg, distance: 10 mm}
            - {frequency: 2450 MHz, power: 7 mW, gain: 0 dBi, distance: 10 mm}
        expect: {value: 1.000, passed: true}
      - name: the same with a tenth for 1 mW above 6 GHz
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 1.2 W/kg, distance: 10 mm}
            - {frequency: 2450 MHz, power: 7 mW, gain: 0 dBi, distance: 10 mm}
            - {frequency: 7987.2 MHz, power: 1 mW, gain: 0 dBi, distance: 10 mm}
        expect: {value: 1.100, passed: false}
      - name: two of 3 W are each exempt, but 6 W over 0.503 m² is more than 10 W/m²
        given:
          transmitters:
            - {frequency: 6500 MHz, eirp: 3 W, distance: 20 cm}
            - {frequency: 24 GHz, eirp: 3 W, distance: 20 cm}
        expect: {value: 1.194, passed: false}

warnings:
  - id: near-field-in-sum
    per: group
    when: any(evaluated_in_near_field)
    summary: A transmitter is closer than λ/2π, where the far-field formula for its power density may not hold.
