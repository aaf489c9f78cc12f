"""The exhibit that a lab files."""
