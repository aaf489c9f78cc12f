"""Users' pins depend on these hashes. To correct a shipped set, follow rules/README.md."""

import pytest

from rfexempt import load_ruleset
from rfexempt.rulesets.catalog import find_homes, origin_of, published_hashes

# Every content that has been released. Add to a list, and never take from it.
PUBLISHED = {
    "cfr47-radiated-power@v1": ["5c25143a2880f27ced108797d6be295adf525daf56a84f15c599fb3fa801e4a5"],
    "en62311@2020": [
        "9f8ffa590a17f6feb2fbf53cf2738256b23225fef15c27daf9ea1654e8917d41",
        "39d8b94bb5bea8b0d108165073d95d9ca3759a2c03953dd5e46a49293aaee03c",
    ],
    "en62479@2010": [
        "1fe6030ee4ec6e6be33250f4f25496b97e791bdc04a52a06dc55de17e5e3bdc2",
        "f264a5ed5d85ec1b93d1383189bc23afba58cfee32636d04b03fc66a9e8673e7",
    ],
    "kdb447498-d01@v05": [
        "21c57fabd9e942110997f2ac90d9563b4ba7c82dced98fc715fa3beef407b73b",
        "7c9175e57f6a959f8c8ac14e5029d64628e384e2db685bddc7e26f4d1eff513b",
        "c655e8b8a34d511a952d105092c762592db0866ca719348480d3098fee40da2e",
    ],
    "kdb447498-d01@v06": [
        "a141b62c932244aba30a4f523ce18c158825c5691fe463fb60d516ca8c3f916d",
        "183fc33bf481cb2f59b33f101ff65509e12c4e26b3b6c000d1bd9f4c6d0134eb",
        "5217a3fb728604f99ac454841e4522e7f0cf2800fbabcf3fd36f40a7ee3ccc55",
    ],
    "kdb447498-d04@v01": [
        "38f9cfcb495585eddd39085d9c45851b1654fdd216d8be27f7d5c0972dfcdacf",
        "3700814c627b0c9f0ae368943727cff92e93f26bebbc990173034ba54ccf4832",
        "724fa6ab5f3999439624d1c9dd8535712b2291b998155fa7dc7ed4b48c1a7042",
    ],
    "kdb680106-d01@v04": ["6eef3ffbb39906af40ba72cc8fdb117d40fef82e4f9693a1f0cfd3fa8d276cba"],
    "rps-s1@rev1": ["95de476a2e14eda8e568c44322b6e2bb24cd2788222b8ed450a1467ad16e6451"],
    "rss102@issue5": [
        "6a693d181187b034cc11c1f91e21cf5c4b598df624bf60b468dac9b5205408c7",
        "0fd785c081b1eb7ce9c1f4fc5b90f0b75479211d5e851a294c62db801d51768e",
    ],
    "rss102@issue6": [
        "f88a3c5779054b1b322a024abefcfece22740e9e3aed987139292b51c273a36e",
        "44665dfb2423c5852e6c942b55aeabf22b4ba31f4ac1565abc3e2c0371209a92",
    ],
}


def test_no_shipped_set_changes_by_accident():
    shipped = {name: home.load().sha256 for name, home in find_homes().items()}
    assert shipped == {name: hashes[-1] for name, hashes in published_hashes().items()}


@pytest.mark.parametrize(("name", "sha256"), [(name, each) for name, hashes in PUBLISHED.items() for each in hashes])
def test_every_published_pin_resolves(name, sha256):
    ruleset = load_ruleset(f"{name}#{sha256[:12]}")
    assert ruleset.sha256 == sha256
    assert origin_of(ruleset) in ("shipped", "superseded")
