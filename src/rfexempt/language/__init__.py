"""Strict YAML, quantities, formulas and diagnostics: what rule files and device files are written in."""
