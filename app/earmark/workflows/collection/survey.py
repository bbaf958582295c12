"""One look at the collection's folders: which files differ from what is stored, and which are out of reach."""

import os
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from earmark import system
from earmark.model.progress import Progress
from earmark.model.stamp import NO_STAMP, Stamp
from earmark.store.collection.drives import Site
from earmark.workflows.files.discover import Walk
from earmark.workflows.workspace import Workspace

# Paths are plain strings here: making a Path for each file would take longer than all the rest.
# ruff: noqa: PTH114, PTH118, PTH120


@dataclass(slots=True)
class Survey:
    roots: list[str]
    walk: Walk
    differing: dict[str, Stamp] = field(default_factory=dict)  # files that are new or have changed, in walking order
    missing: list[str] = field(default_factory=list)  # files that were here at the last look
    with_music: set[str] = field(default_factory=set)  # folders that have some, at any depth
    with_known_music: set[str] = field(default_factory=set)  # folders that have some that is unchanged


def survey(workspace: Workspace, progress: Progress) -> Survey:
    """Walks the folders and takes each file's stamp. No file is opened."""
    roots, known = workspace.folders.added(), workspace.members.stamps()
    walk = Walk(progress, passed_over={str(path) for path in workspace.folders.taken_out()})
    found, stamp_of = Survey([str(root) for root in roots], walk), system.host.stamp
    for root in roots:
        for folder, names in walk.folders_under(root):
            prefix, differing_before = os.path.join(folder, ""), len(found.differing)
            for name in names:
                location = prefix + name
                try:
                    stamp = stamp_of(location)
                except OSError:
                    if not os.path.lexists(location):
                        continue
                    stamp = NO_STAMP  # reading it will say what is wrong
                if known.pop(location, None) != stamp:
                    found.differing[location] = stamp
            if names:
                _add_with_parents(found.with_music, folder)
            if len(found.differing) - differing_before < len(names):
                _add_with_parents(found.with_known_music, folder)
    found.missing = list(known)
    return found


class Reach:
    """Tells a folder whose drive is unplugged from one whose files were deleted."""

    def __init__(self, found: Survey, sites: dict[str, Site]) -> None:
        """`sites` are the folders as they were at the last look."""
        self._found, self._sites = found, sites
        self._unreadable = {str(error.path) for error in found.walk.errors}
        self.is_out_of_reach = cache(self._is_out_of_reach)

    def new_sites(self) -> dict[str, Site]:
        """Those that have changed. The folder that an unplugged drive leaves behind keeps the drive's."""
        now = {folder: _site_of(status) for folder, status in self._found.walk.statuses.items()}
        changed = {folder: site for folder, site in now.items() if self._sites.get(folder) != site}
        return {folder: site for folder, site in changed.items() if not self._is_stand_in(folder)}

    def vanished_folders(self) -> list[str]:
        unlisted = self._sites.keys() - self._found.walk.statuses.keys()
        return [folder for folder in unlisted if not self.is_out_of_reach(folder)]

    def renamed_folders(self) -> dict[Path, Path]:
        """From the old path to the new. A deleted folder's number can go to another, so a file must vouch too."""
        if not self._found.missing:
            return {}
        listed = self._found.walk.statuses
        new = {_site_of(status): folder for folder, status in listed.items() if folder not in self._sites}
        renamed = {}
        for location in self._found.missing:
            old = os.path.dirname(location)
            while old not in listed and old in self._sites:
                now = new.get(self._sites[old])
                if now and now + location.removeprefix(old) in self._found.differing:
                    renamed[old] = now
                old = os.path.dirname(old) if old != os.path.dirname(old) else ""
        return {Path(old): Path(now) for old, now in renamed.items()}

    def _is_out_of_reach(self, folder: str) -> bool:
        above = os.path.dirname(folder)
        if folder in self._unreadable:
            return True
        if folder in self._found.walk.statuses:
            if self._is_stand_in(folder):
                return True
        elif self._was_another_drive(folder, above) or (os.path.islink(folder) and not os.path.exists(folder)):  # noqa: PTH110
            return True
        is_top = folder in self._found.roots or above == folder
        return not is_top and self.is_out_of_reach(above)

    def _is_stand_in(self, folder: str) -> bool:
        """Whether it is not the folder that it was: an empty mount point, or another drive in the first one's place."""
        before, now = self._sites.get(folder), _site_of(self._found.walk.statuses[folder])
        if before == now and now.inode:
            return False
        if folder not in self._found.with_music:
            return before is not None or folder in self._found.roots
        is_other_drive = before is not None and before.device != now.device
        return is_other_drive and folder not in self._found.with_known_music

    def _was_another_drive(self, folder: str, above: str) -> bool:
        """Some systems remove the mount point with the drive."""
        if folder not in self._sites or above not in self._sites:
            return False
        return self._sites[folder].device != self._sites[above].device


def _site_of(status: os.stat_result) -> Site:
    return Site(status.st_dev % 2**63, status.st_ino % 2**63)  # SQLite holds no larger number


def _add_with_parents(folders: set[str], folder: str) -> None:
    while folder not in folders:
        folders.add(folder)
        folder = os.path.dirname(folder)
