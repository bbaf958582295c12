"""Reading tags from a file's name and folders."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from earmark.decide.text.patterns import Level, parse_pattern
from earmark.decide.text.placeholders import real_tags
from earmark.model.errors import RefusedError
from earmark.model.fields import FIELDS, NUMBER_FIELDS
from earmark.model.plain_text import readable
from earmark.model.reasons import Why, because
from earmark.model.tags import Tags

_IGNORED = "*"  # "{*}" in a pattern stands for text that is not wanted

# The first pattern that fits is taken, so those that say more come first.
_USUAL_FILE_NAMES = (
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
_USUAL_FOLDERS = (
    "{artist}/{date} - {album}",
    "{artist}/({date}) {album}",
    "{artist} - {date} - {album}",
    "{artist} - {album} ({date})",
    "{artist} - {album}",
    "{artist}/{album} ({date})",
    "{artist}/{album}",
)
_DISC_FOLDER = re.compile(r"(?:cd|dis[ck]) ?(?P<number>\d{1,3})", re.IGNORECASE)
_GENERAL_FOLDER = re.compile(
    r"(my )?(music|documents)|mp3s?|downloads?|desktop|home|users|root|te?mp|mnt|media|new folder.*|misc|unsorted"
    r"|.*[/\\]",  # the top of a drive, such as "/" or "C:\"
    re.IGNORECASE,
)
_CACHED_PATTERNS = 64  # room for the usual ones, and for those that a person tries


def tags_in(path: Path, pattern: str = "") -> Tags:
    """The tags that a path spells out: by the pattern, or without one, by the usual ways of naming files.

    Raises RefusedError for a pattern that cannot be used.
    """
    folders = [unicodedata.normalize("NFC", part) for part in path.parent.parts]
    name = unicodedata.normalize("NFC", path.stem)
    if pattern:
        return _read([*folders, name], [pattern])
    if " " not in name:
        name = name.replace("_", " ")
    from_name = _read([name], _USUAL_FILE_NAMES)
    if "title" not in from_name:
        return {}
    if "tracknumber" not in from_name:  # a loose song says nothing of its folder
        return from_name
    return _tags_in_folders(folders) | from_name


def is_general(folder: str, above: str) -> bool:
    """Whether a folder's name says nothing of its music, as "Downloads" does. `above` is the name of its parent."""
    is_a_persons_home = above.lower() in ("home", "users")
    return is_a_persons_home or bool(_GENERAL_FOLDER.fullmatch(folder))


def _tags_in_folders(folders: list[str]) -> Tags:
    """What the folders above an album's track say of its artist, album, date and disc."""
    from_disc_folder = {}
    disc = _DISC_FOLDER.fullmatch(folders[-1]) if folders else None
    if disc:
        from_disc_folder["discnumber"] = [str(int(disc["number"]))]
        folders = folders[:-1]
    # A general folder is blanked, so that no field fits it.
    names = ["" if is_general(folder, above) else folder for above, folder in pairwise(["", *folders])]
    from_album_folder = _read(names, _USUAL_FOLDERS) or _read(names, ["{album}"])
    return from_album_folder | from_disc_folder


def _read(parts: Sequence[str], patterns: Sequence[str]) -> Tags:
    """The real tags in the last parts of a path, by the first pattern that fits them; empty if none does."""
    for pattern in patterns:
        texts = _texts_by_field(parts, _compiled(pattern))
        if texts is not None:
            return real_tags({name: [_as_value(name, text)] for name, text in texts.items()})
    return {}


def _texts_by_field(parts: Sequence[str], levels: Sequence[re.Pattern[str]]) -> dict[str, str] | None:
    """What each field stands for in the last parts of a path; None unless every level fits its part."""
    if len(parts) < len(levels):
        return None
    texts = {}
    for level, part in zip(levels, parts[-len(levels) :], strict=True):
        found = level.fullmatch(part)
        if not found:
            return None
        texts.update(found.groupdict())
    return texts


def _as_value(name: str, text: str) -> str:
    if name in NUMBER_FIELDS:
        return str(int(text))
    return readable(text).strip()


@lru_cache(_CACHED_PATTERNS)
def _compiled(pattern: str) -> list[re.Pattern[str]]:
    """A regular expression for each of the pattern's folders, and for its file."""
    return [_compiled_level(level) for level in parse_pattern(pattern, (*FIELDS, _IGNORED))]


def _compiled_level(level: Level) -> re.Pattern[str]:
    """The regular expression for one name, with a named group for each field.

    Each text field ends at the first place where what follows fits, since trying every place could take forever.
    So each begins a run that reaches to the next text field, and each run is an atomic group, "(?>...)".
    """
    wanted_fields = [field for field in level.fields if field != _IGNORED]
    if len(wanted_fields) != len(set(wanted_fields)):
        raise RefusedError(because(Why.FIELD_REPEATED))
    runs = [re.escape(level.opening)]
    for field, text_after in level.slots:
        group = "?:" if field == _IGNORED else f"?P<{field}>"
        if field in NUMBER_FIELDS:
            runs[-1] += f"({group}[0-9]{{1,3}})"
        elif field.endswith("date"):
            runs[-1] += f"({group}[0-9]{{4}})"
        else:
            runs.append(f"({group}.+?)")
        runs[-1] += re.escape(text_after)
    runs[-1] += r"\Z"
    return re.compile("".join(f"(?>{run})" for run in runs), re.DOTALL)
