"""Finding a regulator's tables where a document reprints them."""
