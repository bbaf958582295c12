"""Pressing Fix all on plain records: no audio, database or files."""

from pathlib import Path

from decide.records import Known, heard_as, tags
from earmark.decide.editing.edits import sure_edits
from earmark.decide.sources.case import Case
from earmark.decide.sources.registry import put_in_order
from earmark.model.suggestions import OFFLINE_SOURCES
from earmark.model.tags import FileTags, after_changes
from earmark.model.verdict import FileFacts

TOP = Path("/Music")
TITLES = ("Salt and Rope", "Night Ferry", "Low Water", "Tar Paper", "Kelp", "Shingle")


def album(folder="The Lanterns/Low Tide", count=4, odd=None, **usual):
    """By name, the tags of an album's files. `odd` holds, by track number, what sets a file apart."""
    shared = {"artist": "The Lanterns", "album": "Low Tide", "date": "1994"} | usual
    return {
        f"{folder}/{n}": shared | {"title": title, "tracknumber": str(n)} | (odd or {}).get(n, {})
        for n, title in enumerate(TITLES[:count], 1)
    }


class Music(Known):
    """Files by their names below the Music folder. It keeps what a journal would of each press."""

    def __init__(self, files, *, references=(), heard=None, typed=None, sources=OFFLINE_SOURCES, **marked):
        """`heard` says which reference a file is, from 1. `marked` names, by FileFacts flag, files that have it."""
        super().__init__([tags(**each) for each in references])
        self.tags = {name: tags(**each) for name, each in files.items()}
        self.guesses = {name: {} for name in files}
        self.turned_down = {}
        self._heard, self._typed, self._sources, self._marked = heard or {}, typed or {}, sources, marked

    def typed(self, path, tags):
        return self._typed.get(name_of(path), ())

    def guessed(self, path, tags):
        return self.guesses[name_of(path)]

    def declined(self, path):
        return self.turned_down.get(name_of(path), ())

    def beside(self, path):
        return [each for name, each in self.tags.items() if (TOP / name).parent == path.parent]

    def verdicts(self):
        rulings = put_in_order(Case([self._facts_of(name) for name in self.tags], self, sources=self._sources))
        return {name_of(verdict.path): verdict for ruling in rulings for verdict in ruling.verdicts}

    def statuses(self):
        return {name: verdict.status for name, verdict in self.verdicts().items()}

    def press(self):
        """Writes what Fix all would, and gives that by name, with a removed field as ""."""
        written = {}
        for edit in sure_edits(self.verdicts().values()):
            name = name_of(edit.path)
            self.tags[name] = after_changes(edit.seen, edit.changes)
            kept = {field: source for field, source in self.guesses[name].items() if field not in edit.suggestions}
            guessed = {field: each.source for field, each in edit.suggestions.items() if each.is_guess and each.values}
            self.guesses[name] = kept | guessed
            written[name] = {field: "; ".join(values) for field, values in edit.values.items()}
        return written

    def _facts_of(self, name):
        own = self.tags[name]
        flags = {flag: name in names for flag, names in self._marked.items()}
        track, match = self._heard[name] if isinstance(self._heard.get(name), tuple) else (self._heard.get(name), {})
        examination = heard_as(own, track, **match) if track else None
        return FileFacts(TOP / f"{name}.mp3", FileTags(own), examination=examination, **flags)


def name_of(path):
    return path.relative_to(TOP).with_suffix("").as_posix()
