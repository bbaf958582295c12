"""MusicBrainz's releases and recordings as tags, by Picard's names."""

import re
from collections.abc import Iterator
from dataclasses import replace

from earmark.model import albums
from earmark.model.tags import Tags, first
from earmark.model.values.dates import parse_date, year_of
from earmark.online.musicbrainz_replies import Credit, Medium, Recording, Release, Track, Work
from earmark.online.replies import VARIOUS_ARTISTS, credited, tags_from

_MOST_TRACKS = 2000  # of one release
_VIDEO_FORMAT = re.compile(r"DVD(?!-Audio|plus)|Blu-ray|VCD|VHS|LaserDisc|Betamax|UMD")


def track_list(release: Release) -> albums.Release:
    """Hidden tracks come last, where files with no number sort, so that they displace none of the others."""
    outlined = outline(release)
    places = [(medium, track) for medium in release.media for track in medium.tracks]
    places += [(medium, medium.pregap) for medium in release.media if medium.pregap]
    tracks = [
        albums.Track(
            _recording_tags(recording, track) | _place(release, medium, track) | outlined.tags,
            (track.length or recording.length or 0) / 1000,
            recording.id,
            is_video=bool(recording.video or _VIDEO_FORMAT.search(medium.format or "")),
            is_hidden=track is medium.pregap,
            played_by=_played_by(recording, track),
        )
        for medium, track in places[:_MOST_TRACKS]
        if (recording := track.recording)
    ]
    return replace(outlined, tracks=tuple(tracks))


def recording_found(recording: Recording) -> albums.Recording:
    """As a search gives it."""
    return albums.Recording(
        _recording_tags(recording, recording),
        (recording.length or 0) / 1000,
        tuple(map(_with_the_track_found, recording.releases)),
        comment=recording.disambiguation or "",
        first_date=parse_date(recording.first_release_date or ""),
        is_video=bool(recording.video),
    )


def _with_the_track_found(release: Release) -> albums.Release:
    """A search gives only the medium that holds the track."""
    medium = release.media[0] if release.media else Medium()
    listed = medium.track[0] if medium.track else Track()
    number = None if medium.track_offset is None else medium.track_offset + 1
    outlined = outline(release, tags_from(title=listed.title, tracknumber=number, discnumber=medium.position))
    return replace(outlined, tracks=(albums.Track(outlined.tags, (listed.length or 0) / 1000),))


def _played_by(recording: Recording, track: Track) -> tuple[str, ...]:
    """The recording's artists, if the track's are all others."""
    on_the_track = {credit.artist.id for credit in track.artist_credit}
    if not on_the_track or any(credit.artist.id in on_the_track for credit in recording.artist_credit):
        return ()
    return tuple(credit.name for credit in recording.artist_credit if credit.name)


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
