# yaml-language-server: $schema=../../../../../schemas/rules.schema.json
format: 1
title: FCC KDB 447498 D01 v06, general RF exposure guidance
published: 2015-10-23
status: >-
  The FCC's page of 2023-08-29 allows either this revision or D04, but not both in one filing.
  Its standing after that date has not been checked.

sources:
  guidance: KDB 447498 D01 v06

include:
  - fcc-power.v1.yaml
  - fcc-limits.v1.yaml
  - d01-standalone.v1.yaml
  - d01-simultaneous.v1.yaml
  - d01-appendices.v1.yaml
