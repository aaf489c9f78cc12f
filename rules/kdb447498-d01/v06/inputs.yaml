# yaml-language-server: $schema=../../../schemas/rules.schema.json
# KDB 447498 D01: the frequency and distance that every transmitter must give.
format: 1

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
    # "<5 mm" may be anything down to contact. Each rule then applies its own floor.
    less_than: {up_to: 5, read_as: 0}
    # ">15 cm" must pass at every distance beyond that too.
    more_than: true
    example: 5 mm
