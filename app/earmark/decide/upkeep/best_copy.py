"""Among copies of one recording: which to keep, and why."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from earmark.decide.merge.quality import Appraisal
from earmark.model.changes.edits import Keepsake
from earmark.model.fields import PERSONAL_FIELDS
from earmark.model.reasons import Reason, Why, because
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark_engine.audio.encoding import Encoding
from earmark_engine.audio.inspection import Condition

_COMPLETE_S = 1.5  # codecs and masters move the audible length by less
_SAME_RATE = 0.93
_AUDIBLE_HZ = 21_000
_LOSSY_HZ = 16_000


@dataclass(frozen=True, slots=True)
class Copy:
    path: Path
    stamp: Stamp
    file_tags: FileTags
    duration_s: float
    audible_s: float
    encoding: Encoding
    condition: Condition
    is_in_bin: bool = False
    is_left_alone: bool = False
    main_tag: str = ""
    keepsakes: tuple[Keepsake, ...] = ()

    @property
    def kbits(self) -> int:
        return round((self.encoding.bit_rate or 8 * self.stamp.size / max(self.duration_s, 0.1)) / 1000)

    @property
    def is_lossless_in_name_only(self) -> bool:
        return self.encoding.is_lossless and self.condition.is_low_passed

    @property
    def appraisal(self) -> Appraisal:
        return Appraisal.of_file(self.file_tags)


_Test = Callable[[list[Copy]], list[Copy]]


class Hold(Enum):
    """Why copies of one recording are left alone."""

    OTHER_ALBUMS = auto()
    WHOLE_ALBUM = auto()
    MORE_SOUND = auto()
    LEFT_ALONE = auto()


@dataclass(frozen=True, slots=True)
class Group:
    copies: tuple[Copy, ...]
    keep: Copy
    reason: Reason
    album: str = ""  # shared by the groups that are the tracks of one album, held twice
    hold: Hold | None = None  # if so, they are no duplicates unless the person says so

    @property
    def others(self) -> list[Copy]:
        return [copy for copy in self.copies if copy is not self.keep]


def group_of(copies: Sequence[Copy]) -> Group:
    """Each test in turn keeps the copies that are as good as the best."""
    best = copies = sorted(copies, key=lambda copy: copy.path)
    reasons = []
    for reason, passing in (_OF_WHOLENESS | _OF_QUALITY | _OF_TAGS).items():
        if len(left := passing(best)) < len(best):
            reasons.append(because(reason))
        best = left
    keep = min(best, key=lambda copy: len(copy.path.name))
    return Group(tuple(copies), keep, because(Why.BEST_COPY, *reasons) if reasons else because(Why.EQUALLY_GOOD))


def sound_ones(copies: Sequence[Copy]) -> list[Copy]:
    """Those that are no less complete and undamaged than any other."""
    return _passing(_OF_WHOLENESS, copies)


def sounds_better(one: Copy, two: Copy) -> bool:
    return not any(copy is two for copy in _passing(_OF_WHOLENESS | _OF_QUALITY, [one, two]))


def has_more_sound(copy: Copy, keep: Copy) -> bool:
    """Whether something can be heard in the copy that the one to keep lacks: more seconds, or more channels."""
    return copy.audible_s > keep.audible_s + _COMPLETE_S or copy.condition.channels > keep.condition.channels > 0


def _passing(tests: Mapping[Why, _Test], copies: Sequence[Copy]) -> list[Copy]:
    left = list(copies)
    for passing in tests.values():
        left = passing(left)
    return left


def _most(measure: Callable[[Copy], float], share: float = 1.0) -> _Test:
    def passing(copies: list[Copy]) -> list[Copy]:
        measures = list(map(measure, copies))
        return [copy for copy, value in zip(copies, measures, strict=True) if value >= share * max(measures)]

    return passing


def _complete(copies: list[Copy]) -> list[Copy]:
    copies = [copy for copy in copies if not copy.condition.is_cut_short] or copies
    enough_s = max(copy.duration_s for copy in copies) - _COMPLETE_S
    enough_audible_s = max(copy.audible_s for copy in copies) - _COMPLETE_S
    return [copy for copy in copies if copy.duration_s > enough_s or copy.audible_s > enough_audible_s]


def _widest(copies: list[Copy]) -> list[Copy]:
    """A lossy copy proves no more than the usual band unless its edge is seen. Opus fills an empty band with noise."""

    def proven_hz(copy: Copy) -> int:
        is_proven = copy.encoding.is_lossless or (copy.condition.is_low_passed and copy.encoding.codec != "opus")
        return min(copy.condition.bandwidth_hz, _AUDIBLE_HZ if is_proven else _LOSSY_HZ)

    enough_hz = _SAME_RATE * max(map(proven_hz, copies))
    return [copy for copy in copies if copy.condition.bandwidth_hz >= enough_hz]


_OF_WHOLENESS = {
    Why.NOT_IN_A_BIN: _most(lambda copy: not copy.is_in_bin),
    Why.COMPLETE: _complete,
    Why.UNDAMAGED: _most(lambda copy: not copy.condition.is_damaged),
}
_OF_QUALITY = {
    Why.WIDEST_BANDWIDTH: _widest,
    Why.MOST_CHANNELS: _most(lambda copy: copy.condition.channels),
    Why.LOSSLESS: _most(lambda copy: copy.encoding.is_lossless and not copy.is_lossless_in_name_only),
    Why.OTHER_IS_FAKE_LOSSLESS: _most(lambda copy: not copy.is_lossless_in_name_only),
    Why.HIGHEST_RESOLUTION: _most(
        lambda copy: copy.encoding.bits and 1e6 * copy.encoding.bits + copy.condition.bandwidth_hz // 22_100
    ),
    Why.HIGHEST_BIT_RATE: _most(lambda copy: copy.encoding.is_lossless or copy.kbits, _SAME_RATE),
}
_OF_TAGS = {
    Why.HAS_OWN_DATA: _most(lambda copy: len(copy.keepsakes) + len(PERSONAL_FIELDS & copy.file_tags.tags.keys())),
    Why.BEST_TAGS: _most(lambda copy: 100 * copy.appraisal.tier + len(copy.appraisal.tags) + copy.file_tags.has_cover),
}
