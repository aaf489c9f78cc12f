"""Renderers. They show a result and never recompute a figure."""
