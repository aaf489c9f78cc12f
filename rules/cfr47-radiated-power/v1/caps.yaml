# yaml-language-server: $schema=../../../schemas/rules.schema.json
# One rule for each band. Where two bands share an edge, the edge belongs to the one with the stricter cap.
format: 1

values:
  capped:
    label: a cap is known at this frequency
    formula: >-
      663 MHz <= frequency_mhz <= 746 MHz
      or 776 MHz <= frequency_mhz <= 798 MHz
      or 814 MHz <= frequency_mhz <= 849 MHz
      or 897.5 MHz <= frequency_mhz <= 900.5 MHz
      or 1695 MHz <= frequency_mhz <= 1780 MHz
      or 1850 MHz <= frequency_mhz <= 1915 MHz
      or 2305 MHz <= frequency_mhz <= 2315 MHz
      or 2350 MHz <= frequency_mhz <= 2360 MHz
      or 2496 MHz <= frequency_mhz <= 2690 MHz
      or 3450 MHz <= frequency_mhz <= 3980 MHz

rules:
  - id: cap-600mhz
    title: Cap from 663 to 698 MHz
    route: cap
    clause: 47 CFR 27.50(c)(10)
    source: cfr
    basis: primary
    summary: From 663 to 698 MHz, the ERP must not exceed 3 W.
    interpretation: At 698 MHz this cap holds for a mobile station too.
    when: 663 MHz <= frequency_mhz <= 698 MHz
    value: peak_erp_mw
    at_most: 3 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 663 MHz, erp: 3 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 698 MHz, erp: 3.01 W}, expect: {passed: false}}

  - id: cap-lower-700mhz-handheld
    title: Cap from 698 to 746 MHz, hand-held
    route: cap
    clause: 47 CFR 27.50(c)(10)
    source: cfr
    basis: primary
    summary: From 698 to 746 MHz, the ERP of a hand-held station must not exceed 3 W.
    when: 698 MHz < frequency_mhz <= 746 MHz and station == "handheld"
    value: peak_erp_mw
    at_most: 3 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 698.1 MHz, erp: 3 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 746 MHz, erp: 3.01 W}, expect: {passed: false}}

  - id: cap-lower-700mhz-mobile
    title: Cap from 698 to 746 MHz, mobile
    route: cap
    clause: 47 CFR 27.50(c)(9)
    source: cfr
    basis: primary
    summary: From 698 to 746 MHz, the ERP of a mobile station must not exceed 30 W.
    when: 698 MHz < frequency_mhz <= 746 MHz and station == "mobile"
    value: peak_erp_mw
    at_most: 30 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 698.1 MHz, erp: 30 W, station: mobile}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 746 MHz, erp: 30.1 W, station: mobile}, expect: {passed: false}}

  - id: cap-upper-700mhz-handheld
    title: Cap from 776 to 788 MHz, hand-held
    route: cap
    clause: 47 CFR 27.50(b)(10)
    source: cfr
    basis: primary
    summary: From 776 to 788 MHz, the ERP of a hand-held station must not exceed 3 W.
    when: 776 MHz <= frequency_mhz <= 788 MHz and station == "handheld"
    value: peak_erp_mw
    at_most: 3 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 776 MHz, erp: 3 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 788 MHz, erp: 3.01 W}, expect: {passed: false}}

  - id: cap-upper-700mhz-mobile
    title: Cap from 776 to 788 MHz, mobile
    route: cap
    clause: 47 CFR 27.50(b)(9)
    source: cfr
    basis: primary
    summary: From 776 to 788 MHz, the ERP of a mobile station must not exceed 30 W.
    when: 776 MHz <= frequency_mhz <= 788 MHz and station == "mobile"
    value: peak_erp_mw
    at_most: 30 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 776 MHz, erp: 30 W, station: mobile}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 788 MHz, erp: 30.1 W, station: mobile}, expect: {passed: false}}

  - id: cap-public-safety-700mhz-handheld
    title: Cap from 788 to 798 MHz, hand-held
    route: cap
    clause: 47 CFR 90.542(a)(7)
    source: cfr
    basis: primary
    summary: From 788 to 798 MHz, the ERP of a hand-held station must not exceed 3 W.
    when: 788 MHz < frequency_mhz <= 798 MHz and station == "handheld"
    value: peak_erp_mw
    at_most: 3 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 788.1 MHz, erp: 3 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 798 MHz, erp: 3.01 W}, expect: {passed: false}}

  - id: cap-public-safety-700mhz-mobile
    title: Cap from 788 to 798 MHz, mobile
    route: cap
    clause: 47 CFR 90.542(a)(6)
    source: cfr
    basis: primary
    summary: From 788 to 798 MHz, the ERP of a mobile station must not exceed 30 W.
    when: 788 MHz < frequency_mhz <= 798 MHz and station == "mobile"
    value: peak_erp_mw
    at_most: 30 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 788.1 MHz, erp: 30 W, station: mobile}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 798 MHz, erp: 30.1 W, station: mobile}, expect: {passed: false}}

  - id: cap-814mhz
    title: Cap from 814 to 824 MHz
    route: cap
    clause: 47 CFR 90.635(b)
    source: cfr
    basis: primary
    summary: From 814 to 824 MHz, the transmitter's output must not exceed 100 W.
    interpretation: The clause limits the output alone, and not the radiated power.
    when: 814 MHz <= frequency_mhz < 824 MHz
    value: peak_conducted_mw
    at_most: 100 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 814 MHz, power: 100 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 823.9 MHz, power: 100.1 W}, expect: {passed: false}}

  - id: cap-cellular
    title: Cap from 824 to 849 MHz
    route: cap
    clause: 47 CFR 22.913(a)(5)
    source: cfr
    basis: primary
    summary: From 824 to 849 MHz, the ERP must not exceed 7 W.
    when: 824 MHz <= frequency_mhz <= 849 MHz
    value: peak_erp_mw
    at_most: 7 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 824 MHz, erp: 7 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 849 MHz, erp: 7.01 W}, expect: {passed: false}}

  - id: cap-900mhz-portable
    title: Cap from 897.5 to 900.5 MHz, portable
    route: cap
    clause: 47 CFR 27.1507(a)(4)
    source: cfr
    basis: primary
    summary: From 897.5 to 900.5 MHz, the ERP of a portable station must not exceed 3 W.
    when: 897.5 MHz <= frequency_mhz <= 900.5 MHz and station == "handheld"
    value: peak_erp_mw
    at_most: 3 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 897.5 MHz, erp: 3 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 900.5 MHz, erp: 3.01 W}, expect: {passed: false}}

  - id: cap-900mhz-mobile
    title: Cap from 897.5 to 900.5 MHz, mobile
    route: cap
    clause: 47 CFR 27.1507(a)(3)
    source: cfr
    basis: primary
    summary: From 897.5 to 900.5 MHz, the ERP of a mobile station must not exceed 10 W.
    when: 897.5 MHz <= frequency_mhz <= 900.5 MHz and station == "mobile"
    value: peak_erp_mw
    at_most: 10 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 897.5 MHz, erp: 10 W, station: mobile}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 900.5 MHz, erp: 10.1 W, station: mobile}, expect: {passed: false}}

  - id: cap-aws
    title: Cap from 1695 to 1780 MHz
    route: cap
    clause: 47 CFR 27.50(d)(4)
    source: cfr
    basis: primary
    summary: From 1695 to 1780 MHz, the EIRP must not exceed 1 W.
    when: 1695 MHz <= frequency_mhz <= 1780 MHz
    value: peak_eirp_mw
    at_most: 1 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 1695 MHz, eirp: 1 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 1780 MHz, eirp: 1.01 W}, expect: {passed: false}}

  - id: cap-pcs
    title: Cap from 1850 to 1915 MHz
    route: cap
    clause: 47 CFR 24.232(c)
    source: cfr
    basis: primary
    summary: From 1850 to 1915 MHz, the EIRP must not exceed 2 W.
    when: 1850 MHz <= frequency_mhz <= 1915 MHz
    value: peak_eirp_mw
    at_most: 2 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 1850 MHz, eirp: 2 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 1915 MHz, eirp: 2.01 W}, expect: {passed: false}}

  - id: cap-wcs
    title: Cap from 2305 to 2315 and 2350 to 2360 MHz
    route: cap
    clause: 47 CFR 27.50(a)(3)(i)
    source: cfr
    basis: primary
    summary: From 2305 to 2315 and 2350 to 2360 MHz, the EIRP must not exceed 250 mW.
    interpretation: The cap is for any 5 MHz. It is taken as a total.
    when: 2305 MHz <= frequency_mhz <= 2315 MHz or 2350 MHz <= frequency_mhz <= 2360 MHz
    value: peak_eirp_mw
    at_most: 250 mW
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 2305 MHz, eirp: 250 mW}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 2360 MHz, eirp: 251 mW}, expect: {passed: false}}

  - id: cap-brs
    title: Cap from 2496 to 2690 MHz
    route: cap
    clause: 47 CFR 27.50(h)(2)
    source: cfr
    basis: primary
    summary: From 2496 to 2690 MHz, the EIRP must not exceed 2 W.
    when: 2496 MHz <= frequency_mhz <= 2690 MHz
    value: peak_eirp_mw
    at_most: 2 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 2496 MHz, eirp: 2 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 2690 MHz, eirp: 2.01 W}, expect: {passed: false}}

  - id: cap-3450mhz
    title: Cap from 3450 to 3550 MHz
    route: cap
    clause: 47 CFR 27.50(k)(3)
    source: cfr
    basis: primary
    summary: From 3450 to 3550 MHz, the EIRP must not exceed 1 W.
    when: 3450 MHz <= frequency_mhz < 3550 MHz
    value: peak_eirp_mw
    at_most: 1 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 3450 MHz, eirp: 1 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 3549.9 MHz, eirp: 1.01 W}, expect: {passed: false}}

  - id: cap-cbrs
    title: Cap from 3550 to 3700 MHz
    route: cap
    clause: 47 CFR 96.41(b)
    source: cfr
    basis: primary
    summary: From 3550 to 3700 MHz, the EIRP must not exceed 23 dBm.
    interpretation: The cap is for any 10 MHz. It is taken as a total, and holds at both edges, since it is the stricter.
    when: 3550 MHz <= frequency_mhz <= 3700 MHz
    value: peak_eirp_mw
    at_most: 23 dBm
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 3550 MHz, eirp: 23 dBm}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 3700 MHz, eirp: 23.01 dBm}, expect: {passed: false}}

  - id: cap-c-band
    title: Cap from 3700 to 3980 MHz
    route: cap
    clause: 47 CFR 27.50(j)(3)
    source: cfr
    basis: primary
    summary: From 3700 to 3980 MHz, the EIRP must not exceed 1 W.
    when: 3700 MHz < frequency_mhz <= 3980 MHz
    value: peak_eirp_mw
    at_most: 1 W
    unit: mW
    if_met: within_cap
    if_not: exceeds_cap
    figures: [frequency_mhz]
    examples:
      - {name: at the cap, given: {frequency: 3700.1 MHz, eirp: 1 W}, expect: {passed: true}}
      - {name: just over it, given: {frequency: 3980 MHz, eirp: 1.01 W}, expect: {passed: false}}

  - id: no-known-cap
    title: No known cap
    route: cap
    clause: No known cap
    source: cfr
    basis: practice
    summary: These rules know no cap on radiated power at this frequency. Another part of 47 CFR may set one.
    when: not capped
    met_when: true
    if_met: no_cap
    if_not: exceeds_cap
    examples:
      - {name: Wi-Fi, given: {frequency: 2437 MHz, eirp: 4 W}, expect: {outcome: no_cap}}
      - {name: a capped band, given: {frequency: 1880 MHz, eirp: 4 W}, expect: {applies: false}}
