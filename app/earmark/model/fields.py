"""The one table of fields: what each is called, what it holds, its traits, and where each format stores it."""

from dataclasses import dataclass
from enum import Enum, Flag, auto
from typing import NamedTuple

from earmark.model.language import tr


class Kind(Enum):
    """What a field holds, which says how it is typed, checked and compared."""

    TEXT = auto()
    NAME = auto()  # what a song is known by
    LINES = auto()
    POSITION = auto()  # a track's or a disc's number, or a side such as "B2"
    COUNT = auto()
    NUMBER = auto()
    DATE = auto()
    YEAR = auto()
    FLAG = auto()  # 1 or 0
    CODE = auto()  # an identifier; one of zeros is none


class Trait(Flag):
    # What it describes. When a file proves to be another song, or on another album, those values go.
    SONG = auto()
    ARTIST = auto()
    ALBUM = auto()
    EDITION = auto()  # of an album, and so of the album too
    PERSONAL = auto()  # never learned, shared or proposed
    MEASURED = auto()  # in this very file, so not even a copy of the song may take it over
    SEVERAL = auto()  # semicolons part its values when it is typed
    TIDIED = auto()  # Tidy takes junk out of it
    USUAL = auto()  # the window's form always shows it
    OBSCURE = auto()  # the form shows it only among all fields
    FRAME_TOO = auto()  # scripts also find it among the frames that are no fields, as they did before it was one


class Keys(NamedTuple):
    """Where each format stores a field.

    The first key is the one Picard writes. Keys after a `|` are read too, and updated in files that have them. A total
    that has the same key as its number is stored with it, as in "3/12". An MP4 key that starts with `:` is a free-form
    iTunes item.
    """

    id3: str
    vorbis: str
    ape: str
    mp4: str
    asf: str
    riff: str = ""
    aiff: str = ""
    lyrics3: str = ""


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    label: str
    kind: Kind
    traits: Trait
    keys: Keys


def spelled_by_rule(name: str, title: str, id3: str = "") -> Keys:
    """The keys of a field that formats have no place of their own for: its title, or its name in capitals."""
    return Keys(id3 or f"TXXX:{title}", name.upper(), name.upper(), f":{title}", title.replace(" ", "/", 1))


TEXT, NAME, LINES, POSITION, COUNT, NUMBER, DATE, YEAR, FLAG, CODE = Kind
SONG, ARTIST, ALBUM, EDITION, PERSONAL, MEASURED, SEVERAL, TIDIED, USUAL, OBSCURE, FRAME_TOO = Trait
NONE = Trait(0)


def _of_loudness(name: str, label: str) -> Field:
    return Field(name, label, TEXT, PERSONAL | MEASURED | OBSCURE | FRAME_TOO, spelled_by_rule(name, name.upper()))


