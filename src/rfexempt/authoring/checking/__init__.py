"""Finding the mistakes in a rule set."""
