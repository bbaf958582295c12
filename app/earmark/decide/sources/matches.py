"""A match in plain words."""

from collections.abc import Iterator

from earmark.model.language import clock, sentence, span, tr
from earmark_engine.search.results import EDGE_TOLERANCE_S, SAME_SPEED, SHORTEST_S, Match, Recognition

_MOST_PLACES = 3
_SMALL_SHARE = 0.2
_LONGEST_CLIP_S = 60
_NOTICEABLE_DRIFT_S = 0.15


def story(match: Match) -> str:
    if match.intact and match.same_speed:
        return tr("Same recording from start to end")
    if not match.same_sound and match.coverage < _SMALL_SHARE:
        length, start = span(match.coverage * match.duration_s), clock(match.stretches[0].start_s)
        return tr("Only {length}, from {start}, sounds similar", length=length, start=start)
    if _is_excerpt(match):
        start = clock(max(0, match.offset_s))
        parts = [tr("an excerpt of {length}, from {start}", length=span(match.duration_s), start=start)]
        parts += [] if match.same_sound else [tr("perhaps of another mix") if match.thinner else tr("noisy")]
    elif match.same_sound:
        parts = [tr("same recording")] if match.intact else list(_departures(match))
    elif match.thinner:
        parts = [tr("similar, perhaps another mix or a backing track")]
    else:
        parts = [tr("similar, but noisy or with other sound over it")]
    return sentence(", ".join([*parts, *pace(match)]))


def _is_excerpt(match: Match) -> bool:
    """Noise can hide much of a clip, and make a repeated passage look like a cut."""
    is_noisy_clip = not match.same_sound and match.duration_s < min(_LONGEST_CLIP_S, match.reference_duration_s / 2)
    return is_noisy_clip or (match.coverage > 0.7 and match.reference_coverage < 0.5 and not match.cuts)


def why_unknown(recognition: Recognition, *, library_is_empty: bool) -> str:
    if recognition.duration_s < SHORTEST_S:
        return tr("Too short to recognise")
    if recognition.sounding_s < SHORTEST_S:
        return tr("Too little sound to recognise") if recognition.sounding_s else tr("The file is silent")
    return tr("The reference library is empty") if library_is_empty else tr("Nothing in the reference library matches")


def pace(match: Match) -> Iterator[str]:
    speed, pitch = match.speed - 1, match.pitch - 1
    if abs(speed) > SAME_SPEED:
        wording = tr("{percent}% faster", percent=_percent(speed))
        wording = wording if speed > 0 else tr("{percent}% slower", percent=_percent(speed))
        yield tr("{pace} at the same pitch", pace=wording) if abs(pitch) < abs(speed) / 3 else wording
    elif abs(pitch) > SAME_SPEED:
        yield tr("at another pitch")
    if match.same_sound and match.drift_s > _NOTICEABLE_DRIFT_S:
        yield tr("with a wandering tempo")


def _percent(change: float) -> str:
    return f"{abs(change) * 100:.1f}".removesuffix(".0")


def _departures(match: Match) -> Iterator[str]:
    found = list(_at_start(match))
    for time_s, skipped_s in match.cuts[:_MOST_PLACES]:
        values = {"length": span(abs(skipped_s)), "time": clock(time_s)}
        found.append(
            tr("{length} cut at {time}", **values) if skipped_s > 0 else tr("{length} added at {time}", **values)
        )
    if places := list(dict.fromkeys(clock(start_s) for start_s, _ in match.differences)):
        shown = ", ".join(places[:_MOST_PLACES])
        more = len(places) > _MOST_PLACES
        found.append(tr("differs at {times} and later", times=shown) if more else tr("differs at {times}", times=shown))
    found += _at_end(match)
    yield from found or [tr("only {share:.0%} matches", share=min(match.coverage, match.reference_coverage))]


def _at_start(match: Match) -> Iterator[str]:
    extra, missing = match.extra_start_s > EDGE_TOLERANCE_S, match.missing_start_s > EDGE_TOLERANCE_S
    first = match.stretches[0]
    if extra and missing:
        yield tr("differs before {time}", time=clock(first.start_s))
    elif extra:
        yield tr("{length} of other sound at the start", length=span(first.start_s))
    elif missing:
        yield tr("first {length} missing", length=span(max(match.missing_start_s, match.offset_s)))


def _at_end(match: Match) -> Iterator[str]:
    extra, missing = match.extra_end_s > EDGE_TOLERANCE_S, match.missing_end_s > EDGE_TOLERANCE_S
    if extra and missing:
        yield tr("differs after {time}", time=clock(match.stretches[-1].end_s))
    elif extra:
        yield tr("{length} of other sound at the end", length=span(match.extra_end_s))
    elif missing:
        yield tr("last {length} missing", length=span(match.missing_end_s))
