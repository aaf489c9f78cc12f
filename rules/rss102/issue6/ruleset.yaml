# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: ISED RSS-102 Issue 6, radio frequency exposure compliance
published: 2023-12-15
effective: 2024-12-15
status: >-
  The only issue accepted from 2024-12-15. Its text was not available: the clause numbers are unconfirmed, and the
  SAR exemption table was recalled by a model. The absorbed power density table of clause 6.4 could not be established
  and is left out.

sources:
  standard: RSS-102 Issue 6

include:
  - power.v2.yaml
  - bands.v1.yaml
  - conditions.v2.yaml
  - far-field.v2.yaml
  - power-wording.v2.yaml
