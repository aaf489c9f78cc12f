"""Comparing two rule sets: what changed in their text, and what that does to verdicts."""
