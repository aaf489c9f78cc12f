"""Applying amendments to the rule set that they amend."""
