# yaml-language-server: $schema=../../../schemas/rules.schema.json
# What an exhibit says of the caps. docs/reference/exhibit-wording.md explains the keys.
# Rules with the same title share one heading and one table, and each is stated by its own summary.
format: 1

wording:
  station:
    cases:
      - {is: handheld, text: The caps for hand-held stations are applied.}
      - {is: mobile, text: The caps for mobile stations are applied.}

  peak_eirp_mw:
    fits: [eirp_mw / (duty_cycle_percent / 100)]
    label: maximum EIRP, including tune-up tolerance
    title: Max. EIRP
    text: A cap holds for the maximum power, so the averaging by the duty cycle is undone.
  peak_erp_mw:
    fits: [peak_eirp_mw / from_db(DIPOLE)]
    label: maximum ERP, including tune-up tolerance
    title: Max. ERP
    text: The ERP is {DIPOLE} dB below the EIRP.
  peak_conducted_mw:
    fits: [conducted_mw / (duty_cycle_percent / 100)]
    title: Max. output
    text: A cap holds for the maximum power, so the averaging by the duty cycle is undone.

  cap-600mhz: &erp
    fits: [peak_erp_mw <= MOST]
    title: Caps on the ERP
    columns: [frequency_mhz, gain_dbi, peak_erp_mw in dBm]
  cap-lower-700mhz-handheld: *erp
  cap-lower-700mhz-mobile: *erp
  cap-upper-700mhz-handheld: *erp
  cap-upper-700mhz-mobile: *erp
  cap-public-safety-700mhz-handheld: *erp
  cap-public-safety-700mhz-mobile: *erp
  cap-cellular: *erp
  cap-900mhz-portable: *erp
  cap-900mhz-mobile: *erp

  cap-aws: &eirp
    fits: [peak_eirp_mw <= MOST]
    title: Caps on the EIRP
    columns: [frequency_mhz, gain_dbi, peak_eirp_mw in dBm]
  cap-pcs: *eirp
  cap-wcs: *eirp
  cap-brs: *eirp
  cap-3450mhz: *eirp
  cap-cbrs: *eirp
  cap-c-band: *eirp

  cap-814mhz:
    fits: [peak_conducted_mw <= MOST]
    title: Cap on the transmitter's output
    columns: [frequency_mhz, peak_conducted_mw in dBm]

  no-known-cap:
    fits: ["true"]
    text: No cap on radiated power was assessed at this frequency. Another part of 47 CFR may set one.

  no-sum:
    fits: ["true"]
    text: A cap holds for each transmitter alone, so nothing is summed.
