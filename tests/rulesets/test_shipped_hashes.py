"""Users' pins depend on these hashes. To correct a shipped set, follow docs/records.md."""

import pytest

from rfexempt import load_ruleset
from rfexempt.rulesets.catalog import find_homes

# Every content ever published, the present one last. Add to a list, and never take from it.
PUBLISHED = {
    "kdb447498-d01@v05": ["21c57fabd9e942110997f2ac90d9563b4ba7c82dced98fc715fa3beef407b73b"],
    "kdb447498-d01@v06": ["a141b62c932244aba30a4f523ce18c158825c5691fe463fb60d516ca8c3f916d"],
    "kdb447498-d04@v01": ["38f9cfcb495585eddd39085d9c45851b1654fdd216d8be27f7d5c0972dfcdacf"],
}


def test_no_shipped_set_changes_by_accident():
    shipped = {name: home.load().sha256 for name, home in find_homes().items()}
    assert shipped == {name: hashes[-1] for name, hashes in PUBLISHED.items()}


@pytest.mark.parametrize(("name", "sha256"), [(name, each) for name, hashes in PUBLISHED.items() for each in hashes])
def test_every_published_pin_resolves(name, sha256):
    assert load_ruleset(f"{name}#{sha256[:12]}").sha256 == sha256
