"""Reading the files that are to be completed, together with the rest of their albums."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from earmark import system
from earmark.decide.albums.grouping import album_folder
from earmark.decide.albums.hints import albums_of
from earmark.model.changes.edits import Outcome, Result
from earmark.model.completion import Cluster, Song
from earmark.model.errors import FileError
from earmark.model.fields import FIELDS, PERSONAL_FIELDS
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.model.verdict import Verdict
from earmark.wording.reasons import in_words
from earmark.workflows.files.reading import read_stamped
from earmark.workflows.identify.knowledge import StoredKnowledge
from earmark.workflows.identify.left_alone import LeftAlone
from earmark.workflows.workers.pool import in_workers
from earmark.workflows.workspace import Workspace


class Gathering:
    def __init__(self, workspace: Workspace, unsaved: Mapping[Path, Collection[str]]) -> None:
        """`unsaved` are the parts of each file that the person has changed in the window, which stay theirs."""
        self._knowledge, self._left_alone, self._unsaved = StoredKnowledge(workspace), LeftAlone(workspace), unsaved
        self._turned_off = frozenset(FIELDS) - set(workspace.settings.fields) - PERSONAL_FIELDS
        self._folders_by_album = cache(self._grouped_by_album)
        self.passed_over: list[Outcome] = []  # wanted files that cannot be completed

    def clusters(self, paths: Sequence[Path], progress: Progress) -> list[Cluster]:
        """Those that hold any of the files."""
        by_album_folder: dict[Path, list[Path]] = defaultdict(list)
        for path in paths:
            by_album_folder[album_folder(path.parent)].append(path)
        clusters, done = list[Cluster](), 0
        for folder, wanted in by_album_folder.items():
            progress.report(done, len(paths))
            clusters += self._clusters_in(folder, wanted, progress)
            done += len(wanted)
        progress.report(done, len(paths))
        return clusters

    def _clusters_in(self, folder: Path, wanted: list[Path], progress: Progress) -> list[Cluster]:
        paths = dict.fromkeys(self._files_in(folder, {path.parent for path in wanted}), False)
        paths |= dict.fromkeys(wanted, True)
        songs, is_all_at_hand = dict[Path, Song](), True
        for path, is_wanted in progress.checked(paths.items()):
            if system.host.is_only_online(path):
                is_all_at_hand = False
                self._pass_over(path, Why.ONLY_ONLINE, is_wanted=is_wanted)
                continue
            try:
                songs[path] = self._song_at(path, is_wanted=is_wanted)
            except FileError as error:
                is_all_at_hand = False
                self.passed_over += [Outcome.of_error(path, error)] if is_wanted else []
        albums = albums_of(
            (Verdict.waiting(each.path, each.file_tags, each.stamp) for each in songs.values()), progress
        )
        clusters = [
            Cluster(album, {file.path: songs[file.path] for file in album.files}, len(albums) == 1, is_all_at_hand)
            for album in albums
        ]
        return [cluster for cluster in clusters if cluster.wanted]

    def _files_in(self, folder: Path, parents: set[Path]) -> Iterator[Path]:
        """The music of an album's folder and of its discs', which lie in it or beside each other."""
        folders = set(parents)
        for above in {parent if parent == folder else parent.parent for parent in parents}:
            folders.update(self._folders_by_album(above).get(folder, ()))
        for each in sorted(folders):
            yield from (each / name for name in self._knowledge.surroundings.inside(each).songs)

    def _grouped_by_album(self, above: Path) -> dict[Path, list[Path]]:
        """A folder and those in it, under the folder that stands for each one's album."""
        grouped = defaultdict(list)
        for each in (above, *(above / name for name in self._knowledge.surroundings.inside(above).folders)):
            grouped[album_folder(each)].append(each)
        return grouped

    def _song_at(self, path: Path, *, is_wanted: bool) -> Song:
        file_tags, stamp = read_stamped(path)
        if is_wanted and path in self._left_alone:
            self._pass_over(path, Why.LEFT_ALONE, is_wanted=True)
            is_wanted = False
        if not is_wanted:
            return Song(path, stamp, file_tags, is_wanted=False)
        own = {*self._knowledge.typed(path, file_tags.tags), *self._unsaved.get(path, ())}
        is_music = not self._knowledge.is_no_song(path, file_tags.tags)
        closed = self._turned_off | own if own else self._turned_off
        return Song(
            path, stamp, file_tags, is_music=is_music, closed=closed, declined=tuple(self._knowledge.declined(path))
        )

    def _pass_over(self, path: Path, why: Why, *, is_wanted: bool) -> None:
        if is_wanted:
            self.passed_over.append(Outcome(path, Result.SKIPPED, in_words(because(why))))


def with_lengths(workspace: Workspace, clusters: Iterable[Cluster], progress: Progress) -> list[Cluster]:
    """The clusters, with the length of each of their albums' files. That of a damaged one stays 0."""
    from earmark_engine.audio.encoding import length_of  # measuring loudness starts sooner without the decoders

    clusters, lengths = list(clusters), dict[Path, float]()
    calls = [(path, ()) for cluster in clusters for path in cluster.songs]
    for path, length in in_workers(length_of, calls, workspace.settings.worker_count, progress, {}):
        lengths[path] = 0.0 if isinstance(length, FileError) else length
        progress.report(len(lengths), len(calls))
    timed = []
    for cluster in clusters:
        files = tuple(replace(file, duration_s=lengths[file.path]) for file in cluster.album.files)
        timed.append(cluster._replace(album=replace(cluster.album, files=files)))
    return timed
