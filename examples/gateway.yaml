# yaml-language-server: $schema=../schemas/device.schema.json
# An invented Wi-Fi and cellular gateway, used at 20 cm or more.
device: {name: Wi-Fi and cellular gateway}
rules: kdb447498-d04@v01
transmitters:
  - {name: Wi-Fi 2.4 GHz, antenna: WLAN, frequency: 2412-2462 MHz, power: 20±1.5 dBm, gain: 3 dBi, distance: 20 cm}
  - {name: Wi-Fi 5 GHz, antenna: WLAN, frequency: 5180-5825 MHz, power: 19±1.5 dBm, gain: 5 dBi, distance: 20 cm}
  - {name: LTE band 12, antenna: WWAN, frequency: 699-716 MHz, power: 23±2 dBm, gain: 1 dBi, distance: 20 cm}
  - {name: LTE band 2, antenna: WWAN, frequency: 1850-1910 MHz, power: 23±2 dBm, gain: 3 dBi, distance: 20 cm}
  - name: GSM 850
    antenna: WWAN
    frequency: 824-849 MHz
    power: 32±1 dBm
    duty_cycle: 25 %
    gain: 1 dBi
    cable_loss: 0.5 dB
    distance: 20 cm
simultaneous:
  - [WLAN, WWAN]
