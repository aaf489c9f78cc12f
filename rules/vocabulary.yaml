# yaml-language-server: $schema=../schemas/vocabulary.schema.json
# The words by which a lab's document is read. This file is no part of any rule set or its hash.
# To add words, put a vocabulary.yaml in your own rules folder: docs/reference/reading.md shows how.
# Case and punctuation do not count. "calc*" fits any ending, and "#" any whole number.
format: 1

# What a header, or the label of a value, stands for. The first entry that fits decides.
columns:
  - {role: note, words: [note*, remark*, comment*, 备注, 備註, 備考, 비고], figures: false}
  - {role: note, words: [notes, remarks, remark, comment, comments, 备注, 備註, 備考, 비고], unless: [power, gain, freq*, distance, eirp, erp]}
  - {role: verdict, figures: false, unless: [condition, category, type, method, option, route],
     words: [verdict, result*, exclu*, exempt*, pass, complian*, comply, conclusion, sar test, sar required, judg*,
             standalone sar, stand alone sar, sar evaluation, 结论, 結論, 判定, 结果, 結果, 결과, 판정]}
  # About the product, and not its radio.
  - {role: ignored, words: [power supply, supply, power source, rating*, rated input, adapt*, battery,
     voltage, consumption, charg*, dimension*, thickness, weight, temperature, humidity, version, serial, date,
     sensitivity, averaging time, 电源, 電源, 尺寸, 전원], unless: [freq*, distance, rf, output, conducted, eirp, erp]}
  - {role: ignored, words: [freq* toleran*, freq* stability, freq* error, freq* deviation, freq* spacing, freq* separation,
     channel spacing, channel separation, channel step, number of channel*, crystal, oscillator, clock, 频率容限, 周波数偏差]}
  - {role: ignored, words: [meter, analy*, sensor, instrument], units: [none], unless: [reading, level, distance, freq*, gain]}
  # A spectral density is less than the power.
  - {role: ignored, signs: [dbm/mhz, mw/mhz, dbm/khz, dbm/3khz, dbm/100khz, dbm/500khz, dbm/hz], unless: [freq*]}
  - {role: ignored, words: [psd, spectral]}
  # Working that labs print beside their inputs.
  - {role: ratio, signs: [/limit, /pth, /erpth, /threshold, /slimit, /mpelimit], units: [none, share], unless: [result limit]}
  - {role: result, signs: [p/d, "mw)/(", "mw/mm"], units: [none]}
  - {role: ignored, signs: [λ, √, erp20], unless: [distance, separation, result*, calc*]}
  - {role: ignored, signs: [λ/2]}
  - {role: ignored, words: [x, exponent], units: [none], unless: [power, gain, result*]}
  - {role: result, words: [power or erp, erp or power, power or the erp, greater of, higher of, max p erp,
     power and erp, power and eirp, power or eirp, eirp or power, whichever], beside: power, unless: [incl*]}
  - {role: tune_up, words: [upper margin, production margin, manufactur* margin], units: [level difference]}
  - {role: estimated_sar, words: [estimated sar, "estimated # g sar", est sar, sar estimat*, estimated standalone sar], unless: [limit]}
  - {role: estimated_sar, words: [estimated, est], units: [absorption rate]}
  - {role: least_distance, units: [length, none], words: [safe* dist*, compliance dist*, compliant dist*, mpe dist*,
     compliance boundary, safe* separation, calculated distance, calculated min*, distance to limit, distance at limit,
     distance to mpe, distance to meet, distance for compliance, distance to compliance, keep out,
      least distance, 安全距离, 安全距離, 안전거리]}
  - {role: ignored, words: [allow* gain, allow* ant*, permi* gain, permi* ant*, gain allow*, gain limit, gain permi*, gain to comply]}
  - {role: ignored, words: [margin, headroom, estimated, est, clause, rule, uncertainty, bandwidth, bw, data rate,
     wavelength, sqrt, rounded, allowed at, magnetic, h field], unless: [tune*, toleran*, result*, exclusion value, calc*,
     estimated power density, estimated rf power density]}
  # Limits of other regulators, or on something else.
  - {role: ignored, words: [eirp limit*, erp limit*], units: [dBm], unless: [exempt*]}
  - {role: power, words: [power used, upper limit], units: [dBm], unless: [eirp, erp]}
  - {role: ratio, words: [ratio, ratios, of limit, of mpe, of the limit, fraction*, 比值, 比率, 비율], unless: [gain, duty]}
  - {role: result, words: [calc* threshold*, threshold* calc*, calc* exclusion, exclusion calc*, threshold value, threshold result,
     threshold test result, score],
     units: [none], unless: [limit*]}
  - {role: limit, words: [limit*, limt, threshold*, requir*, requri*, pth, p th, erpth, erp th, exclusion level, exclusion power,
     must be, exemption level, exemption erp, exemption power, reference level, grenzwert, 限值, 限制, 阈值, 閾值, 門檻, 門限, 门限, 限度, 許容値, 基準値,
     閾値, しきい値, 기준, 한계, 제한, 허용치], unless: [tune*, separation, min* distance, distance requir*, requir* distance]}
  # In dBm, "maximum allowed power" is as often the declared maximum, so it is taken as a power.
  - {role: limit, words: [allow*, permissible], units: [mW, W, power density, none], unless: [tune*]}
  - {role: limit, words: [pmax, p max], units: [mW], beside: power, values: [20, 40, 100, 200]}
  - {role: limit, words: [pmax, p max], units: [mW, dBm], beside: eirp, values: [13, 13.01, 20, 40, 100, 200]}
  - {role: limit, words: [spec, specification, criteria, criterion], units: [power density]}
  - {role: duty_cycle, words: [dc], units: [share]}
  - {role: duty_cycle, words: [duty*, 占空比, 佔空比, 工作週期, デューティ, 듀티], units: [share, none, level difference], unless: [power, eirp, erp]}
  - {role: ground_reflection, words: [ground reflect*, reflection factor], units: [none], unless: [density]}
  - {role: cable_loss, words: [loss*, attenuation, 损耗, 損耗, 线损, 損失, 손실], units: [level difference, none], unless: [gain, path, power, return]}
  - {role: gain, words: [gain, ant* numeric, 增益, 利得, 이득, 게인], units: [gain, level difference, none], unless: [eirp, erp]}
  - {role: gain, units: [gain]}
  - {role: gain, words: [g, ag], units: [level difference], unless: [power, tune*, toleran*]}
  - {role: measured_at, words: [measured at, measur* distance, measur* dist, 测量距离, 測定距離, 측정거리], units: [m, none]}
  - {role: measured_at, words: [measured at], units: [length]}
  - {role: measured_at, units: [m], beside: field_strength, unless: [separation, min*, exposure, user, body, evaluat*]}
  # Volts per metre beside a power are what it gives at the distance of use.
  - {role: result, units: [V/m], beside: power, unless: [measur*]}
  - {role: result, units: [V/m], beside: eirp, unless: [measur*]}
  - {role: field_strength, units: [field strength]}
  - {role: field_strength, words: [field strength, e field, electric field, 场强, 場強, 電界強度, 전계강도], units: [none]}
  - {role: measured_sar, words: [measured sar, reported sar, scaled sar]}
  - {role: peak_location, words: [peak location]}
  - {role: ignored, words: [lower tol*, tol* lower, minus tol*, negative tol*, min* tol*], units: [level difference]}
  - {role: tune_up, words: &tolerance [tune*, toleran*, tol, 容差, 公差, 误差, 誤差, 許容差, 許容偏差, 공차, 오차, 허용편차], units: [level difference, share]}
  - {role: tune_up, words: *tolerance, units: [none], unless: [power, eirp, erp, max*, limit, 功率]}
  - {role: eirp, words: [eirp, e i r p, radiated power, pg, 等效全向, 等價等方, 等価等方, 등가등방], units: [power, none], unless: [erp, density]}
  - {role: erp, words: [erp, e r p, 有效辐射, 実効輻射, 실효복사], units: [power, none], unless: [density]}
  - {role: result, units: [power density]}
  # No exposure figure is in dBm. Beside a gain such a result may be the EIRP; otherwise it is the corrected power.
  - {role: result, words: [result*], units: [dBm], beside: gain, unless: [tune*, power, conducted, output]}
  - {role: power, words: [result*], units: [dBm]}
  - {role: result, words: [result*, density, mpe, exclusion value, figure, 结果, 結果, 결과], unless: [power, conducted, output, distance, freq*]}
  - {role: result, words: [density, unrounded, 密度, 밀도]}
  - {role: power, units: [power], columns_only: true}
  - {role: power, units: [dBm, mW, dBW]}
  - {role: power, units: [power], words: [power, pwr, p, po, pt, pout, output, tx, transmit*, pep, tune*, 功率, 出力, 電力, 출력, 전력]}
  - {role: ignored, words: [setting, class, index]}
  - {role: power, words: [power, pwr, pout, tune*, 功率, 出力, 電力, 출력, 전력], units: [none, level difference], unless: [factor]}
  - {role: name, words: [band, 频段, 頻段, 대역], unless: [freq*], units: [none]}
  - {role: frequency, units: [frequency]}
  - {role: frequency, words: [freq*, 频率, 頻率, 周波数, 주파수], units: [none]}
  - {role: ignored, words: [ant* separation, ant* to ant*, between ant*, ant* spacing], unless: [user, body]}
  - {role: distance, words: &distance [distance, dist, separation, closest, nearest, 距离, 距離, 间距, 거리, 이격], units: [length, none]}
  - {role: distance, words: [skin, head, person*, human, operator, standoff, stand off, clearance], units: [length], unless: [size, height]}
  - {role: distance, words: [spacing], units: [length], unless: [ant*, element*, channel]}
  - {role: ignored, words: [spacing, size, length, height, width, diameter, depth, aperture, 高度]}
  - {role: distance, words: [r, d, gap, range, body, user, front, back, rear, edge, side, top, bottom], units: [length]}
  - {role: distance, units: [mm, cm], columns_only: true}
  - {role: result, words: [calc*, value, exclusion, 计算值, 計算値, 計算值, 계산]}
  - {role: result, words: [rf exposure, pd], figures: true}
  - {role: limit, words: [1 g sar, 10 g sar, 1 g, 10 g], units: [none], figures: true}
  - {role: markets, words: [markets], figures: false, columns_only: true}
  - {role: implant, words: [implant*]}
  - {role: population, words: [population, environment, exposure categor*, exposure class*], figures: false}
  - {role: position, words: [position*, edge, side, surface, test config*, 位置, 위치], figures: false, unless: [ant*]}
  - {role: exposure, words: [exposure, body part], figures: false, unless: [rf, position, location]}
  - {role: ignored, words: [ant* type, type of ant*, ant* designation, ant* model, ant* desc*, 天线类型, 天線型式]}
  - {role: chains, words: [ntx, n tx, nant, n ant, number of chains, "no of chains", number of antennas, "no of antennas",
     number of tx, number of transmit chains, number of ports, tx chains, transmit chains, chains], units: [none]}
  - {role: correlated, words: [correlated], figures: false}
  - {role: antenna, words: [antenna, ant, chain, 天线, 天線, アンテナ, 안테나]}
  - {role: name, words: [name, transmitter, mode, modulation, radio, technology, function, protocol, standard,
     description, source, interface, system, service, config*, type, module, 模式, 调制, 調變, 制式, モード, 方式, 모드, 변조, 구분]}
  - {role: channel, words: [ch, channel, chan, 信道, 频道, 頻道, チャネル, チャンネル, 채널]}
  - {role: ignored, words: ["no", item, 序号, 번호], units: [none], unless: [chains, ports, antennas]}

