"""Which release and recording a file is, by its ids or by a sure finding, and whether its ids can be believed."""

from collections.abc import Iterable
from pathlib import Path

from earmark.decide.text.names import Says, titles_say
from earmark.model.albums import AlbumFile, Finding
from earmark.model.completion import Identity
from earmark.model.credits import Performance
from earmark.model.tags import Tags, first

_MOST_OFF_S = 10  # with more between their lengths, only its title can vouch for a file's ids


def identity_in(tags: Tags, *, is_from_tags: bool = True) -> Identity:
    def mbid(name: str) -> str:
        text = first(tags, f"musicbrainz_{name}").strip().lower()
        return text if text.strip("0-") else ""  # some taggers write zeros where they know none

    return Identity(mbid("albumid"), mbid("releasegroupid"), mbid("trackid"), mbid("releasetrackid"), is_from_tags)


def identities_by(finding: Finding) -> dict[Path, Identity]:
    """Of the files whose track is beyond doubt. Among editions that fit equally, one with a cover is taken."""
    if not finding.is_sure:
        return {}
    best = next((each for each in finding.equals if each.release.has_cover), finding.equals[0])
    return {
        finding.album.files[file].path: identity_in(best.release.tracks[track].tags, is_from_tags=False)
        for file, track in best.fit.pairs.items()
        if file in best.firm
    }


def performance_for(identity: Identity, performances: Iterable[Performance]) -> Performance | None:
    """A track keeps its id when its recording is merged into another, so either will find it."""
    for each in performances:
        if each.recording == identity.recording or (identity.track and each.track == identity.track):
            return each
    return None


def is_another_song(file: AlbumFile, performance: Performance) -> bool:
    """Whether both title and length speak against it, as they do where ids were pasted from another file."""
    title = first(file.tags, "title")
    has_another_title = bool(performance.titles) and all(
        titles_say(title, each) == Says.ANOTHER_SONG for each in performance.titles
    )
    are_lengths_known = bool(file.duration_s and performance.duration_s)
    return has_another_title and are_lengths_known and abs(file.duration_s - performance.duration_s) > _MOST_OFF_S
