"""Pins, records and their replay."""