# What a figure in prose is. Of the entries for its unit, the one whose words stand nearest decides.
# An entry without words holds where no words do.
sentences:
  - {role: ignored, units: [power], words: [supply, adapt*, consum*, charg*, battery, rating, sensitivity, per, nearest, spurious]}
  - {role: limit, units: [power, power density, V/m], words: [limit*, threshold*, pth, p th, erpth, allow*, permi*, exempt*,
     exclusion, 限值, 阈值, 限度, 기준]}
  - {role: limit, units: [mW, W, power density, V/m], words: [less than, lower than, below, under, exceed*, more than, against, 小于]}
  - {role: eirp, units: [power], words: [eirp, e i r p, radiated power, isotropic*, radiated output]}
  - {role: erp, units: [power], words: [erp, e r p, effective radiated]}
  - {role: power, units: [power], words: [power, output, conducted, tune*, pout, p, pt, transmits, delivers, 功率, 出力, 電力, 출력, 전력]}
  - {role: power, units: [dBm]}
  - {role: result, units: [power density]}
  - {role: field_strength, units: [dBµV/m, µV/m, mV/m], unless: [limit*]}
  - {role: result, units: [V/m]}
  - {role: ignored, units: [level difference, share], words: [uncertaint*, margin, confidence, humidity, accuracy, freq* toleran*]}
  - {role: tune_up, units: [level difference, share], words: *tolerance}
  - {role: tune_up, units: [level difference], words: [variation, spread, production, manufactur*]}
  - {role: correction, units: [level difference], words: [higher, more, add*, increas*, rais*, above, hotter, boost*, extra, amplif*, plus],
     unless: [bandwidth, attenuat*, erp]}
  - {role: cable_loss, units: [level difference], words: [cable loss*, feed* loss*, line loss*, insertion loss, cable attenuation, loss of, 线损, 損失, 손실]}
  - {role: ignored, units: [gain], words: [allow*, permi*, exceed*, limit*, dipole is, half wave, excess]}
  - {role: gain, units: [gain, level difference], words: [gain, g, 增益, 利得, 이득], unless: [allow*, permissible, permitted gain]}
  - {role: gain, units: [gain], unless: [allow*, permissible]}
  - {role: duty_cycle, units: [share, level difference], words: [duty*, 占空比, デューティ, 듀티]}
  - {role: ratio, units: [share], words: [ratio, of the limit, of limit]}
  - {role: ignored, units: [length], words: [size, dimension*, length, long, height, high, width, wide, diameter, thick*, cable,
     wavelength, λ, between antennas, between the ant* is, "between ant* #", ant* spacing, ant* separation, apart, diagonal, nearest, lambda]}
  - {role: least_distance, units: [length], words: [safe* distance, compliance distance, compliant distance, mpe distance,
     calculated distance, distance to compliance, compliance boundary, limit is reached, limit is met, 安全距离]}
  - {role: measured_at, units: [m], words: [measured at, measur* distance, test distance, field strength, dbμv m]}
  - {role: distance, units: [length], words: *distance}
  - {role: distance, units: [length], words: [r, d, away, from the body, from body, from the user, from all persons, from persons, from any person,
     from the head, from people, to user, to the user, to body, to the body, from human, of the body, between the radiator, between the antenna and, density at, strength at, field at, evaluated at, calculated at,
     evaluation safety distance, evaluation safe distance, exposure condition, assessed at, used at, held at, mpe at, exclusion at, exposure at, keep, worn, wearer, between it, mobile, portable]}
  - {role: ignored, units: [frequency], words: [bandwidth, bw, spacing, rbw, vbw, crystal, clock, clock freq*, crystal freq*,
     oscillator freq*, step, rate, supply, ac, vac, deviation, channel separation, 以下, 以上]}
  - {role: frequency, units: [MHz, GHz, kHz], words: [freq*, at, channel, band, f, operat*, works]}
  - {role: frequency, units: [MHz, GHz, kHz]}
  - {role: estimated_sar, units: [absorption rate], words: [estimat*]}
  - {role: measured_sar, units: [absorption rate], words: [reported, measured]}
  - {role: limit, units: [absorption rate], words: [limit*, less than]}

