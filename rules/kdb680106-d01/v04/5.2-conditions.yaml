# yaml-language-server: $schema=../../../schemas/rules.schema.json
# A charger needs no KDB inquiry if it meets all of these conditions. The clause number, 5.2, is unconfirmed.
format: 1

requirements:
  - {id: transfer_frequency, title: Frequency}
  - {id: coil_output, title: Coil power}
  - {id: contact, title: Direct contact}
  - {id: mobile_use, title: Mobile use}
  - {id: magnetic, title: H field}
  - {id: electric, title: E field}

routes:
  - {id: frequency, requirement: transfer_frequency, title: Frequency}
  - {id: power, requirement: coil_output, title: Coil power}
  - {id: touching, requirement: contact, title: Direct contact}
  - {id: separation, requirement: mobile_use, title: Mobile use}
  - {id: h, requirement: magnetic, title: H field}
  - {id: e, requirement: electric, title: E field}

constants:
  share_of_limit:
    value: 0.5
    label: share of the limit that a field must stay under
    symbol: k
    clause: "5.2"
    source: guidance
    basis: quoted
    summary: A field at 20 cm must be under 50 % of its limit.

tables:
  h_limit_a_m:
    label: H field limit
    symbol: H_limit
    unit: A/m
    empirical: [MHz]
    by: frequency_mhz
    bands:
      - {from: 0.1, to: 1.34, value: 1.63}
      - {from: 1.34, to: 4, value: 2.19 / frequency_mhz}
    shared_edge: lowest
    beyond: no_value
    clause: 47 CFR 1.1310
    source: cfr
    basis: quoted
    summary: The general population's limit on the magnetic field.
    interpretation: The figures were read in the regulation, which starts at 0.3 MHz. Their use from 0.1 MHz was seen quoted.
    examples:
      - name: the lowest frequency
        given: {frequency: 100 kHz}
        expect: {value: 1.630}
      - name: 2.19 over 2
        given: {frequency: 2 MHz}
        expect: {value: 1.095}

  e_limit_v_m:
    label: E field limit
    symbol: E_limit
    unit: V/m
    empirical: [MHz]
    by: frequency_mhz
    bands:
      - {from: 0.1, to: 1.34, value: 614}
      - {from: 1.34, to: 4, value: 824 / frequency_mhz}
    shared_edge: lowest
    beyond: no_value
    clause: 47 CFR 1.1310
    source: cfr
    basis: quoted
    summary: The general population's limit on the electric field.
    interpretation: The figures were read in the regulation, which starts at 0.3 MHz. Their use from 0.1 MHz was seen quoted.
    examples:
      - name: the lowest frequency
        given: {frequency: 100 kHz}
        expect: {value: 614.0}
      - name: 824 over 2
        given: {frequency: 2 MHz}
        expect: {value: 412.0}

rules:
  - id: frequency-under-1mhz
    title: Power transfer frequency
    route: frequency
    clause: "5.2"
    source: guidance
    basis: quoted
    summary: The power transfer frequency must be under 1 MHz.
    value: frequency_mhz
    below: 1 MHz
    unit: MHz
    show_in: kHz
    if_met: exempt
    if_not: inquiry_required
    examples:
      - name: just under 1 MHz
        given: {frequency: 999 kHz}
        expect: {passed: true}
      - name: exactly 1 MHz is not under it
        given: {frequency: 1 MHz}
        expect: {outcome: inquiry_required}

  - id: coil-power-15w
    title: Power of each coil
    route: power
    clause: "5.2"
    source: guidance
    basis: quoted
    summary: Each coil may deliver at most 15 W.
    value: coil_power_w
    at_most: 15 W
    unit: W
    if_met: exempt
    if_not: inquiry_required
    examples:
      - name: exactly 15 W
        given: {frequency: 127.7 kHz, coil_power: 15 W}
        expect: {passed: true}
      - name: a little more
        given: {frequency: 127.7 kHz, coil_power: 15.1 W}
        expect: {outcome: inquiry_required}

  - id: client-in-contact
    title: Direct contact
    route: touching
    clause: "5.2"
    source: guidance
    basis: quoted
    summary: The device being charged must be in direct contact with the charger.
    met_when: direct_contact
    if_met: exempt
    if_not: inquiry_required
    examples:
      - name: a charging pad
        given: {frequency: 127.7 kHz, direct_contact: true}
        expect: {passed: true}
      - name: charging at a distance
        given: {frequency: 127.7 kHz, direct_contact: false}
        expect: {outcome: inquiry_required}

  - id: mobile-use-at-20cm
    title: Mobile use
    route: separation
    clause: "5.2"
    source: guidance
    basis: quoted
    summary: The user must be at least 20 cm away, and the fields must have been measured at 20 cm.
    interpretation: >-
      The fields are those measured at the distance given. Fields measured farther out than 20 cm do not show
      the condition.
    met_when: distance_mm == 20 cm
    if_met: exempt
    if_not: inquiry_required
    examples:
      - name: exactly 20 cm
        given: {frequency: 127.7 kHz, distance: 20 cm}
        expect: {passed: true}
      - name: a portable charger
        given: {frequency: 127.7 kHz, distance: 19.9 cm}
        expect: {outcome: inquiry_required}
      - name: fields measured at 25 cm
        given: {frequency: 127.7 kHz, distance: 25 cm}
        expect: {outcome: inquiry_required}

  - id: h-field-under-half
    title: H field at 20 cm
    route: h
    clause: "5.2"
    source: guidance
    basis: quoted
    summary: On every side, the H field at 20 cm must be under 50 % of its limit.
    interpretation: This condition was seen third-hand.
    value: h_field_a_m
    below: share_of_limit * h_limit_a_m
    unit: A/m
    if_met: exempt
    if_not: inquiry_required
    figures: [frequency_mhz, distance_mm, h_limit_a_m]
    examples:
      - name: half of 1.63 A/m is 0.815
        given: {frequency: 127.7 kHz, h_field: 0.814 A/m}
        expect: {limit: 0.8150, passed: true}
      - name: exactly half is not under it
        given: {frequency: 127.7 kHz, h_field: 0.815 A/m}
        expect: {outcome: inquiry_required}
      - name: 1 µT is 0.7958 A/m
        given: {frequency: 127.7 kHz, h_field: 1 µT}
        expect: {value: 0.7958, passed: true}

  - id: e-field-under-half
    title: E field at 20 cm
    route: e
    clause: "5.2"
    source: guidance
    basis: unconfirmed
    summary: On every side, the E field at 20 cm must be under 50 % of its limit.
    value: e_field_v_m
    below: share_of_limit * e_limit_v_m
    unit: V/m
    if_met: exempt
    if_not: inquiry_required
    figures: [frequency_mhz, distance_mm, e_limit_v_m]
    examples:
      - name: half of 614 V/m is 307
        given: {frequency: 127.7 kHz, e_field: 306 V/m}
        expect: {limit: 307.0, passed: true}
      - name: exactly half is not under it
        given: {frequency: 127.7 kHz, e_field: 307 V/m}
        expect: {outcome: inquiry_required}
