"""Judging plain records: no audio, database or files."""

from pathlib import Path

from earmark.decide.sources.case import Case, Knowledge
from earmark.decide.sources.registry import verdicts_on
from earmark.model.albums import release_key
from earmark.model.reference import Reference
from earmark.model.stamp import NO_STAMP
from earmark.model.tags import FileTags
from earmark.model.verdict import Examination, FileFacts
from earmark_engine.search.results import Match, Recognition, Stretch

SONG = {"title": "Harbour Lights", "artist": "The Lanterns", "album": "Low Tide"}


def tags(**fields):
    return {name: value if isinstance(value, list) else [value] for name, value in fields.items() if value}


def on_album(fields):
    """The other tracks of its album."""
    return [fields | tags(title=f"Song {number}", tracknumber=str(number)) for number in (11, 12)]


class Known(Knowledge):
    library_is_empty = False

    def __init__(self, references, typed=(), beside=()):
        self.references = [Reference(number, each, 60) for number, each in enumerate(references, 1)]
        self._typed, self._beside = typed, beside

    def reference(self, track):
        return self.references[track - 1]

    def release(self, key):
        return [each for each in self.references if release_key(each.tags) == key]

    def typed(self, path, tags):
        return self._typed

    def beside(self, path):
        return self._beside


def heard_as(file, *tracks, **match):
    matches = [Match(track, 60, 60, 0, 0.02, [Stretch(0, 60, 0, 60)], tied=True, **match) for track in tracks]
    return Examination(NO_STAMP, FileTags(file), Recognition(60, 60, matches), "")


def judged(file, *references, others=(), typed=(), beside=(), **match):
    """The file is heard as each of the references; `others` are only in the library."""
    known = Known([*references, *others], typed, beside)
    return verdict_on(known, heard_as(file, *range(1, len(references) + 1), **match))


def verdict_on(known, examination):
    return verdicts_on(Case([FileFacts.examined(Path("a.mp3"), examination)], known))[0]


def new_values(verdict):
    return {name: "; ".join(change.new) for name, change in verdict.changes.items()}
