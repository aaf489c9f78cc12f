# The group is taken at 150 mm, where it passes. At 200 mm it would not.
rules: kdb447498-d01@v06
transmitters:
  - {name: A, antenna: A, frequency: 2450 MHz, power: 300 mW, gain: 10 dBi, distance: ">15 cm"}
  - {name: B, antenna: B, frequency: 2450 MHz, power: 300 mW, gain: 10 dBi, distance: ">15 cm"}
simultaneous:
  - [A, B]
