"""One name as it is written in other scripts, and with other hyphens and apostrophes."""

import unicodedata

from earmark.decide.text.names import are_one_name, in_order
from earmark.model.tags import LONGEST_NAME

_AS_ON_A_KEYBOARD = str.maketrans("‐‑‒–−’‘ʼ“”", "-----'''\"\"")
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "HALFWIDTH", "IDEOGRAPHIC")  # one name mixes them


def as_typed(text: str) -> str:
    """With a keyboard's hyphens, apostrophes and quotation marks."""
    return text.translate(_AS_ON_A_KEYBOARD)


def differ_in_script(one: str, other: str) -> bool:
    """Whether either has letters of a script that the other has none of."""
    if one.isascii() and other.isascii():
        return False
    scripts, other_scripts = _scripts_of(one), _scripts_of(other)
    return bool(scripts and other_scripts) and scripts != other_scripts


def is_sorted_as(name: str, sort_name: str) -> bool:
    """Whether the name is the sort name, in either order. MusicBrainz writes every sort name in Latin letters."""
    family, _, given = sort_name.partition(", ")
    forms = (in_order(sort_name), f"{given} {family}".strip())
    return bool(name and sort_name) and any(are_one_name(name, form) for form in forms)


def _scripts_of(text: str) -> set[str]:
    letters = (each for each in unicodedata.normalize("NFKC", text[:LONGEST_NAME]) if each.isalpha())
    scripts = {unicodedata.name(letter, "").partition(" ")[0] for letter in letters} - {"MODIFIER"}
    return {_EAST_ASIAN[0] if script in _EAST_ASIAN else script for script in scripts}
