# yaml-language-server: $schema=../../schemas/rules.schema.json
# The lengths of a far-field calculation, from the set's frequency_mhz and distance_mm. It belongs to no regulator.
format: 1

values:
  distance_cm:
    label: distance
    symbol: R
    unit: cm
    formula: distance_mm / 10
    examples:
      - name: 200 mm
        given: {distance: 200 mm}
        expect: {value: 20.0}

  near_field_mm:
    label: wavelength over 2π
    symbol: d_near
    unit: mm
    formula: 299792.458 / frequency_mhz / (2 * pi)
    examples:
      - name: a wavelength of 1 m
        given: {frequency: 299.792458 MHz}
        expect: {value: 159.15}
