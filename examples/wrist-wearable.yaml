# yaml-language-server: $schema=../schemas/device.schema.json
# An invented watch. On the wrist the 10-g threshold holds, and each band is judged at its worst frequency.
device: {name: Wrist wearable}
rules: kdb447498-d01@v06
transmitters:
  - name: Bluetooth LE
    antenna: Bezel
    frequency: 2402-2480 MHz
    power: 4±1 dBm
    gain: -3 dBi
    distance: <5 mm
    exposure: extremity
  - name: Wi-Fi 2.4 GHz
    antenna: Bezel
    frequency: 2412-2462 MHz
    power: 11±1 dBm
    gain: -3 dBi
    distance: <5 mm
    exposure: extremity
simultaneous: []