# Inputs that are known by their place in a worked formula, where "#" stands. Brackets do not count.
formulas:
  "* # / sqrt": distance
  "/ # * sqrt": distance

# Words in a header, cell or sentence that say more about it.
marks:
  with_tune_up: [tune*, toleran*, upper, 容差, 公差, 调谐, 調校, チューンアップ, 許容差, 튠업, 공차]
  tolerance: [toleran*, tol, 容差, 公差, 許容差, 공차]
  including: [incl*, with, plus, 含, 込, 포함]
  without_tune_up: [without, before, excl*, w o, not incl*, no tune*, 不含]
  target: [target, nominal, rated, typical, 目标, 目標, 标称, 公称, 定格, 목표]
  maximum: [max*, upper, highest, 最大, 최대]
  conducted: [conducted, antenna terminal, antenna port, to antenna]
  with_duty_cycle: [time averag*, time avg, time based, frame averag*, frame avg, source based, duty*, 时间平均, 時間平均, 시간평균]
  average: [averag*, avg, av, mean, 平均, 평균]
  burst: [burst]
  peak: [peak, pk, 峰值, 尖頭, 첨두]
  measured: [measur*, reading, actual, test*, 实测, 测量, 測定, 實測, 측정]
  # Powers under such headers are those of several chains, which add up if they transmit at once.
  chain: [ant, antenna, chain, port, core, tx, main, aux, 天线, 天線]
  time_slots: ["# tx slot*", "# tx timeslot*", "# tx time slot*", "# tx up*"]
  together: [mimo, cdd, stbc, beamform*, txbf, tx bf, 2 tx, 3 tx, 4 tx, 2 x 2, 3 x 3, 4 x 4]
  correlated: [beamform*, beam form*, txbf, tx bf, cdd, correlated]
  uncorrelated: [uncorrelated, stbc, sdm]
  apart: [siso, 1 tx, diversity]
  total: [total, sum, combined, mimo, directional, net, 总, 合計, 합계]
  total_row: [total, sum, combined, σ, 合计, 合計, 总和, 합계]
  per_chain: [per chain, per port, per ant*, per carrier, each]
  chain_count: [chains, ports, antennas]
  added_gain: [array gain, beamforming gain, bf gain]
  logarithmic: [log]
  linear: [numeric*, linear, linera, liner, lin, num, 线性, 數值, 数值, 倍, 真数, 真値]
  transmit: [tx, ul, uplink, transmit*]
  receive: [rx, dl, downlink, receive*, gps, gnss]
  # An unknown column under such a header might add to the power.
  adds_to_power: [tune*, toleran*, scal*, correction, offset, adjust*, deviation, variation]
  threshold: [threshold*, exempt*, exclu*, pth, p th]
  included: [incl*, already, taken into account, accounted, has been added, was added, considered]
  adding: [add, plus]
  people: [user, body, skin, head, person*, operator, wearer, human]
  cited: [table, page, section, figure, clause, annex, plot]
  width: [bandwidth, bw, wide]
  emissions: [field strength, emission*, test site, open area, chamber]
  test_range: [test distance, test dist, test range]
  least: [min*, requir*]
  at_least: [at least, above, exceeding, more than, greater than, no less than, not less than, beyond, 至少, 大于]
  at_least_after: [or more, or greater, or further, 以上, 이상]
  at_most: [within, less than, closer than, under, below, up to, less than or equal to, 小于]
  at_most_after: [or less, 以下, 以内, 이하, 이내]
  low_end: [low*, start, from, min*]
  high_end: [high*, upper, stop, end, max*, to]
  position: [position, front, back, rear, left, right, top, bottom, edge, side, wrist, mouth, head, face, lap, limb*, body worn, hotspot]
  # A header with two of these opens another table.
  paperwork: [rev, revision, version, date, serial, issue*]
  table_of_limits: [averaging time, average time, magnetic field, h field, reference period, averaging mass, exposure tier,
     region of body, 平均时间]
  # Headings. The first kind outranks the second, so that "Limits and results" is about the product.
  product_heading: [result*, eut, dut, product, equipment, conclusion, calculations, calculated, summary, general information, under test]
  regulator_heading: [limit*, standard*, requirement*, regulat*, reference level*, restriction*, references, applicable, formula*,
     definition*, guideline*, criteria, threshold*, rule*, 限值, 标准, 標準, 基準, 기준]
  paperwork_heading: [contents, revision*, history, laborator*, facilit*, accredit*, uncertaint*, applicant, manufacturer, client,
     customer, disclaimer, signature*]
  laboratory: [uncertaint*, calibrat*, cal due, cal date, due date, serial, instrument*, equipment list, test equipment]
  limit_heading: [limit*, table, threshold*]
  worksheet_heading: [value*, unit*, remark*, note*, symbol, comment*, description, specification, data, input*, result*, item]
  plain_heading: [result*, calculation*, evaluation, assessment, exposure, table, data, conclusion, measurement*, formula, as declared]
  channel: [ch, channel, chan, low, lowest, mid, middle, high, highest, lch, mch, hch]
  numbered: ["band #", "ant #", "antenna #", "chain #"]
  counted: ["ch #", "channel #", "note #", "# tx", "port #", "class #"]
  # These frequencies in MHz, beside the name of a radio, are its bandwidths.
  bandwidth: ["1 4", "3", "5", "10", "15", "20", "40", "80", "160"]
  # The title of a table of inputs, after which tables of the same transmitters only restate results.
  declared_inputs: [transmitters as declared]
  # The caption of a table of steps in such a document, before the name of a transmitter or group.
  working: [working for]
  # Beside such a table, the captions of those that only explain the working.
  explaining: [headroom, symbols and definitions, working for, power conversions]
  unrounded: [unrounded, before rounding]
  empty: [n a, na, none, nil]
  remark: [note*, remark*, conclusion, where, comment*, 注, 备注, 備註, 비고]
  passes: [pass*, exempt*, exclu*, compli*, comply, ok, 合格, 符合, 通过, 適合, 豁免, 적합, 면제]
  needs_no_test: [not required, no sar*, no test*, not needed, 不要]
  fails: [fail*, not exempt*, not exclu*, non compli*, not compli*, exceed*, required, not covered, not pass*, 不合格, 不符合, 不適合, 부적합]
  "yes": ["yes", "y", "true", 是, 예]
  "no": ["no", "n", "false", 否, 아니오]
  asks_for_test: [requir*, need*]
  asks_if_passed: [exclu*, exempt*, pass*, compli*, comply]
  # A sentence with these quotes a rule, unless it also speaks of this very product.
  general: [applicable only, exclusion applies, determined by, defined as, definition, designed to be used,
     normally maintained, thresholds for, are rounded, is rounded, may be considered, may use, may be used, may be applied, may be evaluated, categorically, for 100 mhz, frequencies between,
     frequencies below, frequency range from, regardless, single rf source, multiple rf sources, fixed rf source, is exempt if, respectively and,
     limits are multiplied, limits are increased, general public, for limb worn devices, for controlled use devices]
  # So does a condition, if it is about the rules. "When it is docked, the distance is 5 mm" is about the product.
  conditional: [if, when, whenever, unless, shall, 当, 場合]
  rule_words: [threshold*, exclu*, exempt*, limit*, sar, mpe, evaluat*, assess*, standard*, requir*, complian*, comply, applied, applies,
     devices, sources, transmitters, equipment, 限值, 豁免, 基準]
  specific: [eut, dut, this device, this product, this equipment, this module, this transmitter, is worn, worn on, worn at, worn in, when worn,
     was used, is taken as, declared, the maximum output power is, conducted output power is, conducted power is, tune up power is,
     antenna gain is,
     user manual, user s manual, 本产品, 本製品, 본 제품]
  simultaneous: [simultaneous*, simult*, same time, concurrent*, co locat*, colocat*, collocat*, transmit* together,
     operat* together, work* together, run* together, on together, overlap*, at once, 同时, 同時, 동시]
  asserting: [can, cannot, could, will, does, do, transmit, transmits, operate, operates, work, works, support*, capable, active, are on,
     发射, 發射, 送信, 전송, 송신, 동작]
  negation: [not, cannot, can t, doesn t, don t, won t, never, "no", unable, neither, impossible,
     不, 无法, 無法, ない, ません, 않, 없]
  # Words that deny a test, and not the transmission.
  needs_no_more: [not required, not exceed*, not more, no more, not needed, not necessary, no sar, no further, no simultaneous sar,
     no additional, not greater, not included, not been included, no power reduction, 不超过, 不需]
  not_applicable: [n a, na, none, "no", not applicable, not supported, not support, 不适用]
  sum_heading: [sum, total ratio, total mpe, σ, summation, total exposure]
  everyone: [all, both, every, each, 三个, 两个, 三個, 兩個, 両方, 모두, 所有, 全部, すべて, 모든]
  numbers: [two, three, four, five, six, seven, eight, nine, ten]
  # Kinds of radio whose bands may be on at the same time.
  several_bands: [wlan]
  body: [1 g, body, head, torso, trunk, mouth]
  extremity: [10 g, extremit*, limb*, wrist*, ankle, 四肢]
  general_population: [general*, uncontrolled, public]
  occupational: [occupational, controlled, workers, 职业]
  implant: [medical implant*, implanted, implantable]
  ground_reflection: [ground reflect*, reflection factor, reflection coefficient]
  use_of_product: [worn, wear*, handheld, hand held, portable, lap, firmware, amplif*, boost*, option*, variant*, external]
  # The account takes a text as read only if all its words are those of its input, or are listed here.
  label_words: [the, a, an, of, is, are, at, in, to, for, and, from, rf, test, stated, declared, value, level, operating, operation,
     tx, transmit*, carrier, center, centre, channel, antenna, ant, up, band, range, output, worst case, prediction, evaluation, eut, use, 输出, 輸出, 发射, 天线, 工作, 测试, 送信, 최소, 最小, 안테나]
  heading_words: [exposure, evaluation, assessment, report, result*, calculat*, table, data, summary, conclusion*, note*, remark*, mpe, sar,
     exclusion, exemption, standalone, stand alone, power*, measurement*, product, general, information, description, technical, fcc, ised,
     method, simultaneous, transmission, single, transmitter, where, item, value, unit, parameter, quantity, symbol, e, field, strength, electric, population, uncontrolled, specification, parameters, density, numeric, threshold*, limit*]
  mode_words: [gfsk, fsk, gmsk, msk, ook, ask, bpsk, qpsk, oqpsk, o qpsk, psk, qam, ofdm, ofdma, dsss, fhss, css, cck, fm, am, cw, π, pi, le, phy,
     coded, classic, low energy, ht, vht, he, eht, ax, ac, be, bps, kbps, mbps, fdd, tdd, siso, ism, vhf, uhf, hf, iot, gps, gnss, edge, hsdpa, hsupa]
  name_words: [main, aux, primary, secondary, internal, integral, pcb, chip, wire, loop, coil, dipole, monopole, pifa, fpc, patch, whip, ceramic, trace,
     nb, cat, sub, link, tag, sensor, remote, beacon, gateway, modem, transceiver, device, product, row, body, battery]
  group_words: [antennas, radios, transmitters, transmission, with]
  reference_label: [fcc id, ic, ic id, model, model no, model name, model number, report no, report number, project no, page, date, version]
  # With the words of the results, these find the pages that matter in a long report.
  topic: [rf exposure, human exposure, permissible exposure, mpe, power density, mW/cm², W/m², sar test exclusion, exclusion threshold*,
     exemption limit*, separation distance]
  # Words that a narrow column may break in two.
  long_words: [maximum, minimum, frequency, distance, separation, antenna, tolerance, power, output, conducted, average, density, numeric,
     modulation, channel, threshold, exclusion, exemption, calculation, calculated, evaluation, result, limit, strength, measured]
  row_number: ["no", item, 序号, 번호]
  # A sentence states a sum of these, and with one of those words before its figure.
  summed: [ratio*, mpe, sar, fraction*, exposure, contribution*, ter]
  # Whose rules a heading, row or column is for. After "market_" stands the market that a rule set names.
  market_us: [fcc, kdb, cfr, "447498", 1 1310, 1 1307, oet, usa, united states]
  market_canada: [ised, isedc, ic limit*, ic mpe, ic exempt*, ic ratio, ic rss, fcc ic, rss, canad*, safety code 6]
  market_eu: [eu, ce limit*, "62311", "62479", "50665", "50663", 1999 519, icnirp, europe*]
  market_other: [arpansa, as nzs, australia*, new zealand, mic limit*, japan*, anatel]

