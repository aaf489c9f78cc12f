"""A small rule set of the user's own, which is much quicker to check than a copy of a shipped one."""

import json
from pathlib import Path

from helpers import run

import rfexempt

OWN = "own@v1"
TEXT = """\
format: 1
title: Own rules
sources: {text: The text}
outcomes:
  exempt: {passes: true, label: Exempt, conclusion: No test is required}
  test: {passes: false, label: Test, conclusion: A test is required}
uncovered: test
inputs:
  frequency: {as: f_mhz, unit: MHz, required: true, above: 0, at_most: 6000, summary: Frequency., example: 900 MHz}
  power: {as: power_mw, unit: mW, required: true, above: 0, summary: Power., example: 1 mW}
  distance: {as: d_mm, unit: mm, required: true, at_least: 0, at_most: 1000, summary: Distance., example: 5 mm}
  use: {choices: [body, limb], default: body, summary: Use.}
tables:
  far_mw:
    {clause: T1, source: text, basis: primary, summary: Far., unit: mW, by: f_mhz, shared_edge: lowest,
     beyond: no_value, bands: [
       {from: 0, to: 300, value: 100},
       {from: 300, to: 1500, value: 200},
       {from: 1500, to: 6000, value: 300}]}
  near_mw:
    clause: T2
    source: text
    basis: primary
    summary: Near.
    unit: mW
    rows: {by: f_mhz, read: higher, beyond: nearest}
    columns: {by: d_mm, read: lower, beyond: nearest, keys: [5, 10, 20, 40]}
    cells:
      900:  [16, 32, 64, 128]
      2450: [10, 20, 40, 80]
      5800: [6, 12, 24, 48]
warnings: [{id: on-a-limb, when: use == "limb", summary: On a limb.}]
routes:
  - {id: low-power, title: Low power}
rules:
  - {id: near, route: low-power, clause: "1", source: text, basis: primary, summary: Near., unit: mW,
     when: d_mm <= 50,
     value: power_mw, at_most: near_mw, if_met: exempt, if_not: test,
     examples: [{name: near, given: {frequency: 900 MHz, power: 16 mW, distance: 5 mm},
                 expect: {limit: 16, passed: true}}]}
  - {id: far, route: low-power, clause: "2", source: text, basis: primary, summary: Far., unit: mW,
     when: d_mm > 50,
     value: power_mw, at_most: far_mw, if_met: exempt, if_not: test,
     examples: [{name: far, given: {frequency: 900 MHz, power: 201 mW, distance: 60 mm}, expect: {limit: 200}}]}
"""
TAG = {"frequency": "900 MHz", "power": "1 mW", "distance": "5 mm"}


class OwnRules:
    def __init__(self, folder):
        self.folder, self.path = folder, Path(folder, "own/v1/ruleset.yaml")
        self.path.parent.mkdir(parents=True)
        self.path.write_text(TEXT, "utf-8")

    def edit(self, old, new):
        """Returns the line at which the new text starts."""
        text = self.path.read_text("utf-8")
        self.path.write_text(text.replace(old, new, 1), "utf-8")
        return text[: text.index(old)].count("\n") + 1

    def add_rule(self, fields):
        head = 'id: added, clause: "3", source: text, basis: primary, summary: Added.'
        self.edit("rules:\n", f"rules:\n  - {{{head}, {fields}}}\n")

    def load(self):
        return rfexempt.load_ruleset(OWN, self.folder)

    def report(self, command, name=OWN):
        return json.loads(run("rules", command, name, "--rules-dir", self.folder, "--format", "json").stdout)[
            "rulesets"
        ][0]

    def faults(self):
        return [(each["code"], each["line"]) for each in self.report("check")["faults"]]
