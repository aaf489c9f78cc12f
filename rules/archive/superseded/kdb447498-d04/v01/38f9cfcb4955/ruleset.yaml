# yaml-language-server: $schema=../../../../../schemas/rules.schema.json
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
  - fcc-power.v1.yaml
  - fcc-limits.v1.yaml
