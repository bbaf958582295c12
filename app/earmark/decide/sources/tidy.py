"""Tidy: junk goes. As a tool that the person runs, it also makes an album agree with itself."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.agreement import agreements_in
from earmark.decide.albums.grouping import albums_in
from earmark.decide.merge.mending import Mending
from earmark.decide.merge.quality import STRAY_SPACES
from earmark.decide.merge.rules import is_open
from earmark.decide.sources.folder import Folder, Suggestions
from earmark.decide.text import junk
from earmark.decide.text.addresses import is_advert
from earmark.decide.text.capitals import is_abbreviation, is_one_case
from earmark.decide.text.junk import Tidied, may_hold_junk, without_junk
from earmark.decide.text.letter_case import title_case
from earmark.decide.text.notes import could_be_note
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.punctuation import PARTED
from earmark.decide.text.song_names import song_name_in
from earmark.decide.text.title_parts import Splitting
from earmark.model.albums import AlbumFile
from earmark.model.fields import NAME_FIELDS
from earmark.model.plain_text import joined
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import FileTags, Tags, first, folded

RULES = (*junk.RULES, "album", "case")
MATTERS_OF_TASTE = frozenset({"case"})  # offered, never assumed

_LONGEST_ADVERT = 500  # characters; a longer comment says more than an address
_SHORTEST_RECASED = 5  # letters; shorter names are often styled
_FEWEST_BY_AN_ARTIST = 3  # songs with one ending; two may be one song in two covers


class _Ending(NamedTuple):
    """In "Salt - Ida" and "Tide - Ida", the ending is their artist or a note, and no title."""

    sides: list[str]
    is_artist: bool  # so many share it


def suggestions_for(folder: Folder) -> Suggestions:
    """For Fix all: what is surely junk goes. A split that is only likely is offered for review."""
    suggestions = {}
    artistless = [(file.facts.path, file.tags) for file in folder.files if "title" in file.real and not file.has_a_name]
    endings = _shared_endings(artistless) if len(artistless) > 1 else {}
    for file in folder.files:
        if folder.tidied.get(file) is file.tags or file.is_closed:
            continue
        found = _without_junk(file, folder, endings.get(file.facts.path)) if may_hold_junk(file.tags) else []
        if found:
            suggestions[file] = found
        else:
            folder.tidied[file] = file.tags
    return suggestions


def placeholders_removed(folder: Folder) -> Suggestions:
    """For the last turn: a placeholder that nothing has filled goes.

    Those for a title and an artist stay to be typed over, and so do the other names of a file that needs one.
    """
    suggestions = {}
    for file in folder.files:
        if file.real is file.tags:
            continue
        names = [name for name in file.tags if name not in file.real and name not in ("title", "artist")]
        suggestions[file] = [
            Suggestion(name, [], Source.TIDY, because(Why.PLACEHOLDER, value=joined(file.tags[name])))
            for name in names
            if name not in file.likely and (file.has_a_name or name not in NAME_FIELDS)
        ]
    return suggestions


def has_a_clean_name(file: Mending) -> bool:
    """Whether its own title and artist are real and have no junk, so that its artist surely is one."""
    if not file.has_a_name or not file.guessed.isdisjoint(("title", "artist")):
        return False
    if not may_hold_junk(file.tags):
        return True
    song = None if "album" in file.vouched else song_name_in(first(file.tags, "title"))
    if song and song.is_clear and not could_be_note(song.title):
        return False  # it may be a video's title, and the artist its uploader
    rules = without_junk(file.tags).rules
    return all(rules.get(name, ()) in ((), (STRAY_SPACES,)) for name in ("title", "artist"))


def as_suggestions(changes: Tidied) -> list[Suggestion]:
    """What the tool would write. Each names its rules, and an artist that comes out of a title is a guess."""
    return [
        Suggestion(name, values, Source.TIDY, because(Why.TIDIED, rules=rules), is_guess="split" in rules)
        for name, values in changes.tags.items()
        for rules in [changes.rules[name]]
    ]


def _without_junk(file: Mending, folder: Folder, ending: _Ending | None) -> list[Suggestion]:
    skip = {"case", "comments"}
    for rule, name in (("split", "artist"), ("split", "title"), ("number", "tracknumber")):
        if not is_open(file, name, folder.fields) and (rule == "split" or name not in file.tags):
            skip.add(rule)  # or what it takes out of the title would be lost
    if "title" in file.guessed:
        skip |= {"split", "number"}  # what has been read once is not read again
    if "artist" in file.guessed:
        skip.add("artist")
    file_tags = FileTags(file.tags, file.garbled)
    is_unclear = ending is not None and not any(map(folder.is_artist, ending.sides))
    sure = _cleaned(file_tags, skip | {"split"} if is_unclear else skip, Splitting(folder.is_artist, is_bold=False))

    suggestions = []
    for name, rules in sure.rules.items():
        # Tags that were too poor to teach the ear are not made good enough by a rule.
        is_guess = name not in file.real or (name in ("title", "artist") and rules != (STRAY_SPACES,))
        reason = because(Why.TIDIED, rules=rules)
        suggestions.append(Suggestion(name, sure.tags.get(name, []), Source.TIDY, reason, is_guess=is_guess))
    if "split" not in skip and "title" not in sure.rules:
        bold = _cleaned(file_tags, skip, _boldly(ending, folder.is_artist))
        if "split" in bold.rules.get("title", ()) and not (ending and not ending.is_artist):
            reason = because(Why.TITLE_MAY_HOLD_ARTIST)
            suggestions += [
                Suggestion(name, bold.tags[name], Source.TIDY, reason, is_sure=False, is_guess=True)
                for name in ("title", "artist")
            ]
    return suggestions


def _boldly(ending: _Ending | None, is_artist: Callable[[str], bool] = lambda _name: False) -> Splitting:
    return Splitting(lambda name: is_artist(name) or (ending is not None and name == ending.sides[1]))


def tidied(files: Iterable[tuple[Path, FileTags]], skip: Collection[str] = MATTERS_OF_TASTE) -> dict[Path, Tidied]:
    """For each file that would change, the fields that would; an empty list removes one.

    Each file is cleaned on its own first. Then the albums that the clean tags name are made to agree.
    """
    files = list(files)
    endings = _shared_endings([(path, file_tags.tags) for path, file_tags in files])
    changes: dict[Path, Tidied] = {}
    album_files = []
    for path, file_tags in files:
        ending = endings.get(path)
        clean = _cleaned(file_tags, {*skip, "split"} if ending and not ending.is_artist else skip, _boldly(ending))
        changed_fields = {name: clean.tags.get(name, []) for name in clean.rules}
        changes[path] = Tidied(changed_fields, clean.rules)
        if "album" not in skip and not file_tags.repairs and not is_placeholder(first(clean.tags, "album")):
            album_files.append(AlbumFile(path, clean.tags))
    for album in albums_in(album_files):
        for agreement in agreements_in(album):
            _set_field(changes[agreement.path], agreement.field, agreement.values, rule="album")
    return {path: each for path, each in changes.items() if each.rules}


def _set_field(file: Tidied, name: str, values: list[str], *, rule: str) -> None:
    """Gives a field new values, and adds the rule to those that changed it."""
    file.tags[name] = values
    file.rules[name] = (*file.rules.get(name, ()), rule)


def _cleaned(file_tags: FileTags, skip: Collection[str], splitting: Splitting) -> Tidied:
    """All of a file's tags after the rules that need no other file.

    No change is reported in garbled text, which is left for its repair: what looks like a space can be half a letter.
    """
    repairs = file_tags.repairs
    readable = file_tags.tags | repairs  # a garbled artist is still an artist
    if "title" in repairs:
        del readable["title"]
    clean = without_junk(readable, {*skip, "split"} if "artist" in repairs else skip, splitting)
    if "case" not in skip:
        _mend_case(clean)
    if "addresses" not in skip and "comments" not in skip:
        _drop_adverts(clean)
    reported_rules = {name: rules for name, rules in clean.rules.items() if name not in repairs}
    return Tidied(clean.tags, reported_rules)


def _mend_case(file: Tidied) -> None:
    """Puts each name that is carelessly in one case into title case. Only a field's first value is looked at."""
    for name in NAME_FIELDS:
        text = first(file.tags, name)
        is_careless = is_one_case(text) and len(text) >= _SHORTEST_RECASED and not is_abbreviation(text)
        if not is_careless:
            continue
        recased = title_case(text)
        if recased != text:
            _set_field(file, name, [recased, *file.tags[name][1:]], rule="case")


def _drop_adverts(file: Tidied) -> None:
    """Removes the comments that are only a download site's address."""
    comments = file.tags.get("comment", [])
    kept = [comment for comment in comments if len(comment) > _LONGEST_ADVERT or not is_advert(comment, file.tags)]
    if kept != comments:
        file.tags["comment"] = kept
        file.rules["comment"] = ("addresses",)


def _shared_endings(files: Sequence[tuple[Path, Tags]]) -> dict[Path, _Ending]:
    """For the files without an artist whose title ends as another song's in the folder does."""
    groups: dict[tuple[Path, str], dict[Path, list[str]]] = defaultdict(dict)
    for path, tags in files:
        sides = PARTED.split(first(tags, "title"), maxsplit=1)
        if len(sides) == 2 and is_placeholder(first(tags, "artist")):
            groups[path.parent, folded(sides[1:])][path] = sides

    endings: dict[Path, _Ending] = {}
    for group in groups.values():
        songs = len({folded(sides[:1]) for sides in group.values()})  # two copies of one song prove nothing
        if songs > 1:
            endings |= {path: _Ending(sides, songs >= _FEWEST_BY_AN_ARTIST) for path, sides in group.items()}
    return endings
