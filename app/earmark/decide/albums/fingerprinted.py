"""Choosing releases for a folder's files together."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from earmark.model.albums import Appearance
from earmark.model.tags import Tags, first, folded, is_compilation

K = TypeVar("K")

_CLOSE_S = 3
_TYPE_ORDER = {"Album": 0, "EP": 1, "Single": 2}


class Option(NamedTuple):
    appearance: Appearance
    acoustid: str
    backing: float  # its submissions, as a share of the best-backed recording's
    seconds_off: float

    @property
    def release(self) -> str:
        return first(self.appearance.tags, "musicbrainz_albumid")

    @property
    def is_compilation(self) -> bool:
        return "Compilation" in self.appearance.secondary_types or is_compilation(self.appearance.tags)


def ranked(options: Mapping[K, list[Option]], current: Mapping[K, Tags]) -> dict[K, list[Option]]:
    """Each file's options, best first: the album it names, then its folder's, then the earliest original."""
    votes = Counter(release for each in options.values() for release in {option.release for option in each} - {""})
    found = sum(map(bool, options.values()))

    def support(option: Option) -> int:
        """Songs that merely share a compilation are not that compilation, unless they make up most of it."""
        count = votes[option.release]
        if option.is_compilation and count < max(3, option.appearance.release_tracks / 2):
            return 0
        return count if count > max(1, found / 2) else 0

    def order(option: Option, tags: Tags) -> tuple[object, ...]:
        appearance, count = option.appearance, support(option)
        is_named = "album" in tags and folded(tags["album"]) == folded(appearance.tags.get("album", []))
        date = first(appearance.tags, "date") or "9999"
        return (
            not is_named,
            appearance.is_unofficial,
            -count,
            (False, False) if count else (option.backing < 0.5, option.seconds_off > _CLOSE_S),
            not option.release,
            option.is_compilation,
            bool(appearance.secondary_types),
            _TYPE_ORDER.get(appearance.primary_type, len(_TYPE_ORDER)),
            appearance.release_tracks != count,
            f"{date}-99",  # within a year, a full date comes before a bare one
            option.release,
            -option.backing,
            option.seconds_off,
            first(appearance.tags, "tracknumber").lstrip("0") != first(tags, "tracknumber").lstrip("0"),
        )

    return {key: sorted(each, key=lambda option: order(option, current[key])) for key, each in options.items()}
