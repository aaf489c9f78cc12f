"""Pass 4: give every cell, sentence and picture one state: used, checked or unread."""
