device: {name: Wearable, model: W1, fcc_id: ABC-W1, applicant: Maker, lab: Lab, report_number: R-1, date: 2026-01-15}
rules: kdb447498-d01@v05
transmitters:
  - {name: BLE, antenna: Chip, frequency: 2402-2480 MHz, power: 3±1 dBm, distance: <5 mm, exposure: extremity}
  - {name: NFC, antenna: Loop, frequency: 13.56 MHz, field_strength: 60 dBuV/m, measured_at: 3 m, distance: 0 mm, note: Tag}
