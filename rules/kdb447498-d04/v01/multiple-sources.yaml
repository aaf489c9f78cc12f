# yaml-language-server: $schema=../../../schemas/rules.schema.json
# Sources that transmit together. Every member must pass on its own first.
format: 1

group_routes:
  - id: one-milliwatt-each
    title: 1 mW each, 2 cm apart
    when: not any(sar_measured)
  - id: one-milliwatt-total
    title: Under 1 mW in all
    when: not any(sar_measured)
  - id: fractions
    title: Sum of fractional contributions
    when: not any(implant)

values:
  sar_based_term:
    label: share of the SAR-based threshold
    symbol: x_SAR
    when: sar_based_range
    formula: greater_power_mw / sar_based_threshold_mw

  mpe_based_term:
    label: share of the ERP threshold
    symbol: x_ERP
    when: mpe_based_range
    formula: erp_mw / erp_threshold_mw

  evaluated_term:
    label: share of the power density limit
    symbol: x_MPE
    when: mobile
    formula: power_density_mw_cm2 / general_mpe_mw_cm2

  contribution:
    label: fractional contribution
    symbol: c
    cases:
      - when: sar_measured
        formula: measured_sar_w_kg / general_sar_limit_w_kg
      - formula: lowest_available(sar_based_term, mpe_based_term, evaluated_term)

  has_contribution:
    label: one of the three terms applies
    formula: sar_measured or sar_based_range or mpe_based_range or (mobile and frequency_mhz >= 0.3 MHz)

  evaluated_in_near_field:
    label: power density worked out inside λ/2π
    formula: mobile and not sar_measured and distance_mm < near_field_mm

out_of_scope:
  - id: measured-sar-beside-no-term
    per: group
    when: any(sar_measured) and (any(implant) or not all(has_contribution))
    summary: >-
      Beside a measured SAR only the sum of fractional contributions could be used, and it is closed to an implant
      and to a source that has none of its three terms.
    examples:
      - name: a handset with NFC
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 0.8 W/kg, distance: 10 mm}
            - {frequency: 13.56 MHz, power: 0.1 mW, distance: 10 mm}
        expect: {outcome: not_covered}

group_rules:
  - id: one-milliwatt-each-exemption
    title: Multiple sources, 1 mW each and 2 cm apart
    route: one-milliwatt-each
    clause: 47 CFR 1.1307(b)(3)(ii)(A)
    source: cfr
    basis: primary
    summary: Sources of at most 1 mW each are exempt together if their radiators are 2 cm apart.
    interpretation: The 2 cm is read as "at least 2 cm".
    when: given(spacing_mm) and spacing_mm >= 20 mm
    value: largest(conducted_mw)
    at_most: 1
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: two of 1 mW at exactly 2 cm
        given:
          spacing: 2 cm
          transmitters:
            - {frequency: 13.56 MHz, power: 1 mW, distance: 0 mm}
            - {frequency: 2402 MHz, power: 1 mW, distance: 0 mm}
        expect: {value: 1.0, limit: 1.00, passed: true}
      - name: one of them has 2 mW
        given:
          spacing: 2 cm
          transmitters:
            - {frequency: 13.56 MHz, power: 1 mW, distance: 0 mm}
            - {frequency: 2402 MHz, power: 2 mW, gain: 0 dBi, distance: 5 mm}
        expect: {value: 2.0, passed: false}

  - id: one-milliwatt-total-exemption
    title: Multiple sources, under 1 mW in all
    route: one-milliwatt-total
    clause: 47 CFR 1.1307(b)(3)(ii)(A)
    source: cfr
    basis: primary
    summary: Sources whose powers add up to less than 1 mW are exempt together at any spacing.
    interpretation: A measured SAR alone decides for its source, so neither 1 mW exemption is open to a group that has one.
    value: sum(conducted_mw)
    below: 1
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: 0.9 mW in all
        given:
          transmitters:
            - {frequency: 13.56 MHz, power: 0.4 mW, distance: 0 mm}
            - {frequency: 2402 MHz, power: 0.5 mW, distance: 0 mm}
        expect: {value: 0.9, passed: true}
      - name: exactly 1 mW is not under 1 mW
        given:
          transmitters:
            - {frequency: 13.56 MHz, power: 0.5 mW, distance: 0 mm}
            - {frequency: 2402 MHz, power: 0.5 mW, distance: 0 mm}
        expect: {value: 1.0, passed: false}

  - id: sum-of-contributions
    title: Multiple sources, sum of fractional contributions
    route: fractions
    clause: 47 CFR 1.1307(b)(3)(ii)(B)
    source: cfr
    basis: primary
    summary: >-
      Each source takes the lowest of its shares of the SAR-based threshold, the ERP threshold and the general
      population's exposure limit. The shares must sum to at most 1.
    interpretation: A source with a measured SAR takes that term alone.
    when: all(has_contribution)
    value: sum(contribution)
    at_most: 1
    if_met: exempt
    if_not: evaluation_required
    examples:
      - name: half the SAR limit and 2 W over 5027 cm²
        given:
          transmitters:
            - {frequency: 1880 MHz, measured_sar: 0.8 W/kg, distance: 10 mm}
            - {frequency: 5180 MHz, eirp: 2 W, gain: 0 dBi, distance: 20 cm}
        expect: {value: 0.898, limit: 1.00, passed: true}
      - name: twice 2 mW against 2.7877 mW
        given:
          transmitters:
            - {frequency: 2402 MHz, power: 2 mW, gain: 0 dBi, distance: 5 mm}
            - {frequency: 2402 MHz, power: 2 mW, gain: 0 dBi, distance: 5 mm}
        expect: {value: 1.435, passed: false}

warnings:
  - id: no-term-for-one-milliwatt
    per: group
    when: not verdict_passed and not all(has_contribution)
    summary: >-
      The sum of fractional contributions cannot be used, because a source has none of its three terms.
      Being under 1 mW gives no term.

  - id: near-field-in-sum
    per: group
    when: verdict_rule == "sum-of-contributions" and any(evaluated_in_near_field)
    summary: A source is closer than λ/2π, where the far-field formula for its power density may not hold.
