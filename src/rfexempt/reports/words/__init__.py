"""What exhibits and explanations share: the names, symbols and formulas that a reader sees for provisions."""
