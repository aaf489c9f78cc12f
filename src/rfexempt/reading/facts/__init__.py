"""Pass 2: find the labelled figures, and the transmitters that each is about."""
