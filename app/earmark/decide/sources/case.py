"""What a source is given, and the plain way for it to answer."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from earmark.model.fields import FIELDS
from earmark.model.reasons import Reason
from earmark.model.reference import Reference
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Change, Tags
from earmark.model.verdict import Candidate, Claim, Decision, FileFacts, Opinion


class Knowledge:
    """What a source may ask when it needs to. This one knows nothing; workflows give one that asks the store."""

    library_is_empty = True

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

    def beside(self, path: Path) -> Sequence[Tags]:
        """The tags of a sample of the files in the same folder."""
        return ()


@dataclass(frozen=True, slots=True)
class Case:
    """Some files to be judged together, with what is known and what is asked."""

    files: Sequence[FileFacts]
    knowledge: Knowledge = field(default_factory=Knowledge)
    fields: Sequence[str] = FIELDS  # those that may be proposed
    tidy_rules: Collection[str] = ()  # Tidy speaks only when it is given some


Opinions = Mapping[Path, Opinion]


def suggestions_of(
    changes: Mapping[str, Change], source: Source, reason: Reason, *, is_sure: bool
) -> tuple[Suggestion, ...]:
    """One suggestion for each change, all for one reason."""
    return tuple(Suggestion(name, change.new, source, reason, is_sure) for name, change in changes.items())


def opinion_on_fields(values: Tags, source: Source, reason: Reason, *, is_sure: bool) -> Opinion:
    """The opinion that some fields should have these values, whichever song the file is."""
    suggestions = tuple(Suggestion(name, each, source, reason, is_sure) for name, each in values.items())
    return Opinion(Claim.FIELDS, reason, is_sure, suggestions)
