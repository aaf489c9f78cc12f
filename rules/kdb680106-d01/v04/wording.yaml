# yaml-language-server: $schema=../../../schemas/rules.schema.json
# What an exhibit says of KDB 680106 D01. docs/reference/exhibit-wording.md explains the keys.
format: 1

wording:
  frequency_mhz: {symbol: f}
  distance_mm:
    label: separation distance
    title: Distance
    manual: >-
      To meet the RF exposure requirements, this charger must be installed and operated with at least {bound}
      between it and the body of any person.
  h_field_a_m: {label: highest magnetic field measured}
  e_field_v_m: {label: highest electric field measured}

  frequency-under-1mhz:
    fits: [frequency_mhz < TOP]
    text: The power transfer frequency must be below {TOP} MHz.

  coil-power-15w:
    fits: [coil_power_w <= MOST]
    text: No coil may deliver more than {MOST} W.

  client-in-contact:
    fits: [direct_contact]
    text: The device being charged must be in direct contact with the charger.

  mobile-use-at-20cm:
    fits: [distance_mm == APART]
    text: The charger must be used at least {APART} mm from any person, and its fields are measured at that distance.
    manual: distance_mm

  h-field-under-half:
    fits: [h_field_a_m < SHARE * h_limit_a_m]
    title: Magnetic field
    text: On every side of the charger, the H field must be below {SHARE} times the limit for the general population.
    columns: [frequency_mhz in kHz, distance_mm]

  e-field-under-half:
    fits: [e_field_v_m < SHARE * e_limit_v_m]
    title: Electric field
    text: On every side of the charger, the E field must be below {SHARE} times the limit for the general population.
    columns: [frequency_mhz in kHz, distance_mm]

  h_limit_a_m: {title: H field limits for the general population}
  e_limit_v_m: {title: E field limits for the general population}
