"""The source that reads file and folder names. All that it says is a guess, and fills only gaps."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from earmark.decide.merge.mending import Mending
from earmark.decide.merge.quality import STRAY_SPACES
from earmark.decide.sources.candidates import for_review, sifted
from earmark.decide.sources.case import Case, Opinions
from earmark.decide.sources.folder import Folder, Suggestions
from earmark.decide.text.artist_names import artist_key
from earmark.decide.text.junk import without_junk
from earmark.decide.text.names import Says, album_title, are_one_name, is_cut_from, name_key, same_artist, titles_say
from earmark.decide.text.notes import could_be_note
from earmark.decide.text.paths.by_pattern import tags_by_pattern
from earmark.decide.text.paths.folders import Surroundings, above
from earmark.decide.text.paths.reader import Guess, Reading, read_folder
from earmark.decide.text.placeholders import without_placeholders
from earmark.decide.text.song_names import dashed_parts
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Tags, first, is_various
from earmark.model.values.dates import year_of
from earmark.model.verdict import Candidate, Claim

T = TypeVar("T")
_READ = {"title", "artist", "album", "tracknumber", "date"}
_NAMED, _FILLED_IN = because(Why.NAMED_FROM_NAME), because(Why.FROM_ITS_FOLDER)
_IN_DOUBT = because(Why.NAME_READS_TWO_WAYS)
_OF_AN_ALBUM = ("album", "date", "tracknumber", "discnumber")
_MOST_ON_AN_ALBUM = 30  # named files, all of which are read; more are a heap, whose folder can tell them nothing
_MOST_WITNESSES = 12  # files of a heap that need no name, read for their neighbours' sake


def suggestions_for(folder: Folder) -> Suggestions:
    """What the names say of the fields that each file lacks."""
    if folder.readings is None:
        folder.readings = {}
        for path, files in folder.by_disc.items():
            folder.readings |= _readings_of(path, files, folder.around._replace(is_artist=folder.is_artist))
    if not folder.readings:
        return {}
    albums = {first(file.real, "album") for file in folder.files if "album" in file.vouched}
    years = {year_of(first(file.real, "date")) for file in folder.files if "date" in file.vouched}
    with_gaps = ((file, reading) for file, reading in folder.readings.items() if _could_fill(reading, file.real))
    return {file: _suggestions(file, reading, albums, years) for file, reading in with_gaps}


def opinions_on(case: Case) -> Opinions:
    """A guess, for review, for each file that the person asked for one."""
    asked = [file for file in case.files if file.name_pattern is not None]
    if not asked:
        return {}
    guesses = guesses_for(
        {file.path: file.tags for file in asked if not file.name_pattern}, case.knowledge.surroundings
    )
    opinions = {}
    for file in asked:
        tags = tags_by_pattern(file.path, file.name_pattern) if file.name_pattern else guesses[file.path]
        guess = Candidate(tags, Source.NAME, because(Why.GUESSED_FROM_NAME))
        if tags and sifted(case, file, [guess]).remaining:
            opinion = for_review(case, file, [guess], Claim.GUESS)
            if opinion.suggestions:
                as_guesses = tuple(replace(each, is_guess=True) for each in opinion.suggestions)
                opinions[file.path] = replace(opinion, suggestions=as_guesses)
    return opinions


def guesses_for(files: Mapping[Path, Tags], around: Surroundings) -> dict[Path, Tags]:
    """All that the names say of each file's gaps and junk, sure or not. The other names in its folder are read too."""
    by_folder: dict[Path, dict[str, Tags]] = defaultdict(dict)
    for path, tags in files.items():
        with_junk = [name for name, rules in without_junk(tags).rules.items() if rules != (STRAY_SPACES,)]
        clean = {name: values for name, values in without_placeholders(tags).items() if name not in with_junk}
        by_folder[path.parent][path.name] = clean

    artists = {artist_key(first(tags, "artist")) for named in by_folder.values() for tags in named.values()} - {""}
    around = around._replace(is_artist=lambda name: artist_key(name) in artists)
    guesses = {}
    for folder, named in by_folder.items():
        others = [name for name in around.inside(folder).songs if name not in named]
        names = [*named, *(others if len(others) <= _MOST_ON_AN_ALBUM else _spread(others))]
        known = [named.get(name, {}) for name in names]
        readings = read_folder(folder, [_stem_of(name) for name in names], known, around)
        for (name, tags), reading in zip(named.items(), readings, strict=False):
            is_its_own = _is_about(reading, tags)
            guesses[folder / name] = {
                field: [guess.value] for field, guess in reading.items() if field not in tags and is_its_own
            }
    return guesses


