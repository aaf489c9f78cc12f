"""Recomputing the figures that a filing prints."""
