format: 1
title: FCC KDB 447498 D01 v06, general RF exposure guidance
published: 2015-10-23
status: >-
  The FCC's page of 2023-08-29 allows either this revision or D04, but not both in one filing.
  Its standing after that date has not been checked.

sources:
  guidance: KDB 447498 D01 v06

include:
  - d01-inputs.v1.yaml
  - power.v1.yaml
  - conditions.v1.yaml
  - far-field.v1.yaml
  - fcc-limits.v2.yaml
  - d01-standalone.v1.yaml
  - d01-simultaneous.v2.yaml
  - d01-appendices.v1.yaml
  - power-wording.v1.yaml
  - fcc-wording.v1.yaml
  - d01-wording.v1.yaml

citations:
  inquiry-below-100mhz: {basis: quoted}   # in report AGC16823250801FH01
