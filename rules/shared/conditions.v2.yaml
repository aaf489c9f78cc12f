# yaml-language-server: $schema=../../schemas/rules.schema.json
# Who is exposed, and where. It belongs to no regulator.
# The set declares frequency_mhz and distance_mm itself, since each treats the distance in its own way.
format: 1

inputs:
  exposure:
    summary: The head or body, or an extremity such as the wrist.
    choices: [body, extremity]
    default: body
    suggested_by: {extremity: [wrist, hand, ankle, foot, feet, limb, extremity, finger]}
  population:
    summary: The general population, or people exposed through their work.
    choices: [general, occupational]
    default: general
  implant:
    summary: True for a medical implant.
    type: flag
    default: false

headroom:
  power: [power, eirp, erp, field_strength]
  distance: distance
  farthest: 10000000

warnings:
  - id: gigahertz-as-megahertz
    when: 2.4 MHz <= frequency_mhz <= 2.5 MHz or 5.15 MHz <= frequency_mhz <= 5.925 MHz
    summary: The frequency is a few MHz. If GHz was meant, correct it, because the verdict may change.
