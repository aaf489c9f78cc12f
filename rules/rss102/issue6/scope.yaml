# yaml-language-server: $schema=../../../schemas/rules.schema.json
# RSS-102: its verdicts, its two requirements, and which route is open to which transmitter.
format: 1

market: Canada
identifier: {key: ic_id, label: IC}
show_in: {mW/cm²: W/m²}

sources:
  faq: ISED's frequently asked questions on RSS-102
  filings: Published reports under RSS-102

outcomes:
  exempt: {passes: true, label: Exempt, conclusion: No further RF exposure evaluation is required}
  compliant: {passes: true, lesser: true, label: Compliant, conclusion: The exposure limits are met}
  evaluation_required: {passes: false, label: Evaluation required, conclusion: An RF exposure evaluation is required}
  exceeds_limit: {passes: false, label: Exceeds limit, conclusion: An exposure limit is exceeded}
  not_covered: {passes: false, label: Not covered, conclusion: These rules give no answer}
uncovered: not_covered

inputs:
  frequency:
    as: frequency_mhz
    summary: The transmit frequency, or a band, which is judged at its worst frequency.
    symbol: f_MHz
    unit: MHz
    required: true
    above: 0
    at_most: 300000
    band: true
    example: 2402 MHz
  distance:
    as: distance_mm
    summary: The least separation between the antenna and the body.
    symbol: d
    unit: mm
    required: true
    at_least: 0
    at_most: 10000000
    # "<5 mm" may be anything down to contact.
    less_than: {up_to: 5, read_as: 0}
    # ">15 cm" must pass at every distance beyond that too.
    more_than: true
    example: 5 mm

input_checks:
  - at_least_one: [power, eirp, erp, field_strength, measured_sar]

requirements:
  - id: heating
    title: SAR or field exposure
  - id: nerve
    title: Nerve stimulation
    when: nerve_stimulation_range
    group_when: any(nerve_stimulation_range)
    summary: From 3 kHz to 10 MHz, nerve stimulation must be ruled out as well as the SAR or field exposure.
    interpretation: Exactly 10 MHz is within the range. A measured SAR does not settle it.

routes:
  - {id: measured-sar, requirement: heating, title: Measured SAR, when: sar_measured}
  - {id: exempt-from-sar, requirement: heating, title: SAR exemption, when: portable_by_power}
  - {id: above-6ghz, requirement: heating, title: Exemption above 6 GHz, when: portable_by_power}
  - {id: exempt-from-field, requirement: heating, title: Field exemption, when: judged_by_field}
  - {id: reference-levels, requirement: heating, title: Reference levels, when: judged_by_field}
  - {id: coil, requirement: nerve, title: Coil exemption}

values:
  mobile:
    label: mobile use
    formula: distance_mm >= 200 mm and not implant
    clause: 6.3, 6.6
    source: filings
    basis: practice
    summary: Within 20 cm of the body the SAR exemption applies. From there on the field routes do.
    interpretation: >-
      The text puts exactly 200 mm on the SAR side, but labs assess "20 cm" by the field exemption, as is done here.
      An implant is never mobile, whatever distance is given.
    examples:
      - name: report AGC16823250801CH01 assesses 20 cm by the field exemption
        given: {frequency: 2480 MHz, eirp: 3 mW, distance: 20 cm}
        expect: {value: true}
      - name: 199.9 mm is still portable
        given: {frequency: 2480 MHz, eirp: 3 mW, distance: 199.9 mm}
        expect: {value: false}

  judged_by_field:
    label: judged by its field
    formula: mobile and not sar_measured

  portable_by_power:
    label: portable, with no measured SAR
    formula: not mobile and not sar_measured

  nerve_stimulation_range:
    label: within the range of nerve stimulation
    formula: 0.003 MHz <= frequency_mhz <= 10 MHz

bound_notes:
  gain: {text: This bound covers RF exposure alone. A limit on radiated power may allow less gain.}

out_of_scope:
  - id: frequency-range
    when: frequency_mhz < 0.003 MHz
    summary: No exemption is applied under 3 kHz.
    examples:
      - name: a 1 kHz loop
        given: {frequency: 1 kHz, eirp: 0.1 mW, distance: 5 mm}
        expect: {outcome: not_covered}

  - id: portable-above-30ghz
    when: portable_by_power and frequency_mhz > 30000 MHz
    summary: No exemption is known for a portable device above 30 GHz.
    examples:
      - name: a portable radar at 60 GHz
        given: {frequency: 60 GHz, eirp: 0.1 mW, distance: 5 mm}
        expect: {outcome: not_covered}

  - id: measured-sar-above-6ghz
    when: sar_measured and frequency_mhz > 6000 MHz
    summary: A measured SAR is not taken as proof of compliance above 6000 MHz.
    examples:
      - name: a SAR figure at 7 GHz
        given: {frequency: 7 GHz, measured_sar: 0.1 W/kg, distance: 5 mm}
        expect: {outcome: not_covered}

warnings:
  - id: exactly-20cm
    when: judged_by_field and distance_mm == 200 mm
    summary: >-
      Exactly 20 cm is assessed by the field routes, as labs do. The text of the standard puts it under the
      SAR exemption, which may allow less.

  - id: duty-cycle-conditions
    when: duty_cycle_percent < 100 and not sar_measured
    summary: The duty cycle counts only if it is inherent in the transmission, never by how people use the product.
