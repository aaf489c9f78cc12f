# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: FCC KDB 447498 D01 v05, general RF exposure guidance
published: 2012-10-24 (unconfirmed)
status: >-
  Followed by v06, although filings cited it for years afterwards. Only the figures and rounding of its first
  step were seen quoted (FCC ID 2AFEJ-HWT19A). Its clause numbers are unconfirmed, and the rest is taken to be as in v06.

sources:
  guidance: KDB 447498 D01 v05

# v05 is taken to have the clauses of v06. Its own clause numbers and bases are under "citations".
include:
  - power.v2.yaml
  - bands.v1.yaml
  - conditions.v2.yaml
  - far-field.v2.yaml
  - fcc-limits.v3.yaml
  - power-wording.v2.yaml
  - fcc-wording.v2.yaml
  - ../v06/inputs.yaml
  - ../v06/4.3.1-standalone.yaml
  - ../v06/4.3.2-simultaneous.yaml
  - ../v06/appendix-a.yaml
  - ../v06/appendix-b.yaml
  - ../v06/appendix-c.yaml
  - ../v06/wording.yaml

citations:
  # The first step, seen quoted.
  sar-exclusion-within-50mm:
    clause: 4.3.1 1)
    interpretation: Halves round up. The figures were seen quoted for this revision; the clause number was not.
  numeric_threshold_1g: {clause: 4.3.1 1)}
  numeric_threshold_10g: {clause: 4.3.1 1)}
  test_power_mw: {clause: 4.3.1 1)}
  floored_distance_mm: {clause: 4.3.1 1)}
  test_distance_mm: {clause: 4.3.1 1)}

  # What was seen for v06 only.
  sar-exclusion-beyond-50mm-to-1500mhz: {clause: 4.3.1 2) a), basis: unconfirmed}
  sar-exclusion-beyond-50mm-above-1500mhz: {clause: 4.3.1 2) b), basis: unconfirmed}
  sar-exclusion-below-100mhz-beyond-50mm: {clause: 4.3.1 3) a), basis: unconfirmed}
  sar-exclusion-below-100mhz-within-50mm: {clause: 4.3.1 3) b), basis: unconfirmed}
  power_at_50mm_mw: {clause: 4.3.1 2), basis: unconfirmed}
  power_at_50mm_100mhz_mw: {clause: 4.3.1 3), basis: unconfirmed}
  low_frequency_factor: {clause: 4.3.1 3), basis: unconfirmed}
  no-procedure-below-100mhz: {clause: 4.3.1 3), basis: unconfirmed}
  inquiry-below-100mhz: {clause: 4.3.1 3), basis: unconfirmed}
  sum-of-sar: {basis: unconfirmed}
  sum-of-mpe-ratios: {basis: unconfirmed}
  peak-separation-ratio: {clause: 4.3.2, basis: unconfirmed}
  separation_limit_1g: {clause: 4.3.2, basis: unconfirmed}
  separation_limit_10g: {clause: 4.3.2, basis: unconfirmed}
  rounded_separation_ratio: {clause: 4.3.2}
  appendix_a: {basis: unconfirmed}
  appendix_b: {basis: unconfirmed}
  appendix_c: {basis: unconfirmed}
