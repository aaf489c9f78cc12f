"""Why a verdict came out as it did, in words."""
