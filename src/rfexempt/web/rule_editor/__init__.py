"""Routes that show rule sets and edit the user's own."""
