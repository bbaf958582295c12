"""What a match says of a file's sound: how it departs from its reference, and whether the file is a mix.

Lengths and times are rounded as people read them, so that two copies of one reference give equal reasons.
"""

from earmark.model.reasons import Reason, Why, because
from earmark_engine.search.results import EDGE_TOLERANCE_S, SAME_SPEED, SHORTEST_S, Match, Recognition

_MOST_PLACES = 3  # cuts or differences that are named; more would not be read
_SMALL_SHARE = 0.2  # of the file; a likeness of less is a quotation or chance
_LONGEST_CLIP_S = 60  # a noisy recording no longer than this was made to ask what is playing
_MOST_OF_THE_FILE = 0.7  # an excerpt is this much its reference, and under half of it
_NOTICEABLE_DRIFT_S = 0.15  # tapes and turntables wander by more; clocks by less
_PITCH_KEPT = 1 / 3  # a pitch that moved by less than this share of the speed's change was meant to stay
_ONE_SONGS_SHARE = 0.8  # a file that is this much one song is no mix
_LONG_RECORDING_S = 15 * 60  # few songs are longer
_SHORTEST_PART_S = 15  # of another song in a mix; less is a sample or a jingle


def description_of(match: Match) -> Reason:
    """How the file sounds beside its reference."""
    if match.intact and match.same_speed:
        return because(Why.SAME_THROUGHOUT)
    if not match.same_sound and match.coverage < _SMALL_SHARE:
        length_s, start_s = round(match.coverage * match.duration_s), round(match.stretches[0].start_s)
        return because(Why.BRIEFLY_SIMILAR, length_s=length_s, start_clock=start_s)
    return because(Why.HEARD, *_likeness(match), *pace_of(match))


def pace_of(match: Match) -> list[Reason]:
    """How its speed, pitch and tempo differ from the reference's; empty if they do not."""
    speed_change, pitch_change = match.speed - 1, match.pitch - 1
    pace = []
    if abs(speed_change) > SAME_SPEED:
        if abs(pitch_change) < _PITCH_KEPT * abs(speed_change):
            kind = Why.FASTER_AT_SAME_PITCH if speed_change > 0 else Why.SLOWER_AT_SAME_PITCH
        else:
            kind = Why.FASTER if speed_change > 0 else Why.SLOWER
        pace.append(because(kind, percent=round(100 * abs(speed_change), 1)))
    elif abs(pitch_change) > SAME_SPEED:
        pace.append(because(Why.OTHER_PITCH))
    if match.same_sound and match.drift_s > _NOTICEABLE_DRIFT_S:
        pace.append(because(Why.WANDERING_TEMPO))
    return pace


def why_unknown(recognition: Recognition, *, library_is_empty: bool) -> Reason:
    """Why nothing matched."""
    if recognition.duration_s < SHORTEST_S:
        return because(Why.TOO_SHORT)
    if recognition.sounding_s < SHORTEST_S:
        return because(Why.TOO_LITTLE_SOUND if recognition.sounding_s else Why.SILENT)
    return because(Why.LIBRARY_EMPTY if library_is_empty else Why.NO_MATCH)


def is_mix(matches: list[Match]) -> bool:
    """Whether another song plays where the best match does not, or that is a small part of something long."""
    if not matches or matches[0].coverage > _ONE_SONGS_SHARE:
        return False
    best, *others = matches
    if best.duration_s > _LONG_RECORDING_S and best.coverage < 1 / 2:
        return True
    return any(other.same_sound and _seconds_outside(other, best) > _SHORTEST_PART_S for other in others)


def _seconds_outside(match: Match, other: Match) -> float:
    """For how long the one matches where the other does not."""
    outside_s = 0.0
    for stretch in match.stretches:
        outside_s += stretch.end_s - stretch.start_s
        for each in other.stretches:
            outside_s -= max(0, min(stretch.end_s, each.end_s) - max(stretch.start_s, each.start_s))
    return outside_s


def _likeness(match: Match) -> list[Reason]:
    if _is_excerpt(match):
        excerpt = because(Why.EXCERPT, length_s=round(match.duration_s), start_clock=round(max(0, match.offset_s)))
        if match.same_sound:
            return [excerpt]
        return [excerpt, because(Why.OF_ANOTHER_MIX if match.thinner else Why.NOISY)]
    if not match.same_sound:
        return [because(Why.THINNER if match.thinner else Why.OVERLAID)]
    if match.intact:
        return [because(Why.SAME_RECORDING)]
    departures = [*_at_the_start(match), *_in_the_middle(match), *_at_the_end(match)]
    share = min(match.coverage, match.reference_coverage)
    return departures or [because(Why.PARTLY_MATCHES, percent=round(100 * share))]


def _is_excerpt(match: Match) -> bool:
    """Whether the file is a part of its reference. Noise can hide much of a clip, and make a repeat look like a cut."""
    is_short = match.duration_s < min(_LONGEST_CLIP_S, match.reference_duration_s / 2)
    if is_short and not match.same_sound:
        return True
    return match.coverage > _MOST_OF_THE_FILE and match.reference_coverage < 1 / 2 and not match.cuts


def _at_the_start(match: Match) -> list[Reason]:
    has_extra, lacks_some = match.extra_start_s > EDGE_TOLERANCE_S, match.missing_start_s > EDGE_TOLERANCE_S
    start_s = round(match.stretches[0].start_s)
    if has_extra and lacks_some:
        return [because(Why.DIFFERS_BEFORE, time_clock=start_s)]
    if has_extra:
        return [because(Why.EXTRA_START, length_s=start_s)]
    if lacks_some:
        return [because(Why.MISSING_START, length_s=round(max(match.missing_start_s, match.offset_s)))]
    return []


def _in_the_middle(match: Match) -> list[Reason]:
    departures = []
    for time_s, skipped_s in match.cuts[:_MOST_PLACES]:
        kind = Why.PART_CUT if skipped_s > 0 else Why.PART_ADDED
        departures.append(because(kind, length_s=round(abs(skipped_s)), time_clock=round(time_s)))
    times = tuple(dict.fromkeys(str(round(start_s)) for start_s, _ in match.differences))
    if times:
        kind = Why.DIFFERS_AT_AND_LATER if len(times) > _MOST_PLACES else Why.DIFFERS_AT
        departures.append(because(kind, times=times[:_MOST_PLACES]))
    return departures


def _at_the_end(match: Match) -> list[Reason]:
    has_extra, lacks_some = match.extra_end_s > EDGE_TOLERANCE_S, match.missing_end_s > EDGE_TOLERANCE_S
    if has_extra and lacks_some:
        return [because(Why.DIFFERS_AFTER, time_clock=round(match.stretches[-1].end_s))]
    if has_extra:
        return [because(Why.EXTRA_END, length_s=round(match.extra_end_s))]
    if lacks_some:
        return [because(Why.MISSING_END, length_s=round(match.missing_end_s))]
    return []
