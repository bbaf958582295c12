"""What speaks for a release being this album, and whether that is enough."""

from dataclasses import replace
from statistics import pstdev

from rapidfuzz import fuzz

from earmark.decide.albums.fitting import SAME_TITLE, fit, offsets_for, title_likeness
from earmark.decide.albums.hints import Names, names_of, usual
from earmark.decide.text.names import album_title, are_alike, name_key, same_artist
from earmark.model.albums import Album, Evidence, Fit, Release
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import Tags, first, is_compilation, number_in

_CLOSE_S, _NEAR_S, _SAME_SONG_S = 2.5, 6.5, 12  # the first is "within 2 s", once rounded
_MOSTLY = 0.7
_LONG_DISC = 9  # tracks whose lengths, in order, no stranger shares
_VARIED_S = 10


def weigh(album: Album, release: Release) -> Evidence:
    """Tags that name another album must not outvote the lengths, so the fit is also tried without them."""
    names = names_of(album)
    evidence = _weighed(album, fit(album.files, release), names)
    if evidence.doubt and any("title" in file.tags for file in album.files):
        bare = [replace(file, tags={n: v for n, v in file.tags.items() if n != "title"}) for file in album.files]
        return max(evidence, _weighed(album, fit(bare, release), names), key=lambda each: each.weight)
    return evidence


def name_agreement(names: Names, tags: Tags) -> tuple[Why | None, bool]:
    """What names this album, if anything does; and whether its artist is named too."""
    title, artist = album_title(first(tags, "album")), first(tags, "albumartist")
    by_tags = bool(names.album) and (are_alike(names.album, title) or _likeness(names.album, title) >= 88)
    is_artist = bool(names.artist and artist) and same_artist([names.artist], [artist])
    is_artist |= any(_holds(folder, artist) for folder in (names.folder, names.parent))
    by_folder = (
        _holds(names.folder, title) or _likeness(names.folder, f"{artist} {title}"[: len(names.folder) + 9]) >= 88
    )
    return Why.ALBUM_NAME_AGREES if by_tags else Why.FOLDER_NAME_AGREES if by_folder else None, is_artist


