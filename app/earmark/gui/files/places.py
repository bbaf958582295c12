"""The places that the window can show, and what each is called."""

import os
from typing import NamedTuple

from earmark.decide.upkeep.health import Problem
from earmark.gui.files.kinds import AnyKind, Kind
from earmark.model.completion import Lack
from earmark.model.language import tr
from earmark.model.suggestions import Source
from earmark.wording.labels import SOURCE_LABELS


class Place(NamedTuple):
    """The files of one kind, or those of one folder."""

    kind: AnyKind = Kind.ALL
    folder: str | None = None
    is_overview: bool = False

    @property
    def name(self) -> str:
        if self.is_overview:
            return tr("Overview")
        return ABOUT[self.kind].name if self.folder is None else self.folder.rpartition(os.sep)[2] or os.sep


OVERVIEW, ALL_MUSIC, DUPLICATES = Place(is_overview=True), Place(), Place(Kind.DUPLICATE)


class About(NamedTuple):
    name: str
    icon: str
    sentence: str = ""  # of its files


def _of(source: Source, icon: str, sentence: str = "") -> About:
    return About(SOURCE_LABELS[source], icon, sentence)


ABOUT: dict[AnyKind, About] = {
    Kind.ALL: About(tr("All music"), "music-box-multiple-outline"),
    Kind.NEW: About(tr("New"), "new-box", tr("They have arrived since you last looked.")),
    Kind.READY: About(tr("Ready"), "auto-fix", tr("Fix all writes the ticked ones.")),
    Kind.REVIEW: About(
        tr("Review"), "account-question-outline", tr("Probably right, but trimmed, sped up, or open to two readings.")
    ),
    Kind.NAMELESS: About(
        tr("Needs a name"), "help-circle-outline", tr("Nothing tells what these are. Listen, and type what you know.")
    ),
    Kind.DUPLICATE: About(tr("Duplicates"), "content-duplicate"),
    Kind.BROKEN: About(tr("Damaged"), "alert-outline", tr("They stop early, skip, or cannot be played.")),
    Kind.LEFT_ALONE: About(tr("Left alone"), "hand-back-right-outline", tr("Nothing is proposed for these.")),
    Kind.IN_ORDER: About(tr("In order"), "check-circle-outline", tr("They have a title and an artist.")),
    Kind.UNHEARD: About(tr("Waiting"), "timer-sand", tr("Earmark has yet to listen to these.")),
    Kind.ABSENT: About(tr("Absent"), "power-plug-off-outline", tr("Their drive or folder is out of reach.")),
    Kind.ONLINE: About(tr("Only online"), "cloud-outline", tr("A cloud drive keeps them off this computer.")),
    Kind.FLAGGED: About(tr("Flagged"), "flag-outline", tr("They are copies of recordings that you flagged.")),
    Kind.EDITED: About(tr("Changed by you"), "pencil-outline", tr("Your own changes are not saved yet.")),
    Kind.BETTER_THAN_KNOWN: About(
        tr("Better than what Earmark knows"), "school-outline", tr("Earmark could learn their tags, for their copies.")
    ),
    Source.MUSICBRAINZ: _of(Source.MUSICBRAINZ, "web", tr("Their albums were found, with lengths that agree.")),
    Source.ACOUSTID: _of(Source.ACOUSTID, "fingerprint", tr("They were recognised online.")),
    Source.EAR: _of(Source.EAR, "ear-hearing", tr("They sound the same as well-tagged copies.")),
    Source.NAME: _of(Source.NAME, "file-outline", tr("Their names stand only in their file and folder names.")),
    Source.TIDY: _of(Source.TIDY, "broom", tr("They carry site names, “Official Video” or placeholders.")),
    Source.ALBUM: _of(Source.ALBUM, "album", tr("They lack what the rest of their album has.")),
    Source.SPELLING: _of(
        Source.SPELLING,
        "account-multiple-outline",
        tr("Their artist is spelled in two ways, so players list it twice."),
    ),
    Source.REPAIR: _of(Source.REPAIR, "translate", tr("Their tags were stored in an old encoding.")),
    Source.TOOL: _of(Source.TOOL, "wrench-outline"),
    Source.TYPED: _of(Source.TYPED, "pencil-outline"),
    Source.COVERS: _of(Source.COVERS, "image-outline"),
    Source.GENRES: _of(Source.GENRES, "guitar-acoustic"),
    Source.CREDITS: _of(Source.CREDITS, "account-music-outline"),
    Source.LYRICS: _of(Source.LYRICS, "text-long"),
    Source.LOUDNESS: _of(Source.LOUDNESS, "volume-high"),
    Lack.GENRE: About(tr("No genre"), "guitar-acoustic", tr("Players cannot list them by kind of music.")),
    Lack.CREDITS: About(tr("No credits"), "account-music-outline", tr("They name no composer and no performer.")),
    Lack.LYRICS: About(tr("No lyrics"), "text-long", tr("Their words are not in their tags.")),
    Lack.LOUDNESS: About(tr("No loudness"), "volume-high", tr("Players cannot even out their volume.")),
    Problem.NO_COVER: About(tr("No cover"), "image-outline", tr("Their album has no picture, in its files or folder.")),
    Problem.MISSING_TRACKS: About(tr("Missing tracks"), "playlist-remove", tr("Their album lacks some of its tracks.")),
    Problem.MIXED_TAGS: About(
        tr("Mixed tags"), "tag-multiple-outline", tr("Their album disagrees with itself, so players may split it.")
    ),
    Problem.REPEATED_TRACKS: About(
        tr("Repeated track numbers"), "format-list-numbered", tr("They share a track number on their album.")
    ),
    Problem.IMPOSSIBLE_YEAR: About(tr("Impossible year"), "calendar-alert", tr("No music came out in their year.")),
    Problem.ARTIST_SPELLINGS: About(
        tr("Several spellings"), "alphabetical-variant", tr("No spelling of their artist is plainly the best.")
    ),
    Problem.FAKE_LOSSLESS: About(tr("Lossless in name only"), "waveform", tr("They were made from a lossy copy.")),
}
