"""Turning a rule set's validated content into the model, and checking that its formulas link."""
