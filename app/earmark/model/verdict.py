"""What is known of a file, what each source makes of it, and the verdict that comes of that."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from pathlib import Path
from typing import NamedTuple

from earmark.model.albums import Release
from earmark.model.reasons import Reason, Why, because
from earmark.model.reference import Reference
from earmark.model.stamp import NO_STAMP, Stamp
from earmark.model.suggestions import CATALOGUES, Source, Suggestion
from earmark.model.tags import Change, FileTags, Tags
from earmark_engine.search.results import Match, Recognition


class Status(StrEnum):
    """Commands that ask only the ear say UNKNOWN and CORRECT of whether it recognised the file."""

    FIXABLE = "fixable"  # Ready: sure changes wait
    REVIEW = "review"  # something is likely, and a person must look
    UNKNOWN = "unknown"  # Needs a name
    CORRECT = "correct"  # In order
    ERROR = "error"  # Damaged
    WAITING = "waiting"  # not heard yet, or out of reach; no scan ends in it


@dataclass(frozen=True, slots=True)
class Served:
    """A reference on a library server."""

    tags: Tags
    origin: str
    flag: str
    guessed: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Examination:
    """A file as read, and compared with the library. This is the costly part of a scan."""

    stamp: Stamp
    file_tags: FileTags
    recognition: Recognition
    generation: str  # the state of the library that it was compared with
    served: dict[int, Served] = field(default_factory=dict)
    server_trouble: str = ""


@dataclass(frozen=True, slots=True)
class Candidate:
    """A song that a file may be."""

    tags: Tags
    source: Source
    reason: Reason
    reference: Reference | None = None
    match: Match | None = None
    cover: Path | None = None  # a picture from a catalogue, kept in the data folder
    release: Release | None = None  # that its album was fitted to
    is_sure: bool = False  # for one that was not heard
    is_of_fields: bool = False  # it is no song, only better values for some fields
    played_by: tuple[str, ...] = ()  # where its artist is only the composer

    @property
    def knows_the_song(self) -> bool:
        """Whether it is the ear's or a catalogue's, and so independent of what the file says of itself."""
        return self.source.knows_songs and not self.is_of_fields


@dataclass(frozen=True, slots=True)
class Offer:
    """A catalogue's answer about one file."""

    duration_s: float  # of the file then; with another length it is another file
    candidates: tuple[Candidate, ...]
    why_none: Reason | None = None
    album: str = ""  # shared by the files that were looked up as one album
    is_open: bool = False  # a request went unanswered, so asking again may find more
    is_chosen: bool = False  # the person asked about this very file, and not about all

    @property
    def is_sure(self) -> bool:
        return bool(self.candidates) and self.candidates[0].is_sure


class Claim(StrEnum):
    """How much an opinion claims to know."""

    NOTHING = auto()
    GUESS = auto()  # which song it may be, from its name alone
    READING = auto()  # what its own garbled tags say
    ITSELF = auto()  # that it is the file that was learned, and no more
    SONG = auto()  # which song it is
    FIELDS = auto()  # better values for some fields, whichever song it is


@dataclass(frozen=True, slots=True)
class Opinion:
    """What one source makes of one file; or all of them, once merged."""

    claim: Claim
    reason: Reason
    is_sure: bool = False
    suggestions: tuple[Suggestion, ...] = ()
    candidates: tuple[Candidate, ...] = ()  # the first is the match
    notes: tuple[Reason, ...] = ()  # values that the file's format cannot hold
    album: str = ""  # shared by the files that were looked up as one album
    corrections: dict[str, Change] = field(default_factory=dict)  # to the reference, where the file's tags are better
    is_mix: bool = False
    depends_on_album: bool = False  # the album's other files may change which release is chosen
    of_the_song: Claim = Claim.NOTHING  # what was claimed of the song, where the claim is FIELDS
    meanwhile: tuple[Suggestion, ...] = ()  # sure ones that keep its album together while its song is in doubt


