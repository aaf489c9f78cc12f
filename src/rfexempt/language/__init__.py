"""Strict YAML, schemas, quantities and formulas: what rule files and device files are written in."""
