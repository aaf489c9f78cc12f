"""Commands that a message suggests, written so that they work when pasted."""

import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_FOLDERS: ContextVar[Sequence[str]] = ContextVar("rules folders", default=())


@contextmanager
def suggesting_folders(folders: Sequence[str]) -> Iterator[None]:
    """Meanwhile, each suggested command repeats these --rules-dir, without which it would not find the user's rules."""
    token = _FOLDERS.set(folders)
    try:
        yield
    finally:
        _FOLDERS.reset(token)


def suggested(*words: str, folder: str = "") -> str:
    """`folder` stands in if the command needs one and the user gave none."""
    flags = (word for each in _FOLDERS.get() or filter(None, [folder]) for word in ("--rules-dir", each))
    return " ".join(map(quoted, ("rfexempt", *words, *flags)))


def quoted(word: str) -> str:
    """Double quotes work in every shell, unless the word holds something that some shell expands in them."""
    if re.fullmatch(r"[\w@./:=+-][\w@./:=+#-]*", word) and not word.endswith("..."):
        return word
    return shlex.quote(word) if re.search(r'["$`!]|\\(\\|$)', word) else f'"{word}"'
