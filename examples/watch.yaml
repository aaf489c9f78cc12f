# yaml-language-server: $schema=../schemas/device.schema.json
# An invented watch, worn on the wrist and raised to the mouth for calls, in three markets.
device: {name: Watch, fcc_id: ABC-W1, ic_id: 1234-W1}
rules: [kdb447498-d01@v06, rss102@issue6, en62479@2010]
transmitters:
  - name: Bluetooth LE
    antenna: Bezel
    frequency: 2402-2480 MHz
    power: 2±1 dBm
    gain: -3 dBi
    distance: {Wrist: 0 mm, Mouth: 10 mm}
    exposure: {Wrist: extremity, Mouth: body}
  - name: Wi-Fi
    antenna: Bezel
    frequency: 2412-2462 MHz
    power: 7±1 dBm
    gain: -3 dBi
    distance: {Wrist: 0 mm, Mouth: 10 mm}
    exposure: {Wrist: extremity, Mouth: body}
simultaneous: []