# fmt: off
TABLE = (
    Field("title", tr("Title"), NAME, SONG | TIDIED | USUAL,
          Keys("TIT2", "TITLE", "Title", "©nam", "Title", "INAM", "NAME", "ETT")),
    Field("artist", tr("Artist"), NAME, ARTIST | SEVERAL | TIDIED | USUAL,
          Keys("TPE1", "ARTIST", "Artist", "©ART", "Author", "IART", "AUTH", "EAR")),
    Field("album", tr("Album"), NAME, ALBUM | TIDIED | USUAL,
          Keys("TALB", "ALBUM", "Album", "©alb", "WM/AlbumTitle", "IPRD", "", "EAL")),
    Field("albumartist", tr("Album artist"), NAME, ALBUM | SEVERAL | TIDIED | USUAL,
          Keys("TPE2", "ALBUMARTIST|ALBUM ARTIST", "Album Artist|AlbumArtist", "aART", "WM/AlbumArtist")),
    Field("tracknumber", tr("Track"), POSITION, SONG | ALBUM | USUAL,
          Keys("TRCK", "TRACKNUMBER|TRACK", "Track", "trkn", "WM/TrackNumber", "ITRK|IPRT")),
    Field("tracktotal", tr("Tracks"), COUNT, EDITION | OBSCURE,
          Keys("TRCK", "TRACKTOTAL|TOTALTRACKS", "Track", "trkn", "TotalTracks")),
    Field("discnumber", tr("Disc"), POSITION, SONG | ALBUM,
          Keys("TPOS", "DISCNUMBER|DISC", "Disc", "disk", "WM/PartOfSet")),
    Field("disctotal", tr("Discs"), COUNT, EDITION | OBSCURE,
          Keys("TPOS", "DISCTOTAL|TOTALDISCS", "Disc", "disk", "WM/PartOfSet")),
    Field("date", tr("Date"), DATE, EDITION | USUAL, Keys("TDRC", "DATE|YEAR", "Year|Date", "©day", "WM/Year", "ICRD")),
    Field("originaldate", tr("Original date"), DATE, ALBUM,
          Keys("TDOR", "ORIGINALDATE", "Originaldate", ":ORIGINALDATE", "WM/OriginalReleaseTime")),
    Field("genre", tr("Genre"), TEXT, SEVERAL | TIDIED | USUAL,
          Keys("TCON", "GENRE", "Genre", "©gen", "WM/Genre", "IGNR")),
    Field("composer", tr("Composer"), TEXT, SONG | SEVERAL | TIDIED,
          Keys("TCOM", "COMPOSER", "Composer", "©wrt", "WM/Composer", "IMUS")),
    Field("isrc", tr("ISRC"), CODE, SONG | SEVERAL, Keys("TSRC", "ISRC", "ISRC", ":ISRC", "WM/ISRC")),
    Field("label", tr("Label"), TEXT, EDITION | SEVERAL | TIDIED,
          Keys("TPUB", "LABEL|PUBLISHER|ORGANIZATION", "Label|Publisher", ":LABEL", "WM/Publisher")),
    Field("compilation", tr("Compilation"), FLAG, ALBUM,
          Keys("TCMP", "COMPILATION", "Compilation", "cpil", "WM/IsCompilation")),
    Field("artists", tr("Artists"), TEXT, ARTIST | SEVERAL | OBSCURE,
          Keys("TXXX:ARTISTS", "ARTISTS", "Artists", ":ARTISTS", "WM/ARTISTS")),
    Field("titlesort", tr("Title sort name"), TEXT, SONG | OBSCURE,
          Keys("TSOT|XSOT", "TITLESORT", "Titlesort", "sonm", "WM/TitleSortOrder")),
    Field("artistsort", tr("Artist sort name"), TEXT, ARTIST | SEVERAL | OBSCURE,
          Keys("TSOP|XSOP", "ARTISTSORT", "Artistsort", "soar", "WM/ArtistSortOrder")),
    Field("albumsort", tr("Album sort name"), TEXT, ALBUM | OBSCURE,
          Keys("TSOA|XSOA", "ALBUMSORT", "Albumsort", "soal", "WM/AlbumSortOrder")),
    Field("albumartistsort", tr("Album artist sort name"), TEXT, ALBUM | SEVERAL | OBSCURE,
          Keys("TSO2|TXXX:ALBUMARTISTSORT", "ALBUMARTISTSORT", "Albumartistsort", "soaa", "WM/AlbumArtistSortOrder")),
    Field("composersort", tr("Composer sort name"), TEXT, SONG | SEVERAL | OBSCURE,
          Keys("TSOC|TXXX:COMPOSERSORT", "COMPOSERSORT", "Composersort", "soco", "WM/ComposerSortOrder")),
    Field("musicbrainz_trackid", tr("MusicBrainz recording"), CODE, SONG | OBSCURE,
          spelled_by_rule("musicbrainz_trackid", "MusicBrainz Track Id", id3="UFID:http://musicbrainz.org")),
    Field("musicbrainz_releasetrackid", tr("MusicBrainz track"), CODE, SONG | EDITION | OBSCURE,
          spelled_by_rule("musicbrainz_releasetrackid", "MusicBrainz Release Track Id")),
    Field("musicbrainz_albumid", tr("MusicBrainz release"), CODE, EDITION | OBSCURE,
          spelled_by_rule("musicbrainz_albumid", "MusicBrainz Album Id")),
    Field("musicbrainz_releasegroupid", tr("MusicBrainz release group"), CODE, ALBUM | OBSCURE,
          spelled_by_rule("musicbrainz_releasegroupid", "MusicBrainz Release Group Id")),
    Field("musicbrainz_artistid", tr("MusicBrainz artist"), CODE, ARTIST | SEVERAL | OBSCURE,
          spelled_by_rule("musicbrainz_artistid", "MusicBrainz Artist Id")),
    Field("musicbrainz_albumartistid", tr("MusicBrainz album artist"), CODE, ALBUM | SEVERAL | OBSCURE,
          spelled_by_rule("musicbrainz_albumartistid", "MusicBrainz Album Artist Id")),
    Field("acoustid_id", tr("AcoustID"), CODE, SONG | OBSCURE, spelled_by_rule("acoustid_id", "Acoustid Id")),
    Field("originalyear", tr("Original year"), YEAR, ALBUM | OBSCURE,
          Keys("TXXX:originalyear", "ORIGINALYEAR", "Originalyear", ":originalyear", "WM/OriginalReleaseYear")),
    Field("releasetype", tr("Release type"), TEXT, ALBUM | SEVERAL,
          Keys("TXXX:MusicBrainz Album Type", "RELEASETYPE|MUSICBRAINZ_ALBUMTYPE", "MUSICBRAINZ_ALBUMTYPE",
               ":MusicBrainz Album Type", "MusicBrainz/Album Type")),
    Field("releasestatus", tr("Release status"), TEXT, EDITION,
          Keys("TXXX:MusicBrainz Album Status", "RELEASESTATUS|MUSICBRAINZ_ALBUMSTATUS", "MUSICBRAINZ_ALBUMSTATUS",
               ":MusicBrainz Album Status", "MusicBrainz/Album Status")),
    Field("releasecountry", tr("Release country"), TEXT, EDITION,
          spelled_by_rule("releasecountry", "MusicBrainz Album Release Country")),
    Field("catalognumber", tr("Catalogue number"), CODE, EDITION | SEVERAL,
          Keys("TXXX:CATALOGNUMBER", "CATALOGNUMBER", "CatalogNumber", ":CATALOGNUMBER", "WM/CatalogNo")),
    Field("barcode", tr("Barcode"), CODE, EDITION,
          Keys("TXXX:BARCODE", "BARCODE", "Barcode", ":BARCODE", "WM/Barcode")),
    Field("media", tr("Medium"), TEXT, EDITION, Keys("TMED", "MEDIA", "Media", ":MEDIA", "WM/Media")),
    Field("discsubtitle", tr("Disc subtitle"), TEXT, ALBUM,
          Keys("TSST", "DISCSUBTITLE", "DiscSubtitle", ":DISCSUBTITLE", "WM/SetSubTitle")),
    Field("script", tr("Script"), TEXT, EDITION | OBSCURE,
          Keys("TXXX:SCRIPT", "SCRIPT", "Script", ":SCRIPT", "WM/Script")),
    Field("work", tr("Work"), TEXT, SONG, Keys("TXXX:WORK", "WORK", "WORK", "©wrk", "WM/Work")),
    Field("movement", tr("Movement"), TEXT, SONG, Keys("MVNM", "MOVEMENTNAME", "MOVEMENTNAME", "©mvn", "MOVEMENTNAME")),
    Field("movementnumber", tr("Movement number"), COUNT, SONG | FRAME_TOO,
          Keys("MVIN", "MOVEMENT", "MOVEMENT", "©mvi", "MOVEMENT")),
    Field("movementtotal", tr("Movements"), COUNT, SONG | OBSCURE | FRAME_TOO,
          Keys("MVIN", "MOVEMENTTOTAL", "MOVEMENTTOTAL", "©mvc", "MOVEMENTTOTAL")),
    Field("conductor", tr("Conductor"), TEXT, ARTIST | SEVERAL,
          Keys("TPE3", "CONDUCTOR", "Conductor", ":CONDUCTOR", "WM/Conductor")),
    Field("performer", tr("Performer"), TEXT, ARTIST | SEVERAL,
          Keys("TMCL", "PERFORMER", "Performer", ":PERFORMER", "PERFORMER")),
    Field("lyricist", tr("Lyricist"), TEXT, SONG | SEVERAL,
          Keys("TEXT", "LYRICIST", "Lyricist", ":LYRICIST", "WM/Writer")),
    Field("bpm", tr("BPM"), NUMBER, PERSONAL, Keys("TBPM", "BPM", "BPM", "tmpo", "WM/BeatsPerMinute")),
    Field("key", tr("Key"), TEXT, PERSONAL, Keys("TKEY", "KEY|INITIALKEY", "KEY", ":initialkey", "WM/InitialKey")),
    Field("grouping", tr("Grouping"), TEXT, PERSONAL,
          Keys("TIT1|GRP1", "GROUPING", "Grouping", "©grp", "WM/ContentGroupDescription")),
    Field("comment", tr("Comment"), TEXT, PERSONAL, Keys("COMM", "COMMENT", "Comment", "©cmt", "Description", "ICMT")),
    Field("lyrics", tr("Lyrics"), LINES, PERSONAL,
          Keys("USLT", "LYRICS|UNSYNCEDLYRICS", "Lyrics", "©lyr", "WM/Lyrics")),
    _of_loudness("replaygain_track_gain", tr("Track gain")),
    _of_loudness("replaygain_track_peak", tr("Track peak")),
    _of_loudness("replaygain_album_gain", tr("Album gain")),
    _of_loudness("replaygain_album_peak", tr("Album peak")),
    _of_loudness("r128_track_gain", tr("Opus track gain")),
    _of_loudness("r128_album_gain", tr("Opus album gain")),
)
# fmt: on


def fields_of(*kinds: Kind) -> frozenset[str]:
    """The names of the fields of these kinds."""
    return frozenset(field.name for field in TABLE if field.kind in kinds)


def fields_with(traits: Trait) -> frozenset[str]:
    """The names of the fields that have any of these traits."""
    return frozenset(field.name for field in TABLE if field.traits & traits)


FIELD_NAMED = {field.name: field for field in TABLE}
FIELDS = tuple(FIELD_NAMED)
FIELD_LABELS = {field.name: field.label for field in TABLE}
NAME_FIELDS = tuple(field.name for field in TABLE if field.kind == NAME)
NUMBER_FIELDS = fields_of(POSITION, COUNT)
NUMBER_PAIRS = (("tracknumber", "tracktotal"), ("discnumber", "disctotal"), ("movementnumber", "movementtotal"))
DATE_FIELDS = fields_of(DATE)
PERSONAL_FIELDS = fields_with(PERSONAL)
MEASURED_FIELDS = fields_with(MEASURED)
OF_THE_SONG = fields_with(SONG)
OF_THE_ARTIST = fields_with(ARTIST)
OF_THE_EDITION = fields_with(EDITION)
OF_THE_ALBUM = fields_with(ALBUM | EDITION)
