"""Judging whole portfolios: large tables and folders of device files, into one file of results."""
