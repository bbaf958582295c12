"""What a source of single fields is given: one folder's files as they stand, and the collection's artists."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from earmark.decide.albums.grouping import albums_in
from earmark.decide.merge.mending import Mending
from earmark.decide.merge.whole_albums import album_key_of
from earmark.decide.text.artist_names import Respelling, artist_key, respellings
from earmark.decide.text.paths.folders import Surroundings
from earmark.decide.text.paths.reader import Reading
from earmark.model.artists import Credit, Tally
from earmark.model.suggestions import Suggestion
from earmark.model.tags import Tags

_MOST_NAMES = 8  # of albums in one folder, that may be slips for one another
Suggestions = Mapping[Mending, Sequence[Suggestion]]


class Artists:
    """What all the files say of each artist: those that are being judged, and the rest of the collection."""

    def __init__(self, elsewhere: Callable[[str], Tally]) -> None:
        self._elsewhere = elsewhere
        self._known: set[str] = set()
        self._credits: dict[str, list[Counter[Credit]]] = defaultdict(list)  # of each folder
        self._fetched: dict[str, Tally] = {}
        self._respellings: dict[str, dict[str, Respelling]] = {}

    def note_known(self, keys: Iterable[str]) -> None:
        self._known.update(keys)

    def note_credits(self, credits: Mapping[str, Counter[Credit]]) -> None:
        for key, counts in credits.items():
            self._credits[key].append(counts)

    def is_known(self, key: str) -> bool:
        return key in self._known or self._of_the_rest(key).is_known

    def credits(self, key: str) -> Counter[Credit]:
        whole = Counter[Credit]()
        for counts in self._parts_of(key):
            whole.update(counts)
        return whole

    def respellings(self, key: str) -> dict[str, Respelling]:
        """Once every folder's credits have been noted."""
        if key not in self._respellings:
            has_several = len({credit.spelling for counts in self._parts_of(key) for credit in counts}) > 1
            self._respellings[key] = respellings(self.credits(key)) if has_several else {}
        return self._respellings[key]

    def answer(self, key: str) -> str:
        """All that a verdict can have learned of the artist. While it stays the same, such a verdict holds."""
        return repr((self.is_known(key), sorted(self.respellings(key).items())))

    def _parts_of(self, key: str) -> list[Counter[Credit]]:
        return [self._of_the_rest(key).credits, *self._credits.get(key, ())]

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
    credits: dict[str, Counter[Credit]] = field(default_factory=dict)  # by key, once the first turns are over
    tidied: dict[Mending, Tags] = field(default_factory=dict)  # the tags in which Tidy last found nothing
    readings: dict[Mending, Reading] | None = None  # of the names, kept from turn to turn

    def is_artist(self, name: str) -> bool:
        """Whether a well-tagged file anywhere in the collection has that artist."""
        if not name:
            return False
        key = artist_key(name)
        self.asked.add(key)
        return self.artists.is_known(key)

    def start_again(self) -> None:
        """Goes back to what the leads alone have said."""
        self.readings = None
        for file in self.files:
            file.start()

    def look_again(self) -> bool:
        """Gives whether the changes so far show any placeholder to be meant, or any name to be none."""
        if not any(file.sure for file in self.files):
            return False
        changed = [file for file in self.files if file.look_again()]
        if changed:
            self.readings = None
        return bool(changed)

    def albums(self) -> list[list[Mending]]:
        """The files of each album that has a name, as the files now stand."""
        files = self.files
        counts = Counter(map(album_key_of, files))
        if len(counts) > _MOST_NAMES:  # a heap, in which only those that share a name can be an album
            files = [file for file in files if album_key_of(file) and counts[album_key_of(file)] > 1]
        by_path = {file.facts.path: file for file in files}
        albums = [album for album in albums_in(file.as_album_file for file in files) if not album.is_loose]
        named = [album for album in albums if any("album" in file.tags for file in album.files)]
        return [[by_path[file.path] for file in album.files] for album in named]