def _weighed(album: Album, found: Fit, names: Names) -> Evidence:
    files, tracks, pairs = album.files, found.release.tracks, found.pairs
    if not pairs:
        return Evidence(found, because(Why.NO_FILE_FITS))
    likeness = title_likeness([file.tags for file in files], [track.tags for track in tracks])
    off_s = {n: abs(files[n].duration_s - tracks[at].duration_s) for n, at in pairs.items() if tracks[at].duration_s}
    close = {n for n, seconds in off_s.items() if seconds < _CLOSE_S}
    titled = {n for n, at in pairs.items() if likeness[n, at] >= SAME_TITLE}
    clashing = {n for n, at in pairs.items() if likeness[n, at] < SAME_TITLE}
    heard = {n for n, at in pairs.items() if tracks[at].recording in files[n].heard}
    placed = _in_place(album, found)
    is_titled = len(titled) >= _MOSTLY * len(pairs)

    def is_firm(n: int) -> bool:
        seconds = off_s.get(n)
        if n in heard or n in titled:
            return seconds is None or seconds <= _SAME_SONG_S
        if n in clashing and not (n in placed and likeness[n, pairs[n]] >= 55):
            return False
        if seconds is None or (is_titled and n not in placed):
            return False
        others = (track for at, track in enumerate(tracks) if at != pairs[n])
        is_unique = all(abs(track.duration_s - files[n].duration_s) > seconds + 2 for track in others)
        return seconds <= _NEAR_S if n in placed else n in close and is_unique

    firm = frozenset(filter(is_firm, pairs))
    named, is_artist = name_agreement(names, found.release.tags)
    identifier = _identifier(album, found)
    agreed = [because(Why.LENGTHS_AGREE, count=len(close), all=len(pairs))] * bool(close)
    agreed += [because(Why.TITLES_AGREE, count=len(titled), all=len(pairs))] * bool(titled)
    agreed += [because(Why.HEARD_BY_ACOUSTID, count=len(heard))] * bool(heard)
    agreed += [because(each) for each in (identifier, named, Why.ARTIST_AGREES if is_artist else None) if each]
    discs = {first(tracks[at].tags, "discnumber") for at in pairs.values()}
    on_discs = {at for at, each in enumerate(tracks) if first(each.tags, "discnumber") in discs and not each.is_video}
    is_complete = on_discs <= {pairs[n] for n in firm or pairs}
    lengths_agree = len(close) >= _MOSTLY * len(off_s) and 2 * len(off_s) >= len(pairs)
    is_whole_disc = len(placed & off_s.keys()) == len(pairs) and on_discs <= set(pairs.values())
    is_telling = (
        is_whole_disc
        and len(pairs) >= _LONG_DISC
        and len(close) >= 0.75 * len(pairs)
        and max(off_s.values()) <= _NEAR_S
        and pstdev(files[n].duration_s for n in pairs) > _VARIED_S
    )
    witnesses = is_titled + bool(named) + bool(identifier) + (2 * len(heard) > len(pairs))
    is_other_artist = bool(names.artist) and not is_artist and not is_compilation(found.release.tags)
    doubt: Reason | None
    if not lengths_agree and 2 * len(heard) <= len(pairs):
        doubt = because(Why.LENGTHS_DIFFER)
    elif 2 * len(clashing) > len(pairs):
        doubt = because(Why.TAGS_NAME_OTHER_SONGS)
    elif len(firm) < _MOSTLY * len(files) and not (is_complete and len(firm) >= 5):
        doubt = because(Why.FEW_FILES_FIT, count=len(firm), all=len(files))
    elif len(close) < 0.85 * len(pairs) and 2 * len(placed | titled | heard) < len(pairs):
        doubt = because(Why.LENGTHS_IN_OTHER_ORDER)
    elif is_other_artist and not (len(close) >= 5 and witnesses > 1):
        doubt = because(Why.TAGS_NAME_OTHER_ARTIST)
    elif not (witnesses + is_artist >= (1 if len(firm) >= 5 else 2) and witnesses) and not is_telling:
        doubt = because(Why.ONLY_LENGTHS_AGREE)
    else:
        doubt = None
    agreed += [because(Why.ORDER_AGREES)] * (is_telling and not witnesses)
    is_plausible = 2 * len(pairs) >= min(len(files), len(tracks)) and (
        is_titled or (named and is_artist) or identifier or heard or (lengths_agree and (witnesses or is_whole_disc))
    )
    gains = {n: 3.0 if n in close else 1.0 if seconds <= _NEAR_S else -1.0 for n, seconds in off_s.items()}
    anchored = placed | titled | heard  # any two sets of lengths agree somewhat, once they may be shuffled
    weight = sum(gain if n in anchored else min(gain, gain / 2) for n, gain in gains.items())
    weight += 1.5 * len(titled) + 4 * len(heard) + 0.7 * len(placed) + 3 * (bool(named) + is_artist)
    weight += 8 * bool(identifier) + 2 * is_complete
    return Evidence(
        found,
        doubt,
        firm,
        tuple(agreed),
        bool(named),
        is_artist,
        is_complete,
        max(0.1, weight) if is_plausible else 0,
    )


def _in_place(album: Album, found: Fit) -> set[int]:
    """The files whose number, or else whose place in the folder, is their track's."""
    offsets, placed = offsets_for(len(album.files), found.release.tracks), set()
    for n, at in found.pairs.items():
        ours, theirs = album.files[n].tags, found.release.tracks[at].tags
        is_on_disc = number_in(ours, "discnumber") in (0, number_in(theirs, "discnumber"))
        if at - n in offsets or (is_on_disc and 0 < number_in(ours, "tracknumber") == number_in(theirs, "tracknumber")):
            placed.add(n)
    return placed


def _identifier(album: Album, found: Fit) -> Why | None:
    for name, label in (("musicbrainz_albumid", Why.RELEASE_ID_AGREES), ("barcode", Why.BARCODE_AGREES)):
        ours = usual(first(file.tags, name) for file in album.files).lower().lstrip("0")
        if ours and ours == first(found.release.tags, name).lstrip("0"):
            return label
    tracks = found.release.tracks
    same = sum(first(album.files[n].tags, "isrc") in tracks[at].tags.get("isrc", ()) for n, at in found.pairs.items())
    return Why.ISRCS_AGREE if 2 * same > len(found.pairs) else None


def _likeness(one: str, two: str) -> float:
    return fuzz.ratio(name_key(one), name_key(two)) if one and two else 0


def _holds(folder: str, name: str) -> bool:
    """A short name must be a whole part of the folder's."""
    if not folder or not name:
        return False
    if any(are_alike(part, name) for part in (folder, album_title(folder), *folder.split(" - "))):
        return True
    return len(name_key(name)) >= 8 and name_key(name) in name_key(folder)
