"""Loudness as tags: ReplayGain 2.0, and for Opus the two gains of RFC 7845."""

import re

from earmark.decide.completion.needs import seems_opus
from earmark.model.completion import Song
from earmark.model.tags import Tags, first
from earmark_engine.audio.loudness import Loudness

TRACK, ALBUM = "track", "album"
_REPLAYGAIN_LUFS, _OPUS_LUFS = -18, -23  # what each brings the music to
_OPUS_STEPS_IN_A_DB = 256
_OPUS_STEPS = range(-32768, 32768)
_AUDIBLE_DB = 0.5
_NUMBER = re.compile(r"\s*[+-]?[0-9]{1,6}(?:\.[0-9]+)?")


def gain_fields(song: Song, scope: str) -> tuple[str, ...]:
    """Those in which it should have its TRACK or its ALBUM gain."""
    if seems_opus(song.path, song.tags):
        return (f"r128_{scope}_gain",)
    return f"replaygain_{scope}_gain", f"replaygain_{scope}_peak"


def gain_tags(scope: str, loudness: Loudness, *, is_opus: bool) -> Tags:
    """Silence gets none. Opus must not have ReplayGain's, which players could apply as well, so those are empty."""
    lufs = loudness.lufs
    if lufs is None:
        return {}
    gain, peak = f"replaygain_{scope}_gain", f"replaygain_{scope}_peak"
    if not is_opus:
        return {gain: [f"{round(_REPLAYGAIN_LUFS - lufs, 2) + 0.0:.2f} dB"], peak: [f"{loudness.peak:.6f}"]}
    steps = round(_OPUS_STEPS_IN_A_DB * (_OPUS_LUFS - lufs))
    return {f"r128_{scope}_gain": [str(min(max(steps, _OPUS_STEPS[0]), _OPUS_STEPS[-1]))], gain: [], peak: []}


def has_other_album_gain(tags: Tags, offered: Tags) -> bool:
    """Whether a file holds an album gain that is audibly not the one just measured, as after its album has grown."""
    for name, steps_in_a_db in (("replaygain_album_gain", 1), ("r128_album_gain", _OPUS_STEPS_IN_A_DB)):
        own, new = (_NUMBER.match(first(each, name)) for each in (tags, offered))
        if own and new and abs(float(own[0]) - float(new[0])) > _AUDIBLE_DB * steps_in_a_db:
            return True
    return False
