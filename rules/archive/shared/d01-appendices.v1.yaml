# yaml-language-server: $schema=../../schemas/rules.schema.json
# KDB 447498 D01, Appendices A to C. They illustrate; the equations decide, so no rule reads them.
# A star marks a cell that was worked out from the formula and not seen in print.
# The printed cells are those reproduced in FCC IDs 2BLQT-AC83 and N4ZFT1800.
format: 1

tables:
  appendix_a:
    label: Approximate 1-g SAR test exclusion thresholds, 100 MHz to 6 GHz, up to 50 mm
    unit: mW
    clause: Appendix A
    source: guidance
    basis: quoted
    summary: The power that reaches the 1-g numeric threshold, to the nearest mW.
    interpretation: >-
      The equation decides. Three printed cells fail it themselves: 2450 MHz at 5 mm, 5200 MHz at 5 mm
      and 5800 MHz at 15 mm.
    formula: round(numeric_threshold * distance_mm / sqrt(frequency_ghz))
    rows: {by: frequency_mhz, read: exact, beyond: no_value}
    columns:
      by: distance_mm
      read: exact
      beyond: no_value
      keys: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50]
    cells:
      150:  [  39,   77,  116,  155,  194,  232,  271,  310,  349,  387]
      300:  [  27,   55,   82,  110,  137,  164,  192,  219,  246,  274]
      450:  [  22,   45,   67,   89,  112,  134,  157,  179,  201,  224]
      835:  [  16,   33,   49,   66,   82,   98,  115, 131*, 148*, 164*]
      900:  [  16,   32,   47,   63,   79,  95*, 111*, 126*, 142*, 158*]
      1500: [  12,   24,   37,   49,   61,  73*,  86*,  98*, 110*, 122*]
      1900: [  11,   22,   33,   44,   54,  65*,  76*,  87*,  98*, 109*]
      2450: [  10,   19,   29,   38,   48,  57*,  67*,  77*,  86*,  96*]
      3600: [   8,   16,   24,   32,   40,  47*,  55*,  63*,  71*,  79*]
      5200: [   7,   13,   20,   26,   33,  39*,  46*,  53*,  59*,  66*]
      5400: [   6,   13,   19,   26,   32,  39*,  45*,  52*,  58*,  65*]
      5800: [   6,   12,   19,   25,   31,  37*,  44*,  50*,  56*,  62*]
    examples:
      - name: a printed cell
        given: {frequency: 835 MHz, power: 1 mW, distance: 25 mm}
        expect: {value: 82}

  appendix_b:
    label: Approximate 1-g SAR test exclusion thresholds, 100 MHz to 6 GHz, beyond 50 mm
    unit: mW
    clause: Appendix B
    source: guidance
    basis: unconfirmed
    summary: The threshold beyond 50 mm, to the nearest mW. No cell was seen in print, and the grid is recalled.
    formula: >-
      round(power_at_50mm_mw + (distance_mm - 50) * (frequency_mhz / 150 if frequency_mhz <= 1500 else 10))
    rows: {by: frequency_mhz, read: exact, beyond: no_value}
    columns:
      by: distance_mm
      read: exact
      beyond: no_value
      keys: [50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190]
    cells:
      100:  [ 474*,  481*,  487*,  494*,  501*,  507*,  514*,  521*,  527*,  534*,  541*,  547*,  554*,  561*,  567*]
      150:  [ 387*,  397*,  407*,  417*,  427*,  437*,  447*,  457*,  467*,  477*,  487*,  497*,  507*,  517*,  527*]
      300:  [ 274*,  294*,  314*,  334*,  354*,  374*,  394*,  414*,  434*,  454*,  474*,  494*,  514*,  534*,  554*]
      450:  [ 224*,  254*,  284*,  314*,  344*,  374*,  404*,  434*,  464*,  494*,  524*,  554*,  584*,  614*,  644*]
      835:  [ 164*,  220*,  275*,  331*,  387*,  442*,  498*,  554*,  609*,  665*,  721*,  776*,  832*,  888*,  943*]
      900:  [ 158*,  218*,  278*,  338*,  398*,  458*,  518*,  578*,  638*,  698*,  758*,  818*,  878*,  938*,  998*]
      1500: [ 122*,  222*,  322*,  422*,  522*,  622*,  722*,  822*,  922*, 1022*, 1122*, 1222*, 1322*, 1422*, 1522*]
      1900: [ 109*,  209*,  309*,  409*,  509*,  609*,  709*,  809*,  909*, 1009*, 1109*, 1209*, 1309*, 1409*, 1509*]
      2450: [  96*,  196*,  296*,  396*,  496*,  596*,  696*,  796*,  896*,  996*, 1096*, 1196*, 1296*, 1396*, 1496*]
      3600: [  79*,  179*,  279*,  379*,  479*,  579*,  679*,  779*,  879*,  979*, 1079*, 1179*, 1279*, 1379*, 1479*]
      5200: [  66*,  166*,  266*,  366*,  466*,  566*,  666*,  766*,  866*,  966*, 1066*, 1166*, 1266*, 1366*, 1466*]
      5400: [  65*,  165*,  265*,  365*,  465*,  565*,  665*,  765*,  865*,  965*, 1065*, 1165*, 1265*, 1365*, 1465*]
      5800: [  62*,  162*,  262*,  362*,  462*,  562*,  662*,  762*,  862*,  962*, 1062*, 1162*, 1262*, 1362*, 1462*]
    examples:
      - name: the 100 MHz row equals the printed one of Appendix C
        given: {frequency: 100 MHz, power: 1 mW, distance: 190 mm}
        expect: {value: 567}

  appendix_c:
    label: Approximate 1-g SAR test exclusion thresholds, under 100 MHz, under 200 mm
    unit: mW
    clause: Appendix C
    source: guidance
    basis: quoted
    summary: The threshold under 100 MHz, to the nearest mW.
    interpretation: The "50" column is not halved, although the clause halves at exactly 50 mm. The clause decides.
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
