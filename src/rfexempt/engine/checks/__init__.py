"""What can be checked of a rule set without probing, and so decides whether its verdicts are final."""
