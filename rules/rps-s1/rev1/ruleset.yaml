# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: ARPANSA RPS S-1 (Rev. 1), limiting exposure to radiofrequency fields from 100 kHz to 300 GHz
published: 2021-02
status: >-
  Only the occupational exclusion levels were read in the standard. The general public's are unconfirmed. The whole-body
  reference levels were seen quoted. The local reference levels are left out.
market: Australia

sources:
  standard: ARPANSA RPS S-1 (Rev. 1)

include:
  - power.v2.yaml
  - bands.v1.yaml
  - conditions.v2.yaml
  - far-field.v2.yaml
  - power-wording.v2.yaml

show_in: {mW/cm²: W/m²}

outcomes:
  exempt:
    {passes: true, label: Excluded, conclusion: "The low-power exclusion applies, and no further assessment is required"}
  compliant: {passes: true, lesser: true, label: Compliant, conclusion: The whole-body reference levels are met}
  evaluation_required:
    {passes: false, label: Evaluation required, conclusion: An evaluation by measurement or modelling is required}
  exceeds_limit: {passes: false, label: Exceeds limit, conclusion: A reference level is exceeded}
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
    summary: The least separation between the antenna and the body. The low-power exclusion needs none.
    symbol: d
    unit: mm
    at_least: 0
    at_most: 10000000
    less_than: {up_to: 5, read_as: 0}
    more_than: true
    example: 20 cm

input_checks:
  - at_least_one: [power, eirp, erp, field_strength]

routes:
  - {id: low-power, title: Low-power exclusion}
  - {id: far-field, title: Whole-body reference levels, when: far_field_applies}

bound_notes:
  gain: {text: This bound covers RF exposure alone. A limit on radiated power may allow less gain.}

out_of_scope:
  - id: medical-implant
    when: implant
    summary: This standard's assessment is not applied to medical implants.
    examples:
      - name: even a very weak implant
        given: {frequency: 403 MHz, power: 0.01 mW, implant: true}
        expect: {outcome: not_covered}

  - id: frequency-range
    when: frequency_mhz < 0.1 MHz
    summary: The standard covers 100 kHz to 300 GHz only.
    examples:
      - name: a 99 kHz coil
        given: {frequency: 99 kHz, power: 0.1 mW}
        expect: {outcome: not_covered}
      - name: exactly 100 kHz is covered
        given: {frequency: 100 kHz, power: 0.1 mW}
        expect: {applies: false}

warnings:
  - id: duty-cycle-conditions
    when: duty_cycle_percent < 100
    summary: The duty cycle counts only if it is inherent in the transmission, never by how people use the product.

  - id: same-levels-for-limbs
    when: exposure == "extremity"
    summary: No higher level is applied to the limbs.
