"""Choosing among the library's releases that hold one recording. It is asked of the album, not of each file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from earmark.decide.albums.fitting import fit
from earmark.decide.merge.proposals import edition_conflicts
from earmark.decide.merge.quality import Appraisal
from earmark.decide.text.names import same_album
from earmark.model.albums import Album, Release, release_key
from earmark.model.tags import Tags, first, is_compilation
from earmark.model.values.dates import parse_date, year_of

_ONE_ALBUM_SHARE = 0.75


@dataclass(frozen=True, slots=True)
class Support:
    """For each release, how many of an album's files are on it, and how many of its tracks the album lacks."""

    files: int = 0
    fits: dict[str, tuple[int, int]] = field(default_factory=dict)

    @classmethod
    def of(cls, album: Album, releases: Iterable[Release]) -> "Support":
        fits = {}
        for release in releases:
            recordings = {track.recording for track in release.tracks}
            if len(files := [file for file in album.files if file.heard & recordings]) > 1:
                found = fit(files, release)
                fits[release.key] = len(found.pairs), found.missing
        return cls(sum(bool(file.heard) for file in album.files), fits)

    def rank(self, tags: Tags) -> tuple[int, int]:
        """Two loose singles that happen to share a compilation do not make their folder that compilation."""
        found, missing = self.fits.get(release_key(tags), (0, 0))
        is_chance = found < 2 or (is_compilation(tags) and found <= self.files / 2 and found <= missing)
        return (0, 0) if is_chance else (-found, missing)

    def is_another_album(self, tags: Tags) -> bool:
        most = max((found for found, _ in self.fits.values()), default=0)
        return most >= max(2, _ONE_ALBUM_SHARE * self.files) and self.rank(tags) == (0, 0)


def preference(theirs: Appraisal, ours: Appraisal, support: Support) -> tuple[object, ...]:
    """Sorts the best first: the album the file names, then its folder's, then the earliest original."""
    tags, is_named = theirs.tags, same_album(ours.tags, theirs.tags)
    return (
        bool(theirs.faults),
        not is_named,
        edition_conflicts(ours.tags, tags) if is_named else 0,
        support.rank(tags),
        "album" not in tags,
        is_compilation(tags),
        -theirs.tier if is_named else 0,
        not is_named and (year_of(first(tags, "date")) or "9999"),
        -theirs.tier,
        theirs.blemishes,
        theirs.stored != ours.stored,
        parse_date(first(tags, "date")) + "~",  # a full date before a bare year
        sorted(tags.items()),
    )