# Inputs that are words. Each choice names the mark that stands for it.
conditions:
  exposure: {usual: body, choices: {body: body, extremity: extremity}, limits: {extremity: 7.5}}
  population: {usual: general, choices: {general: general_population, occupational: occupational}, limits: {occupational: 5}}
  implant: {usual: "false", choices: {"true": implant}}
  ground_reflection: {usual: "false", choices: {"true": ground_reflection}}

# Words that tell against an input, in the units under "quantities". If the verdict would change, that is a question.
caveats:
  - {input: distance, above: 200, value: 5, words: [worn, wearable, handheld, hand held]}
  - {input: power, words: [per chain, per port, each chain]}

# Names of radios and bands. They only say which facts go with which transmitter, and never supply a frequency.
radios:
  Bluetooth: [bt, ble, bluetooth, edr, bdr, br, btle, le 1 m, le 2 m, le 125 k, le 500 k, le coded, dqpsk, 8 dpsk, 蓝牙, 藍牙, 블루투스]
  WLAN: [wlan, wifi, wi fi, 802 11, u nii, unii, nii, rlan, 11 b, 11 g, 11 n, 11 a, 11 ac, 11 ax, 無線lan]
  Cellular: [wwan, cellular, lte, gsm, gprs, egprs, wcdma, umts, hspa, cdma, nr, nb iot, cat m, emtc, pcs]
  Zigbee: [zigbee, zig bee, 802 15 4]
  Thread: [thread]
  LoRa: [lora, lorawan, lo ra]
  Sigfox: [sigfox]
  Z-Wave: [z wave, zwave]
  NFC: [nfc]
  RFID: [rfid]
  UWB: [uwb]
  DECT: [dect]
  Radar: [radar]
  SRD: [srd, proprietary, sub ghz, sub g]
