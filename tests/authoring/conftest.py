import pytest
from authoring.own_rules import OwnRules


@pytest.fixture
def own(tmp_path):
    return OwnRules(tmp_path / "rules")
