"""What is playing? Answers as soon as the match is sure."""

from collections.abc import Callable
from contextlib import closing

import numpy as np

from earmark.model.errors import EarmarkError
from earmark.model.language import sentence, tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.verdict import Candidate
from earmark.workflows.libraries import Libraries, reach_server, without_server
from earmark.workflows.workspace import Workspace
from earmark_engine.arrays import Floats
from earmark_engine.audio import microphone
from earmark_engine.audio.decode import AudioError, resampled
from earmark_engine.fingerprint.bands import RATE_HZ, STRIDE, sample_chunks
from earmark_engine.search.identify import recognise
from earmark_engine.search.recording import Recording

LONGEST_S = 30
_STEP_FRAMES = 32  # 1.5 s between tries
_STEPS_KEPT = 9


def listen(
    workspace: Workspace, progress: Progress = UNWATCHED, capture: Callable[[], microphone.Capture] | None = None
) -> tuple[Candidate | None, float]:
    """The answer, and the seconds heard. The sound is never stored or sent."""
    server = reach_server(workspace, None, progress)
    if not (server or workspace.references.count()):
        raise EarmarkError(tr("The reference library is empty, so there is nothing to recognise."))
    workspace.indexer.update(progress)
    recent: list[Floats] = []
    libraries, heard_s = Libraries(workspace, server, progress), 0.0
    try:
        with closing((capture or microphone.microphone)()) as blocks:
            for samples in sample_chunks(resampled(blocks, RATE_HZ), _STEP_FRAMES):
                recent = [*recent[-_STEPS_KEPT:], samples[: _STEP_FRAMES * STRIDE]]
                heard_s += len(recent[-1]) / RATE_HZ
                progress.report(min(round(heard_s), LONGEST_S), LONGEST_S)
                candidate = _recognised(libraries, np.concatenate([*recent[:-1], samples]))
                if libraries.trouble and server:
                    server = None
                    if not workspace.references.count():
                        raise EarmarkError(libraries.trouble)
                    progress.warn(without_server(libraries.trouble))
                if candidate or heard_s > LONGEST_S:
                    return candidate, heard_s
    except AudioError as error:
        raise EarmarkError(f"{sentence(str(error))}.") from error
    return None, heard_s


def _recognised(catalogue: Libraries, samples: Floats) -> Candidate | None:
    with catalogue.snapshot():
        for match in recognise(Recording.of_samples(samples, catalogue.scheme), catalogue).matches:
            if reference := catalogue.reference(match.track):
                reason = because(Why.PLAYING_AT, time_clock=match.offset_s + match.duration_s * match.speed)
                return Candidate(reference.tags, Source.EAR, reason, reference, match)
    return None
