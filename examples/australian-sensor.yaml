# yaml-language-server: $schema=../schemas/device.schema.json
# An invented sensor for Australia. Bluetooth is excluded by its low power, and LoRa meets the reference level at 20 cm.
device: {name: Soil moisture sensor, model: SM-1}
rules: rps-s1@rev1
transmitters:
  - {name: LoRa, antenna: Whip, frequency: 915-928 MHz, power: 20±1 dBm, gain: 2 dBi, distance: 20 cm}
  - {name: Bluetooth LE, antenna: Chip, frequency: 2402-2480 MHz, power: 4±1 dBm, gain: 0.5 dBi, distance: 20 cm}
