"""How an album's files compare with the tracks that they were fitted to: in length, title, sound and order."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import pstdev

from earmark.decide.albums.fitting import NEAR_S, SAME_SONG_S, SAME_TITLE, offsets_for, own_titles, title_likeness
from earmark.model.albums import Album, AlbumFile, Fit, Track
from earmark.model.tags import first, number_in

MOST = 0.7  # the share that counts as most of an album; it leaves room for a few odd files

_CLOSE_S = 2.5  # between a file's length and its track's: "within 2 s", once rounded

_CLEAR_LEAD_S = 2  # for a length to single out a track, every other track is further off by more than this
_SIMILAR_TITLE = 55  # likeness, of 100; enough for a file that is in its place

# When the lengths, in their order, are enough to name an album.
_LONG_DISC = 9  # tracks whose lengths, in order, no stranger shares
_CLOSE_SHARE_OF_A_LONG_DISC = 0.75  # the rest must still be near
_VARIED_S = 10  # standard deviation; tracks of one length fit in any order


@dataclass(frozen=True, kw_only=True, slots=True)
class Pair:
    """A file beside the track that it was fitted to."""

    file: int  # its index in the album
    track: int  # its index in the release
    off_s: float | None  # between their lengths; None if the track's is not known
    title_likeness: float  # of 100; NaN if either has no title, which is then neither the same nor another
    has_title_of_another: bool  # some other track's title is the file's, and more like it than this one's
    is_heard: bool  # as the track's recording
    is_in_place: bool  # by its number, or by its order in the album

    @property
    def is_close(self) -> bool:
        return self.off_s is not None and self.off_s < _CLOSE_S

    @property
    def is_near(self) -> bool:
        return self.off_s is not None and self.off_s <= NEAR_S

    @property
    def has_same_title(self) -> bool:
        return self.title_likeness >= SAME_TITLE

    @property
    def has_other_title(self) -> bool:
        return self.title_likeness < SAME_TITLE

    @property
    def has_more_than_length(self) -> bool:
        """Whether something besides its length ties the file to the track."""
        return self.is_in_place or self.has_same_title or self.is_heard


@dataclass(frozen=True, kw_only=True, slots=True)
class Comparison:
    """What an album's pairs show when they are taken together."""

    pairs: tuple[Pair, ...]
    firm: frozenset[int]  # the files whose own track is beyond doubt

    # How many of the pairs agree, or clash, in each way.
    close_lengths: int
    same_titles: int
    other_titles: int
    heard: int
    in_place: int

    lengths_agree: bool  # half or more are known, and most of those are close
    titles_agree: bool  # most do
    is_mostly_heard: bool  # more than half are
    is_complete: bool  # the discs that it has, it has whole
    fills_discs_in_order: bool  # each file is in its place, on a track of known length, and no track is left over
    order_names_the_album: bool  # so many varied lengths agree in order that nothing else is needed


def compare(album: Album, fit: Fit) -> Comparison:
    """Sets each fitted file beside its track, and sums up. The fit must have a pair."""
    files, tracks = album.files, fit.release.tracks
    pairs = _pairs_of(album, fit)
    known_lengths = sum(pair.off_s is not None for pair in pairs)
    close_lengths = sum(pair.is_close for pair in pairs)
    same_titles = sum(pair.has_same_title for pair in pairs)
    heard = sum(pair.is_heard for pair in pairs)
    in_place = sum(pair.is_in_place for pair in pairs)

    titles_agree = same_titles >= MOST * len(pairs)
    firm_pairs = [pair for pair in pairs if _is_firm(pair, files[pair.file], tracks, titles_agree=titles_agree)]
    accounted_for = firm_pairs + [pair for pair in pairs if pair.has_same_title and pair.is_in_place]
    all_in_order = in_place == len(pairs) and known_lengths == len(pairs)
    expected_tracks = _tracks_on_the_discs_of(pairs, tracks)
    fills_discs_in_order = all_in_order and expected_tracks <= {pair.track for pair in pairs}
    return Comparison(
        pairs=tuple(pairs),
        firm=frozenset(pair.file for pair in firm_pairs),
        close_lengths=close_lengths,
        same_titles=same_titles,
        other_titles=sum(pair.has_other_title for pair in pairs),
        heard=heard,
        in_place=in_place,
        lengths_agree=known_lengths >= len(pairs) / 2 and close_lengths >= MOST * known_lengths,
        titles_agree=titles_agree,
        is_mostly_heard=heard > len(pairs) / 2,
        is_complete=expected_tracks <= {pair.track for pair in accounted_for or pairs},
        fills_discs_in_order=fills_discs_in_order,
        order_names_the_album=fills_discs_in_order and _lengths_rule_out_chance(pairs, files),
    )


