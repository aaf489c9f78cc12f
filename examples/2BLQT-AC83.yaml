# yaml-language-server: $schema=../schemas/device.schema.json
# The figures of the public RF exposure exhibit for FCC ID 2BLQT-AC83.
device: {name: Card reader, fcc_id: 2BLQT-AC83}
rules: kdb447498-d01@v06
transmitters:
  - {name: BLE GFSK, antenna: PCB, frequency: 2402 MHz, power: 3.265 dBm, distance: 5 mm}
  - {name: EDR GFSK, antenna: PCB, frequency: 2402 MHz, power: 4.288 dBm, distance: 5 mm}
  - {name: EDR π/4 DQPSK, antenna: PCB, frequency: 2402 MHz, power: 4.942 dBm, distance: 5 mm}
  - {name: EDR 8DPSK, antenna: PCB, frequency: 2402 MHz, power: 5.320 dBm, distance: 5 mm}
  # The exhibit gives no measuring distance. Its constant of 95.2 dB implies 3 m.
  - {name: NFC, antenna: Loop, frequency: 13.56 MHz, field_strength: 100.07 dBuV/m, measured_at: 3 m, distance: 50 mm}
simultaneous:
  - [PCB, Loop]
