"""Pass 2, continued: turn the facts about one transmitter into its inputs, asking where they leave a choice."""
