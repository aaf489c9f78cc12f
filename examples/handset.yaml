# yaml-language-server: $schema=../schemas/device.schema.json
# An invented handset with measured SAR. Cellular and Wi-Fi add up to more than the limit,
# so the distance between their peaks decides. Bluetooth is excluded, and its SAR is estimated.
device: {name: Handset}
rules: kdb447498-d01@v06
transmitters:
  - name: LTE band 2
    antenna: Main
    frequency: 1880 MHz
    distance: 10 mm
    measured_sar: 1.12 W/kg
    peak_location: [10 mm, -62 mm, 0 mm]
  - name: Wi-Fi 2.4 GHz
    antenna: WLAN
    frequency: 2437 MHz
    distance: 10 mm
    measured_sar: 0.68 W/kg
    peak_location: [-18 mm, 55 mm, 0 mm]
  - {name: Bluetooth, antenna: BT, frequency: 2402-2480 MHz, power: 8±1 dBm, gain: -1 dBi, distance: 10 mm}
simultaneous:
  - [Main, WLAN]
  - [Main, BT]
