# yaml-language-server: $schema=../../../schemas/rules.schema.json
# Appendix A illustrates clause 4.3.1 a). The clause's equation decides, so no rule reads this table.
# A star marks a cell that was worked out from the formula and not seen in print.
# The printed cells are those reproduced in FCC IDs 2BLQT-AC83, N4ZFT1800 and 2ANJS-ULO1.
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
    empirical: [mm, √GHz]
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
      2450: [  10,   19,   29,   38,   48,   57,   67,   77,   86,   96]
      3600: [   8,   16,   24,   32,   40,  47*,  55*,  63*,  71*,  79*]
      5200: [   7,   13,   20,   26,   33,  39*,  46*,  53*,  59*,  66*]
      5400: [   6,   13,   19,   26,   32,  39*,  45*,  52*,  58*,  65*]
      5800: [   6,   12,   19,   25,   31,  37*,  44*,  50*,  56*,  62*]
    examples:
      - name: a printed cell
        given: {frequency: 835 MHz, power: 1 mW, distance: 25 mm}
        expect: {value: 82}
