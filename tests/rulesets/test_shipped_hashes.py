"""Users' pins depend on these hashes. To correct a shipped set, follow docs/records.md."""

import pytest

from rfexempt import load_ruleset
from rfexempt.rulesets.catalog import find_homes

# Every content ever published, the present one last. Add to a list, and never take from it.
PUBLISHED = {
    "en62311@2020": ["c364340821b0fab7efd6e7dfbdc24c22beaf20b890c94602a9412f191fed3744"],
    "en62479@2010": ["ca12cd2f094f39f20e6dfc8cc5b5b3d5c1c60d62e7606db742209404cbedf9ba"],
    "kdb447498-d01@v05": [
        "21c57fabd9e942110997f2ac90d9563b4ba7c82dced98fc715fa3beef407b73b",
        "2d67ec188a46b99ffb18079b9d41abf1f5dc633d89e2b192e2c4d88a1de21241",
    ],
    "kdb447498-d01@v06": [
        "a141b62c932244aba30a4f523ce18c158825c5691fe463fb60d516ca8c3f916d",
        "21ded11f72a5805dd4f3e3e4047e0c07b4f34da49a6e5ffc22276d7e649aeba5",
    ],
    "kdb447498-d04@v01": [
        "38f9cfcb495585eddd39085d9c45851b1654fdd216d8be27f7d5c0972dfcdacf",
        "6c0e1de95c05fcdfca8cb546d714307a1a87ddf00a514c3c9fcd90a335a256c8",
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
