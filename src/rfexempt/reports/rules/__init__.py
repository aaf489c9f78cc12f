"""Rule sets, and changes to them, for people to read."""
