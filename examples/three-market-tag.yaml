# yaml-language-server: $schema=../schemas/device.schema.json
# An invented Bluetooth tag. It needs no SAR test in the US or the EU, and Canada's stricter limit calls for one.
device: {name: Bluetooth tag, fcc_id: ABC-T1, ic_id: 1234-T1}
rules:
  - kdb447498-d01@v06
  - rss102@issue6
  - en62479@2010 or en62311@2020
transmitters:
  - {name: Bluetooth LE, frequency: 2402-2480 MHz, power: 5±1 dBm, gain: 0 dBi, distance: 5 mm}