def _readings_of(path: Path, files: list[Mending], around: Surroundings) -> dict[Mending, Reading]:
    """The readings of one folder's names; none if they could fill no gap."""
    lacking = set[str]().union(*(_lacking(file.real) for file in files if not file.is_closed))
    if not lacking:
        return {}
    if lacking.isdisjoint(("title", "artist")):
        offered = above(path, around).folder
        if not offered.name or (lacking == {"date"} and not offered.year):
            return {}
        wanted = files
    else:
        unnamed = [file for file in files if not _lacking(file.vouched).isdisjoint(("title", "artist"))]
        is_small = len(files) - len(unnamed) <= _MOST_ON_AN_ALBUM
        others = set(files).difference(unnamed)
        wanted = files if is_small else unnamed + _spread([file for file in files if file in others])
    stems = [_stem_of(file.facts.path.name) for file in wanted]
    return dict(zip(wanted, read_folder(path, stems, [file.vouched for file in wanted], around), strict=True))


def _lacking(tags: Tags) -> set[str]:
    lacking = _READ.difference(tags)
    return lacking | {"artist"} if "artist" in tags and is_various(tags["artist"][0]) else lacking


def _could_fill(reading: Reading, tags: Tags) -> bool:
    return not reading.keys() <= tags.keys() or is_various(first(tags, "artist"))


def _spread(items: list[T]) -> list[T]:
    return items[:: len(items) // _MOST_WITNESSES + 1]


def _stem_of(name: str) -> str:
    return name.rpartition(".")[0] or name


def _suggestions(file: Mending, reading: Reading, albums: set[str], years: set[str]) -> list[Suggestion]:
    """`albums` and `years` are those that the tags of the folder's files name."""
    tags, lacking = file.real, _lacking(file.real)
    if not lacking or not _is_about(reading, tags):
        return []
    guesses = {name: guess for name, guess in reading.items() if name in lacking}
    if "discnumber" in reading and "discnumber" not in tags and "tracknumber" in guesses:
        guesses["discnumber"] = reading["discnumber"]
    if "artist" in guesses and name_key(guesses["artist"].value) in map(name_key, _sides_of(first(tags, "title"))):
        del guesses["artist"]  # the name only repeats the title, which is Tidy's to split
    has_both_artists = "artist" in reading and "artist" not in lacking
    if "title" in guesses and has_both_artists and not same_artist(tags["artist"], [reading["artist"].value]):
        guesses["title"] = guesses["title"]._replace(is_sure=False)
    for name in _unfounded(file, reading, albums, years):
        guesses.pop(name, None)

    # Only a name is worth a person's time. The rest is written if it is sure, and comes along if the name is not.
    is_name_in_doubt = any(name in guesses and not guesses[name].is_sure for name in ("title", "artist"))
    return [_suggestion(name, guess) for name, guess in guesses.items() if guess.is_sure or is_name_in_doubt]


def _unfounded(file: Mending, reading: Reading, albums: set[str], years: set[str]) -> Sequence[str]:
    """The fields that must not be taken from the folder's name, as the tags know better."""
    album = reading.get("album")
    own = first(file.real, "album")
    if own:
        is_its_folder = album is not None and _are_one_album(own, album.value)
        if not is_its_folder:
            return _OF_AN_ALBUM
    elif albums:  # the other tracks' tags name the album, or show that there are several
        is_among_its_tracks = album is not None and all(_are_one_album(each, album.value) for each in albums)
        return ("album", "date") if is_among_its_tracks or "title" not in file.vouched else _OF_AN_ALBUM
    elif "title" in file.vouched and not (album and album.is_sure):  # a place in a playlist is no track number
        return _OF_AN_ALBUM
    return ("date",) if years - {reading["date"].value if "date" in reading else ""} else ()


def _sides_of(title: str) -> list[str]:
    sides = dashed_parts(title)
    return sides if len(sides) > 1 and not could_be_note(sides[1]) else []


def _are_one_album(one: str, other: str) -> bool:
    return are_one_name(album_title(one), album_title(other))


def _is_about(reading: Reading, tags: Tags) -> bool:
    """Whether the name is about the song that the tags name, if both name one."""
    if "title" not in reading or "title" not in tags:
        return True
    title, read = first(tags, "title"), reading["title"].value
    is_inside = name_key(read) in name_key(title) or name_key(title) in name_key(read)
    return is_inside or is_cut_from(read, title) or titles_say(read, title) != Says.ANOTHER_SONG


def _suggestion(name: str, guess: Guess) -> Suggestion:
    reason = (_NAMED if name == "title" else _FILLED_IN) if guess.is_sure else _IN_DOUBT
    return Suggestion(name, [guess.value], Source.NAME, reason, guess.is_sure, is_guess=True)
