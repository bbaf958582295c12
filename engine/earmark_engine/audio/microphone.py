"""Sound from the system's default recording device."""

import queue
from collections.abc import Generator
from contextlib import closing
from pathlib import Path

import numpy as np

from earmark_engine.arrays import Floats
from earmark_engine.audio.decode import AudioError

Capture = Generator[tuple[Floats, int], None, None]  # mono samples as they arrive, and their rate in Hz

_RATE_HZ = 22050
_PATIENCE_S = 3
_REAL_BACKENDS = ["WASAPI", "COREAUDIO", "PULSEAUDIO", "ALSA"]  # JACK can crash


def microphone() -> Capture:
    """Records until it is closed."""
    import miniaudio  # slow to load, and most people never record

    arrived: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def receive() -> Generator[None, bytes, None]:
        while True:
            arrived.put(bytes((yield)))

    next(receiver := receive())
    # With no sound card, ALSA prints a page of complaints.
    backends = [miniaudio.Backend[name] for name in _REAL_BACKENDS if name != "ALSA" or Path("/dev/snd").exists()]
    try:
        device = miniaudio.CaptureDevice(miniaudio.SampleFormat.FLOAT32, 1, _RATE_HZ, 100, backends=backends)
        with closing(device):
            device.start(receiver)
            while True:
                yield np.frombuffer(arrived.get(timeout=_PATIENCE_S), np.float32), _RATE_HZ
    except (miniaudio.MiniaudioError, queue.Empty) as error:
        raise AudioError("no microphone was found, or Earmark may not use it") from error
