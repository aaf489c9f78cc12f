"""Pass 3: which printed figures follow from a reading of the document, and which contradict it."""
