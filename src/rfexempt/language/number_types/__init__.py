"""Number types that let one formula run on a vector of rows, or on an interval of one input."""
