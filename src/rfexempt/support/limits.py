"""Bounds on what is read, far above real use. docs/reference/limits.md lists them."""

MEGABYTE = 1024 * 1024

FILE_BYTES = 20 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
ARCHIVE_PARTS = 10_000
RULE_FILE_BYTES = 1 * MEGABYTE
RULE_SET_BYTES = 2 * MEGABYTE
RULE_FILES = 100
RULE_SET_NODES = 100_000  # in all its files, with aliases expanded and long text weighing more
RECORD_VALUES = 2_000_000
YAML_DEPTH = 30
YAML_NODES = 500_000  # with every alias counted as what it stands for
FORMULA_CHARACTERS = 2000
FORMULA_DEPTH = 40
CHAIN_DEPTH = 120  # formula nesting, added up along a chain of named values
QUANTITY_CHARACTERS = 100
GROUP_ANTENNAS = 10_000
GROUP_PAIRS = 100_000
BAND_PROBES = 100_000
FAULTS_SHOWN = 100
FAULTS_SOUGHT = 300
