"""Which commands each part of the window has buttons for."""

from PySide6.QtGui import QAction

from earmark.decide.upkeep.health import Problem
from earmark.gui.files.kinds import AnyKind, Kind
from earmark.gui.inspector.inspector import Offers
from earmark.gui.window.commands import Commands
from earmark.gui.window.going import Going
from earmark.model.completion import Lack
from earmark.model.language import tr
from earmark.model.suggestions import Source

Remedy = tuple[str, QAction]  # a button's words, and its command


def for_the_inspector(do: Commands) -> Offers:
    covers = do.editor.covers
    return Offers(
        play=do.play,
        review=do.reviewing.selected,
        name=do.naming.name,
        edition=do.lookup.choose,
        leave=do.collection.leave,
        embed=covers.embed,
        for_covers=[do.completing.find_cover, *(each for each in covers.actions if each is not covers.embed)],
        for_the_file=[do.reveal, do.editor.frames],
    )


def for_the_cards(do: Commands) -> dict[AnyKind, list[Remedy]]:
    return {
        Kind.REVIEW: [(tr("Review…"), do.reviewing.all)],
        Kind.NAMELESS: [(tr("Name them…"), do.naming.name), (tr("Look them up"), do.lookup.look_up)],
        Kind.BETTER_THAN_KNOWN: [(tr("Learn them…"), do.library.correct)],
        **{kind: [remedy] for kind, remedy in _by_completing(do).items()},
    }


def for_the_lists(do: Commands, going: Going) -> dict[AnyKind, Remedy]:
    better_copy = tr("Look for better copies"), going.duplicates
    return {
        Kind.NEW: (tr("Mark as seen"), do.collection.seen),
        Kind.REVIEW: (tr("Review…"), do.reviewing.all),
        Kind.NAMELESS: (tr("Name them…"), do.naming.name),
        Kind.BROKEN: better_copy,
        Kind.BETTER_THAN_KNOWN: (tr("Learn them…"), do.library.correct),
        Problem.FAKE_LOSSLESS: better_copy,
        Problem.MISSING_TRACKS: (tr("See the track list…"), do.lookup.choose),
        Problem.MIXED_TAGS: (tr("Tidy…"), do.editor.tidy),
        Problem.REPEATED_TRACKS: (tr("Number the tracks…"), do.editor.tools["number"]),
        **_by_completing(do),
    }


def _by_completing(do: Commands) -> dict[AnyKind, Remedy]:
    only = do.completing.only
    return {
        Problem.NO_COVER: (tr("Find covers…"), only[Source.COVERS]),
        Lack.GENRE: (tr("Find genres…"), only[Source.GENRES]),
        Lack.CREDITS: (tr("Find credits…"), only[Source.CREDITS]),
        Lack.LYRICS: (tr("Find lyrics…"), only[Source.LYRICS]),
        Lack.LOUDNESS: (tr("Measure them…"), only[Source.LOUDNESS]),
    }
