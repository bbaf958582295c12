"""MusicBrainz's releases and recordings as tags, by Picard's names."""

from collections.abc import Iterator
from dataclasses import replace

from earmark.model import albums
from earmark.model.tags import Tags, first
from earmark.model.values.dates import parse_date, year_of
from earmark.online.musicbrainz_replies import Credit, Medium, Recording, Release, Track, Work
from earmark.online.replies import VARIOUS_ARTISTS, credited, tags_from

_MOST_TRACKS = 2000  # of one release


def track_list(release: Release) -> albums.Release:
    """A hidden track before the first is left out, as few rips have it."""
    outlined = outline(release)
    album = outlined.tags
    tracks = [
        albums.Track(
            _recording_tags(recording, track) | _place(release, medium, track) | album,
            (track.length or recording.length or 0) / 1000,
            recording.id,
            bool(recording.video) or medium.format in ("DVD", "DVD-Video", "Blu-ray", "VCD", "VHS"),
        )
        for medium in release.media
        for track in medium.tracks
        if (recording := track.recording)
    ]
    return replace(outlined, tracks=tuple(tracks[:_MOST_TRACKS]))


def tracks_found(recording: Recording) -> Iterator[albums.Track]:
    """For a recording as a search gives it: one for each release."""
    own = _recording_tags(recording, recording)
    if not recording.releases:
        yield albums.Track(own, (recording.length or 0) / 1000, recording.id)
    for release in recording.releases:
        for medium in release.media[:1] or [Medium()]:
            number = tags_from(tracknumber=None if medium.track_offset is None else medium.track_offset + 1)
            length = next((track.length for track in medium.track if track.length), recording.length or 0)
            yield albums.Track(own | number | outline(release).tags, length / 1000, recording.id)


def releases_with(recording: Recording, releases: list[Release]) -> Iterator[albums.Release]:
    """In outline: the release itself has to be asked for the track's place."""
    own = _recording_tags(recording, recording)
    if not releases:
        yield albums.Release("", (albums.Track(own),))
    for release in releases:
        yield outline(release, own)


def place_on(release: Release, outlined: Tags) -> albums.Release | None:
    """The full tags. A track keeps its identifier when its recording is merged, so either will find it."""
    track_id, recording_id = first(outlined, "musicbrainz_releasetrackid"), first(outlined, "musicbrainz_trackid")
    places = [(medium, track) for medium in release.media for track in medium.all_tracks]
    for medium, track in sorted(places, key=lambda place: place[1].id != track_id):
        if track.recording and (track.id == track_id or track.recording.id == recording_id):
            return outline(release, _recording_tags(track.recording, track) | _place(release, medium, track))
    return None


def _place(release: Release, medium: Medium, track: Track) -> Tags:
    return tags_from(
        tracknumber=track.position,
        tracktotal=medium.track_count or None,
        discnumber=medium.position,
        disctotal=len(release.media),
        discsubtitle=medium.title,
        media=medium.format,
        musicbrainz_releasetrackid=track.id,
    )


def _recording_tags(recording: Recording, track: Work) -> Tags:
    credits = track.artist_credit or recording.artist_credit
    return tags_from(
        title=track.title or recording.title,
        artist=credited(credits),
        artists=[credit.name for credit in credits if credit.name],
        artistsort=_sort_name(credits),
        isrc=recording.isrcs,
        musicbrainz_trackid=recording.id,
        musicbrainz_artistid=[credit.artist.id for credit in credits],
    )


def outline(release: Release, track: Tags | None = None) -> albums.Release:
    """The release without its track list, but for the one track that is given."""
    group, artist_ids = release.release_group, [credit.artist.id for credit in release.artist_credit]
    album = tags_from(
        album=release.title,
        albumartist=credited(release.artist_credit),
        albumartistsort=_sort_name(release.artist_credit),
        date=parse_date(release.date or ""),
        originaldate=parse_date(group.first_release_date or "") if group else "",
        label=[info.label.name for info in release.label_info if info.label and info.label.name],
        originalyear=year_of(group.first_release_date or "") if group else "",
        releasetype=[kind.lower() for kind in (group.primary_type, *group.secondary_types) if kind] if group else [],
        releasestatus=(release.status or "").lower(),
        releasecountry=release.country,
        catalognumber=[info.catalog_number for info in release.label_info if info.catalog_number],
        barcode=release.barcode,
        script=release.text_representation.script if release.text_representation else None,
        compilation="1" if VARIOUS_ARTISTS in artist_ids else "",
        musicbrainz_albumid=release.id,
        musicbrainz_releasegroupid=group.id if group else "",
        musicbrainz_albumartistid=artist_ids,
    )
    return albums.Release(
        release.id,
        (albums.Track((track or {}) | album),),
        has_cover=bool(release.cover_art_archive and release.cover_art_archive.front),
        comment=release.disambiguation or "",
        track_count=sum(medium.track_count for medium in release.media),
        primary_type=(group.primary_type or "") if group else "",
        secondary_types=tuple(group.secondary_types) if group else (),
    )


def _sort_name(credits: list[Credit]) -> str:
    return "".join((credit.artist.sort_name or credit.name) + (credit.joinphrase or "") for credit in credits)
