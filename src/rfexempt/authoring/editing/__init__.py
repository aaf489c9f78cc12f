"""Starting a revision and changing its files."""
