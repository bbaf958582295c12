"""MusicBrainz's replies, as far as Earmark reads them. A search leaves out what a lookup gives as null."""

from typing import Annotated

from msgspec import Meta, Struct, field

from earmark.online.replies import Count, Mbid, Milliseconds


class _Entity(Struct, rename="kebab", omit_defaults=True):
    """MusicBrainz parts the words of its keys with hyphens."""


class _Artist(_Entity):
    id: Mbid | None = None
    name: str | None = None
    sort_name: str | None = None


class Credit(_Entity):
    artist: _Artist = field(default_factory=_Artist)
    name: str = ""
    joinphrase: str | None = None

    def __post_init__(self) -> None:
        self.name = self.name or self.artist.name or ""


class _Group(_Entity):
    id: Mbid
    first_release_date: str | None = None
    primary_type: str | None = None
    secondary_types: list[str] = []


class Work(_Entity, kw_only=True):
    title: str | None = None
    artist_credit: list[Credit] = []
    length: Milliseconds | None = None


class Recording(Work):
    id: Mbid
    disambiguation: str | None = None
    first_release_date: str | None = None
    video: bool | None = None
    isrcs: list[str] = []
    releases: "list[Release]" = []


class Track(Work):
    id: Mbid | None = None
    position: Count | None = None
    recording: Recording | None = None


class Medium(_Entity):
    position: Count | None = None
    title: str | None = None
    format: str | None = None
    track_count: Count = 0
    track_offset: Count | None = None
    pregap: Track | None = None
    tracks: list[Track] = []
    data_tracks: list[Track] = []
    track: list[Track] = []  # in a search for recordings

    @property
    def all_tracks(self) -> list[Track]:
        return [*filter(None, [self.pregap]), *self.tracks, *self.data_tracks]


class _Label(_Entity):
    name: str | None = None


class _LabelInfo(_Entity):
    label: _Label | None = None
    catalog_number: str | None = None


class _Artwork(_Entity):
    front: bool = False


class _Text(_Entity):
    script: str | None = None


class Release(Work):
    id: Mbid
    date: str | None = None
    status: str | None = None
    country: str | None = None
    barcode: str | None = None
    disambiguation: str | None = None
    text_representation: _Text | None = None
    release_group: _Group | None = None
    label_info: list[_LabelInfo] = []
    cover_art_archive: _Artwork | None = None
    media: list[Medium] = []


class Releases(_Entity):
    releases: list[Release]
    release_count: int = 0  # on all pages of a list
    count: int = 0  # on all pages of a search


class Recordings(_Entity):
    recordings: list[Recording]
    count: int = 0  # on all pages


# The replies that are asked for their relations and genres, which leave the rest out.


class _Genre(_Entity):
    name: str
    count: Annotated[int, Meta(ge=0, le=10**9)] = 0


class RelatedWork(_Entity):
    title: str | None = None
    relations: "list[Relation]" = []


class Relation(_Entity):
    type: str
    direction: str | None = None
    attributes: list[str] = []
    target_credit: str | None = None
    ordering_key: Count | None = None
    artist: _Artist | None = None
    work: RelatedWork | None = None


class Voted(_Entity, kw_only=True):
    genres: list[_Genre] = []


class CreditedRecording(Voted):
    id: Mbid
    title: str | None = None
    length: Milliseconds | None = None
    relations: list[Relation] | None = None  # None where the release is too large for them to come with it


class CreditedRecordings(_Entity):
    recordings: list[CreditedRecording]
    recording_count: int = 0  # on all pages


class _CreditedTrack(_Entity):
    id: Mbid | None = None
    title: str | None = None
    length: Milliseconds | None = None
    recording: CreditedRecording | None = None


class _CreditedMedium(_Entity):
    pregap: _CreditedTrack | None = None
    tracks: list[_CreditedTrack] = []
    data_tracks: list[_CreditedTrack] = []


class CreditedRelease(Voted):
    id: Mbid
    artist_credit: list[Credit] = []
    release_group: Voted | None = None
    relations: list[Relation] = []
    media: list[_CreditedMedium] = []

    @property
    def tracks(self) -> list[_CreditedTrack]:
        return [track for each in self.media for track in (each.pregap, *each.tracks, *each.data_tracks) if track]

    @property
    def lacks_relations(self) -> bool:
        """Whether they were left out, as they are from a release of over 500 recordings."""
        return all(track.recording is None or track.recording.relations is None for track in self.tracks)