# Where each kind of radio works, in MHz. This chooses among a product's frequencies.
usual_bands:
  Bluetooth: [[2400, 2500]]
  WLAN: [[2400, 2500], [4900, 7125]]
  Cellular: [[400, 2400], [2496, 5000]]
  Zigbee: [[860, 930], [2400, 2500]]
  Thread: [[2400, 2500]]
  LoRa: [[400, 930]]
  Sigfox: [[860, 930]]
  Z-Wave: [[860, 930]]
  NFC: [[13, 14]]
  UWB: [[3100, 10600]]
  DECT: [[1880, 1930]]
bands:
  - {from: 2400, to: 2500, words: [2 4 g, 2 4 ghz, 2 4 gwifi, 2 4 gwlan, 802 11 b, 802 11 g]}
  - {from: 5150, to: 5925, words: [5 ghz, 5 g wifi, 5 g wi fi, 5 g wlan, wifi 5 g, wi fi 5 g, wlan 5 g, 5 gwifi, 5 g band, 802 11 a, 802 11 ac, u nii, unii,
     5 2 g, 5 3 g, 5 6 g, 5 8 g, 5 2 ghz, 5 8 ghz, 5 g]}

# The labels of a product's details.
details:
  name: [product, product name, product description, product designation, equipment, equipment name, eut, eut name, eut description, 产品名称, 製品名, 제품명]
  model: [model, model name, model no, model number, test model, 型号, 型號, 型名, 모델명]
  fcc_id: [fcc id]
  ic_id: [ic, ic id, ic number, ic no, ised id, ised certification number]
  applicant: [applicant, applicant name]

