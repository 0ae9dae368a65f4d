"""File names that are safe on any system and in any header."""

import re
import unicodedata
from collections.abc import Collection
from itertools import count
from pathlib import PurePosixPath

_MAX_STEM_BYTES = 120


def safe_name(name: str) -> str:
    last = unicodedata.normalize("NFC", name).replace("\\", "/").rpartition("/")[2]
    path = PurePosixPath(re.sub(r'[\x00-\x1f\x7f<>:"|?*\ud800-\udfff]', "_", last).strip(" .") or "file")
    return path.stem.encode()[:_MAX_STEM_BYTES].decode(errors="ignore") + path.suffix[:12]


def unused_name(name: str, taken: Collection[str]) -> str:
    """Unused whatever the letter case, since some file systems ignore it."""
    path = PurePosixPath(name)
    folded = {each.casefold() for each in taken}
    tries = (name if number == 1 else f"{path.stem} ({number}){path.suffix}" for number in count(1))
    return next(each for each in tries if each.casefold() not in folded)


def file_stem(title: str, otherwise: str = "project") -> str:
    """A title as part of a file's name, in any script. Marks and joiners stay, since many scripts spell with them."""
    kept = (
        each
        for each in unicodedata.normalize("NFKC", title).lower()
        if unicodedata.category(each)[0] in "LMN" or each in "-_\u200c\u200d" or each.isspace()
    )
    stem = re.sub(r"[-\s]+", "-", "".join(kept)).strip("-_")[:60]
    return stem.encode()[:_MAX_STEM_BYTES].decode(errors="ignore") or otherwise
