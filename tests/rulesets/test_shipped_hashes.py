"""Users' pins depend on these hashes. To correct a shipped set, follow docs/records.md."""

import pytest

from rfexempt import load_ruleset
from rfexempt.rulesets.catalog import find_homes

# Every content ever published, the present one last. Add to a list, and never take from it.
PUBLISHED = {
    "kdb447498-d01@v05": ["c749dd6c197c5c790aa0668563aa06c6e62fbb9ea016cf5b5d3dcdaaa38db1f9"],
    "kdb447498-d01@v06": ["dff3eae32e48053dc50352138c231ce97bcd04d2c9beb3919b0e251584b3b71b"],
    "kdb447498-d04@v01": ["3fd4365e8653d40acc43fb509d998e1231879be40961b3790b133c821996fd36"],
}


def test_no_shipped_set_changes_by_accident():
    shipped = {name: home.load().sha256 for name, home in find_homes().items()}
    assert shipped == {name: hashes[-1] for name, hashes in PUBLISHED.items()}


@pytest.mark.parametrize(("name", "sha256"), [(name, each) for name, hashes in PUBLISHED.items() for each in hashes])
def test_every_published_pin_resolves(name, sha256):
    assert load_ruleset(f"{name}#{sha256[:12]}").sha256 == sha256
