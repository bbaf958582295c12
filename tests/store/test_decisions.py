import os
from pathlib import Path

import pytest

from earmark.model.reasons import Why, because
from earmark.model.reference import Reference
from earmark.model.suggestions import Source
from earmark.model.tags import FileTags
from earmark.model.verdict import Candidate, Decision, FileFacts
from earmark.store.library.decisions import Decisions
from earmark_engine.search.results import Match

ACCEPTED, REFUSED = Decision({"title": ["Low Tide"]}), Decision(None)


def case(name=b"caf\xe9.mp3", track=1, duration_s=30.0, offset_s=2.0, error_rate=0.05):
    match = Match(track, duration_s, 40.0, offset_s, error_rate, [])
    candidate = Candidate({}, Source.EAR, because(Why.HEARD), Reference(track, {}, 40.0), match)
    return FileFacts(Path(os.fsdecode(name)), FileTags({}), duration_s=duration_s), candidate


@pytest.fixture
def decisions(library):
    return Decisions(library.references)


@pytest.mark.parametrize("decision", [ACCEPTED, REFUSED, Decision({})])
def test_the_latest_decision_is_remembered_and_follows_a_renamed_file(decisions, connect, decision):
    decisions.record(*case(), Decision({"title": ["Earlier"]}))
    decisions.record(*case(), decision)
    later = Decisions(connect().references)
    assert later.about(*case()) == later.about(*case(b"renamed.mp3")) == decision


@pytest.mark.parametrize("other", [{"track": 2}, {"duration_s": 25.0}, {"offset_s": 9.0}, {"error_rate": 0.2}], ids=str)
def test_a_decision_does_not_reach_other_audio(decisions, other):
    decisions.record(*case(), ACCEPTED)
    assert decisions.about(*case(b"other.mp3", **other)) is None


def test_a_files_own_decision_comes_before_its_twins(decisions):
    decisions.record(*case(b"a.mp3"), ACCEPTED)
    decisions.record(*case(b"b.mp3"), REFUSED)
    assert (decisions.about(*case(b"a.mp3")), decisions.about(*case(b"b.mp3"))) == (ACCEPTED, REFUSED)
