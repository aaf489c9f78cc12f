"""Bytes to a Document of paragraphs and grids, each with its place. Nothing here knows what they mean."""
