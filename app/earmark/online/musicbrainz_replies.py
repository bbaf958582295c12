"""MusicBrainz's replies, as far as Earmark reads them. A search leaves out what a lookup gives as null."""

from msgspec import Struct, field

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
