"""A Document to a device, with its evidence and open questions. The words are in rules/vocabulary.yaml."""
