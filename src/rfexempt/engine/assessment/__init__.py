"""Evaluating a whole device, under one rule set or in several markets."""
