"""Giving an album outside the collection the verdicts of an earlier scan, for as long as those hold."""

import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from earmark import system
from earmark.decide.albums.grouping import album_folder
from earmark.model.progress import Progress
from earmark.model.stamp import Stamp
from earmark.model.verdict import Verdict
from earmark.store.collection.verdicts import Judgement, Verdicts
from earmark.workflows.files.discover import is_music_name
from earmark.workflows.identify.examining import ScanOptions
from earmark.workflows.identify.judging import Judge
from earmark.workflows.workspace import Workspace

_Discs = dict[Path, list[Path]]  # an album's files, by folder


class Remembered:
    def __init__(self, workspace: Workspace, judge: Judge, options: ScanOptions) -> None:
        self._workspace, self._edits = workspace, judge.edits
        thorough = options.thorough or workspace.settings.thorough
        self._basis = f"scan {workspace.references.generation} {thorough} {judge.basis}"
        self._awaited: dict[Path, dict[Path, Stamp]] = {}  # the albums that are being judged, by their folders
        self.unjudged: list[Path] = []

    def recall(self, files: list[Path], progress: Progress) -> Iterator[Verdict]:
        """The verdicts that still hold. The other files are left in `unjudged`."""
        with self._workspace.only_saving_time():
            Verdicts(self._workspace.files).catch_up_with(self._workspace.references)
        done = 0
        for folder, discs in _by_album(files).items():
            verdicts = self._on_album(folder, discs)
            yield from verdicts
            if not verdicts:
                self.unjudged += [path for on_disc in discs.values() for path in on_disc]
            done += len(verdicts)
            progress.report(done, len(files))

    def keep(self, folder: Path, judgements: list[Judgement]) -> None:
        """Keeps an album's verdicts, unless one of its files has failed, or has changed meanwhile."""
        stamps = {each.verdict.path: each.verdict.stamp for each in judgements}
        if stamps and stamps == self._awaited.pop(folder, None):
            with self._workspace.only_saving_time():
                Verdicts(self._workspace.files).remember(judgements, self._basis, self._edits)

    def _on_album(self, folder: Path, discs: _Discs) -> list[Verdict]:
        stamps: dict[Path, Stamp] = {}
        for disc, files in discs.items():
            on_disc = _stamps_of_whole(disc, files)
            if not on_disc:
                return []
            stamps |= on_disc
        with self._workspace.only_saving_time():
            if verdicts := Verdicts(self._workspace.files).recall(stamps, self._basis):
                return verdicts
        self._awaited[folder] = stamps
        return []


def _by_album(files: list[Path]) -> dict[Path, _Discs]:
    by_folder: dict[str, list[Path]] = defaultdict(list)
    for path in files:
        by_folder[os.path.dirname(path)].append(path)  # noqa: PTH120 - a third of the time
    albums: dict[Path, _Discs] = defaultdict(dict)
    for inside in by_folder.values():
        disc = inside[0].parent
        albums[album_folder(disc)][disc] = inside
    return albums


def _stamps_of_whole(folder: Path, files: list[Path]) -> dict[Path, Stamp]:
    """The files' stamps. Empty unless those vouch for the whole folder, as a file is judged with its neighbours."""
    try:
        names = set(filter(is_music_name, os.listdir(folder)))  # noqa: PTH208
        if names != {path.name for path in files}:
            return {}
        stamps = {path: system.host.stamp(path) for path in files}
    except OSError:
        return {}
    would_show_an_edit = all(stamp.changed_ns for stamp in stamps.values())
    return stamps if would_show_an_edit else {}
