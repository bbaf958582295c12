"""Performers, which ID3 stores as pairs of role and name: in TMCL, or in v2.3 among the other people of IPLS."""

import re

from earmark.tags.keymap import Stored

PERFORMERS = "tmcl"
_PEOPLE = ("ipls", "tipl")
KEYS = frozenset({PERFORMERS, *_PEOPLE})

_NO_ROLE = "performer"
_OTHER_ROLES = frozenset({"arranger", "engineer", "producer", "dj-mix", "mix"})
# A role may have brackets of its own, as in "Ida (drums (drum set))".
_WITH_ROLE = re.compile(r"(.*\S) \((\s*[^()\s](?:[^()]|\([^()]*\))*)\)", re.DOTALL)


def with_performers(stored: Stored) -> Stored:
    """Each as "Name (role)", which is how Picard writes them to the other formats."""
    pairs = _pairs(stored, PERFORMERS) + [pair for key in _PEOPLE for pair in _pairs(stored, key) if _performs(pair)]
    names = [name if role in ("", _NO_ROLE) else f"{name} ({role})" for role, name in pairs if name]
    return stored | {PERFORMERS: names} if names or PERFORMERS in stored else stored


def for_version(updates: Stored, stored: Stored, version: int) -> Stored:
    if PERFORMERS not in updates:
        return updates
    new = [text for value in updates[PERFORMERS] for text in _pair_of(value)]
    people = [pair for key in _PEOPLE for pair in _pairs(stored, key)]
    others = [text for pair in people if not _performs(pair) for text in pair]
    if version == 3 and (new or any(map(_performs, people))):
        return updates | {PERFORMERS: [], "ipls": others + new, "tipl": []}
    return updates | {PERFORMERS: new} | ({"tipl": others, "ipls": []} if any(map(_performs, people)) else {})


def _pairs(stored: Stored, key: str) -> list[tuple[str, str]]:
    texts = stored.get(key, [])
    return list(zip(texts[::2], texts[1::2], strict=False))


def _performs(pair: tuple[str, str]) -> bool:
    return pair[0].lower() not in _OTHER_ROLES


def _pair_of(value: str) -> tuple[str, str]:
    found = _WITH_ROLE.fullmatch(value)
    is_role = found and found[2].lower() not in _OTHER_ROLES | {_NO_ROLE}
    return (found[2], found[1]) if found and is_role else (_NO_ROLE, value)