@dataclass(frozen=True, slots=True)
class FileFacts:
    """All that the sources are told of one file."""

    path: Path
    file_tags: FileTags
    stamp: Stamp = NO_STAMP
    duration_s: float = 0.0
    examination: Examination | None = None
    offers: dict[Source, Offer] = field(default_factory=dict)
    name_pattern: str | None = None  # None for no guess from its name, and empty for one with no pattern
    is_left_alone: bool = False
    earlier: Opinion | None = None  # what has been merged already, when a catalogue answers after the scan
    is_unheard: bool = False  # the ear has yet to have its say
    is_only_probed: bool = False  # the files that it could be a copy of may not have been learned yet
    is_visitor: bool = False  # it is open just for now, and has no say in the collection's spellings

    @classmethod
    def examined(cls, path: Path, examination: Examination) -> "FileFacts":
        return cls(path, examination.file_tags, examination.stamp, examination.recognition.duration_s, examination)

    @classmethod
    def judged(cls, verdict: "Verdict") -> "FileFacts":
        """For asking further sources about a file that has a verdict."""
        opinion = verdict.opinion
        is_left_alone = opinion.reason.kind == Why.LEFT_ALONE
        return cls(
            verdict.path,
            verdict.file_tags,
            verdict.stamp,
            verdict.duration_s,
            is_left_alone=is_left_alone,
            earlier=opinion,
        )

    @property
    def tags(self) -> Tags:
        return self.file_tags.tags


@dataclass(frozen=True, slots=True)
class Verdict:
    path: Path
    status: Status
    opinion: Opinion
    file_tags: FileTags = field(default_factory=lambda: FileTags({}))
    stamp: Stamp = NO_STAMP
    duration_s: float = 0.0

    @classmethod
    def failed(cls, path: Path, cause: str) -> "Verdict":
        return cls(path, Status.ERROR, Opinion(Claim.NOTHING, because(Why.FAILED, cause=cause)))

    @classmethod
    def waiting(cls, path: Path, file_tags: FileTags, stamp: Stamp, why: Why = Why.NOT_HEARD_YET) -> "Verdict":
        return cls(path, Status.WAITING, Opinion(Claim.NOTHING, because(why)), file_tags, stamp)

    @property
    def tags(self) -> Tags:
        return self.file_tags.tags

    @property
    def reason(self) -> Reason:
        return self.opinion.reason

    @property
    def candidates(self) -> tuple[Candidate, ...]:
        return self.opinion.candidates

    @property
    def is_mix(self) -> bool:
        return self.opinion.is_mix

    @property
    def corrections(self) -> dict[str, Change]:
        return self.opinion.corrections

    @property
    def changes(self) -> dict[str, Change]:
        return {each.field: Change(self.tags.get(each.field, []), each.values) for each in self.opinion.suggestions}

    @property
    def sure_suggestions(self) -> tuple[Suggestion, ...]:
        """What Fix all writes."""
        if self.status == Status.REVIEW:
            return self.opinion.meanwhile
        return self.opinion.suggestions if self.status == Status.FIXABLE else ()

    @property
    def claim_on_the_song(self) -> Claim:
        return self.opinion.of_the_song if self.opinion.claim == Claim.FIELDS else self.opinion.claim

    @property
    def matches(self) -> tuple[Candidate, ...]:
        """The songs that it may be, the best first. Better values for some fields are no song."""
        if self.claim_on_the_song == Claim.NOTHING:
            return ()
        return tuple(each for each in self.candidates if not each.is_of_fields)

    @property
    def best(self) -> Candidate | None:
        return next(iter(self.matches), None)

    @property
    def flags(self) -> list[str]:
        """Of every reference that the file's audio is, or holds."""
        heard = [each for each in self.matches if each.match]
        flags = set()
        for candidate in heard:
            match, reference = candidate.match, candidate.reference
            if match and reference and reference.flag and (match.tied or candidate is heard[0] or self.is_mix):
                flags.add(reference.flag)
        return sorted(flags)

    @property
    def is_unrecognised(self) -> bool:
        """Whether neither the ear nor a catalogue knows it. It may have tags of its own, a repair or a guess."""
        is_judged = self.status not in (Status.ERROR, Status.WAITING)
        return is_judged and self.claim_on_the_song in (Claim.NOTHING, Claim.GUESS, Claim.READING)

    @property
    def could_be_named(self) -> bool:
        """Whether it is unrecognised, or known only as itself or by a catalogue."""
        is_looked_up = self.best is not None and self.best.source in CATALOGUES
        return self.is_unrecognised or self.claim_on_the_song == Claim.ITSELF or is_looked_up


class Decision(NamedTuple):
    """What the person said of a candidate in review."""

    settled: Tags | None  # the tags that they accepted for the file; None for "Not this"
