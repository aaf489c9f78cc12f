# yaml-language-server: $schema=../schemas/device.schema.json
# An invented key fob with no antenna port, so its power comes from the measured field strength.
device: {name: 433 MHz remote}
rules: kdb447498-d01@v06
transmitters:
  - name: Remote
    frequency: 433.92 MHz
    field_strength: 80.5 dBuV/m
    measured_at: 3 m
    tune_up: 1 dB
    gain: -10 dBi
    distance: 5 mm
