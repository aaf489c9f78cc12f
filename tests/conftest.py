import os
import tempfile

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")

# Set on import, since test modules load rule sets as they are collected. The folder is removed on exit.
_cache = tempfile.TemporaryDirectory()
os.environ["RFEXEMPT_CACHE_DIR"] = _cache.name


@pytest.fixture(autouse=True)
def _plain_environment(monkeypatch):
    monkeypatch.delenv("RFEXEMPT_RULES_PATH", raising=False)
    monkeypatch.setenv("COLUMNS", "120")
