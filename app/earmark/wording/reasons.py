"""Putting a reason into words."""

from collections.abc import Callable

from earmark.model.errors import RefusedError
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import clock, sentence, sentences, span, tr, trn
from earmark.model.reasons import Fact, Reason, Why
from earmark.wording.labels import NOT_SONG_LABELS, RULE_LABELS, TOOL_LABELS
from earmark.wording.sentences import SENTENCES

_MOST_LISTED = 12  # missing tracks; more would not be read


def in_words(reason: Reason | None) -> str:
    """The reason as people read it; empty for none."""
    if reason is None:
        return ""
    if compose := COMPOSED.get(reason.kind):
        return compose(reason)
    facts = {name: _shown(name, fact) for name, fact in reason.facts.items()}
    parts = ", ".join(_in_mid_sentence(in_words(part)) for part in reason.parts)
    return tr(SENTENCES[reason.kind], parts=parts, **facts)


def error_in_words(error: Exception) -> str:
    """What an error says. Those that a judgement raises carry a reason instead of words."""
    return in_words(error.reason) if isinstance(error, RefusedError) else str(error)


def _shown(name: str, fact: Fact) -> object:
    """A fact as it stands in a sentence. Its name says what it is."""
    if isinstance(fact, tuple):
        return ", ".join(_shown_in_list(name, each) for each in fact)
    if isinstance(fact, str):
        if name == "cause":
            return sentence(fact)
        if name == "what":
            return NOT_SONG_LABELS[fact]
        return FIELD_LABELS[fact] if name == "field" else fact
    if name.endswith("_clock"):
        return clock(fact)
    return span(fact) if name.endswith("_s") else fact


def _shown_in_list(name: str, key: str) -> str:
    match name:
        case "rules":
            return RULE_LABELS.get(key, key)
        case "tools":
            return TOOL_LABELS.get(key, key)
        case "fields":
            return FIELD_LABELS.get(key, key).lower()
        case "spellings":
            return f"“{key}”"
        case "times":
            return clock(int(key))
    return key


def _in_mid_sentence(text: str) -> str:
    return text[:1].lower() + text[1:]


def _listed(separator: str) -> Callable[[Reason], str]:
    return lambda reason: sentence(separator.join(map(in_words, reason.parts)))


def _in_sentences(reason: Reason) -> str:
    return sentences(*map(in_words, reason.parts))


def _missing_tracks(reason: Reason) -> str:
    tracks = reason.facts["tracks"]
    assert isinstance(tracks, tuple)
    listed = ", ".join(tracks[:_MOST_LISTED]) + ("…" if len(tracks) > _MOST_LISTED else "")
    return trn("Track {list} is missing", "Tracks {list} are missing", len(tracks), list=listed)


# The kinds that need more than filling in a sentence.
COMPOSED: dict[Why, Callable[[Reason], str]] = {
    Why.HEARD: _listed(", "),
    Why.BEST_COPY: _listed(", "),
    Why.AGREES: _listed("; "),
    Why.ALBUM_FOUND: _in_sentences,
    Why.SONG_FOUND: _in_sentences,
    Why.TRACKS_MISSING: _missing_tracks,
}
