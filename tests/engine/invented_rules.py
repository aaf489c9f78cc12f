"""Small rule sets for tests of the engine, written as a user might write them."""

from helpers import evaluate_text

from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.support.errors import Source

CITED = "clause: '1', source: own, summary: The rule., if_met: fine, if_not: over"
RULES = """
format: 1
title: Invented limits
sources: {own: Own}
outcomes:
  fine: {passes: true, label: Fine, conclusion: Fine}
  over: {passes: false, label: Over, conclusion: Over}
  open: {passes: false, label: Open, conclusion: Open}
uncovered: open
inputs:
  frequency: {as: f, unit: MHz, required: true, above: 0, band: true, summary: The frequency.}
  power: {as: p, unit: mW, required: true, above: 0, summary: The power.}
  distance: {as: d, unit: mm, default: 5 mm, at_least: 0, at_most: 1e6, more_than: true, summary: The distance.}
  spacing: {as: s, per: group, unit: mm, default: 5 mm, at_least: 0, more_than: true, summary: The spacing.}
  lap: {type: flag, summary: Whether it lies on the lap.}
headroom: {power: [power], distance: distance, farthest: 1000000}
routes: [{id: one, title: One}, {id: two, title: Two}]
group_routes: [{id: together, title: Together}]
"""


def invented(*rules, group=("route: together, value: sum(verdict_ratio), at_most: 1",), more=""):
    """Each rule is the inside of a YAML mapping. The rules are named r1, r2 and so on, and those of groups g1, g2."""

    def section(prefix, texts):
        own = (text if "basis" in text else f"{text}, basis: primary" for text in texts)
        return ", ".join(f"{{id: {prefix}{n}, {CITED}, {text}}}" for n, text in enumerate(own, 1))

    text = f"{RULES}rules: [{section('r', rules)}]\ngroup_rules: [{section('g', group)}]\n{more}"
    return build_ruleset("own@v1", [Source("ruleset.yaml", text)])


def device_text(*transmitters, more=""):
    """The transmitters are named T1, T2 and so on, each on an antenna of its own."""
    named = (f"{{name: T{n}, antenna: A{n}, {each}}}" for n, each in enumerate(transmitters, 1))
    return f"transmitters: [{', '.join(named)}]\n{more}"


def evaluated(ruleset, *transmitters, more="", **options):
    return evaluate_text(device_text(*transmitters, more=more), ruleset, **options)
