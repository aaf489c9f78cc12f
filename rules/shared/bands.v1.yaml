# yaml-language-server: $schema=../../schemas/rules.schema.json
# Named bands. A transmitter whose frequency is given as "LTE B12" is judged across that band's uplink range.
# It belongs to no regulator and needs no other file, so any rule set can include it.
#
# A band is written as one of its family's "prefixes" and then its number, or as one of its own "names". Further
# prefixes and "qualifiers" may stand around that, as in "LTE-M FDD Band 12". Case, spaces and hyphens do not matter.
# A name that leads to two different ranges is refused, so list a doubtful name under every band that it may mean.
format: 1

sources:
  3gpp-36.101: 3GPP TS 36.101, as given in open-source band tables
  3gpp-38.101: 3GPP TS 38.101, as given in open-source band tables
  3gpp-band-tables: Open-source tables of the 3GPP bands
  cfr47-15.407: 47 CFR 15.407

named_bands:
  LTE:
    shown_as: "LTE B#"
    prefixes: [LTE, LTE-M, LTE-A, NB-IoT, E-UTRA, FDD, TDD, Band, Bands, B]
    qualifiers: [4G, NB, Cat-M, Cat-M1, Cat-1, Cat-4, Cat-NB1, Cat-NB2, eMTC]
    source: 3gpp-36.101
    basis: quoted
    bands:
      1: {uplink_mhz: 1920-1980, downlink_mhz: 2110-2170}
      2: {uplink_mhz: 1850-1910, downlink_mhz: 1930-1990}
      3: {uplink_mhz: 1710-1785, downlink_mhz: 1805-1880}
      4: {uplink_mhz: 1710-1755, downlink_mhz: 2110-2155}
      5: {uplink_mhz: 824-849, downlink_mhz: 869-894}
      6: {uplink_mhz: 830-840, downlink_mhz: 875-885}
      7: {uplink_mhz: 2500-2570, downlink_mhz: 2620-2690}
      8: {uplink_mhz: 880-915, downlink_mhz: 925-960}
      9: {uplink_mhz: 1749.9-1784.9, downlink_mhz: 1844.9-1879.9}
      10: {uplink_mhz: 1710-1770, downlink_mhz: 2110-2170}
      11: {uplink_mhz: 1427.9-1447.9, downlink_mhz: 1475.9-1495.9}
      12: {uplink_mhz: 699-716, downlink_mhz: 729-746}
      13: {uplink_mhz: 777-787, downlink_mhz: 746-756}
      14: {uplink_mhz: 788-798, downlink_mhz: 758-768}
      17: {uplink_mhz: 704-716, downlink_mhz: 734-746}
      18: {uplink_mhz: 815-830, downlink_mhz: 860-875}
      19: {uplink_mhz: 830-845, downlink_mhz: 875-890}
      20: {uplink_mhz: 832-862, downlink_mhz: 791-821}
      21: {uplink_mhz: 1447.9-1462.9, downlink_mhz: 1495.9-1510.9}
      22: {uplink_mhz: 3410-3490, downlink_mhz: 3510-3590}
      23: {uplink_mhz: 2000-2020, downlink_mhz: 2180-2200}
      24: {uplink_mhz: 1626.5-1660.5, downlink_mhz: 1525-1559}
      25: {uplink_mhz: 1850-1915, downlink_mhz: 1930-1995}
      26: {uplink_mhz: 814-849, downlink_mhz: 859-894}
      27: {uplink_mhz: 807-824, downlink_mhz: 852-869}
      28: {uplink_mhz: 703-748, downlink_mhz: 758-803}
      30: {uplink_mhz: 2305-2315, downlink_mhz: 2350-2360}
      31: {uplink_mhz: 452.5-457.5, downlink_mhz: 462.5-467.5}
      33: {uplink_mhz: 1900-1920, downlink_mhz: 1900-1920}
      34: {uplink_mhz: 2010-2025, downlink_mhz: 2010-2025}
      35: {uplink_mhz: 1850-1910, downlink_mhz: 1850-1910}
      36: {uplink_mhz: 1930-1990, downlink_mhz: 1930-1990}
      37: {uplink_mhz: 1910-1930, downlink_mhz: 1910-1930}
      38: {uplink_mhz: 2570-2620, downlink_mhz: 2570-2620}
      39: {uplink_mhz: 1880-1920, downlink_mhz: 1880-1920}
      40: {uplink_mhz: 2300-2400, downlink_mhz: 2300-2400}
      41: {uplink_mhz: 2496-2690, downlink_mhz: 2496-2690}
      42: {uplink_mhz: 3400-3600, downlink_mhz: 3400-3600}
      43: {uplink_mhz: 3600-3800, downlink_mhz: 3600-3800}
      44: {uplink_mhz: 703-803, downlink_mhz: 703-803}
      45: {uplink_mhz: 1447-1467, downlink_mhz: 1447-1467}
      46: {uplink_mhz: 5150-5925, downlink_mhz: 5150-5925}
      47: {uplink_mhz: 5855-5925, downlink_mhz: 5855-5925, basis: unconfirmed}
      48: {uplink_mhz: 3550-3700, downlink_mhz: 3550-3700}
      49: {uplink_mhz: 3550-3700, downlink_mhz: 3550-3700}
      50: {uplink_mhz: 1432-1517, downlink_mhz: 1432-1517}
      51: {uplink_mhz: 1427-1432, downlink_mhz: 1427-1432}
      52: {uplink_mhz: 3300-3400, downlink_mhz: 3300-3400}
      53: {uplink_mhz: 2483.5-2495, downlink_mhz: 2483.5-2495}
      54: {uplink_mhz: 1670-1675, downlink_mhz: 1670-1675}
      65: {uplink_mhz: 1920-2010, downlink_mhz: 2110-2200}
      66: {uplink_mhz: 1710-1780, downlink_mhz: 2110-2200}
      68: {uplink_mhz: 698-728, downlink_mhz: 753-783}
      70: {uplink_mhz: 1695-1710, downlink_mhz: 1995-2020}
      71: {uplink_mhz: 663-698, downlink_mhz: 617-652}
      72: {uplink_mhz: 451-456, downlink_mhz: 461-466}
      73: {uplink_mhz: 450-455, downlink_mhz: 460-465}
      74: {uplink_mhz: 1427-1470, downlink_mhz: 1475-1518}
      85: {uplink_mhz: 698-716, downlink_mhz: 728-746}
      87: {uplink_mhz: 410-415, downlink_mhz: 420-425}
      88: {uplink_mhz: 412-417, downlink_mhz: 422-427}
      103: {uplink_mhz: 787-788, downlink_mhz: 757-758}
      106: {uplink_mhz: 896-901, downlink_mhz: 935-940}
      111: {uplink_mhz: 1800-1810, downlink_mhz: 1820-1830, basis: unconfirmed}

  NR:
    shown_as: "NR n#"
    prefixes: [NR, n, Band, Bands, B]
    qualifiers: [5G, FR1, FR2, FDD, TDD, SA, NSA]
    source: 3gpp-38.101
    basis: quoted
    bands:
      1: {uplink_mhz: 1920-1980, downlink_mhz: 2110-2170}
      2: {uplink_mhz: 1850-1910, downlink_mhz: 1930-1990}
      3: {uplink_mhz: 1710-1785, downlink_mhz: 1805-1880}
      5: {uplink_mhz: 824-849, downlink_mhz: 869-894}
      7: {uplink_mhz: 2500-2570, downlink_mhz: 2620-2690}
      8: {uplink_mhz: 880-915, downlink_mhz: 925-960}
      12: {uplink_mhz: 699-716, downlink_mhz: 729-746}
      13: {uplink_mhz: 777-787, downlink_mhz: 746-756}
      14: {uplink_mhz: 788-798, downlink_mhz: 758-768}
      18: {uplink_mhz: 815-830, downlink_mhz: 860-875}
      20: {uplink_mhz: 832-862, downlink_mhz: 791-821}
      24: {uplink_mhz: 1626.5-1660.5, downlink_mhz: 1525-1559}
      25: {uplink_mhz: 1850-1915, downlink_mhz: 1930-1995}
      26: {uplink_mhz: 814-849, downlink_mhz: 859-894}
      28: {uplink_mhz: 703-748, downlink_mhz: 758-803}
      30: {uplink_mhz: 2305-2315, downlink_mhz: 2350-2360}
      31: {uplink_mhz: 452.5-457.5, downlink_mhz: 462.5-467.5, basis: unconfirmed}
      34: {uplink_mhz: 2010-2025, downlink_mhz: 2010-2025}
      38: {uplink_mhz: 2570-2620, downlink_mhz: 2570-2620}
      39: {uplink_mhz: 1880-1920, downlink_mhz: 1880-1920}
      40: {uplink_mhz: 2300-2400, downlink_mhz: 2300-2400}
      41: {uplink_mhz: 2496-2690, downlink_mhz: 2496-2690}
      46: {uplink_mhz: 5150-5925, downlink_mhz: 5150-5925}
      48: {uplink_mhz: 3550-3700, downlink_mhz: 3550-3700}
      50: {uplink_mhz: 1432-1517, downlink_mhz: 1432-1517}
      51: {uplink_mhz: 1427-1432, downlink_mhz: 1427-1432}
      53: {uplink_mhz: 2483.5-2495, downlink_mhz: 2483.5-2495}
      54: {uplink_mhz: 1670-1675, downlink_mhz: 1670-1675}
      65: {uplink_mhz: 1920-2010, downlink_mhz: 2110-2200}
      66: {uplink_mhz: 1710-1780, downlink_mhz: 2110-2200}
      68: {uplink_mhz: 698-728, downlink_mhz: 753-783, basis: unconfirmed}
      70: {uplink_mhz: 1695-1710, downlink_mhz: 1995-2020}
      71: {uplink_mhz: 663-698, downlink_mhz: 617-652}
      72: {uplink_mhz: 451-456, downlink_mhz: 461-466}
      74: {uplink_mhz: 1427-1470, downlink_mhz: 1475-1518}
      77: {uplink_mhz: 3300-4200, downlink_mhz: 3300-4200}
      78: {uplink_mhz: 3300-3800, downlink_mhz: 3300-3800}
      79: {uplink_mhz: 4400-5000, downlink_mhz: 4400-5000}
      80: {uplink_mhz: 1710-1785}
      81: {uplink_mhz: 880-915}
      82: {uplink_mhz: 832-862}
      83: {uplink_mhz: 703-748}
      84: {uplink_mhz: 1920-1980}
      85: {uplink_mhz: 698-716, downlink_mhz: 728-746}
      86: {uplink_mhz: 1710-1780}
      87: {uplink_mhz: 410-415, downlink_mhz: 420-425, basis: unconfirmed}
      88: {uplink_mhz: 412-417, downlink_mhz: 422-427, basis: unconfirmed}
      89: {uplink_mhz: 824-849}
      90: {uplink_mhz: 2496-2690, downlink_mhz: 2496-2690}
      91: {uplink_mhz: 832-862, downlink_mhz: 1427-1432}
      92: {uplink_mhz: 832-862, downlink_mhz: 1432-1517}
      93: {uplink_mhz: 880-915, downlink_mhz: 1427-1432}
      94: {uplink_mhz: 880-915, downlink_mhz: 1432-1517}
      95: {uplink_mhz: 2010-2025}
      96: {uplink_mhz: 5925-7125, downlink_mhz: 5925-7125}
      97: {uplink_mhz: 2300-2400}
      98: {uplink_mhz: 1880-1920}
      99: {uplink_mhz: 1626.5-1660.5}
      100: {uplink_mhz: 874.4-880, downlink_mhz: 919.4-925}
      101: {uplink_mhz: 1900-1910, downlink_mhz: 1900-1910}
      102: {uplink_mhz: 5925-6425, downlink_mhz: 5925-6425}
      104: {uplink_mhz: 6425-7125, downlink_mhz: 6425-7125}
      105: {uplink_mhz: 663-703, downlink_mhz: 612-652}
      106: {uplink_mhz: 896-901, downlink_mhz: 935-940}
      109: {uplink_mhz: 703-733, downlink_mhz: 1432-1517}
      110: {uplink_mhz: 1390-1395, downlink_mhz: 1432-1435, basis: unconfirmed}
      254: {uplink_mhz: 1610-1626.5, downlink_mhz: 2483.5-2500, basis: unconfirmed}
      255: {uplink_mhz: 1626.5-1660.5, downlink_mhz: 1525-1559, basis: unconfirmed}
      256: {uplink_mhz: 1980-2010, downlink_mhz: 2170-2200, basis: unconfirmed}
      257: {uplink_mhz: 26500-29500, downlink_mhz: 26500-29500}
      258: {uplink_mhz: 24250-27500, downlink_mhz: 24250-27500}
      259: {uplink_mhz: 39500-43500, downlink_mhz: 39500-43500}
      260: {uplink_mhz: 37000-40000, downlink_mhz: 37000-40000}
      261: {uplink_mhz: 27500-28350, downlink_mhz: 27500-28350}
      262: {uplink_mhz: 47200-48200, downlink_mhz: 47200-48200}
      263: {uplink_mhz: 57000-71000, downlink_mhz: 57000-71000}

  UMTS:
    shown_as: "UMTS Band #"
    prefixes: [UMTS, W-CDMA, HSPA, HSDPA, HSUPA, FDD, Band, Bands, B]
    qualifiers: [3G]
    source: 3gpp-band-tables
    basis: quoted
    bands:
      I: {uplink_mhz: 1920-1980, downlink_mhz: 2110-2170, numbers: [1, 2100]}
      II: {uplink_mhz: 1850-1910, downlink_mhz: 1930-1990, numbers: [2, 1900]}
      IV: {uplink_mhz: 1710-1755, downlink_mhz: 2110-2155, numbers: [4]}
      V: {uplink_mhz: 824-849, downlink_mhz: 869-894, numbers: [5, 850]}
      VI: {uplink_mhz: 830-840, downlink_mhz: 875-885, numbers: [6]}
      VIII: {uplink_mhz: 880-915, downlink_mhz: 925-960, numbers: [8, 900]}
      XIX: {uplink_mhz: 830-845, downlink_mhz: 875-890, numbers: [19]}

  GSM:
    shown_as: "GSM #"
    prefixes: [GSM, E-GSM, GPRS, EGPRS, EDGE, DCS, PCS]
    qualifiers: [2G, Band, MHz]
    source: 3gpp-band-tables
    basis: quoted
    bands:
      850: {uplink_mhz: 824-849, downlink_mhz: 869-894}
      900: {uplink_mhz: 880-915, downlink_mhz: 925-960}
      1800: {uplink_mhz: 1710-1785, downlink_mhz: 1805-1880}
      1900: {uplink_mhz: 1850-1910, downlink_mhz: 1930-1990}

  # Test reports also number the 5 GHz bands from 1 to 4, so "Band 2" alone may be cellular or Wi-Fi.
  # They write "n20" and "n40" for modes of 802.11n, so those alone may be Wi-Fi as well as NR.
  # "Wi-Fi" is no prefix, because "Wi-Fi 6" is a generation of the standard and not U-NII-6.
  U-NII:
    shown_as: "U-NII-#"
    prefixes: [U-NII, U-NII Band]
    qualifiers: [Wi-Fi, WLAN, 5G, 5 GHz, 6 GHz]
    source: cfr47-15.407
    basis: primary
    bands:
      1: {uplink_mhz: 5150-5250, names: [Band 1, Wi-Fi 5 GHz, 5 GHz Wi-Fi, n20, n40]}
      2A: {uplink_mhz: 5250-5350, numbers: [2], names: [Band 2, Wi-Fi 5 GHz, 5 GHz Wi-Fi, n20, n40]}
      2C: {uplink_mhz: 5470-5725, numbers: [2], names: [Band 3, Wi-Fi 5 GHz, 5 GHz Wi-Fi, n20, n40]}
      3: {uplink_mhz: 5725-5850, names: [Band 3, Band 4, Wi-Fi 5 GHz, 5 GHz Wi-Fi, n20, n40]}
      4: {uplink_mhz: 5850-5895, names: [Band 4, Wi-Fi 5 GHz, 5 GHz Wi-Fi, n20, n40]}
      5: {uplink_mhz: 5925-6425}
      6: {uplink_mhz: 6425-6525}
      7: {uplink_mhz: 6525-6875}
      8: {uplink_mhz: 6875-7125}

  UWB:
    shown_as: "UWB channel #"
    prefixes: [UWB channel, UWB ch]
    basis: unconfirmed
    bands:
      5: {uplink_mhz: 6240-6739.2}
      9: {uplink_mhz: 7737.6-8236.8}

  # These have no numbers: each is written by its own name.
  Short range:
    basis: quoted
    bands:
      Bluetooth: {uplink_mhz: 2402-2480, names: [BLE, BT, Bluetooth LE, Bluetooth Low Energy, Bluetooth Classic, BT LE]}
      802.15.4: {uplink_mhz: 2405-2480, names: [IEEE 802.15.4]}
      Wi-Fi 2.4 GHz:
        uplink_mhz: 2412-2472
        names: [Wi-Fi 2.4G, WLAN 2.4 GHz, WLAN 2.4G, 2.4 GHz Wi-Fi, 2.4G Wi-Fi, 2.4 GHz WLAN, 2.4G WLAN, n20, n40]
      ISM 915: {uplink_mhz: 902-928, basis: primary}
      SRD 868: {uplink_mhz: 863-870}
      SRD 433: {uplink_mhz: 433.05-434.79}
      NFC: {uplink_mhz: 13.553-13.567, basis: primary}
      DECT US: {uplink_mhz: 1920-1930, basis: primary, names: [DECT]}
      DECT EU: {uplink_mhz: 1880-1900, names: [DECT]}
