"""What each kind of Complete adds, and what it sends to whom."""

from earmark.model.language import tr
from earmark.model.suggestions import Source

GENRES_CREDIT = tr("Genres are the votes of MusicBrainz's users, under the licence CC BY-NC-SA 3.0.")
_TO_MUSICBRAINZ = tr("MusicBrainz is sent the ids in your tags, or else the names and lengths of the songs.")
TO_THE_ARCHIVE = tr(
    "The Cover Art Archive is sent the album's id. If it has none, MusicBrainz is sent its names and lengths."
)
WHAT_IS_ADDED = {
    Source.COVERS: tr("From the album's other files or its folder, and else from the Cover Art Archive."),
    Source.GENRES: GENRES_CREDIT,
    Source.CREDITS: tr("Composer, lyricist, conductor, performers, work and movement."),
    Source.LYRICS: tr("Where title, artist and length agree. Instrumentals get none."),
    Source.LOUDNESS: tr("ReplayGain tags, so that players keep one volume. The sound stays as it is."),
}
WHAT_IS_SENT = {
    Source.COVERS: TO_THE_ARCHIVE,
    Source.GENRES: _TO_MUSICBRAINZ,
    Source.CREDITS: _TO_MUSICBRAINZ,
    Source.LYRICS: tr("LRCLIB is sent each song's title, artist, album and length."),
}
