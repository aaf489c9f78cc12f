"""Users' pins depend on these hashes. To correct a shipped set, follow docs/records.md."""

import pytest

from rfexempt import load_ruleset
from rfexempt.rulesets.catalog import find_homes

# Every content ever published, the present one last. Add to a list, and never take from it.
PUBLISHED = {
    "kdb447498-d01@v05": ["6f7f47bd3c16204e7a18c5e2a65d62b2a2b9b4c51d29067ed32a5352942701e8"],
    "kdb447498-d01@v06": ["6a37404043c52a4e857fcccc06dd16c84c438f85e3c4dfdbdc571bb31328cb4f"],
    "kdb447498-d04@v01": ["84be7ca87df97e024fd414527ec9e8032be653894ac91f890a0b515ec0ad676a"],
}


def test_no_shipped_set_changes_by_accident():
    shipped = {name: home.load().sha256 for name, home in find_homes().items()}
    assert shipped == {name: hashes[-1] for name, hashes in PUBLISHED.items()}


@pytest.mark.parametrize(("name", "sha256"), [(name, each) for name, hashes in PUBLISHED.items() for each in hashes])
def test_every_published_pin_resolves(name, sha256):
    assert load_ruleset(f"{name}#{sha256[:12]}").sha256 == sha256
