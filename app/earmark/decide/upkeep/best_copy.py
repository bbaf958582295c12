"""Among copies of one recording: which to keep, and why."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from earmark.decide.merge.quality import Appraisal
from earmark.model.changes.edits import Keepsake
from earmark.model.fields import PERSONAL_FIELDS
from earmark.model.reasons import Reason, Why, because
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags, unmeasured
from earmark_engine.audio.encoding import Encoding
from earmark_engine.audio.inspection import Condition

_SAME_LENGTH_S = 1.5  # codecs and masters move the audible length by less
_AS_GOOD_SHARE = 0.93  # of the best bit rate or bandwidth; encoders vary a little at one setting
_AUDIBLE_HZ = 21_000  # a wider band sounds no better
_USUAL_LOSSY_HZ = 16_000  # the band that lossy encoders commonly keep
_CD_BAND_HZ = 22_100  # a little more than a CD can hold
_SHORTEST_S = 0.1  # stands in for a length of 0, which cannot be divided by
_POINTS_FOR_A_BIT = 1e6  # of a sample; so that depth counts before bandwidth
_POINTS_FOR_A_TIER = 100  # more than there are fields, so that the tier counts first


@dataclass(frozen=True, slots=True)
class Copy:
    """A file as it was read and heard."""

    path: Path
    stamp: Stamp
    file_tags: FileTags
    duration_s: float
    audible_s: float
    encoding: Encoding
    condition: Condition
    is_in_bin: bool = False
    is_left_alone: bool = False
    is_kept: bool = False  # the person wants it, though it is a duplicate
    main_tag: str = ""
    keepsakes: tuple[Keepsake, ...] = ()

    @property
    def kbits(self) -> int:
        """Its bit rate in kbit/s, from its headers or else from its size."""
        bit_rate = self.encoding.bit_rate or 8 * self.stamp.size / max(self.duration_s, _SHORTEST_S)
        return round(bit_rate / 1000)

    @property
    def is_lossless_in_name_only(self) -> bool:
        return self.encoding.is_lossless and self.condition.is_low_passed

    @property
    def appraisal(self) -> Appraisal:
        """Of its tags. It is worked out anew each time."""
        return Appraisal.of_file(self.file_tags)


class Hold(Enum):
    """Why copies of one recording are left alone."""

    OTHER_ALBUMS = auto()
    WHOLE_ALBUM = auto()
    MORE_SOUND = auto()
    LEFT_ALONE = auto()
    KEPT = auto()


@dataclass(frozen=True, slots=True)
class Group:
    """Copies of one recording, and the one to keep."""

    copies: tuple[Copy, ...]
    keep: Copy
    reason: Reason
    album: str = ""  # shared by the groups that are the tracks of one album, held twice
    hold: Hold | None = None  # if so, they are no duplicates unless the person says so

    @property
    def others(self) -> list[Copy]:
        return [copy for copy in self.copies if copy is not self.keep]


_Filter = Callable[[list[Copy]], list[Copy]]


class _Criterion(NamedTuple):
    """One way in which a copy can be better than another."""

    why: Why
    best_of: _Filter  # keeps the copies that are as good as the best


def group_of(copies: Sequence[Copy]) -> Group:
    """The copies with the best one to keep, and as its reason the criteria that ruled any out.

    Each criterion chooses among those that the earlier ones left. Of equals, the one with the shortest name stays.
    """
    by_path = sorted(copies, key=lambda copy: copy.path)
    best = by_path
    reasons = []
    for criterion in (*_OF_WHOLENESS, *_OF_QUALITY, *_OF_TAGS):
        remaining = criterion.best_of(best)
        if len(remaining) < len(best):
            reasons.append(because(criterion.why))
        best = remaining
    keep = min(best, key=lambda copy: len(copy.path.name))
    reason = because(Why.BEST_COPY, *reasons) if reasons else because(Why.EQUALLY_GOOD)
    return Group(tuple(by_path), keep, reason)


def sound_ones(copies: Sequence[Copy]) -> list[Copy]:
    """Those that are no less complete and undamaged than any other."""
    return _best_by(_OF_WHOLENESS, copies)


def sounds_better(copy: Copy, other: Copy) -> bool:
    """Whether the copy beats the other before their tags are looked at."""
    best = _best_by((*_OF_WHOLENESS, *_OF_QUALITY), [copy, other])
    return all(each is not other for each in best)


def has_more_sound(copy: Copy, keep: Copy) -> bool:
    """Whether something can be heard in the copy that the one to keep lacks: more seconds, or more channels."""
    is_longer = copy.audible_s > keep.audible_s + _SAME_LENGTH_S
    has_more_channels = 0 < keep.condition.channels < copy.condition.channels  # 0 means unknown
    return is_longer or has_more_channels


def _best_by(criteria: Iterable[_Criterion], copies: Sequence[Copy]) -> list[Copy]:
    best = list(copies)
    for criterion in criteria:
        best = criterion.best_of(best)
    return best


def _preferring(is_good: Callable[[Copy], bool]) -> _Filter:
    """A filter that keeps the good copies, or all if none is good."""

    def best_of(copies: list[Copy]) -> list[Copy]:
        return [copy for copy in copies if is_good(copy)] or copies

    return best_of


def _highest(measure: Callable[[Copy], float], share: float = 1.0) -> _Filter:
    """A filter that keeps the copies that reach this share of the highest measure."""

    def best_of(copies: list[Copy]) -> list[Copy]:
        values = [measure(copy) for copy in copies]
        enough = share * max(values)
        return [copy for copy, value in zip(copies, values, strict=True) if value >= enough]

    return best_of


def _complete(copies: list[Copy]) -> list[Copy]:
    """Those that did not break off, and are about as long as the longest, with or without their silence."""
    unbroken = [copy for copy in copies if not copy.condition.is_cut_short] or copies
    enough_s = max(copy.duration_s for copy in unbroken) - _SAME_LENGTH_S
    enough_audible_s = max(copy.audible_s for copy in unbroken) - _SAME_LENGTH_S
    return [copy for copy in unbroken if copy.duration_s > enough_s or copy.audible_s > enough_audible_s]


def _widest(copies: list[Copy]) -> list[Copy]:
    """Those whose band is about as wide as the widest that any copy proves."""
    enough_hz = _AS_GOOD_SHARE * max(map(_proven_hz, copies))
    return [copy for copy in copies if copy.condition.bandwidth_hz >= enough_hz]


def _proven_hz(copy: Copy) -> int:
    """How much of its band is surely music. A lossy copy proves no more than the usual band unless its edge is seen."""
    shows_its_edge = copy.condition.is_low_passed and copy.encoding.codec != "opus"  # which fills the gap with noise
    limit_hz = _AUDIBLE_HZ if copy.encoding.is_lossless or shows_its_edge else _USUAL_LOSSY_HZ
    return min(copy.condition.bandwidth_hz, limit_hz)


def _resolution(copy: Copy) -> float:
    """Points for the depth of its samples, and then for a band beyond a CD's. A lossy copy has none."""
    if not copy.encoding.bits:
        return 0
    depth = _POINTS_FOR_A_BIT * copy.encoding.bits
    extra_bands = copy.condition.bandwidth_hz // _CD_BAND_HZ
    return depth + extra_bands


