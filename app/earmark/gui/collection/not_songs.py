"""The strip that asks, once for each folder that seems to hold no songs, whether to leave it alone."""

from earmark.gui.collection.keeper import Keeper
from earmark.gui.parts.banner import Banner
from earmark.gui.parts.controls import button
from earmark.gui.running.jobs import Lane
from earmark.model.language import tr, trn
from earmark.store.collection.not_songs import NotSongs
from earmark.wording.advice import holds_no_songs
from earmark.workflows.collection.collection import Collection


class NotSongsQuestion(Banner):
    def __init__(self, keeper: Keeper) -> None:
        self.leave_button = button(tr("Leave it alone"), lambda: self._answer(leaves=True, holds_songs=False))
        self.songs_button = button(tr("They are songs"), lambda: self._answer(leaves=False, holds_songs=True))
        self.no_button = button(tr("No, thanks"), lambda: self._answer(leaves=False, holds_songs=False))
        super().__init__(self.leave_button, self.songs_button, self.no_button)
        self._keeper = keeper
        self._asking: NotSongs | None = None
        keeper.looked.connect(self._look_for_one)

    def _look_for_one(self) -> None:
        if self._keeper.folders or self._asking:
            self._keeper.run(Collection.folders_to_ask_about, self._ask, lane=Lane.NOTE)

    def _ask(self, found: list[NotSongs]) -> None:
        self._asking = found[0] if found else None
        if self._asking:
            folder, kind, count = self._asking
            question = trn("Leave its {count} file alone?", "Leave its {count} files alone?", count)
            self.say(f"{holds_no_songs(folder, kind)} {question}")
        else:
            self.hide()

    def _answer(self, *, leaves: bool, holds_songs: bool) -> None:
        asking, self._asking = self._asking, None
        self.hide()
        if not asking:
            return

        def note(collection: Collection) -> None:
            collection.note_what_it_holds(asking.folder, holds_songs=holds_songs)
            if leaves:
                collection.leave_path_alone(asking.folder)

        self._keeper.change(note)
