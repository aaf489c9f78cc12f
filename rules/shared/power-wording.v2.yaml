# yaml-language-server: $schema=../../schemas/rules.schema.json
# What an exhibit says of power.v1.yaml and conditions.v1.yaml. docs/reference/exhibit-wording.md explains the keys.
format: 1

wording:
  frequency_mhz: {symbol: f}
  distance_mm:
    label: separation distance
    title: Distance
    manual: >-
      To meet the RF exposure requirements, this equipment must be installed and operated with at least {bound}
      between its antenna and the body of any person.
  distance_cm: {label: separation distance, title: Distance}
  distance_m: {label: separation distance, title: Distance, symbol: R}
  near_field_mm: {title: λ/2π, symbol: λ/2π}
  stated_power_mw: {title: Conducted power}
  stated_eirp_mw: {title: EIRP}
  stated_erp_mw: {title: ERP}
  field_strength_dbuv_m: {label: measured field strength}
  gain_dbi:
    title: Antenna gain
    manual: >-
      To meet the RF exposure requirements, the gain of an antenna used with this equipment must not exceed {bound}.
  chains: {label: number of antennas that send at once, title: Chains}
  tune_up_db: {title: Tune-up tolerance}

  stated_mw:
    cases:
      - fits: [stated_erp_mw * from_db(DIPOLE)]
        text: A declared ERP is raised by {DIPOLE} dB to give the EIRP.
      - fits: [from_db(field_eirp_dbm)]

  range_correction_db:
    fits: [SLOPE * log10(measured_at_m / RANGE)]
    symbol: C
    label: correction to {RANGE} m
    formula: SLOPE * log10(measured_at_m / RANGE)

  field_eirp_dbm:
    fits: [field_strength_dbuv_m - OFFSET + range_correction_db]
    symbol: EIRP
    label: radiated power
    text: "A measured field strength is converted to EIRP:"
    formula: field_strength_dbuv_m - OFFSET + range_correction_db

  maximum_mw:
    fits: [stated_mw * from_db(tune_up_db)]
    text: The tune-up tolerance is added to the declared power.

  averaged_mw:
    fits: [maximum_mw * duty_cycle_percent / 100]
    text: The power is time-averaged by the source-based duty cycle.

  conducted_mw:
    title: Max. power
    cases:
      - fits: [averaged_mw]
        label: maximum time-averaged conducted power, including tune-up tolerance
      - fits: [averaged_mw * from_db(cable_loss_db - gain_dbi)]
        text: The conducted power is found from the EIRP by taking off the antenna gain and adding any cable loss.
      - fits: [eirp_stand_in_mw]
        text: Where no antenna gain is declared, the EIRP is taken as the power into the antenna.

  eirp_stand_in_mw:
    fits: [averaged_mw * from_db(cable_loss_db)]
    text: The cable loss is added to the EIRP to give the conducted power.

  directional_gain_dbi:
    fits: [gain_dbi + SLOPE * log10(chains)]
    text: "Antennas that send correlated signals have a directional gain (KDB 662911):"
    formula: gain_dbi + SLOPE * log10(chains)
    worked: true

  eirp_mw:
    label: maximum time-averaged EIRP, including tune-up tolerance
    cases:
      - fits: [averaged_mw * from_db(gain_dbi - cable_loss_db)]
        text: The EIRP is the conducted power plus the antenna gain, less any cable loss.
      - fits: [averaged_mw * from_db(directional_gain_dbi - cable_loss_db)]
        text: With correlated antennas, the EIRP is their total power plus the directional gain, less any cable loss.

  least_compliant_distance_cm:
    text: >-
      The least compliant distance is that at which the far-field equation reaches the limit. It is given for
      information, and does not permit use closer than the distance assessed.
