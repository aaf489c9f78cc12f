rules: kdb447498-d04@v01
transmitters:
  - {name: Wi-Fi, antenna: WLAN, frequency: 2412-2462 MHz, power: 20 dBm, tune_up: 1 dB, gain: 1 dBd, distance: 20 cm}
  - {name: GSM, antenna: WWAN, frequency: 824 MHz, power: 2 W, duty_cycle: 25 %, gain: 1 dBi, cable_loss: 0.5 dB, distance: 20 cm}
  - {name: Watch, antenna: Chip, frequency: 2402 MHz, erp: 4 mW, distance: 5 mm, exposure: extremity}
simultaneous:
  - {antennas: [WLAN, WWAN], spacing: 25 mm}
