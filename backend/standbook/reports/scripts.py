"""The scripts in a report that this machine has no font for, which a PDF would print as boxes."""

import shutil
import subprocess
import unicodedata
from functools import lru_cache

from standbook.documents.report import Contents

# Standbook's own font has Latin, Greek and Cyrillic, which end here.
_LAST_PACKAGED = 0x52F
_CJK = {"CJK": "Chinese or Japanese", "HIRAGANA": "Japanese", "KATAKANA": "Japanese", "HANGUL": "Korean"}
_KNOWN_AS = {"DEVANAGARI": "Devanagari (Hindi)", "ETHIOPIC": "Ethiopic (Amharic)"}


@lru_cache(maxsize=256)
def has_font(letter: str) -> bool:
    """True where it cannot be told."""
    if not (program := shutil.which("fc-list")):
        return True
    command = [program, f":charset={ord(letter):x}", "family"]
    return bool(subprocess.run(command, capture_output=True, timeout=60, check=False).stdout.strip())  # noqa: S603


def missing_fonts(text: str) -> str:
    """One message that names each script and its package, or nothing."""
    letters = (each for each in sorted(set(text)) if ord(each) > _LAST_PACKAGED and unicodedata.category(each) == "Lo")
    samples = {unicodedata.name(each, "Unnamed").split()[0].partition("-")[0]: each for each in letters}
    if not (missing := [script for script, letter in samples.items() if not has_font(letter)]):
        return ""
    names = dict.fromkeys((_CJK | _KNOWN_AS).get(each, each.capitalize()) for each in missing)
    packages = sorted({"fonts-noto-cjk" if each in _CJK else "fonts-noto-core" for each in missing})
    return (
        f"The PDF prints boxes for text in {', '.join(names)}, since this machine has no font for it. Install "
        f"{' and '.join(packages)} (their names on Debian and Ubuntu), start Standbook again, and make the PDF anew."
    )


def missing_fonts_in(contents: Contents) -> str:
    # Figures print as their labels, so this has every text that the report can show.
    return missing_fonts(repr(contents))
