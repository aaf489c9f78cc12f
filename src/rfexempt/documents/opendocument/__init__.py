"""OpenDocument spreadsheets and texts."""
