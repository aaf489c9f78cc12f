"""Users' pins depend on these hashes. To correct a shipped set, follow docs/records.md."""

import pytest

from rfexempt import load_ruleset
from rfexempt.rulesets.catalog import find_homes

# Every content ever published, the present one last. Add to a list, and never take from it.
PUBLISHED = {
    "en62311@2020": ["3b41a4b4fe6e31f3b6447bb54ac8338ee4a03250deef9356b7f1448fa63b6c20"],
    "en62479@2010": ["d149ff18ec05a7e099311a5bd80bbcd90794bc79aa5e5604f6477d7443e5a19b"],
    "kdb447498-d01@v05": [
        "21c57fabd9e942110997f2ac90d9563b4ba7c82dced98fc715fa3beef407b73b",
        "9c4e94d72afe64dfc6d0acc7b6ef5108466ad6412e0737532adb588e96b3bee8",
    ],
    "kdb447498-d01@v06": [
        "a141b62c932244aba30a4f523ce18c158825c5691fe463fb60d516ca8c3f916d",
        "30c2a3a3c0c92fcc98a0a5029576447c637bd1d2f9e010ef41b48b2d71ddd76f",
    ],
    "kdb447498-d04@v01": [
        "38f9cfcb495585eddd39085d9c45851b1654fdd216d8be27f7d5c0972dfcdacf",
        "53788675b8b7dd8fd1f1e14fd99ae945c8c57353463e8524a5cb1776fe382849",
    ],
    "rss102@issue5": ["4c98d002241fe1c2d759f6cf461842f2d7e39b73eecd3b0304f950d3ade8fabc"],
    "rss102@issue6": ["c3e16729b3db8e5b23e3a2a13fcc3515903724d41a6d942f32dc64881e9fac5c"],
}


def test_no_shipped_set_changes_by_accident():
    shipped = {name: home.load().sha256 for name, home in find_homes().items()}
    assert shipped == {name: hashes[-1] for name, hashes in PUBLISHED.items()}


@pytest.mark.parametrize(("name", "sha256"), [(name, each) for name, hashes in PUBLISHED.items() for each in hashes])
def test_every_published_pin_resolves(name, sha256):
    assert load_ruleset(f"{name}#{sha256[:12]}").sha256 == sha256
