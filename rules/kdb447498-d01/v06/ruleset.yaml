# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: FCC KDB 447498 D01 v06, general RF exposure guidance
published: 2015-10-23
status: >-
  The FCC's page of 2023-08-29 allows either this revision or D04, but not both in one filing.
  Its standing after that date has not been checked.

sources:
  guidance: KDB 447498 D01 v06

# The clauses and appendices are the other files of this folder. These files come from rules/shared/.
include:
  - power.v2.yaml
  - bands.v1.yaml
  - conditions.v2.yaml
  - far-field.v2.yaml
  - fcc-limits.v3.yaml
  - power-wording.v2.yaml
  - fcc-wording.v2.yaml
