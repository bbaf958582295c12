"""Which version of a song a recording is: live, a remix, an edit, or just the song."""

import re

from earmark.decide.songs.first_release import first_year
from earmark.decide.text.names import are_one_name, is_copy_mark, is_same_take, parts_of, version_words
from earmark.decide.text.voices import voices_named_in
from earmark.model.albums import Recording, is_unofficial
from earmark.model.tags import first

_WORD = re.compile(r"[^\W_]+")
_FILLERS = frozenset({"version", "at", "in", "on", "from", "the"})
_OF_A_SERIES = re.compile(r"\d|\b(?:part|pt|[ivx]+)\b", re.IGNORECASE)  # "Part II" is another piece, not a subtitle
# Where a song is from and who made it or its video: 'From "Low Tide"', "1958", "prod. Ida", "Directed by Ida".
_BACKGROUND = re.compile(r"((music )?from|prod|produced|directed|dir|starring|aka)\b.*|(19|20)\d\d", re.IGNORECASE)
_NO_SONG_FILE = re.compile(r"\b[457]\.[01]\b|atmos|surround|quadra?phonic|360 reality|dj[‐-]mix|\bvideo\b", re.I)


def is_the_version(title: str, recording: Recording) -> bool:
    """Whether a file with this title is that version of the song. MusicBrainz may name it in a remark instead."""
    listed, remarks = first(recording.tags, "title"), _remarks_on(recording)
    notes, listed_notes = _notes_of(title), _notes_of(listed)
    if are_one_name(title, listed) or are_one_name(notes, listed_notes):
        return not remarks or (bool(version_words(notes)) and version_words(remarks) <= version_words(notes))
    if not notes:
        is_a_subtitle = not (version_words(listed_notes) or _OF_A_SERIES.search(listed_notes))
        return is_a_subtitle and not voices_named_in(listed_notes) and not remarks
    albums = " ".join(first(release.tags, "album") for release in recording.releases)
    description = f"{listed_notes} {remarks}"
    kinds = version_words(notes) - {"version"}
    is_same_kind = bool(kinds) and kinds == version_words(description) - {"version"}
    return is_same_kind and _words_in(notes) <= _words_in(f"{description} {albums}")


def names_a_version(title: str) -> bool:
    return bool(_notes_of(title))


def is_unlikely(recording: Recording) -> bool:
    """Whether it is what a song's file hardly ever is, unless it says so: a bootleg, a video, or without the singer."""
    is_bootleg = bool(recording.releases) and all(is_unofficial(release.tags) for release in recording.releases)
    notes = _notes_of(first(recording.tags, "title"))
    is_for_other_players = recording.is_video or bool(_NO_SONG_FILE.search(f"{notes} {recording.comment}"))
    return is_bootleg or is_for_other_players or bool(voices_named_in(notes) & {"instrumental", "a cappella"})


def is_a_copy_of(recording: Recording, original: Recording) -> bool:
    """Whether it is the same performance, entered a second time for a compilation or a remaster."""
    if _version_of(recording) != _version_of(original):
        return False
    if not set(recording.tags.get("isrc", ())).isdisjoint(original.tags.get("isrc", ())):
        return True
    is_remastered = "master" in f"{first(recording.tags, 'title')} {recording.comment}".lower()
    is_later = (first_year(recording) or "9999") >= first_year(original)
    return is_later and (is_remastered or not has_a_home(recording))


def has_a_home(recording: Recording) -> bool:
    """Whether it is on anything but compilations."""
    return not all(release.is_compilation for release in recording.releases)


def described(recording: Recording) -> str:
    """Its title, with whatever tells it from its namesakes."""
    album = first(recording.releases[0].tags, "album") if recording.releases else ""
    remarks = recording.comment or ", ".join(filter(None, [_remarks_on(recording), album, first_year(recording)]))
    title = first(recording.tags, "title")
    return f"{title} ({remarks})" if remarks else title


def _version_of(recording: Recording) -> tuple[object, ...]:
    notes = _notes_of(first(recording.tags, "title"))
    return _words_in(f"{notes} {_remarks_on(recording)}"), recording.tags.get("musicbrainz_artistid")


def _remarks_on(recording: Recording) -> str:
    """What the catalogue says of its version outside the title. One that is only on live albums is live."""
    if recording.comment and not all(is_same_take(part.strip()) for part in recording.comment.split(",")):
        return recording.comment
    homes = [release for release in recording.releases if not release.is_compilation] or recording.releases
    for kind in ("Live", "Demo", "Remix"):
        if homes and all(kind in release.secondary_types for release in homes):
            return kind.lower()
    return ""


def _notes_of(title: str) -> str:
    """Those that may name a version."""
    notes = parts_of(title).notes
    return " ".join(note for note in notes if not (is_copy_mark(note) or _is_background(note)))


def _is_background(note: str) -> bool:
    return bool(_BACKGROUND.fullmatch(note)) and not version_words(note)


def _words_in(text: str) -> set[str]:
    return set(_WORD.findall(text.casefold())) - _FILLERS
