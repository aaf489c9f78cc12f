# yaml-language-server: $schema=../../../schemas/rules.schema.json
# Appendix C illustrates clause 4.3.1 c). The clause's equation decides, so no rule reads this table.
# The cells are those reproduced in FCC ID 2BLQT-AC83.
format: 1

tables:
  appendix_c:
    label: Approximate 1-g SAR test exclusion thresholds, under 100 MHz, under 200 mm
    unit: mW
    clause: Appendix C
    source: guidance
    basis: quoted
    summary: The threshold under 100 MHz, to the nearest mW.
    interpretation: The "50" column is not halved, although the clause halves at exactly 50 mm. The clause decides.
    empirical: [mW, mm]
    formula: round((power_at_50mm_100mhz_mw + (distance_mm - 50) * 100 / 150) * low_frequency_factor)
    rows: {by: frequency_mhz, read: exact, beyond: no_value}
    columns:
      by: distance_mm
      read: lower
      beyond: no_value
      keys: [
        {key: 0, label: < 50, formula: round(power_at_50mm_100mhz_mw * low_frequency_factor / 2)},
        50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190]
    cells:
      100:  [ 237,  474,  481,  487,  494,  501,  507,  514,  521,  527,  534,  541,  547,  554,  561,  567]
      50:   [ 308,  617,  625,  634,  643,  651,  660,  669,  677,  686,  695,  703,  712,  721,  729,  738]
      10:   [ 474,  948,  961,  975,  988, 1001, 1015, 1028, 1041, 1055, 1068, 1081, 1095, 1108, 1121, 1135]
      1:    [ 711, 1422, 1442, 1462, 1482, 1502, 1522, 1542, 1562, 1582, 1602, 1622, 1642, 1662, 1682, 1702]
      0.1:  [ 948, 1896, 1923, 1949, 1976, 2003, 2029, 2056, 2083, 2109, 2136, 2163, 2189, 2216, 2243, 2269]
      0.05: [1019, 2039, 2067, 2096, 2125, 2153, 2182, 2211, 2239, 2268, 2297, 2325, 2354, 2383, 2411, 2440]
      0.01: [1185, 2370, 2403, 2437, 2470, 2503, 2537, 2570, 2603, 2637, 2670, 2703, 2737, 2770, 2803, 2837]
    examples:
      - name: a printed cell
        given: {frequency: 10 MHz, power: 1 mW, distance: 20 mm}
        expect: {value: 474}
