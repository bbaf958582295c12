"""The Overview: how much is in order, what Fix all will do, and what needs the person."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from earmark.decide.upkeep.health import Problem
from earmark.gui.collection.keeper import Keeper
from earmark.gui.files.checkups import Checkups
from earmark.gui.files.counts import folder_key
from earmark.gui.files.kinds import AnyKind, Kind
from earmark.gui.files.model import FileModel
from earmark.gui.files.places import ABOUT, Place
from earmark.gui.overview.cards import Card, Section
from earmark.gui.overview.shares import Shares
from earmark.gui.parts.controls import button, button_for, column, padded, scrolling
from earmark.gui.parts.plain import Remark, Text
from earmark.model.completion import Lack
from earmark.model.language import size, tr, trn
from earmark.model.suggestions import Source
from earmark.store.collection.not_songs import NotSongs
from earmark.wording.advice import holds_no_songs
from earmark.workflows.collection.collection import Collection

SECTIONS: dict[str, tuple[AnyKind, ...]] = {
    tr("Fix all takes care of"): (
        Source.MUSICBRAINZ, Source.ACOUSTID, Source.EAR, Source.NAME, Source.TIDY, Source.ALBUM, Source.SPELLING,
        Source.REPAIR, Kind.EDITED,
    ),
    tr("Needs you"): (Kind.NEW, Kind.REVIEW, Kind.NAMELESS, Kind.DUPLICATE, Kind.BROKEN),
    tr("Worth a look"): (
        Problem.MISSING_TRACKS, Problem.MIXED_TAGS, Problem.REPEATED_TRACKS, Problem.IMPOSSIBLE_YEAR,
        Problem.ARTIST_SPELLINGS, Problem.FAKE_LOSSLESS, Kind.BETTER_THAN_KNOWN, Kind.FLAGGED,
    ),
    tr("Complete can add"): (Problem.NO_COVER, Lack.GENRE, Lack.CREDITS, Lack.LYRICS, Lack.LOUDNESS),
}  # fmt: skip
_NEEDS_YOU = 1  # the section that also asks about folders which hold no songs


class Overview(QWidget):
    def __init__(
        self,
        files: FileModel,
        checkups: Checkups,
        keeper: Keeper,
        go_to: Callable[[Place], object],
        remedies: Mapping[AnyKind, Sequence[tuple[str, QAction]]],
    ) -> None:
        """`remedies` are the links on the cards that offer more than to show their files."""
        super().__init__()
        self._files, self._checkups, self._keeper, self._go_to = files, checkups, keeper, go_to
        self.sentence, self.shares = Remark(scale=1.1), Shares(go_to)
        self.cards = {
            kind: self._card_for(kind, remedies.get(kind, ())) for kinds in SECTIONS.values() for kind in kinds
        }
        self.question = self._question_card()
        self._sections = [
            Section(heading, [self.cards[kind] for kind in kinds] + [self.question] * (number == _NEEDS_YOU))
            for number, (heading, kinds) in enumerate(SECTIONS.items())
        ]
        head = column(Text(tr("Your music"), heading=1.8), self.sentence, self.shares, spacing=10)
        page = QWidget()
        page.setLayout(layout := padded(column(head, *self._sections, spacing=22), across=34, down=26))
        layout.addStretch(1)  # all spare height, or the cards would take a share of it
        self.setLayout(padded(column(scrolling(page))))

    def refresh(self) -> None:
        counts = self._files.counts
        self.sentence.setText(self._in_a_sentence())
        self.shares.show_counts(counts)
        shown = {kind: count for kind in self.cards if (count := counts[kind])}
        if shown.get(Kind.NEW) == counts[Kind.ALL]:  # on the first day, that is no news
            del shown[Kind.NEW]
        for kind, count in shown.items():
            self.cards[kind].say(_title(kind, count), self._text(kind))
        for number, (section, kinds) in enumerate(zip(self._sections, SECTIONS.values(), strict=True)):
            cards = [self.cards[kind] for kind in kinds if kind in shown]
            if number == _NEEDS_YOU and self._asking:
                folder, what, count = self._asking
                question = trn("Leave its {count} file alone?", "Leave its {count} files alone?", count)
                self.question.say(tr("Not songs?"), f"{holds_no_songs(folder, what)} {question}")
                cards.append(self.question)
            section.show_cards(cards)

    @property
    def _asking(self) -> NotSongs | None:
        return next(iter(self._checkups.findings.not_songs), None)

    def _in_a_sentence(self) -> str:
        counts = self._files.counts
        total, in_order, pending = counts[Kind.ALL], counts[Kind.IN_ORDER], counts[Kind.PENDING]
        if in_order == total:
            return trn("Its {count} file is in order.", "All {count} files are in order.", total)
        parts = [
            trn(
                "{done:,} of {count} file is in order.", "{done:,} of {count} files are in order.", total, done=in_order
            )
        ]
        if pending:
            parts.append(trn("Fix all would mend {count} more.", "Fix all would mend {count} more.", pending))
        if waiting := counts[Kind.UNHEARD]:
            parts.append(trn("{count} has yet to be heard.", "{count} have yet to be heard.", waiting))
        return " ".join(parts)

    def _text(self, kind: AnyKind) -> str:
        if kind != Kind.DUPLICATE:
            return ABOUT[kind].sentence
        freed = size(self._checkups.findings.spare_bytes)
        return tr("Removing the poorer copies frees {size}. Albums stay whole.", size=freed)

    def _card_for(self, kind: AnyKind, remedies: Sequence[tuple[str, QAction]]) -> Card:
        show = partial(self._go_to, Place(kind))
        links = [button_for(command, text, role="link") for text, command in remedies]
        if not links:
            links = [button(tr("Compare…") if kind == Kind.DUPLICATE else tr("Show them"), show, role="link")]
        return Card(ABOUT[kind].icon, show, links)

    def _question_card(self) -> Card:
        links = [
            button(tr("Leave it alone"), lambda: self._answer(leaves=True, holds_songs=False), role="link"),
            button(tr("They are songs"), lambda: self._answer(leaves=False, holds_songs=True), role="link"),
            button(tr("No, thanks"), lambda: self._answer(leaves=False, holds_songs=False), role="link"),
        ]
        return Card(
            "podcast", lambda: self._asking and self._go_to(Place(folder=folder_key(self._asking.folder))), links
        )

    def _answer(self, *, leaves: bool, holds_songs: bool) -> None:
        if not (asking := self._asking):
            return

        def note(collection: Collection) -> None:
            collection.note_what_it_holds(asking.folder, holds_songs=holds_songs)
            if leaves:
                collection.leave_path_alone(asking.folder)

        self._keeper.change(note)


def _title(kind: AnyKind, count: int) -> str:
    titles: dict[AnyKind, str] = {
        Source.MUSICBRAINZ: tr("{count:,} from MusicBrainz", count=count),
        Source.ACOUSTID: tr("{count:,} from AcoustID", count=count),
        Source.EAR: tr("{count:,} known by ear", count=count),
        Source.NAME: tr("{count:,} from file names", count=count),
        Source.TIDY: tr("{count:,} with junk", count=count),
        Source.ALBUM: tr("{count:,} with gaps", count=count),
        Source.SPELLING: tr("{count:,} spelled oddly", count=count),
        Source.REPAIR: tr("{count:,} garbled", count=count),
        Kind.EDITED: tr("{count:,} changed by you", count=count),
        Kind.NEW: trn("{count} new file", "{count} new files", count),
        Kind.REVIEW: tr("{count:,} to review", count=count),
        Kind.NAMELESS: tr("{count:,} without a name", count=count),
        Kind.DUPLICATE: trn("{count} duplicate", "{count} duplicates", count),
        Kind.BROKEN: trn("{count} damaged file", "{count} damaged files", count),
        Kind.BETTER_THAN_KNOWN: tr("{count:,} better tagged", count=count),
        Kind.FLAGGED: tr("{count:,} flagged", count=count),
        Problem.NO_COVER: tr("{count:,} without a cover", count=count),
        Lack.GENRE: tr("{count:,} without a genre", count=count),
        Lack.CREDITS: tr("{count:,} without credits", count=count),
        Lack.LYRICS: tr("{count:,} without lyrics", count=count),
        Lack.LOUDNESS: tr("{count:,} without loudness", count=count),
        Problem.MISSING_TRACKS: tr("{count:,} on partial albums", count=count),
        Problem.MIXED_TAGS: tr("{count:,} with mixed tags", count=count),
        Problem.REPEATED_TRACKS: tr("{count:,} numbered alike", count=count),
        Problem.IMPOSSIBLE_YEAR: tr("{count:,} with an odd year", count=count),
        Problem.ARTIST_SPELLINGS: tr("{count:,} in two spellings", count=count),
        Problem.FAKE_LOSSLESS: tr("{count:,} not truly lossless", count=count),
    }
    return titles[kind]
