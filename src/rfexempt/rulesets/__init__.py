"""The rule model, and finding, validating, resolving and hashing rule sets."""
