"""How an album's files fit the library's releases. A file's release is asked of its album, not of the file."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from earmark.decide.albums.fitting import fit
from earmark.model.albums import Album, Release, release_key
from earmark.model.tags import Tags, is_compilation

_ONE_ALBUM_SHARE = 0.75  # of the recognised files; with so many on one release, the folder is that album
_FEWEST_FILES = 2  # one file is on every release that holds its song, and so says nothing


class Share(NamedTuple):
    """An album's share in one release."""

    files: int = 0  # that are on it
    missing_tracks: int = 0


@dataclass(frozen=True, slots=True)
class LibraryFit:
    recognised_files: int = 0
    shares: dict[str, Share] = field(default_factory=dict)  # by `release_key`

    @classmethod
    def of(cls, album: Album, releases: Iterable[Release]) -> "LibraryFit":
        shares = {}
        for release in releases:
            recordings = {track.recording for track in release.tracks}
            files = [file for file in album.files if file.heard & recordings]
            if len(files) >= _FEWEST_FILES:
                found = fit(files, release)
                shares[release.key] = Share(len(found.pairs), found.missing)
        return cls(sum(bool(file.heard) for file in album.files), shares)

    def share_in(self, tags: Tags) -> Share:
        """The album's share in the release that these tags name; nothing, if that is mere chance.

        Two loose singles that happen to share a compilation do not make their folder that compilation.
        """
        share = self.shares.get(release_key(tags), Share())
        is_small_part = share.files <= self.recognised_files / 2 and share.files <= share.missing_tracks
        is_chance = share.files < _FEWEST_FILES or (is_compilation(tags) and is_small_part)
        return Share() if is_chance else share

    def is_another_album(self, tags: Tags) -> bool:
        """Whether the files are one release, and not the one that these tags name."""
        most_files = max((share.files for share in self.shares.values()), default=0)
        is_one_release = most_files >= max(_FEWEST_FILES, _ONE_ALBUM_SHARE * self.recognised_files)
        return is_one_release and not self.share_in(tags).files


NO_FIT = LibraryFit()
