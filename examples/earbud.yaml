# yaml-language-server: $schema=../schemas/device.schema.json
# An invented earbud, which is exempt by a small margin.
device: {name: Earbud, fcc_id: ABC-E1}
rules: kdb447498-d01@v06
transmitters:
  - {name: Bluetooth, frequency: 2402-2480 MHz, power: 9 mW, distance: 5 mm}
