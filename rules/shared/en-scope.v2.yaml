# yaml-language-server: $schema=../../schemas/rules.schema.json
# What the European standards share.
format: 1

market: EU
uncovered: not_covered

outcomes:
  not_covered: {passes: false, label: Not covered, conclusion: These rules give no answer}

input_checks:
  - at_least_one: [power, eirp, erp, field_strength]

bound_notes:
  gain: {text: This bound covers RF exposure alone. A limit on radiated power may allow less gain.}

out_of_scope:
  - id: medical-implant
    when: implant
    summary: This standard's assessment is not applied to medical implants.
    examples:
      - name: even a very weak implant
        given: {frequency: 403 MHz, eirp: 0.01 mW, distance: 0 mm, implant: true}
        expect: {outcome: not_covered}

warnings:
  - id: duty-cycle-conditions
    when: duty_cycle_percent < 100
    summary: The duty cycle counts only if it is inherent in the transmission, never by how people use the product.
