# yaml-language-server: $schema=../../../schemas/rules.schema.json
# Antennas that transmit together. Every member must pass on its own first.
format: 1

group_routes:
  - {id: ratios, title: Sum of ratios}

values:
  exclusion_ratio:
    label: share of the exclusion level
    symbol: x_P
    formula: conducted_mw / exclusion_level_mw

  field_ratio:
    label: share of the reference level
    symbol: x_S
    when: far_field_applies
    formula: power_density_mw_cm2 / reference_level_mw_cm2

  exposure_ratio:
    label: exposure ratio
    symbol: ER
    formula: lowest_available(exclusion_ratio, field_ratio)

group_rules:
  - id: sum-of-ratios
    title: Simultaneous transmission, sum of ratios
    route: ratios
    clause: Sum of ratios
    source: standard
    basis: unconfirmed
    summary: >-
      Each antenna takes the lower of its shares of the exclusion level and of the reference level.
      The shares must sum to at most 1.
    interpretation: The standard's own clause on several transmitters was not seen.
    value: sum(exposure_ratio)
    at_most: 1
    if_met: compliant
    if_not: evaluation_required
    examples:
      - name: 12 mW and 8 mW against 20 mW
        given:
          transmitters:
            - {frequency: 915 MHz, power: 12 mW, distance: 5 mm}
            - {frequency: 2402 MHz, power: 8 mW, distance: 5 mm}
        expect: {value: 1.00, passed: true}
      - name: twice 3 W at 20 cm make 11.94 W/m²
        given:
          transmitters:
            - {frequency: 2412 MHz, eirp: 3 W, distance: 20 cm}
            - {frequency: 5180 MHz, eirp: 3 W, distance: 20 cm}
        expect: {value: 1.194, passed: false}
