# yaml-language-server: $schema=../schemas/device.schema.json
# An invented gateway with a cellular module and Wi-Fi. To find the most gain that the cellular antenna may have on each band:
#   rfexempt headroom examples/cellular-gateway.yaml --for gain --of Cellular
device: {name: Cellular gateway, fcc_id: ABC-G2}
rules:
  - kdb447498-d01@v06
  - cfr47-radiated-power@v1
transmitters:
  - {name: LTE B2, antenna: Cellular, frequency: LTE B2, power: 23±1 dBm, gain: 3 dBi, distance: 20 cm}
  - {name: LTE B4, antenna: Cellular, frequency: LTE B4, power: 23±1 dBm, gain: 3 dBi, distance: 20 cm}
  - {name: LTE B12, antenna: Cellular, frequency: LTE B12, power: 23±1 dBm, gain: 3 dBi, distance: 20 cm}
  - {name: LTE B13, antenna: Cellular, frequency: LTE B13, power: 23±1 dBm, gain: 3 dBi, distance: 20 cm}
  - {name: GSM 850, antenna: Cellular, frequency: GSM 850, power: 32±1 dBm, duty_cycle: 1 ms / 8 ms, gain: 3 dBi, distance: 20 cm}
  - {name: Wi-Fi, antenna: Wi-Fi, frequency: U-NII-1, power: 23 dBm, gain: 3 dBi, chains: 2, distance: 20 cm}
simultaneous:
  - [Cellular, Wi-Fi]
