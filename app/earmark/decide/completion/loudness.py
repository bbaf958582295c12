"""Loudness as tags: ReplayGain 2.0, and for Opus the two gains of RFC 7845."""

from earmark.decide.completion.needs import seems_opus
from earmark.model.completion import Song
from earmark.model.tags import Tags
from earmark_engine.audio.loudness import Loudness

TRACK, ALBUM = "track", "album"
_REPLAYGAIN_LUFS, _OPUS_LUFS = -18, -23  # what each brings the music to
_OPUS_STEPS_IN_A_DB = 256
_OPUS_STEPS = range(-32768, 32768)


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
