"""Why Earmark thinks what it does, as values. `earmark.wording` puts them into words."""

from dataclasses import dataclass, field
from enum import StrEnum, auto

Fact = str | int | float | tuple[str, ...]


class Why(StrEnum):
    """The kinds of reason. Each has its words, which name the facts that it needs, in `wording/sentences.py`."""

    # Before any source has spoken
    NOT_HEARD_YET = auto()
    FOLDER_NOT_HEARD_YET = auto()
    ABSENT = auto()
    ONLY_ONLINE = auto()
    LEFT_ALONE = auto()
    FAILED = auto()

    # Why the ear has no match
    TOO_SHORT = auto()
    TOO_LITTLE_SOUND = auto()
    SILENT = auto()
    LIBRARY_EMPTY = auto()
    NO_MATCH = auto()

    # How a match sounds. The parts of HEARD follow it.
    SAME_THROUGHOUT = auto()
    BRIEFLY_SIMILAR = auto()
    AT_OWN_SPEED = auto()
    PLAYING_AT = auto()
    HEARD = auto()
    SAME_RECORDING = auto()
    EXCERPT = auto()
    OF_ANOTHER_MIX = auto()
    NOISY = auto()
    THINNER = auto()
    OVERLAID = auto()
    FASTER = auto()
    SLOWER = auto()
    FASTER_AT_SAME_PITCH = auto()
    SLOWER_AT_SAME_PITCH = auto()
    OTHER_PITCH = auto()
    WANDERING_TEMPO = auto()
    PART_CUT = auto()
    PART_ADDED = auto()
    DIFFERS_AT = auto()
    DIFFERS_AT_AND_LATER = auto()
    DIFFERS_BEFORE = auto()
    DIFFERS_AFTER = auto()
    EXTRA_START = auto()
    EXTRA_END = auto()
    MISSING_START = auto()
    MISSING_END = auto()
    PARTLY_MATCHES = auto()

    # What the ear makes of a match
    MIX = auto()
    OWN_REFERENCE = auto()
    EDITED_SINCE_LEARNED = auto()
    BETTER_THAN_REFERENCE = auto()
    NO_GOOD_COPY = auto()
    REFERENCES_DISAGREE = auto()
    TWO_REFERENCES_FIT = auto()
    ONLY_PARTS_COMPARED = auto()
    ONLY_ON_COMPILATION = auto()
    REFERENCE_CODE_PAGE_GUESSED = auto()
    BOTH_POOR = auto()
    REFERENCE_ON_OTHER_ALBUM = auto()
    REFERENCE_HAS_OTHER_NUMBER = auto()
    TITLE_NAMES_A_VERSION = auto()

    # Why tags are poor
    JUNK = auto()
    NO_TITLE = auto()
    NO_ARTIST = auto()
    GUESSED_CODE_PAGE = auto()
    ALL_IN_ONE_CASE = auto()

    # The person, and the sources that read only the file
    SETTLED = auto()
    TURNED_DOWN = auto()
    CHOSEN_IN_REVIEW = auto()
    TYPED = auto()
    BY_TOOL = auto()
    TIDIED = auto()
    GARBLED = auto()
    GUESSED_FROM_NAME = auto()
    NAMED_FROM_NAME = auto()
    FROM_ITS_FOLDER = auto()
    NAME_READS_TWO_WAYS = auto()
    TITLE_MAY_HOLD_ARTIST = auto()
    PLACEHOLDER = auto()

    # The other files, and the merge
    FROM_OTHER_TRACKS = auto()
    KEEPS_ALBUM_TOGETHER = auto()
    BEST_SPELLING = auto()
    PERHAPS_TWO_ARTISTS = auto()
    NO_SPELLING_IS_BEST = auto()
    SOURCES_DISAGREE = auto()
    IN_ORDER = auto()
    NEEDS_A_TITLE = auto()
    NEEDS_AN_ARTIST = auto()
    NOT_A_SONG = auto()

    # An album on MusicBrainz. ALBUM_FOUND has the doubts as parts, and last AGREES with what does.
    ALBUM_FOUND = auto()
    AGREES = auto()
    LENGTHS_AGREE = auto()
    TITLES_AGREE = auto()
    HEARD_BY_ACOUSTID = auto()
    RELEASE_ID_AGREES = auto()
    BARCODE_AGREES = auto()
    ISRCS_AGREE = auto()
    ALBUM_NAME_AGREES = auto()
    FOLDER_NAME_AGREES = auto()
    ARTIST_AGREES = auto()
    ORDER_AGREES = auto()
    NO_FILE_FITS = auto()
    LENGTHS_DIFFER = auto()
    TAGS_NAME_OTHER_SONGS = auto()
    TAGS_NAME_OTHER_ARTIST = auto()
    FEW_FILES_FIT = auto()
    LENGTHS_IN_OTHER_ORDER = auto()
    ONLY_LENGTHS_AGREE = auto()
    ANOTHER_ALBUM_FITS = auto()
    SAME_LENGTHS = auto()
    OTHER_VOICES = auto()
    ONLY_ON_VIDEO = auto()
    MERELY_ON_COMPILATION = auto()
    EDITIONS_NOT_SEEN = auto()
    TRACK_NOT_SURE = auto()
    FILES_NOT_SURE = auto()
    VERSION_NOT_ON_ALBUM = auto()
    NOT_ON_THE_ALBUM = auto()
    EXTRA_TRACK = auto()
    NO_ALBUM_FITS = auto()

    # A single song, on MusicBrainz or AcoustID. SONG_FOUND has the doubt as a part, and then FOUND_BY_NAME.
    SONG_AGREES = auto()
    SONG_AGREES_BY_SOUND = auto()
    ALBUM_AGREES_BY_SOUND = auto()
    SONG_FOUND = auto()
    FOUND_BY_NAME = auto()
    NAMES_ONLY_ALIKE = auto()
    LENGTH_IS_OFF = auto()
    IS_ANOTHER_VERSION = auto()
    ANOTHER_VERSION_FITS = auto()
    TOO_MANY_RECORDINGS = auto()
    MUSICBRAINZ_SILENT = auto()
    NO_SUCH_SONG = auto()
    NOTHING_TO_ASK_BY = auto()
    FOUND_BY_FINGERPRINT = auto()
    HEARD_WITHOUT_NAME = auto()
    NO_MATCH_ONLINE = auto()
    ACOUSTID_SILENT = auto()

    # A value that a format cannot hold, or that a person mistyped
    LEFT_OUT = auto()
    MP4_NEEDS_WHOLE_NUMBER = auto()
    MP4_NEEDS_ONE_OR_ZERO = auto()
    ID3_NEEDS_REAL_DATE = auto()
    ID3_HOLDS_ONE = auto()
    TYPE_A_POSITION = auto()
    TYPE_A_WHOLE_NUMBER = auto()
    TYPE_A_NUMBER = auto()
    TYPE_A_DATE = auto()
    TYPE_ONE_OR_ZERO = auto()

    # A pattern or a step that cannot be used
    PATTERN_TOO_LONG = auto()
    UNPAIRED_BRACE = auto()
    NO_SUCH_FIELD = auto()
    EMPTY_PATTERN_PART = auto()
    PATTERN_WITHOUT_FIELD = auto()
    FIELD_REPEATED = auto()
    UNKNOWN_STEP = auto()
    TEXT_TOO_LONG = auto()
    BAD_REGEX = auto()
    SLOW_REGEX = auto()
    RENAMING_STAYS_IN_FOLDER = auto()

    # Why Organise leaves a file where it is
    FIELDS_MISSING = auto()
    IS_A_LINK = auto()
    IN_PLACE = auto()
    LINK_LEADS_OUTSIDE = auto()
    NAME_TAKEN = auto()
    NAME_WANTED_BY_ANOTHER = auto()

    # Why a copy is the one to keep. The parts of BEST_COPY follow it.
    EQUALLY_GOOD = auto()
    ON_ITS_ALBUM = auto()
    HAS_MORE_TRACKS = auto()
    YOUR_CHOICE = auto()
    BEST_COPY = auto()
    NOT_IN_A_BIN = auto()
    COMPLETE = auto()
    UNDAMAGED = auto()
    WIDEST_BANDWIDTH = auto()
    MOST_CHANNELS = auto()
    LOSSLESS = auto()
    OTHER_IS_FAKE_LOSSLESS = auto()
    HIGHEST_RESOLUTION = auto()
    HIGHEST_BIT_RATE = auto()
    HAS_OWN_DATA = auto()
    BEST_TAGS = auto()

    # Health
    PARTLY_UNDECODABLE = auto()
    CUT_SHORT = auto()
    FAKE_LOSSLESS = auto()
    TRACKS_MISSING = auto()
    FILES_DISAGREE = auto()
    COVERS_MISSING = auto()
    NAMES_MISSING = auto()
    TRACKS_REPEATED = auto()
    YEAR_IMPOSSIBLE = auto()
    SPELLED_IN_SEVERAL_WAYS = auto()

    # What Complete adds
    COVER_OF_OTHER_TRACKS = auto()
    COVER_IN_FOLDER = auto()
    COVER_OF_RELEASE = auto()
    COVER_OF_GROUP = auto()
    ALBUMS_GENRE = auto()
    OWNERS_GENRE = auto()
    OWN_GENRE = auto()
    CREDITED = auto()
    LYRICS_AGREE = auto()
    MEASURED = auto()
    MEASURED_ALONE = auto()

    # Why it adds nothing
    KEPT_AS_IT_IS = auto()
    NO_MUSIC = auto()
    NOT_IDENTIFIED = auto()
    IDS_DO_NOT_FIT = auto()
    NO_COVER_FOUND = auto()
    FOLDER_IS_SHARED = auto()
    NO_VOTES = auto()
    NO_CREDITS = auto()
    NEEDS_NAMES_FIRST = auto()
    NO_LYRICS = auto()
    NO_TIMED_LYRICS = auto()
    INSTRUMENTAL = auto()
    TOO_QUIET = auto()


@dataclass(frozen=True, slots=True)
class Reason:
    """A kind of reason with its facts, and perhaps with the smaller reasons that it is made of."""

    kind: Why
    facts: dict[str, Fact] = field(default_factory=dict, hash=False)
    parts: tuple["Reason", ...] = ()


def because(kind: Why, *parts: Reason, **facts: Fact) -> Reason:
    """A reason, as in `because(Why.ANOTHER_ALBUM_FITS, album="Low Tide")`."""
    return Reason(kind, facts, parts)
