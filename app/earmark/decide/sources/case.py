"""What a source is given, and the plain way for it to answer."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from earmark.decide.text.paths.folders import Surroundings
from earmark.model.artists import Tally
from earmark.model.fields import FIELDS
from earmark.model.reasons import Reason
from earmark.model.reference import Reference
from earmark.model.suggestions import NO_GUESSES, OFFLINE_SOURCES, Guessed, Source, Suggestion
from earmark.model.tags import Change, Tags
from earmark.model.verdict import Candidate, Decision, FileFacts, Opinion

_NOTHING_SAID = Tally()


class Knowledge:
    """What a source may ask when it needs to. This one knows nothing; workflows give one that asks the store."""

    library_is_empty = True
    surroundings = Surroundings()  # the person's home, and what folders hold

    def reference(self, track: int) -> Reference | None:
        return None

    def release(self, key: str) -> Sequence[Reference]:
        """The references that are on the release with this `release_key`."""
        return ()

    def decision(self, file: FileFacts, candidate: Candidate) -> Decision | None:
        """What the person said in review of this candidate for this file."""
        return None

    def typed(self, path: Path, tags: Tags) -> Collection[str]:
        """The fields among these tags whose values the person typed or settled."""
        return ()

    def guessed(self, path: Path, tags: Tags) -> Guessed:
        """The fields among these tags whose values Earmark wrote as guesses."""
        return NO_GUESSES

    def declined(self, path: Path) -> Sequence[Tags]:
        """The values that the person turned down for this file."""
        return ()

    def holds_songs(self, folder: Path) -> bool:
        """Whether the person has said so of a folder that does not look it."""
        return False

    def artist_elsewhere(self, key: str) -> Tally:
        """What the collection's folders that are not in the case say of the artist with this `artist_key`."""
        return _NOTHING_SAID

    def beside(self, path: Path) -> Sequence[Tags]:
        """The tags of a sample of the files in the same folder."""
        return ()


@dataclass(frozen=True, slots=True)
class Case:
    """Some files to be judged together, with what is known and what is asked."""

    files: Sequence[FileFacts]
    knowledge: Knowledge = field(default_factory=Knowledge)
    fields: Sequence[str] = FIELDS  # those that may be proposed
    sources: Collection[Source] = OFFLINE_SOURCES  # those that are switched on


Opinions = Mapping[Path, Opinion]


def suggestions_of(
    changes: Mapping[str, Change], source: Source, reason: Reason, *, is_sure: bool
) -> tuple[Suggestion, ...]:
    """One suggestion for each change, all for one reason."""
    return tuple(Suggestion(name, change.new, source, reason, is_sure) for name, change in changes.items())
