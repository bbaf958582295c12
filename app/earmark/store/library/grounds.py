"""Names for the things in the library that a verdict can rest on, so that an edit outdates only the files concerned."""

from earmark.model.albums import release_key
from earmark.model.suggestions import Source
from earmark.model.tags import Tags, folded
from earmark.model.verdict import Candidate
from earmark.store.database import to_text


def of_track(track: int) -> str:
    return f"{Source.EAR.of_a_candidate}:{track}"


def of_release(key: str) -> str:
    return to_text(f"release:{key}")


def of_reference(track: int, tags: Tags) -> list[str]:
    """The reference, and its release, whose other tracks vouch for it."""
    key = release_key(tags)
    return [of_track(track), of_release(key)] if key else [of_track(track)]


def of_candidate(candidate: Candidate) -> str:
    """What the person's decisions on a candidate are stored under."""
    if candidate.reference:
        return of_track(candidate.reference.id)
    names = folded(candidate.tags.get("title", []) + candidate.tags.get("album", []))
    return to_text(f"{candidate.source.of_a_candidate}:{names}")


def of_typing(tags: Tags) -> str:
    """What the person typed into any file of this song."""
    return to_text(f"typed:{folded(tags.get('title', []) + tags.get('artist', []))}")