def _lossy_kbits(copy: Copy) -> int:
    """Its bit rate; 0 for a lossless copy, whose bit rate says only how well it is packed."""
    return 0 if copy.encoding.is_lossless else copy.kbits


def _own_data(copy: Copy) -> int:
    """How many ratings, play counts, comments and the like it holds."""
    return len(copy.keepsakes) + len(PERSONAL_FIELDS & unmeasured(copy.file_tags.tags).keys())


def _tag_points(copy: Copy) -> int:
    """Points for the tier of its tags, and then one for each field and for a cover."""
    appraisal = copy.appraisal
    cover = 1 if copy.file_tags.has_cover else 0
    return _POINTS_FOR_A_TIER * appraisal.tier + len(appraisal.tags) + cover


_OF_WHOLENESS = (
    _Criterion(Why.NOT_IN_A_BIN, _preferring(lambda copy: not copy.is_in_bin)),
    _Criterion(Why.COMPLETE, _complete),
    _Criterion(Why.UNDAMAGED, _preferring(lambda copy: not copy.condition.is_damaged)),
)
_OF_QUALITY = (
    _Criterion(Why.WIDEST_BANDWIDTH, _widest),
    _Criterion(Why.MOST_CHANNELS, _highest(lambda copy: copy.condition.channels)),
    _Criterion(Why.LOSSLESS, _preferring(lambda copy: copy.encoding.is_lossless and not copy.is_lossless_in_name_only)),
    _Criterion(Why.OTHER_IS_FAKE_LOSSLESS, _preferring(lambda copy: not copy.is_lossless_in_name_only)),
    # From here on, the copies that are left are all lossless or all lossy.
    _Criterion(Why.HIGHEST_RESOLUTION, _highest(_resolution)),
    _Criterion(Why.HIGHEST_BIT_RATE, _highest(_lossy_kbits, share=_AS_GOOD_SHARE)),
)
_OF_TAGS = (
    _Criterion(Why.HAS_OWN_DATA, _highest(_own_data)),
    _Criterion(Why.BEST_TAGS, _highest(_tag_points)),
)
