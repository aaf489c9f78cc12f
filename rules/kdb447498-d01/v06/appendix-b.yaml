# yaml-language-server: $schema=../../../schemas/rules.schema.json
# Appendix B illustrates clause 4.3.1 b). The clause's equation decides, so no rule reads this table.
# A star marks a cell that was worked out from the formula and not seen in print.
# The columns and the 2450 MHz row are those reproduced in FCC ID 2ANJS-ULO1.
format: 1

tables:
  appendix_b:
    label: Approximate 1-g SAR test exclusion thresholds, 100 MHz to 6 GHz, beyond 50 mm
    unit: mW
    clause: Appendix B
    source: guidance
    basis: quoted
    summary: The threshold beyond 50 mm, to the nearest mW. Only the 2450 MHz row was seen in print.
    empirical: [mW, mm, MHz]
    formula: >-
      round(power_at_50mm_mw + (distance_mm - 50) * (frequency_mhz / 150 if frequency_mhz <= 1500 MHz else 10))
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
      2450: [   96,   196,   296,   396,   496,   596,   696,   796,   896,   996,  1096,  1196,  1296,  1396,  1496]
      3600: [  79*,  179*,  279*,  379*,  479*,  579*,  679*,  779*,  879*,  979*, 1079*, 1179*, 1279*, 1379*, 1479*]
      5200: [  66*,  166*,  266*,  366*,  466*,  566*,  666*,  766*,  866*,  966*, 1066*, 1166*, 1266*, 1366*, 1466*]
      5400: [  65*,  165*,  265*,  365*,  465*,  565*,  665*,  765*,  865*,  965*, 1065*, 1165*, 1265*, 1365*, 1465*]
      5800: [  62*,  162*,  262*,  362*,  462*,  562*,  662*,  762*,  862*,  962*, 1062*, 1162*, 1262*, 1362*, 1462*]
    examples:
      - name: the 100 MHz row equals the printed one of Appendix C
        given: {frequency: 100 MHz, power: 1 mW, distance: 190 mm}
        expect: {value: 567}
      - name: a printed cell
        given: {frequency: 2450 MHz, power: 1 mW, distance: 190 mm}
        expect: {value: 1496}
