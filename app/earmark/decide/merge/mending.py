"""A file while the sources take their turns on it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from earmark.decide.text.paths.not_songs import NotASong
from earmark.decide.text.placeholders import Siblings, is_placeholder, placeholders_in
from earmark.model.albums import AlbumFile
from earmark.model.suggestions import Suggestion
from earmark.model.tags import Tags, first
from earmark.model.verdict import Claim, FileFacts, Opinion

# They are decided once for an album, for all its files or none. Players split an album on any of them.
ALBUM_FIELDS = ("album", "albumartist", "date", "musicbrainz_albumid")
_NONE = frozenset[str]()  # one for all files: a new one for each of 100,000 takes 20 MB


@dataclass(slots=True, eq=False)
class Mending:
    """Sources read it, and only the merge changes it. It stands as the file will once its sure changes are written."""

    facts: FileFacts
    lead: Opinion  # on which song it is
    siblings: Siblings = tuple
    typed: Collection[str] = ()
    guessed_before: Collection[str] = ()
    declined: Sequence[Tags] = ()
    not_a_song: NotASong | None = None
    held: frozenset[str] = frozenset()  # fields that must stay, or its album would be split

    sure: dict[str, Suggestion] = field(init=False)
    likely: dict[str, Suggestion] = field(init=False)
    turned_down: dict[str, Suggestion] = field(init=False)
    tags: Tags = field(init=False)  # with the sure changes
    real: Tags = field(init=False)  # and without placeholders; garbled text in its true reading
    guessed: frozenset[str] = field(init=False)

    def __post_init__(self) -> None:
        if self.guessed_before:  # the same words, typed into a copy, do not make a guess the person's
            self.typed = set(self.typed).difference(self.guessed_before)
        self.start()

    def start(self) -> None:
        """Goes back to what the lead alone has said."""
        self.sure, self.likely, self.turned_down = {}, {}, {}
        self.tags, self.guessed = self.facts.file_tags.tags, _NONE
        if self.guessed_before:
            self.guessed = frozenset(self.guessed_before)
        of_the_lead = self.lead.suggestions if self.lead.is_sure else self.lead.meanwhile
        self.take([each for each in of_the_lead if each.field not in self.held])

    def take(self, suggestions: Sequence[Suggestion]) -> None:
        """Goes on as if these were written."""
        tags = dict(self.tags) if suggestions else self.tags
        for suggestion in suggestions:
            name = suggestion.field
            self.sure[name] = suggestion
            self.likely.pop(name, None)
            tags[name] = suggestion.values
            if not suggestion.values:
                del tags[name]
            self.guessed = self.guessed | {name} if suggestion.is_guess else self.guessed - {name}
        self.tags = tags
        self._set_placeholders_aside()

    def look_again(self) -> bool:
        """Gives whether its neighbours' changes show a placeholder to be meant, or a name to be none."""
        before = self.real
        if is_placeholder(first(self.tags, "title")) or first(self.tags, "tracknumber").startswith("0"):
            self._set_placeholders_aside()
        return self.real != before

    def _set_placeholders_aside(self) -> None:
        readable = self.tags | self.garbled if self.facts.file_tags.repairs else self.tags
        gaps = placeholders_in(readable, self.siblings)
        gaps.difference_update(self.typed)
        self.real = {name: values for name, values in readable.items() if name not in gaps} if gaps else readable

    @property
    def garbled(self) -> Tags:
        """The true readings of the fields that are still in an old code page."""
        return {name: values for name, values in self.facts.file_tags.repairs.items() if name not in self.sure}

    @property
    def vouched(self) -> Tags:
        """What it can witness to. A guess vouches for nothing."""
        if not self.guessed:
            return self.real
        return {name: values for name, values in self.real.items() if name not in self.guessed}

    @property
    def has_a_name(self) -> bool:
        return "title" in self.real and "artist" in self.real

    @property
    def is_closed(self) -> bool:
        """Whether it is only a witness, for which no source may propose anything."""
        return self.facts.is_left_alone or self.not_a_song is not None

    @property
    def has_doubtful_lead(self) -> bool:
        return self.lead.claim != Claim.NOTHING and not self.lead.is_sure

    @property
    def as_album_file(self) -> AlbumFile:
        return AlbumFile(self.facts.path, self.real, self.facts.duration_s)
