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
  - rss102-scope.v1.yaml
  - power.v1.yaml
  - conditions.v1.yaml
  - far-field.v1.yaml
  - rss102-portable.v1.yaml
  - rss102-mobile.v1.yaml
  - rss102-simultaneous.v1.yaml
  - power-wording.v1.yaml
  - rss102-wording.v1.yaml
