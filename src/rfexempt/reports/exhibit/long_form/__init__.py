"""The exhibit in full, with every definition, step and warning."""