# Words by which a document names a rule set. They are only ever suggested. Of words that begin alike, the longest found count.
rule_sets:
  kdb447498-d01@v06: [447498 d 01 v 06, 447498 v 06, 447498 d 01 general rf exposure guidance v 06, guidance v 06,
     "447498", 2 1091, 2 1093]
  kdb447498-d01@v05: [447498 d 01 v 05, 447498 v 05, guidance v 05]
  kdb447498-d04@v01: [447498 d 04, 1 1307 b 3, "447498"]
  rss102@issue6: [rss 102 issue 6, rss 102]
  rss102@issue5: [rss 102 issue 5, rss 102]
  en62479@2010: ["62479"]
  en62311@2020: ["62311"]

units:
  dBd: {of: dBi, plus: 2.15}
  dBiC: {of: dBi, plus: 0}
  ft: {of: in, times: 12}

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
  chains: chains
  correlated: correlated
  # Up to this many dB, a bare figure under "Tune-up (dBm)" may be a tolerance and not a power.
  usual_tolerance: 3
  # A field strength whose range is not given is compared with other powers as if measured at so many metres.
  usual_range: 3
  # In prose, "under" a distance of more than so many mm is a rule's range and not a separation.
  contact: 5

# The figures that the relations speak of, and the unit in which they do.
quantities:
  frequency: {unit: MHz}
  distance: {unit: mm}
  power: {unit: dBm}
  eirp: {unit: dBm}
  erp: {unit: dBm}
  field_strength: {unit: dBµV/m}
  measured_at: {unit: m}
  tune_up: {unit: dB}
  duty_cycle: {unit: "%"}
  gain: {unit: dBi}
  cable_loss: {unit: dB, default: 0}
  limit: {unit: mW/cm²}

