"""Located errors, size limits, atomic files and optional extras."""
