# yaml-language-server: $schema=../../schemas/rules.schema.json
# How a stated power becomes the figures that rules judge: conducted_mw and eirp_mw.
# It belongs to no regulator and needs no other file, so any rule set can include it.
format: 1

sources:
  lab-reports: Published test reports
  kdb-662911: FCC KDB 662911, as quoted in two test reports

units:
  dBd: {of: dBi, plus: 2.15}
  dBiC: {of: dBi, plus: 0}      # A gain for circular polarisation counts as that many dBi, which errs high.

# The upper bounds are no part of any regulation. They catch a figure typed under the wrong unit.
inputs:
  power:
    as: stated_power_mw
    summary: The greatest conducted power of the channel. With several chains, it is their total.
    label: stated conducted power
    symbol: P_stated
    unit: mW
    above: 0
    at_most: 1e12
    tolerance: tune_up
    example: 4 dBm
  eirp:
    as: stated_eirp_mw
    summary: The greatest EIRP, in place of the conducted power.
    label: stated EIRP
    symbol: EIRP_stated
    unit: mW
    above: 0
    at_most: 1e12
    tolerance: tune_up
    example: 12 dBm
  erp:
    as: stated_erp_mw
    summary: The greatest ERP, in place of the conducted power.
    label: stated ERP
    symbol: ERP_stated
    unit: mW
    above: 0
    at_most: 1e12
    tolerance: tune_up
    example: 12 dBm
  field_strength:
    as: field_strength_dbuv_m
    summary: The greatest measured field strength, in place of the conducted power.
    symbol: E
    unit: dBµV/m
    at_least: -100
    at_most: 220
    tolerance: tune_up
    needs: [measured_at]
    example: 94 dBuV/m
  measured_at:
    as: measured_at_m
    summary: The distance at which the field strength was measured.
    label: measuring distance
    symbol: r
    unit: m
    above: 0
    at_most: 10000
    needs: [field_strength]
    example: 3 m
  tune_up:
    as: tune_up_db
    summary: Tune-up tolerance that the power does not yet include.
    label: tune-up tolerance
    symbol: T
    unit: dB
    default: 0 dB
    at_least: 0
    at_most: 100
    example: 1 dB
  cable_loss:
    as: cable_loss_db
    summary: The loss between the transmitter and the antenna.
    symbol: L
    unit: dB
    default: 0 dB
    at_least: 0
    at_most: 100
    example: 1 dB
  duty_cycle:
    as: duty_cycle_percent
    summary: The source-based duty cycle, which is inherent in the transmission.
    symbol: D
    unit: "%"
    default: 100 %
    above: 0
    at_most: 100
    example: 25 %
  gain:
    as: gain_dbi
    summary: The antenna gain, or the highest among several chains. It is never assumed for a conducted power.
    label: antenna gain
    symbol: G
    unit: dBi
    at_least: -150
    at_most: 100
    example: 2 dBi
  chains:
    summary: The number of antennas that send at once. Leave it out if the gain is already the directional gain.
    label: number of chains
    symbol: N_ANT
    default: 1
    whole: true
    must_be_read: true
    at_least: 1
    at_most: 100000
    example: "2"
  correlated:
    summary: False only if the chains send uncorrelated signals. In beamforming they are correlated.
    label: correlated chains
    type: flag
    default: true

input_checks:
  - at_most_one: [power, eirp, erp, field_strength]

constants:
  dipole_gain_db:
    value: 2.15
    unit: dB
    label: gain of a half-wave dipole
    symbol: G_dipole
    clause: Radiated power
    source: lab-reports
    basis: quoted
    summary: ERP lies this far under EIRP.