# The working that filings print, in the order in which they do it. It chooses among the meanings of a figure,
# and an audit holds printed powers to it. No verdict comes from here.
relations:
  - {gives: eirp, formula: field_strength + 20 * log10(measured_at) - 104.77, says: as a power}
  - {gives: eirp, formula: erp + 2.15, says: as an EIRP}
  - {gives: power, formula: power + tune_up, says: with the tune-up}
  - {gives: eirp, formula: eirp + tune_up, says: with the tune-up}
  - {gives: power, formula: power + to_db(duty_cycle / 100), says: with the duty cycle}
  - {gives: eirp, formula: eirp + to_db(duty_cycle / 100), says: with the duty cycle}
  - {gives: power, formula: eirp - gain + cable_loss, says: without the gain}
  - {gives: eirp, formula: power + gain - cable_loss, says: with the gain}
  - {gives: erp, formula: eirp - 2.15, says: as an ERP}
  - {gives: result, unit: mW, formula: from_db(power), says: as the power judged}
  - {gives: result, unit: mW, formula: from_db(eirp), says: as the EIRP judged}
  - {gives: result, unit: mW, formula: from_db(erp), says: as the ERP judged}
  - {gives: result, formula: "from_db(power) / max(distance, 5) * sqrt(frequency / 1000)", says: as an exclusion value}
  - {gives: result, formula: "round(from_db(power)) / max(distance, 5) * sqrt(frequency / 1000)", says: as an exclusion value}
  - {gives: result, formula: "from_db(eirp) / max(distance, 5) * sqrt(frequency / 1000)", says: as an exclusion value}
  - {gives: result, unit: mW/cm², formula: from_db(eirp) / (4 * pi * (distance / 10) ** 2), says: as a power density}
  - {gives: result, unit: mW/cm², formula: 2.56 * ground_reflection * from_db(eirp) / (4 * pi * (distance / 10) ** 2), says: with ground reflection}
  - {gives: result, unit: V/m, formula: sqrt(30 * from_db(eirp) / 1000) / (distance / 1000), says: as a field strength}
  - {gives: least_distance, unit: cm, formula: sqrt(from_db(eirp) / (4 * pi * limit)), says: as the least distance}

# The rule sets' names for the figures that an audit recomputes.
audit:
  conducted: conducted_mw
  rounded: test_power_mw
