"""Records, replay, comparing revisions, and recomputing a filing."""
