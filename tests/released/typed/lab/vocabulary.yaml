# A lab's own words, with every key and mark that the release knew.
format: 1
columns:
  - {role: name, words: [betriebsart]}
  - {role: frequency, words: [träger], units: [frequency]}
  - {role: ignored, words: [spitze], units: [power]}
  - {role: power, words: [pegel], unless: [spitze], figures: true}
  - {role: gain, words: [gewinn*], beside: power}
  - {role: distance, signs: ["[körper]"]}
  - {role: duty_cycle, words: [tastgrad], units: [share]}
  - {role: note, words: [bemerkung], figures: false}
marks:
  with_tune_up: [obere grenze]
  tolerance: [abweichung]
  including: [einschließlich]
  without_tune_up: [zuzüglich]
  target: [sollwert]
  maximum: [höchst*]
  with_duty_cycle: [zeitlich gemittelt]
  average: [mittel]
  burst: [impuls]
  measured: [gemessen]
  chain: [zweig]
  together: [gleichzeitig]
  total: [gesamt]
  total_row: [summe]
  per_chain: [je zweig]
  chain_count: [zweige]
  added_gain: [gruppengewinn]
  logarithmic: [logarithmisch]
  transmit: [senden]
  adds_to_power: [zuschlag]
  could_be_power: [leistungsgrenze]
  threshold: [schwelle]
  included: [enthalten]
  test_range: [messstrecke]
  low_end: [von]
  high_end: [bis]
  paperwork: [ausgabe]
  linear: [faktor]
  channel: [kanal]
  declared_inputs: [erklärte sender]
  unrounded: [ungerundet]
  empty: [ohne]
  remark: [hinweis]
  passes: [bestanden]
  needs_no_test: [keine prüfung]
  fails: [durchgefallen]
  "yes": [ja]
  "no": [nein]
  body: [rumpf]
  extremity: [gliedmaßen]
  occupational: [beruflich]
  asks_for_test: [erforderlich]
  asks_if_passed: [befreit]
units:
  dBd: {of: dBi, plus: 2.15}
power:
  conducted: power
  radiated: {eirp: dBi, erp: dBd}
  field: field_strength
  field_distance: measured_at
  tolerance: tune_up
  duty: duty_cycle
  gain: gain
  loss: cable_loss
  frequency: frequency
  distance: distance
  in_place_of_power: measured_sar
  usual_tolerance: 2
audit: {stated: stated_mw, conducted: conducted_mw, rounded: test_power_mw}
