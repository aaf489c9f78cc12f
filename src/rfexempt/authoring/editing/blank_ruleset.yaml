format: 1
title: My rules

# The documents that the rules cite. Each rule names one of these keys as its "source".
sources:
  regulation: The name and date of the regulation

# The verdicts. "uncovered" is the one that is given when no rule applies.
outcomes:
  exempt: {passes: true, label: Exempt, conclusion: No exposure evaluation is required}
  evaluation_required: {passes: false, label: Evaluation required, conclusion: An exposure evaluation is required}
  not_covered: {passes: false, label: Not covered, conclusion: These rules give no answer}
uncovered: not_covered

# What a device file gives. It writes the key with any unit, and formulas use the name after "as", in "unit".
inputs:
  frequency:
    as: frequency_mhz
    unit: MHz
    required: true
    above: 0
    band: true                # a range such as 2402-2480 MHz is judged at its worst frequency
    summary: The transmit frequency.
    example: 2402 MHz
  power:
    as: power_mw
    unit: mW
    required: true
    above: 0
    summary: The greatest power of the transmitter.
    example: 10 mW
  distance:
    as: distance_mm
    unit: mm
    required: true
    at_least: 0
    summary: The least separation between the antenna and the body.
    example: 5 mm

# The inputs that "rfexempt headroom" and the charts vary.
headroom: {power: [power], distance: distance, farthest: 100000}

# Cases that the rules do not judge. They never pass.
out_of_scope:
  - id: outside-the-frequency-range
    when: not 100 MHz <= frequency_mhz <= 6 GHz
    summary: These rules cover 100 MHz to 6 GHz only.

# A route is one way to pass. A transmitter passes if it meets a rule of any route.
routes:
  - {id: low-power, title: Low-power exemption}

rules:
  # The figures of this rule are made up. Replace them with those of your clause.
  - id: low-power-limit
    route: low-power          # for a rule that must hold whatever else passes, write "mandatory: true" instead
    clause: "1"
    source: regulation
    basis: unconfirmed        # "primary" once you have read the figures in the regulation itself
    summary: The power must not exceed 1 mW.
    when: 100 MHz <= frequency_mhz <= 6 GHz
    value: power_mw           # the figure that is judged: any formula of the inputs
    at_most: 1 mW             # its limit; write "below" if a figure equal to the limit fails
    unit: mW
    if_met: exempt
    if_not: evaluation_required
    # Work each example out by hand. "rfexempt rules test" runs them, and lists the figures that none of them tests.
    examples:
      - name: a power equal to the limit passes
        given: {frequency: 2402 MHz, power: 1 mW, distance: 5 mm}
        expect: {limit: 1.0, passed: true}
      - name: a little more does not
        given: {frequency: 2402 MHz, power: 1.1 mW, distance: 5 mm}
        expect: {passed: false}
