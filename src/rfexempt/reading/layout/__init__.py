"""Pass 1: cut a document into records of labelled cells and lines of prose."""
