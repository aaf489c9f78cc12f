"""Choosing, from their bare text, the pages of a long report that are worth laying out."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby, pairwise

from rfexempt.documents.model import Topic

SHORT_PAGES = 20  # a file of no more pages is read whole
MOST_CHOSEN = 12
_DESCRIPTION_PAGES = 2
_LONGEST_PHRASE = 3  # in words. A longer one, such as a title, counts by its pairs of words
# As shares of the best page's score: what any page needs, and what a page needs if the one beside it was chosen.
_ON_TOPIC = 0.6
_BESIDE_TOPIC = 0.3


def chosen_pages(texts: Sequence[str], topic: Topic) -> set[int]:
    """The indices of the pages that speak most of the topic's results, of those that describe the product, and 0."""
    pages = [_words(text) for text in texts]
    scores = _scores(pages, topic.results)
    ranked, best = _ranked(scores), max(scores)
    chosen = [index for index in ranked if scores[index] >= _ON_TOPIC * best][: MOST_CHOSEN // 2]
    for index in chosen:  # it grows meanwhile
        for beside in (index + 1, index - 1):
            is_new = 0 <= beside < len(pages) and beside not in chosen and len(chosen) < MOST_CHOSEN
            if is_new and scores[beside] >= _BESIDE_TOPIC * best:
                chosen.append(beside)
    described = [index for index in _ranked(_scores(pages, topic.inputs)) if index not in chosen]
    return {0, *chosen, *described[:_DESCRIPTION_PAGES]}


def _words(text: str) -> str:
    """Lower case, with a space on each side of each word: " 1 mw cm2 "."""
    words = re.sub(r"[\W_]+", " ", unicodedata.normalize("NFKC", text).casefold())
    return f" {words.strip()} "


def _patterns(phrases: Iterable[str]) -> set[str]:
    """A regular expression for each phrase, to search a page's words with."""
    patterns = set()
    for phrase in phrases:
        words = re.findall(r"[^\W_]+\*?|#", unicodedata.normalize("NFKC", phrase).casefold())
        parts = [word.replace("*", r"\w*").replace("#", r"\d+") for word in words]
        runs = map(" ".join, pairwise(parts) if len(parts) > _LONGEST_PHRASE else [parts])
        # Chinese and Japanese put no space between words. One or two letters alone say nothing.
        patterns |= {f" {run} " if run < "\u2e80" else run for run in runs if len(run) > 2 or run >= "\u2e80"}
    return patterns


def _scores(pages: Sequence[str], phrases: Iterable[str]) -> list[float]:
    """Each phrase that a page has counts once, and for less the more pages have it."""
    totals = [0.0] * len(pages)
    for pattern in sorted(_patterns(phrases)):
        search = re.compile(pattern).search
        having = [index for index, page in enumerate(pages) if search(page)]
        for index in having:
            totals[index] += math.log((len(pages) + 1) / len(having))
    return totals


def _ranked(scores: Sequence[float]) -> list[int]:
    """The pages that score at all, the best first."""
    return sorted((index for index, score in enumerate(scores) if score), key=lambda index: -scores[index])


def page_list(indices: Collection[int]) -> str:
    """As people write it, counting from 1: "pages 2-5, 9"."""
    runs = [[index + 1 for _, index in run] for _, run in groupby(enumerate(sorted(indices)), lambda x: x[1] - x[0])]
    spans = (f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"page{'s' * (len(indices) > 1)} {', '.join(spans)}"
