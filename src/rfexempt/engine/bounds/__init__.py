"""The least or most of an input that still passes."""
