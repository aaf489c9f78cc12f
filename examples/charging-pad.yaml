# yaml-language-server: $schema=../schemas/device.schema.json
# An invented wireless charging pad. Each side on which the fields were measured is a position.
device: {name: Wireless charging pad, fcc_id: ABC-C1}
rules: kdb680106-d01@v04
transmitters:
  - name: Charging coil
    frequency: 111-205 kHz
    coil_power: 15 W
    direct_contact: true
    distance: 20 cm
    h_field: {Top: 0.41 A/m, Front: 0.22 A/m, Back: 0.19 A/m, Left: 0.24 A/m, Right: 0.23 A/m}
    e_field: {Top: 2.4 V/m, Front: 1.3 V/m, Back: 1.1 V/m, Left: 1.4 V/m, Right: 1.2 V/m}
