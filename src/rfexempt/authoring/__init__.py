"""Tools for those who write rule sets: copy, check, test and diff."""
