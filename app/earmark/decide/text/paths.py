"""Reading tags from a file's name and folders."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from earmark.decide.text.patterns import parse_pattern
from earmark.decide.text.placeholders import real_tags
from earmark.model.errors import RefusedError
from earmark.model.fields import FIELDS, NUMBER_FIELDS
from earmark.model.language import readable
from earmark.model.reasons import Why, because
from earmark.model.tags import Tags

_IGNORED = "*"
_NAMES = (
    "{artist} - {album} - {tracknumber} - {title}",
    "{discnumber}-{tracknumber} - {title}",
    "{discnumber}-{tracknumber} {title}",
    "{tracknumber} - {artist} - {title}",
    "{tracknumber}. {artist} - {title}",
    "{artist} - {tracknumber} - {title}",
    "{tracknumber} - {title}",
    "{tracknumber}. {title}",
    "{tracknumber} {title}",
    "{tracknumber}-{title}",
    "{artist} - {title}",
)
_FOLDERS = (
    "{artist}/{date} - {album}",
    "{artist}/({date}) {album}",
    "{artist} - {date} - {album}",
    "{artist} - {album} ({date})",
    "{artist} - {album}",
    "{artist}/{album} ({date})",
    "{artist}/{album}",
)
_DISC_FOLDER = re.compile(r"(?:cd|dis[ck]) ?(\d{1,3})", re.IGNORECASE)
_GENERAL_FOLDER = re.compile(
    r"(my )?(music|documents)|mp3s?|downloads?|desktop|home|users|root|te?mp|mnt|media"
    r"|new folder.*|misc|unsorted|.*[/\\]",
    re.IGNORECASE,
)


def tags_in(path: Path, pattern: str = "") -> Tags:
    """Raises RefusedError for a pattern that cannot be used."""
    *folders, name = (unicodedata.normalize("NFC", part) for part in (*path.parent.parts, path.stem))
    if pattern:
        return _read([*folders, name], [pattern])
    tags = _read([name if " " in name else name.replace("_", " ")], _NAMES)
    if "title" not in tags:
        return {}
    if "tracknumber" not in tags:  # a loose song says nothing of its folder
        return tags
    if folders and (disc := _DISC_FOLDER.fullmatch(folders[-1])):
        folders, tags = folders[:-1], {"discnumber": [str(int(disc[1]))]} | tags
    named = ["" if is_general(part, above) else part for above, part in pairwise(["", *folders])][-2:]
    return (_read(named, _FOLDERS) or _read(named, ["{album}"])) | tags


def is_general(folder: str, above: str) -> bool:
    """A person's home folder is named for them, not for an artist."""
    return bool(_GENERAL_FOLDER.fullmatch(folder)) or above.lower() in ("home", "users")


def _read(parts: Sequence[str], patterns: Sequence[str]) -> Tags:
    for levels in map(_compiled, patterns):
        found = [level.fullmatch(part) for level, part in zip(levels[::-1], parts[::-1], strict=False)]
        if len(found) == len(levels) and all(found):
            values = {name: text for match in found[::-1] if match for name, text in match.groupdict().items()}
            return real_tags({name: [_tidy(name, text)] for name, text in values.items()})
    return {}


def _tidy(name: str, text: str) -> str:
    return str(int(text)) if name in NUMBER_FIELDS else readable(text).strip()


@lru_cache(64)
def _compiled(pattern: str) -> list[re.Pattern[str]]:
    levels = []
    for pieces in parse_pattern(pattern, (*FIELDS, _IGNORED)):
        names = [name for name in pieces[1::2] if name != _IGNORED]
        if len(names) != len(set(names)):
            raise RefusedError(because(Why.FIELD_REPEATED))
        # Each text field ends at the first place where what follows fits. Trying every place could take forever.
        expression = f"(?>{re.escape(pieces[0])}"
        for name, text in zip(pieces[1::2], pieces[2::2], strict=True):
            digits = "[0-9]{1,3}" if name in NUMBER_FIELDS else "[0-9]{4}" if name.endswith("date") else ""
            group = "?:" if name == _IGNORED else f"?P<{name}>"
            expression += f"({group}{digits})" if digits else f")(?>({group}.+?)"
            expression += re.escape(text)
        levels.append(re.compile(expression + r"\Z)", re.DOTALL))
    return levels
