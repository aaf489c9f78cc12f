# yaml-language-server: $schema=../schemas/vocabulary.schema.json
# The words by which the columns of a lab's table are recognised. This file is no part of any rule set or its hash.
# To add words, put a vocabulary.yaml in your own rules folder: docs/tables.md shows how.
format: 1

# The first entry that fits a header decides. Case and punctuation do not count, and "calc*" fits any ending.
columns:
  - {role: note, words: [note*, remark*, comment*], figures: false}
  - {role: verdict, figures: false, unless: [condition, category, type],
     words: [verdict, result*, exclu*, exempt*, pass, complian*, comply, conclusion, sar test, sar required, judg*,
             standalone sar, stand alone sar, sar evaluation]}
  # Working that labs print beside their inputs.
  - {role: ratio, signs: [/limit, /pth, /erpth, /threshold], units: [none, share]}
  - {role: result, signs: [p/d], units: [none]}
  - {role: ignored, signs: [λ, √, erp20], unless: [distance, separation, result*, calc*]}
  - {role: ignored, words: [x, exponent], units: [none], unless: [power, gain, result*]}
  - {role: result, words: [power or erp, erp or power, power or the erp], beside: power}
  - {role: tune_up, words: [upper margin, production margin, manufactur* margin], units: [level difference]}
  - {role: ignored, words: [margin, headroom, estimated, est, clause, rule, uncertainty, bandwidth, bw, data rate,
     wavelength, safe distance, compliance distance, compliant distance, mpe distance, sqrt, rounded,
     allowed at], unless: [tune*, toleran*]}
  # Limits of other regulators, or on something else.
  - {role: ignored, words: [ic limit*, limit ic, ic threshold*, ised limit*, limit ised, ised exempt*, rss 102, ce limit*,
     eirp limit*], unless: [fcc]}
  - {role: power, words: [power used, upper limit], units: [dBm], unless: [eirp, erp]}
  - {role: ratio, words: [ratio, of limit, fraction], unless: [gain, duty]}
  - {role: result, words: [calc* threshold*, threshold* calc*, calc* exclusion, exclusion calc*], units: [none]}
  - {role: limit, words: [limit*, limt, threshold*, requir*, requri*, pth, p th, exclusion level,
     exclusion power, exemption level, exemption erp], unless: [tune*, distance, separation]}
  # In dBm, "maximum allowed power" is as often the declared maximum, so it is taken as a power.
  - {role: limit, words: [allow*, permissible], units: [mW, W, power density, none], unless: [tune*]}
  - {role: duty_cycle, words: [duty*], units: [share, none], unless: [power, eirp, erp]}
  - {role: cable_loss, words: [loss], units: [level difference, none]}
  - {role: gain, words: [gain, ant* numeric], units: [gain, level difference, none], unless: [eirp, erp]}
  - {role: gain, units: [gain]}
  - {role: measured_at, words: [measured at, measur* distance, measur* dist], units: [m, none]}
  - {role: measured_at, words: [measured at], units: [length]}
  - {role: measured_at, units: [m], beside: field_strength, unless: [separation, min*, exposure, user, body]}
  - {role: field_strength, units: [field strength]}
  - {role: field_strength, words: [field strength, e field, electric field], units: [none]}
  - {role: measured_sar, words: [measured sar, reported sar, scaled sar]}
  - {role: peak_location, words: [peak location]}
  - {role: tune_up, words: [tune*, toleran*], units: [level difference]}
  - {role: tune_up, words: [tune*, toleran*], units: [none], unless: [power, eirp, erp, max*, limit]}
  - {role: eirp, words: [eirp, e i r p, radiated power, pg], units: [power, none], unless: [erp, density]}
  - {role: erp, words: [erp, e r p], units: [power, none], unless: [density]}
  - {role: result, units: [power density]}
  # No exposure figure is in dBm. Beside a gain such a result may be the EIRP; otherwise it is the corrected power.
  - {role: result, words: [result*], units: [dBm], beside: gain, unless: [tune*, power, conducted, output]}
  - {role: power, words: [result*], units: [dBm]}
  - {role: result, words: [result*, density, mpe, exclusion value, figure], unless: [power, conducted, output]}
  - {role: result, words: [density, unrounded]}
  - {role: power, units: [power]}
  - {role: ignored, words: [setting, class, index]}
  - {role: power, words: [power, pwr, pout, tune*, 功率], units: [none, level difference]}
  - {role: name, words: [band], unless: [freq*], units: [none]}
  - {role: frequency, units: [frequency]}
  - {role: frequency, words: [freq*, 频率], units: [none]}
  - {role: distance, words: [distance, dist, separation, 距离], unless: [ant* separation, ant* to ant*]}
  - {role: ignored, words: [spacing, size, length, height, width, diameter, ant* separation]}
  - {role: distance, units: [mm, cm]}
  - {role: distance, words: [r, d], units: [m]}
  - {role: result, words: [calc*, value, exclusion]}
  - {role: result, words: [rf exposure], figures: true}
  - {role: limit, words: [1 g sar, 10 g sar], units: [none], figures: true}
  - {role: implant, words: [implant*]}
  - {role: population, words: [population, environment]}
  - {role: exposure, words: [exposure], figures: false, unless: [rf, position, location]}
  - {role: ignored, words: [ant* type, type of ant*]}
  - {role: antenna, words: [antenna, ant, chain, 天线]}
  - {role: name, words: [name, transmitter, mode, modulation, radio, technology, function, protocol, standard,
     description, source, interface, 模式]}
  - {role: channel, words: [ch, channel, chan]}
  - {role: ignored, words: ["no", item], units: [none], unless: [chains, ports, antennas]}

