import os
import tempfile

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")

# These are set on import, since test modules load rule sets as they are collected. The folder is removed on exit.
_cache = tempfile.TemporaryDirectory()
os.environ.update(RFEXEMPT_CACHE_DIR=_cache.name, COLUMNS="120")
os.environ.pop("RFEXEMPT_RULES_PATH", None)
os.environ.pop("RFEXEMPT_LAB", None)
