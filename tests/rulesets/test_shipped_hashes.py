"""Users' pins depend on these hashes. To correct a shipped set, follow docs/records.md."""

import pytest

from rfexempt import load_ruleset
from rfexempt.rulesets.catalog import find_homes

# Every content ever published, the present one last. Add to a list, and never take from it.
PUBLISHED = {
    "en62311@2020": ["426ded660580bd50b7b02c3c482e4b89d30cca46e68062c0263094e2e443b8fd"],
    "en62479@2010": ["b1cacae1dc54d96f036e54d269808910ff47c226d5c98e59ca8b443ffdd0706d"],
    "kdb447498-d01@v05": [
        "21c57fabd9e942110997f2ac90d9563b4ba7c82dced98fc715fa3beef407b73b",
        "733f0a57e0e4c4271601d7c4f5baf3e149e7c35341802b7fcd17fe2612b25d33",
    ],
    "kdb447498-d01@v06": [
        "a141b62c932244aba30a4f523ce18c158825c5691fe463fb60d516ca8c3f916d",
        "6fa53148c0e9509cd6ac47dbaa071cd889d6ddf9fa45f424821a1af457120709",
    ],
    "kdb447498-d04@v01": [
        "38f9cfcb495585eddd39085d9c45851b1654fdd216d8be27f7d5c0972dfcdacf",
        "cbf754735d241bab764d42aacd0fe52e36dfe78ef4693ec811e3b54b0bd773f7",
    ],
    "rss102@issue5": ["c791d0dc6cc71de4cfcbefaf623b40126063bd173008919f7f33c7b1db988d34"],
    "rss102@issue6": ["785a21e4029668a7b6faa12bb82ea59ed02953e7faa0d78d549af2a6ca43657a"],
}


def test_no_shipped_set_changes_by_accident():
    shipped = {name: home.load().sha256 for name, home in find_homes().items()}
    assert shipped == {name: hashes[-1] for name, hashes in PUBLISHED.items()}


@pytest.mark.parametrize(("name", "sha256"), [(name, each) for name, hashes in PUBLISHED.items() for each in hashes])
def test_every_published_pin_resolves(name, sha256):
    assert load_ruleset(f"{name}#{sha256[:12]}").sha256 == sha256
