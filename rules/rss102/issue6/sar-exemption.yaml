# yaml-language-server: $schema=../../../schemas/rules.schema.json
# The limits of the SAR exemption, and the choice of how they are read.
format: 1

inputs:
  distance_reading:
    option: true
    summary: How a distance between two columns of the SAR exemption table is read.
    label: method between two distances of the table
    choices: [smaller, interpolate]
    default: smaller

tables:
  sar_exemption_table_mw:
    label: SAR exemption limit from the table
    symbol: P_table
    unit: mW
    clause: 6.3, Table 11
    source: standard
    basis: unconfirmed
    summary: >-
      The exemption limit by frequency and distance, as recalled by a model. It is interpolated linearly between
      frequencies. A distance takes the next smaller column, or is interpolated if the applicant so chooses. The first
      row holds for all lower frequencies, and the first and last columns for all smaller and greater distances.
    interpretation: >-
      From 5800 to 6000 MHz, the line through the last two rows or the last row holds, whichever is lower.
    rows: {by: frequency_mhz, read: linear, beyond: nearest, above_last: line_if_lower}
    columns:
      by: distance_mm
      read: lower
      linear_when: distance_reading == "interpolate"
      beyond: nearest
      keys: [{key: 5, label: ≤ 5}, 10, 15, 20, 25, 30, 35, 40, 45, {key: 50, label: ≥ 50}]
    cells:
      300:  [ 45, 116, 139, 163, 189, 216, 246, 280, 319, 362]
      450:  [ 32,  71,  87, 104, 124, 147, 175, 208, 248, 296]
      835:  [ 21,  32,  41,  54,  72,  96, 129, 172, 228, 298]
      1900: [  6,  10,  18,  33,  57,  92, 138, 194, 257, 323]
      2450: [  3,   7,  16,  32,  56,  89, 128, 170, 209, 245]
      3500: [  2,   6,  15,  29,  50,  72,  94, 114, 134, 158]
      5800: [  1,   5,  13,  23,  32,  41,  54,  74, 102, 128]
    examples:
      - name: 2402 MHz lies 502/550 of the way from 6 mW to 3 mW
        given: {frequency: 2402 MHz, eirp: 1 mW, distance: 5 mm}
        expect: {value: 3.262}
      - name: 14 mm takes the column for 10 mm
        given: {frequency: 2450 MHz, eirp: 1 mW, distance: 14 mm}
        expect: {value: 7.0}
      - name: interpolated, 14 mm lies four fifths of the way from 7 mW to 16 mW
        given: {frequency: 2450 MHz, eirp: 1 mW, distance: 14 mm, distance_reading: interpolate}
        expect: {value: 14.2}
      - name: NFC at contact takes the first row and column
        given: {frequency: 13.56 MHz, eirp: 1 mW, distance: 0 mm}
        expect: {value: 45.0}
      - name: at 6000 MHz the line has fallen a further 30 mW times 200/2300
        given: {frequency: 6000 MHz, eirp: 1 mW, distance: 100 mm}
        expect: {value: 125.39}

warnings:
  - id: no-absorbed-power-density
    when: heating_rule == "exemption-above-6ghz" and not heating_passed
    summary: >-
      The exemption by absorbed power density, clause 6.4, could not be established and was not tried.
      It may allow more.
