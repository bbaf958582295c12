"""What a source of single fields is given: one folder's files as they stand, and the collection's artists."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from earmark.decide.albums.grouping import albums_in
from earmark.decide.merge.mending import Mending
from earmark.decide.text.artist_names import Respelling, artist_key, respellings
from earmark.decide.text.paths.folders import Surroundings
from earmark.decide.text.paths.reader import Reading
from earmark.model.artists import Tally
from earmark.model.suggestions import Suggestion

Suggestions = Mapping[Mending, Sequence[Suggestion]]


class Artists:
    """What all the files say of each artist: those that are being judged, and the rest of the collection."""

    def __init__(self, elsewhere: Callable[[str], Tally]) -> None:
        self._elsewhere = elsewhere
        self._here: dict[str, Tally] = defaultdict(Tally)
        self._fetched: dict[str, Tally] = {}
        self._respellings: dict[str, dict[str, Respelling]] = {}

    def note(self, tallies: Mapping[str, Tally]) -> None:
        for key, tally in tallies.items():
            self._here[key].add(tally)

    def is_known(self, key: str) -> bool:
        return (key in self._here and self._here[key].is_known) or self._of_the_rest(key).is_known

    def tally(self, key: str) -> Tally:
        whole = Tally()
        whole.add(self._of_the_rest(key))
        whole.add(self._here.get(key, Tally()))
        return whole

    def respellings(self, key: str) -> dict[str, Respelling]:
        """Once every folder's credits have been noted."""
        if key not in self._respellings:
            self._respellings[key] = respellings(self.tally(key).credits)
        return self._respellings[key]

    def answer(self, key: str) -> str:
        """All that a verdict can have learned of the artist. While it stays the same, such a verdict holds."""
        return repr((self.is_known(key), sorted(self.respellings(key).items())))

    def _of_the_rest(self, key: str) -> Tally:
        if key not in self._fetched:
            self._fetched[key] = self._elsewhere(key)
        return self._fetched[key]


@dataclass(slots=True, eq=False)
class Folder:
    """The files of one folder and of its discs."""

    path: Path
    by_disc: dict[Path, list[Mending]]
    files: list[Mending]
    fields: Collection[str]  # those that may be proposed
    artists: Artists
    around: Surroundings
    asked: set[str] = field(default_factory=set)  # the keys of the artists that its verdicts rest on
    readings: dict[Mending, Reading] | None = None  # of the names; they are the same at every turn

    def is_artist(self, name: str) -> bool:
        """Whether a well-tagged file anywhere in the collection has that artist."""
        if not name:
            return False
        key = artist_key(name)
        self.asked.add(key)
        return self.artists.is_known(key)

    def albums(self) -> list[list[Mending]]:
        """The files of each album that has a name, as the files now stand."""
        by_path = {file.facts.path: file for file in self.files}
        albums = [album for album in albums_in(file.as_album_file for file in self.files) if not album.is_loose]
        named = [album for album in albums if any("album" in file.tags for file in album.files)]
        return [[by_path[file.path] for file in album.files] for album in named]