# Words in a header or cell that say more about it.
marks:
  with_tune_up: [tune*, toleran*, upper]
  tolerance: [toleran*]
  including: [incl*, with, plus]
  without_tune_up: [without, before, excl*, w o]
  target: [target, nominal, rated, typical]
  maximum: [max*, upper]
  with_duty_cycle: [time averag*, time avg, frame averag*, source based, duty*]
  average: [averag*, avg]
  burst: [burst]
  measured: [measur*, reading, actual]
  # Powers under such headers are those of several chains, which add up in a row that is named for using them at once.
  chain: [ant, antenna, chain, port, core, tx]
  together: [mimo, cdd, stbc, beamforming, txbf, 2 tx, 3 tx, 4 tx, 2 x 2, 3 x 3, 4 x 4]
  total: [total, sum, combined, mimo, directional]
  total_row: [total, sum]
  per_chain: [per chain, per port, per ant*]
  chain_count: [chains, ports, antennas, ntx]
  added_gain: [array gain, beamforming gain, bf gain]
  logarithmic: [log]
  transmit: [tx, ul, uplink]
  # A row is refused if an unknown column might add to its power, or if a result or limit might be its power.
  adds_to_power: [tune*, toleran*, scal*, correction, offset, adjust*, deviation, variation]
  could_be_power: [power limit, max limit, maximum limit, output limit]
  threshold: [threshold*, exempt*, exclu*, pth, p th]
  included: [incl*, already]
  test_range: [test distance, test dist, test range]
  low_end: [low*, start, from, min*]
  high_end: [high*, upper, stop, end, max*]
  # A header with two of these opens another table.
  paperwork: [rev, revision, version, date, serial, issue*]
  linear: [numeric*, linear, num]
  channel: [ch, channel, chan, low, lowest, mid, middle, high, highest]
  # The title of a table of inputs, after which tables of the same transmitters only restate results.
  declared_inputs: [transmitters as declared]
  unrounded: [unrounded, before rounding]
  empty: [n a, na, none, nil]
  remark: [note*, remark*, conclusion, where, comment*]
  passes: [pass*, exempt*, exclu*, compli*, comply, ok]
  needs_no_test: [not required, no sar*, no test*, not needed]
  fails: [fail*, not exempt*, not exclu*, non compli*, not compli*, exceed*, required, not covered, not pass*]
  "yes": ["yes", "y"]
  "no": ["no", "n"]
  # A result or limit under such a header is for this choice of an input.
  body: [1 g]
  extremity: [10 g, extremit*]
  occupational: [occupational, controlled]
  asks_for_test: [requir*, need*]
  asks_if_passed: [exclu*, exempt*, pass*, compli*, comply]

units:
  dBd: {of: dBi, plus: 2.15}

# The inputs that give the power. A radiated one names the unit of gain that leads to it.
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
  # Up to this many dB, a bare figure under "Tune-up (dBm)" may be a tolerance and not a power.
  usual_tolerance: 3

# The rule sets' names for the figures that an audit recomputes.
audit:
  stated: stated_mw
  conducted: conducted_mw
  rounded: test_power_mw
