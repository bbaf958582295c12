"""What is said of an album as a whole: its name, its tracks, its format and its status."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

from earmark.decide.albums.completeness import gaps_in, tracks_lacking
from earmark.decide.albums.description import artist_of, title_of, year_of_album
from earmark.decide.text.placeholders import real_tags
from earmark.gui.files.kinds import LOOKS, Kind, Look, standing_of
from earmark.gui.files.lines import AlbumLine, Picture, Row, Summary, Whence
from earmark.gui.files.places import ABOUT
from earmark.model.albums import Album, AlbumFile, Release
from earmark.model.language import tr, trn
from earmark.model.suggestions import Source
from earmark.model.tags import Tags, number_in
from earmark.wording.reasons import in_words
from earmark.workflows.collection.query import MEASURES, format_of

_MOST_MISSING = 99
_SAMPLED = 200  # of an album's files, for its name
_SAMPLED_FOR_FORMAT = 3  # each has to be opened
# Of an album whose files differ, the first of these that any has is its status.
_BY_URGENCY = (Kind.UNHEARD, Kind.READY, Kind.EDITED, Kind.REVIEW, Kind.NAMELESS, Kind.BROKEN, Kind.IN_ORDER, *LOOKS)


class Standing(NamedTuple):
    look: Look
    note: str


def summary_of(album: AlbumLine) -> Summary:
    album.summary = album.summary or (_of_loose_files(album) if album.is_loose else _of_an_album(album))
    return album.summary


def byline_of(album: AlbumLine) -> str:
    """What stands under its name."""
    count = len(album.rows)
    if not album.is_loose:
        return summary_of(album).byline
    if album.shown < count:
        return tr("{shown:,} of {count:,} single songs", shown=album.shown, count=count)
    return trn("{count} single song", "{count} single songs", count)


def format_sample(album: AlbumLine) -> list[Row]:
    """The files whose headers `format_in_words` goes by."""
    return [] if album.is_loose else list(islice(album.rows.values(), _SAMPLED_FOR_FORMAT))


def format_in_words(rows: Sequence[Row]) -> str:
    """Such as "MP3 320" or "FLAC". Empty until their headers have been read."""
    known = [row for row in rows if row.encoding and row.encoding.codec]
    formats = " + ".join(sorted({format_of(row) for row in known}))
    rates = [MEASURES["bitrate"](row) for row in known if row.encoding and not row.encoding.is_lossless]
    return f"{formats} {median_low(rates):.0f}" if rates and all(rates) and "+" not in formats else formats


def standing_of_rows(rows: Sequence[Row]) -> Standing:
    """One status for these files, and in a few words why; or, if they differ, how many have which."""
    counts: Counter[Kind] = Counter()
    for kinds, count in Counter(row.kinds for row in rows).items():
        counts[standing_of(kinds)] += count
    present = [kind for kind in dict.fromkeys(_BY_URGENCY) if counts[kind]]
    if not present:
        return Standing(LOOKS[Kind.UNHEARD], "")
    if present[1:]:
        return Standing(LOOKS[present[0]], " · ".join(_counted(kind, counts[kind]) for kind in present))
    return Standing(LOOKS[present[0]], _why(rows[:_SAMPLED], present[0]))


def _why(rows: Sequence[Row], kind: Kind) -> str:
    if kind == Kind.READY:
        sources = Counter(source for row in rows for source in row.file.sure_sources)
        return " · ".join(ABOUT[source].name for source in sorted(sources, key=[*Source].index))
    if kind == Kind.NAMELESS:
        return tr("Type what you know, or look it up")
    symptom = next((row.health.symptoms[0] for row in rows if row.health.symptoms), None)
    if symptom and kind in (Kind.IN_ORDER, Kind.BROKEN):
        return in_words(symptom.reason)
    is_one_reason = len(rows) < _SAMPLED and kind in (Kind.REVIEW, Kind.BROKEN, Kind.ABSENT)
    reasons = {in_words(row.verdict.reason) for row in rows} if is_one_reason else set()
    return reasons.pop() if len(reasons) == 1 else ""


def _counted(kind: Kind, count: int) -> str:
    if kind == Kind.REVIEW:
        return tr("{count:,} to review", count=count)
    if kind == Kind.NAMELESS:
        return trn("{count} needs a name", "{count} need a name", count)
    return f"{count:,} {LOOKS[kind].word.lower()}"


def _of_loose_files(album: AlbumLine) -> Summary:
    return Summary(Path(album.folder).name or album.folder, "", "", [], None)


def _of_an_album(line: AlbumLine) -> Summary:
    rows, folder = list(islice(line.rows.values(), _SAMPLED)), Path(line.folder)
    album = Album(line.name, folder, tuple(AlbumFile(row.path, real_tags(row.shown)) for row in rows))
    is_named = 2 * sum("album" in file.tags for file in album.files) >= len(rows)
    title = title_of(album) if is_named else ""
    discs = len({number_in(file.tags, "discnumber") for file in album.files} - {0})
    facts = [artist_of(album, tr("Various Artists")), year_of_album(album) if title else ""]
    facts.append(tr("{count} discs", count=discs) if discs > 1 else "")
    if not title:
        facts.append(trn("{count} file with no album", "{count} files with no album", len(line.rows)))
    elif title.casefold() not in line.folder.casefold():
        facts.append(tr("in {folder}", folder=folder.name))
    matches = [best for row in rows if (best := row.verdict.best)]
    release = next((best.release for best in matches if best.release), None)
    has_total = bool(release) or any("tracktotal" in file.tags for file in album.files)
    missing = _missing(album, release) if has_total and len(rows) == len(line.rows) else []
    have = len(matches) if release else len(line.rows)
    tracks = tr("{have} of {all} tracks", have=have, all=have + len(missing)) if has_total else ""
    return Summary(
        title or folder.name, " · ".join(filter(None, facts)), tracks, missing[:_MOST_MISSING], picture_of(rows)
    )


def picture_of(rows: Sequence[Row]) -> Picture | None:
    """The first that is in one of the files or is to be; failing that, the first one's folder's."""
    beside = None
    for row in rows:
        picture = row.picture
        if picture and picture.whence != Whence.BESIDE:
            return picture
        beside = beside or picture
    return beside


def _missing(album: Album, release: Release | None) -> list[Tags]:
    if release:
        return [track.tags for track in tracks_lacking(album, release)]
    return [{"discnumber": [str(gap.disc or 1)], "tracknumber": [str(gap.track)]} for gap in gaps_in(album)]
