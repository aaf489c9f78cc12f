# yaml-language-server: $schema=../schemas/device.schema.json
# An invented tablet, with each antenna's distance from each edge. The grid shows which edges need a SAR test.
device: {name: Tablet, fcc_id: ABC-TB1}
rules: kdb447498-d01@v06
transmitters:
  - name: Wi-Fi 2.4 GHz
    antenna: Main
    frequency: 2412-2462 MHz
    power: 15±1 dBm
    gain: 1 dBi
    distance: {Back: <5 mm, Top: <5 mm, Bottom: 160 mm, Left: 45 mm, Right: 190 mm}
  - name: Wi-Fi 5 GHz
    antenna: Main
    frequency: 5180-5825 MHz
    power: 13±1 dBm
    gain: 2 dBi
    distance: {Back: <5 mm, Top: <5 mm, Bottom: 160 mm, Left: 45 mm, Right: 190 mm}
  - name: Bluetooth
    antenna: Aux
    frequency: 2402-2480 MHz
    power: 6±1 dBm
    gain: 1 dBi
    distance: {Back: <5 mm, Top: 155 mm, Bottom: 8 mm, Left: 180 mm, Right: 55 mm}
simultaneous:
  - [Main, Aux]