def _pairs_of(album: Album, fit: Fit) -> list[Pair]:
    tracks = fit.release.tracks
    likeness = title_likeness([file.tags for file in album.files], [track.tags for track in tracks])
    is_own_title = own_titles(likeness)
    offsets = offsets_for(len(album.files), tracks)
    pairs = []
    for file_index, track_index in fit.pairs.items():
        file, track = album.files[file_index], tracks[track_index]
        is_in_order = track_index - file_index in offsets
        pair = Pair(
            file=file_index,
            track=track_index,
            off_s=abs(file.duration_s - track.duration_s) if track.duration_s else None,
            title_likeness=float(likeness[file_index, track_index]),
            has_title_of_another=bool(is_own_title[file_index].any() and not is_own_title[file_index, track_index]),
            is_heard=track.recording in file.heard,
            is_in_place=is_in_order or _has_number_of(file, track),
        )
        pairs.append(pair)
    return pairs


def _has_number_of(file: AlbumFile, track: Track) -> bool:
    """Whether the file has the track's number, and names its disc or none."""
    number, disc = number_in(file.tags, "tracknumber"), number_in(file.tags, "discnumber")
    if disc and disc != number_in(track.tags, "discnumber"):
        return False
    if track.is_hidden:
        return "tracknumber" in file.tags and not first(file.tags, "tracknumber").strip("0")
    return number > 0 and number == number_in(track.tags, "tracknumber")


def _is_firm(pair: Pair, file: AlbumFile, tracks: Sequence[Track], *, titles_agree: bool) -> bool:
    """Whether the file is surely this track, if the release is its album.

    The less else agrees, the closer the length must be. `titles_agree` is said of the album as a whole.
    """
    if pair.has_title_of_another and not pair.is_heard:
        return False
    if pair.is_heard or pair.has_same_title:
        return pair.off_s is None or pair.off_s <= SAME_SONG_S
    if pair.off_s is None:
        return False
    if pair.is_in_place:
        is_another_song = pair.title_likeness < _SIMILAR_TITLE
        return pair.is_near and not is_another_song
    # Only its length speaks for it. Among files whose titles agree, that makes it a likely stray.
    if pair.has_other_title or titles_agree or not pair.is_close:
        return False
    other_tracks = (track for index, track in enumerate(tracks) if index != pair.track)
    return all(abs(track.duration_s - file.duration_s) > pair.off_s + _CLEAR_LEAD_S for track in other_tracks)


def _tracks_on_the_discs_of(pairs: Sequence[Pair], tracks: Sequence[Track]) -> set[int]:
    """The indexes of all tracks on the discs that have a file. Nobody misses a video or a hidden one."""
    discs = {first(tracks[pair.track].tags, "discnumber") for pair in pairs}
    return {
        index for index, track in enumerate(tracks) if first(track.tags, "discnumber") in discs and track.is_expected
    }


def _lengths_rule_out_chance(pairs: Sequence[Pair], files: Sequence[AlbumFile]) -> bool:
    """Whether the lengths are too many, too close and too varied to be another album's."""
    if len(pairs) < _LONG_DISC or not all(pair.is_near for pair in pairs):
        return False
    if sum(pair.is_close for pair in pairs) < _CLOSE_SHARE_OF_A_LONG_DISC * len(pairs):
        return False
    return pstdev(files[pair.file].duration_s for pair in pairs) > _VARIED_S
