# yaml-language-server: $schema=../../../schemas/rules.schema.json
format: 1
title: ISED RSS-102 Issue 5, radio frequency exposure compliance
published: 2015-03-19
status: >-
  Followed by Issue 6, the only issue accepted from 2024-12-15. Its text was not available. The SAR exemption table
  was seen in the RuuviTag's ISED exhibit, but without its footnotes, which stay unconfirmed.

sources:
  standard: RSS-102 Issue 5
  notice: ISED's notice on portable devices from 6 to 30 GHz

# Issue 5 has most clauses in common with Issue 6. Its own clause numbers and bases are under "citations".
include:
  - power.v2.yaml
  - bands.v1.yaml
  - conditions.v2.yaml
  - far-field.v2.yaml
  - power-wording.v2.yaml
  - ../issue6/scope.yaml
  - ../issue6/portable.yaml
  - ../issue6/mobile.yaml
  - ../issue6/simultaneous.yaml
  - ../issue6/wording.yaml

citations:
  mobile: {clause: "2.5.1, 2.5.2"}
  sar-exemption: {clause: 2.5.1, basis: quoted}
  limb_factor: {clause: 2.5.1}
  controlled_use_factor: {clause: 2.5.1}
  implant_limit_mw: {clause: 2.5.1}
  exemption-above-6ghz:
    clause: Notice, 6 to 30 GHz
    source: notice
    basis: primary
    interpretation: Exactly 6000 MHz is judged by the SAR exemption.
  limit_above_6ghz_mw: {clause: "Notice, 6 to 30 GHz", source: notice, basis: primary}
  field-exemption: {clause: 2.5.2}
  field_exemption_limit_w: {clause: 2.5.2}
  reference-level: {basis: quoted, interpretation: The levels are applied to the far-field power density alone.}
  general_level_w_m2: {basis: quoted}
  controlled_level_w_m2: {basis: quoted}

values:
  interpolation_between_rows:
    label: the table is interpolated between frequencies
    formula: true
    clause: 2.5.1, footnote to Table 1
    source: standard
    basis: unconfirmed
    summary: Between two frequencies of the table, the exemption limit is interpolated linearly.
    examples:
      - name: between two rows
        given: {frequency: 2402 MHz, eirp: 1 mW, distance: 5 mm}
        expect: {value: true}

tables:
  sar_exemption_table_mw:
    label: SAR exemption limit from the table
    symbol: P_table
    unit: mW
    clause: 2.5.1, Table 1
    source: standard
    basis: quoted
    summary: >-
      The exemption limit by frequency and distance. It is interpolated
      linearly between frequencies, and a distance takes the next smaller column. The first row holds for all lower
      frequencies, and the first and last columns for all smaller and greater distances.
    interpretation: >-
      From 5800 to 6000 MHz, the line through the last two rows or the last row holds, whichever is lower.
    rows: {by: frequency_mhz, read: linear, linear_when: interpolation_between_rows, beyond: nearest, above_last: line_if_lower}
    columns:
      by: distance_mm
      read: lower
      beyond: nearest
      keys: [{key: 5, label: ≤ 5}, 10, 15, 20, 25, 30, 35, 40, 45, {key: 50, label: ≥ 50}]
    cells:
      300:  [ 71, 101, 132, 162, 193, 223, 254, 284, 315, 345]
      450:  [ 52,  70,  88, 106, 123, 141, 159, 177, 195, 213]
      835:  [ 17,  30,  42,  55,  67,  80,  92, 105, 117, 130]
      1900: [  7,  10,  18,  34,  60,  99, 153, 225, 316, 431]
      2450: [  4,   7,  15,  30,  52,  83, 123, 173, 235, 309]
      3500: [  2,   6,  16,  32,  55,  86, 124, 170, 225, 290]
      5800: [  1,   6,  15,  27,  41,  56,  71,  85,  97, 106]
    examples:
      - name: the cell for 5 mm
        given: {frequency: 2450 MHz, eirp: 1 mW, distance: 5 mm}
        expect: {value: 4.0}
      - name: 14 mm takes the cell for 10 mm
        given: {frequency: 2450 MHz, eirp: 1 mW, distance: 14 mm}
        expect: {value: 7.0}
      - name: 2402 MHz lies 502/550 of the way from 7 mW to 4 mW
        given: {frequency: 2402 MHz, eirp: 1 mW, distance: 5 mm}
        expect: {value: 4.262}
      - name: at 6000 MHz the line has fallen a further 184 mW times 200/2300
        given: {frequency: 6000 MHz, eirp: 1 mW, distance: 100 mm}
        expect: {value: 90.0}

out_of_scope:
  - id: no-coil-exemption
    requirement: nerve
    when: true
    outcome: evaluation_required
    summary: From 3 kHz to 10 MHz, nerve stimulation must be evaluated. This issue has no exemption from that.
    clause: Nerve stimulation
    source: standard
    basis: unconfirmed
    examples:
      - name: even a very weak coil
        given: {frequency: 125 kHz, eirp: 0.001 mW, distance: 5 mm}
        expect: {outcome: evaluation_required}
