# The sum of ratios passes here, although the sum of SAR is 1.85 W/kg.
rules: kdb447498-d01@v06
transmitters:
  - {name: LTE, antenna: Main, frequency: 1880 MHz, measured_sar: 1.45 W/kg, distance: 10 mm}
  - {name: BT, antenna: BT, frequency: 2450 MHz, power: 8 mW, distance: 70 mm}
