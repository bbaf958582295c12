"""What sources, parts of a file, rules, tools, styles and code pages are called."""

from earmark.model.changes.edits import COVER, COVER_FILE, FRAMES, LYRICS_FILE, NAME
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import tr
from earmark.model.suggestions import Source

SOURCE_LABELS = {
    Source.EAR: tr("Recognised by ear"),
    Source.REPAIR: tr("Garbled text repaired"),
    Source.MUSICBRAINZ: tr("Found in MusicBrainz"),
    Source.ACOUSTID: tr("Found by AcoustID"),
    Source.NAME: tr("Named from file and folder names"),
    Source.TIDY: tr("Junk removed"),
    Source.ALBUM: tr("Filled from the album's other tracks"),
    Source.SPELLING: tr("One spelling for each artist"),
    Source.TOOL: tr("Changed by your tools"),
    Source.TYPED: tr("Typed by you"),
    Source.COVERS: tr("Covers"),
    Source.GENRES: tr("Genres"),
    Source.CREDITS: tr("Credits"),
    Source.LYRICS: tr("Lyrics"),
    Source.LOUDNESS: tr("Loudness"),
}
PART_LABELS = FIELD_LABELS | {
    COVER: tr("Cover"),
    COVER_FILE: tr("Cover in the folder"),
    LYRICS_FILE: tr("Timed lyrics"),
    FRAMES: tr("Removed data"),
    NAME: tr("File name"),
}
SWITCH_LABELS = {
    Source.EAR: tr("The sound, to recognise copies of well-tagged files"),
    Source.NAME: tr("File and folder names"),
    Source.TIDY: tr("Tidy, to remove junk and placeholders"),
    Source.ALBUM: tr("An album's other tracks"),
    Source.SPELLING: tr("The collection's spelling of each artist"),
}
NOT_SONG_LABELS = {
    "samples": tr("samples"),
    "project": tr("a studio project"),
    "audiobook": tr("an audiobook"),
    "podcast": tr("a podcast"),
    "memos": tr("voice memos"),
}
RULE_LABELS = {
    "escapes": tr("HTML and URL escapes"),
    "addresses": tr("Site addresses"),
    "extensions": tr("File extensions"),
    "video": tr("Video-site notes"),
    "bitrates": tr("Bit-rate notes"),
    "underscores": tr("Underscores for spaces"),
    "spaces": tr("Stray spaces and control signs"),
    "number": tr("Track number in the title"),
    "split": tr("“Artist - Title” in the title"),
    "artist": tr("Artist repeated in the title"),
    "album": tr("An album that disagrees with itself"),
    "case": tr("Names all in one case"),
    "unconfirmed": tr("Tidied, and confirmed by nothing"),
}

TOOL_LABELS = {
    "replace": tr("Find and replace"),
    "case": tr("Change case"),
    "number": tr("Number tracks"),
    "swap": tr("Swap fields"),
    "copy": tr("Copy a field"),
    "from-names": tr("Tags from file names"),
    "rename": tr("Rename from tags"),
}

STYLE_LABELS = {
    "title": tr("Title Case, with small words"),
    "words": tr("Every Word With A Capital"),
    "sentence": tr("Sentence case"),
    "lower": tr("lower case"),
    "upper": tr("UPPER CASE"),
}

CODE_PAGE_LABELS = {
    "utf-8": tr("Unicode (UTF-8)"),
    "cp1256": tr("Arabic"),
    "cp1257": tr("Baltic"),
    "cp1250": tr("Central European"),
    "iso8859_2": tr("Central European (ISO)"),
    "gb18030": tr("Chinese, simplified"),
    "big5hkscs": tr("Chinese, traditional"),
    "cp1251": tr("Cyrillic"),
    "koi8_u": tr("Cyrillic (KOI8)"),
    "cp1253": tr("Greek"),
    "cp1255": tr("Hebrew"),
    "cp932": tr("Japanese"),
    "cp949": tr("Korean"),
    "cp874": tr("Thai"),
    "cp1254": tr("Turkish"),
}