values:
  stated_mw:
    label: stated power
    symbol: P_0
    unit: mW
    summary: The conducted power if that was given, otherwise the EIRP, before tune-up and duty cycle.
    cases:
      - {when: given(stated_eirp_mw), formula: stated_eirp_mw}
      - {when: given(stated_erp_mw), formula: stated_erp_mw * from_db(dipole_gain_db)}
      - {when: given(field_strength_dbuv_m), formula: from_db(field_eirp_dbm)}
      - {formula: stated_power_mw}

  field_eirp_dbm:
    label: EIRP from field strength
    symbol: EIRP_dBm
    unit: dBm
    formula: field_strength_dbuv_m - 95.2 + range_correction_db
    clause: Field strength
    source: lab-reports
    basis: quoted
    summary: A field strength measured at 3 m converts to EIRP by subtracting 95.2 dB.
    interpretation: The exact constant is 95.23. Labs file 95.2, which is used here and errs towards more power.
    examples:
      - name: the NFC reader filed as 2BLQT-AC83
        given: {field_strength: 100.07 dBuV/m, measured_at: 3 m}
        expect: {value: 4.87}

  range_correction_db:
    label: correction to 3 m
    symbol: C_r
    unit: dB
    empirical: [m]
    formula: 20 * log10(measured_at_m / 3)
    clause: Field strength
    source: lab-reports
    basis: derived
    summary: A field measured at another distance is taken to fall in proportion to the distance.
    examples:
      - name: ten times the distance is 20 dB
        given: {field_strength: 60 dBuV/m, measured_at: 30 m}
        expect: {value: 20.0}

  maximum_mw:
    label: maximum with tune-up
    symbol: P_max
    unit: mW
    formula: stated_mw * from_db(tune_up_db)
    clause: Maximum power
    source: lab-reports
    basis: quoted
    summary: The power judged is the channel's maximum with the tune-up tolerance added.
    examples:
      - name: 9 dBm and 1 dB make 10 dBm
        given: {power: 9±1 dBm}
        expect: {value: 10.0}

  averaged_mw:
    label: time-averaged maximum
    symbol: P_avg
    unit: mW
    formula: maximum_mw * duty_cycle_percent / 100
    clause: Maximum power
    source: lab-reports
    basis: quoted
    summary: The maximum is averaged over time by the source-based duty cycle.
    examples:
      - name: two slots in eight
        given: {power: 2 W, duty_cycle: 25 %}
        expect: {value: 500.0}

  conducted_mw:
    label: conducted power
    symbol: P
    unit: mW
    cases:
      - {when: not radiated, formula: averaged_mw}
      - {when: given(gain_dbi), formula: averaged_mw * from_db(cable_loss_db - gain_dbi)}
      - {formula: eirp_stand_in_mw}
    clause: Radiated power
    source: lab-reports
    basis: quoted
    summary: A radiated figure gives the conducted power once the gain is taken off and the cable loss put back.
    examples:
      - name: a poor antenna means more conducted power than EIRP
        given: {eirp: 0 dBm, gain: -10 dBi}
        expect: {value: 10.0}

  eirp_stand_in_mw:
    label: EIRP standing in for conducted power
    symbol: P_EIRP
    unit: mW
    formula: averaged_mw * from_db(cable_loss_db)
    clause: Radiated power
    source: lab-reports
    basis: practice
    summary: With no antenna gain given, labs let the EIRP stand in for the conducted power.
    interpretation: A cable loss, if one is given, is still put back.
    examples:
      - name: no gain is known
        given: {eirp: 3 mW}
        expect: {value: 3.0}

  directional_gain_dbi:
    label: directional gain
    symbol: G_dir
    unit: dBi
    formula: gain_dbi + 10 * log10(chains)
    clause: Directional gain
    source: kdb-662911
    basis: quoted
    summary: Antennas that send correlated signals have the gain of one antenna plus 10 log N, where N is their number.
    interpretation: >-
      The highest of their gains is used, which errs high. Uncorrelated antennas count at that gain alone.
      The same holds under every regulator.
    examples:
      - name: four antennas of 3.4 dBi
        given: {power: 20 dBm, gain: 3.4 dBi, chains: 4}
        expect: {value: 9.42}

  eirp_mw:
    label: EIRP
    symbol: EIRP
    unit: mW
    cases:
      - {when: radiated, formula: averaged_mw}
      - {when: chains > 1 and correlated, formula: averaged_mw * from_db(directional_gain_dbi - cable_loss_db)}
      - {formula: averaged_mw * from_db(gain_dbi - cable_loss_db)}
    clause: Radiated power
    source: lab-reports
    basis: quoted
    summary: EIRP is the conducted power less the cable loss, plus the antenna gain.
    examples:
      - name: 18 dBm less 1 dB plus 3 dBi is 20 dBm
        given: {power: 18 dBm, cable_loss: 1 dB, gain: 3 dBi}
        expect: {value: 100.0}
      - name: two correlated chains double the EIRP
        given: {power: 18 dBm, cable_loss: 1 dB, gain: 3 dBi, chains: 2}
        expect: {value: 200.0}
      - name: two uncorrelated chains do not
        given: {power: 18 dBm, cable_loss: 1 dB, gain: 3 dBi, chains: 2, correlated: false}
        expect: {value: 100.0}
      - name: an ERP of 1 W is 2.15 dB more as an EIRP
        given: {erp: 1 W}
        expect: {value: 1640.6}

  radiated:
    label: a radiated figure is given
    formula: given(stated_eirp_mw) or given(stated_erp_mw) or given(field_strength_dbuv_m)

warnings:
  - id: eirp-stands-in
    when: radiated and not given(gain_dbi)
    for_rules_using: conducted_mw
    summary: >-
      No antenna gain is given, so the EIRP stands in for the conducted power.
      That understates it if the gain is under 0 dBi.

  - id: chains-in-radiated-figure
    when: radiated and chains > 1
    summary: A radiated figure is taken to be that of all the chains together, with any beamforming gain in it.

  - id: fraction-as-percentage
    when: duty_cycle_percent <= 1
    summary: The duty cycle is 1 % or less. If a fraction was meant (0.25 for 25 %), correct it.
