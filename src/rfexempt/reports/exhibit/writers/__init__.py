"""The document model in each file format."""
