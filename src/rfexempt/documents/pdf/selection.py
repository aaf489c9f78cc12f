"""Choosing, from their bare text, the pages of a long report that are worth laying out."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby, pairwise
from statistics import median

from rfexempt.documents.model import Topic

SHORT_PAGES = 20  # a file of no more pages is read whole
MOST_CHOSEN = 12  # with the pages that their tables run on to
_MOST_ON_TOPIC = 4
_FRONT_PAGES = 15  # among which the product is described
_LONGEST_PHRASE = 3  # in words. A longer one, such as a title, counts by its pairs of words
_NAME_WEIGHT = 3
_NO_LETTERS = str.maketrans("", "", " 0123456789")
_FEW_LETTERS = 200
_MORE_INPUTS = 1.5  # times those of the usual page
_ON_TOPIC = 0.5  # the share of the best page's score that a page needs
_BESIDE_TOPIC = 0.2  # and that it needs beside one that has so much


def chosen_pages(texts: Sequence[str], topic: Topic) -> set[int]:
    """The indices of the title page, of the product's description, and of the pages that are most on the topic.

    A calculation's table may stand on a page of its own that does not name the topic. So a page next to those is
    chosen too if it speaks a little of the topic, or more of the inputs than most pages do.
    """
    pages = [_words(text) for text in texts]
    names, results, inputs = (_scores(pages, phrases) for phrases in (topic.names, topic.results, topic.inputs))
    # Labels with their values, unlike a test's procedure, name many inputs in few words.
    inputs = [score / math.sqrt(_letters(page) + _FEW_LETTERS) for score, page in zip(inputs, pages, strict=True)]
    usual = median(inputs)
    scores = [_NAME_WEIGHT * name + result for name, result in zip(names, results, strict=True)]
    ranked = sorted(range(len(pages)), key=lambda index: -scores[index])
    best = scores[ranked[0]]
    on_topic = [index for index in ranked[:_MOST_ON_TOPIC] if scores[index] >= _ON_TOPIC * best > 0]
    chosen = {0, max(range(len(pages))[:_FRONT_PAGES], key=inputs.__getitem__), *on_topic}
    for index in on_topic:
        for beside in {index - 1, index + 1}.intersection(range(len(pages))):
            gives_inputs = beside > index and inputs[beside] > _MORE_INPUTS * usual
            if len(chosen) < 2 * _MOST_ON_TOPIC and (scores[beside] >= _BESIDE_TOPIC * best or gives_inputs):
                chosen.add(beside)
    return chosen


def _words(text: str) -> str:
    """Lower case, with a space on each side of each word: " 1 mw cm2 "."""
    words = re.sub(r"[\W_]+", " ", unicodedata.normalize("NFKC", text).casefold())
    return f" {words.strip()} "


def _letters(words: str) -> int:
    return len(words.translate(_NO_LETTERS))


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


def page_list(indices: Collection[int]) -> str:
    """As people write it, counting from 1: "pages 2-5, 9"."""
    runs = [[index + 1 for _, index in run] for _, run in groupby(enumerate(sorted(indices)), lambda x: x[1] - x[0])]
    spans = (f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"page{'s' * (len(indices) > 1)} {', '.join(spans)}"
