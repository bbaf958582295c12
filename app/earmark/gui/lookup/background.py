"""The lookup on MusicBrainz as it runs behind all else: what is on the screen first, and on after a restart."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, QTimer

from earmark.gui.collection.keeper import Keeper
from earmark.gui.files.selection import Selection
from earmark.gui.running.jobs import Job, Lane
from earmark.gui.running.reports import Report
from earmark.gui.running.stored import Stored
from earmark.model.albums import Preferences
from earmark.model.changes.edits import Outcome, Result
from earmark.model.language import paragraph, tr, trn
from earmark.wording.reasons import in_words
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.lookups import ask_musicbrainz, queue_albums_again
from earmark.workflows.lookup.asking import UnfinishedError
from earmark.workflows.lookup.session import Answer

_SIGHT_MS = 500  # between looks at what is on the screen; MusicBrainz takes a second for each request
_RETRY_MS = 10 * 60_000  # before what stayed open is asked again, and twice as long each time after
_LONGEST_RETRY_MS = 16 * _RETRY_MS


@dataclass(slots=True)
class _Tally:
    """What a lookup has come to."""

    files: int = 0
    sure_albums: int = 0
    doubtful_albums: int = 0
    sure_songs: int = 0
    still_open: list[Outcome] = field(default_factory=list)
    trouble: str = ""

    def add(self, answer: Answer) -> None:
        offers, finding = answer.offers, answer.finding
        self.files += len(offers)
        for path, offer in offers.items():
            if offer.is_open:
                self.still_open.append(Outcome(path, Result.SKIPPED, in_words(offer.why_none)))
        if finding:
            self.sure_albums += finding.is_sure
            self.doubtful_albums += bool(finding.equals) and not finding.is_sure
        else:
            self.sure_songs += sum(offer.is_sure for offer in offers.values())

    @property
    def in_words(self) -> str:
        if not self.files:
            return tr("There was nothing new to look up. To look something up again, select it first.")
        albums, songs, doubtful = self.sure_albums, self.sure_songs, self.doubtful_albums
        found = paragraph(
            trn("{count} album is sure.", "{count} albums are sure.", albums) if albums else "",
            trn("{count} single song is sure.", "{count} single songs are sure.", songs) if songs else "",
            trn("{count} album needs review.", "{count} albums need review.", doubtful) if doubtful else "",
        )
        if not self.still_open:
            return paragraph(found or tr("Nothing sure was found."), self.trouble)
        left = trn(
            "{count} file is still open, and will be asked about again later.",
            "{count} files are still open, and will be asked about again later.",
            len(self.still_open),
        )
        return paragraph(found, left, self.trouble)


class BackgroundLookup(QObject):
    def __init__(self, keeper: Keeper, stored: Stored, selection: Selection) -> None:
        super().__init__(keeper)
        self._keeper, self._stored, self._selection = keeper, stored, selection
        self._job: Job[_Tally] | None = None
        self._in_sight: tuple[int, ...] = ()  # the job's thread reads it, so it is only ever replaced
        self._preferences: Preferences | None = None  # until the settings have been read
        self._looking = QTimer(self, interval=_SIGHT_MS)
        self._looking.timeout.connect(self._note_what_is_in_sight)
        self._wait_ms = _RETRY_MS
        self.retry = QTimer(self, singleShot=True)
        self.retry.timeout.connect(lambda: self._if_any_is_due(self.start))
        stored.changed.connect(self._follow_the_settings)

    def start(self, queue: Callable[[Collection], object] = lambda _collection: None) -> None:
        """`queue` adds to the questions. A lookup that is running begins anew with them, from where it was."""

        def work(collection: Collection) -> _Tally:
            tally = _Tally()
            try:
                for answer in ask_musicbrainz(collection, lambda: self._in_sight):
                    tally.add(answer)
            except UnfinishedError as error:
                tally.trouble = error.cause
            return tally

        def begin(_queued: object) -> None:
            if self._job:
                self._job.stop()
            self.retry.stop()
            self._note_what_is_in_sight()
            self._looking.start()
            self._job = self._keeper.run(work, self._say, lane=Lane.LOOKUP, label=tr("Looking up"), on_end=self._ended)

        self._keeper.run(queue, begin, lane=Lane.ASKED, label=tr("Looking up"))

    def _note_what_is_in_sight(self) -> None:
        self._in_sight = tuple(row.id for row in self._selection.in_sight())

    def _say(self, tally: _Tally) -> None:
        self._keeper.jobs.reported.emit(Report(tally.in_words, tuple(tally.still_open)))
        if tally.still_open:
            self.retry.start(self._wait_ms)
        self._wait_ms = min(2 * self._wait_ms, _LONGEST_RETRY_MS) if tally.still_open else _RETRY_MS

    def _ended(self, job: Job[_Tally]) -> None:
        if job is not self._job:
            return
        self._job = None
        self._looking.stop()
        if job.stopped:  # a window that is closing starts no job, so the next one goes on from here
            self._keeper.run(lambda collection: collection.questions.put_off(), lane=Lane.NOTE)
            self._keeper.jobs.report(tr("Stopped. Look up again to go on from here."))

    def _follow_the_settings(self) -> None:
        settings, earlier = self._stored.settings, self._preferences
        self._preferences = settings.preferences
        if settings.album_lookup and earlier is None:
            self._if_any_is_due(lambda: self._keeper.after_listening(self.start))
        elif settings.album_lookup and earlier != settings.preferences:
            self._keeper.run(queue_albums_again, lambda _: self._if_any_is_due(self.start), lane=Lane.ASKED)

    def _if_any_is_due(self, then: Callable[[], object]) -> None:
        def is_any_due(collection: Collection) -> bool:
            return collection.workspace.has_collection and bool(collection.questions.due())

        self._keeper.run(is_any_due, lambda is_due: is_due and then())
