# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: FCC KDB 447498 D04 v01 and 47 CFR 1.1307(b)(3), exemptions from routine evaluation
published: 2021-11
effective: 2021-05-03
status: >-
  The exemptions of 47 CFR 1.1307(b)(3) have been in force since 2021-05-03. The FCC's page of 2023-08-29 allows either
  D04 or D01 v06, but not both in one filing. D04's estimated SAR (its Appendix E) could not be established
  and is left out.

sources:
  guidance: KDB 447498 D04 v01

include:
  - power.v2.yaml
  - bands.v1.yaml
  - conditions.v2.yaml
  - far-field.v2.yaml
  - fcc-limits.v3.yaml
  - power-wording.v2.yaml
  - fcc-wording.v2.yaml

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
    summary: The least separation between the antenna and the body. The 1 mW exemptions need none.
    symbol: d
    unit: mm
    at_least: 0
    at_most: 10000000
    # "<5 mm" may be anything down to contact. Each rule then applies its own floor.
    less_than: {up_to: 5, read_as: 0}
    # ">15 cm" must pass at every distance beyond that too.
    more_than: true
    example: 5 mm
