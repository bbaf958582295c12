"""Every source, and the whole way from the facts about files to their verdicts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import album_folder, albums_in
from earmark.decide.merge.lead import lead_among
from earmark.decide.merge.mending import Mending
from earmark.decide.merge.rules import merge
from earmark.decide.merge.statuses import verdict_by_lead, verdicts_of
from earmark.decide.merge.whole_albums import as_stored, splits_in, touches_an_album
from earmark.decide.sources import album, catalogues, ear, name, repair, spelling, tidy
from earmark.decide.sources.case import Case, Opinions
from earmark.decide.sources.folder import Artists, Folder, Suggestions
from earmark.decide.text.artist_names import artist_key
from earmark.decide.text.junk import has_a_sign_of_junk, text_without_junk
from earmark.decide.text.paths.folders import Surroundings
from earmark.decide.text.paths.not_songs import NotASong, not_songs_in
from earmark.decide.text.placeholders import ENOUGH_SIBLINGS
from earmark.model.albums import AlbumFile
from earmark.model.artists import Credit, Tally
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Tags
from earmark.model.verdict import FileFacts, Opinion, Verdict

# Those that say which song a file is, the strongest first. One of them leads.
SONG_SOURCES: tuple[Callable[[Case], Opinions], ...] = (
    ear.opinions_on,
    repair.opinions_on,
    catalogues.opinions_of_musicbrainz,
    catalogues.opinions_of_acoustid,
    name.opinions_on,
)

# Those that mend single fields take turns, each on the tags as the earlier ones leave them. The sources of one turn
# are independent witnesses, the strongest first. What the person types is laid over all, in `editing/drafts.py`.
Turn = dict[Source, Callable[[Folder], Suggestions]]
TURNS: tuple[Turn, ...] = (
    {Source.TIDY: tidy.suggestions_for},
    {Source.ALBUM: album.suggestions_for, Source.NAME: name.suggestions_for},
)
# These need all the other changes of all the folders, and open no gap for the others.
LAST_TURNS: tuple[Turn, ...] = ({Source.SPELLING: spelling.suggestions_for}, {Source.TIDY: tidy.placeholders_removed})

_MOST_ROUNDS = 6  # of all the turns; one fills what another needs, and three nearly always suffice


class Ruling(NamedTuple):
    """All that came of one folder."""

    folder: Path
    verdicts: list[Verdict]
    not_songs: dict[Path, NotASong]
    credits: dict[str, Counter[Credit]]  # by the artist's key
    known: set[str]  # the keys of the artists of its well-tagged files
    asked: set[str]  # the keys of the artists that its verdicts rest on
    all_artists: Artists  # who gave the answers

    @property
    def tallies(self) -> dict[str, Tally]:
        """All that it says of each artist."""
        return {
            key: Tally(self.credits.get(key, Counter()), key in self.known) for key in self.known.union(self.credits)
        }

    @property
    def answers(self) -> dict[str, str]:
        return {key: self.all_artists.answer(key) for key in self.asked}


def verdicts_on(case: Case) -> list[Verdict]:
    """One verdict for each of the case's files, in their order, from only the sources that name songs."""
    return [verdict_by_lead(file, lead) for file, lead in zip(case.files, _leads_of(case), strict=True)]


def put_in_order(case: Case, progress: Progress = UNWATCHED) -> list[Ruling]:
    """What Fix all would do with each folder of the case, asking every source that is switched on."""
    artists = Artists(case.knowledge.artist_elsewhere)
    folders = list(progress.checked(_folders_of(case, artists)))
    known = {folder: _known_artists_in(folder) for folder in progress.checked(folders)}
    artists.note_known(key for keys in known.values() for key in keys)

    for folder in progress.checked(folders):
        _take_turns(folder, case)
        folder.credits = spelling.credits_in(folder)
        folder.asked.update(folder.credits)
        artists.note_credits(folder.credits)

    rulings = []
    for folder in progress.checked(folders):
        _take_last_turns(folder, case)
        not_songs = {file.facts.path: file.not_a_song for file in folder.files if file.not_a_song}
        rulings.append(
            Ruling(
                folder.path, verdicts_of(folder.files), not_songs, folder.credits, known[folder], folder.asked, artists
            )
        )
    return rulings


def _leads_of(case: Case) -> list[Opinion]:
    sources = [each for each in SONG_SOURCES if each is not ear.opinions_on or Source.EAR in case.sources]
    by_source = [found for source in sources if (found := source(case))]
    leads = []
    for file in case.files:
        opinions = [file.earlier] if file.earlier else []
        opinions += [found[file.path] for found in by_source if file.path in found]
        leads.append(lead_among(opinions, is_left_alone=file.is_left_alone))
    return leads


def _folders_of(case: Case, artists: Artists) -> Iterator[Folder]:
    by_parent: dict[tuple[str, ...], list[FileFacts]] = defaultdict(list)
    for file in case.files:
        by_parent[file.path.parts[:-1]].append(file)
    discs_of: dict[Path, dict[Path, list[FileFacts]]] = defaultdict(dict)
    for files in by_parent.values():
        disc = files[0].path.parent
        discs_of[album_folder(disc)][disc] = sorted(files, key=lambda file: file.path.name)

    around = case.knowledge.surroundings
    for path, discs in discs_of.items():
        facts = [file for disc in sorted(discs) for file in discs[disc]]
        leads = iter(_leads_of(replace(case, files=facts)))
        by_disc = {disc: _mendings_of(case, disc, discs[disc], leads, around) for disc in sorted(discs)}
        mendings = [file for files in by_disc.values() for file in files]
        yield Folder(path, by_disc, mendings, frozenset(case.fields), artists, around)


def _mendings_of(
    case: Case, folder: Path, files: Sequence[FileFacts], leads: Iterator[Opinion], around: Surroundings
) -> list[Mending]:
    knowledge = case.knowledge
    mendings: list[Mending] = []

    def siblings() -> list[Tags]:
        return [file.tags for file in (mendings or files)[:ENOUGH_SIBLINGS]]

    mendings += [
        Mending(
            facts=file,
            lead=next(leads),
            siblings=siblings,
            typed=knowledge.typed(file.path, file.tags),
            guessed_before=knowledge.guessed(file.path, file.tags),
            declined=knowledge.declined(file.path),
        )
        for file in files
    ]
    names = [file.path.name for file in files]
    kinds = not_songs_in(folder, names, [file.vouched for file in mendings], around)
    if any(kinds) and not knowledge.holds_songs(folder):
        for file, kind in zip(mendings, kinds, strict=True):
            file.not_a_song = kind
    return mendings


def _known_artists_in(folder: Folder) -> set[str]:
    """The keys of the artists of the files that were well tagged before any turn, or that the lead has named."""
    credits: set[str] = set()
    for file in folder.files:
        has_news = not credits.issuperset(file.real.get("artist", ()))
        if has_news and not (file.not_a_song or file.facts.is_visitor) and tidy.has_a_clean_name(file):
            credits.update(file.real["artist"])
    return {artist_key(name) for credit in credits for name in spelling.names_in(credit)}


def _take_turns(folder: Folder, case: Case) -> None:
    """Goes round until no source has more to say, so that a second press finds nothing.

    Where that would split an album, the fields concerned are held as they are, and all begins again.
    """
    while True:
        folder.look_again()
        for _ in range(_MOST_ROUNDS):
            has_changed = [_take(turn, folder, case) for turn in TURNS]
            if not (folder.look_again() or any(has_changed)):
                break
        splits = _splits_in(folder)
        if not splits:
            return
        for file, field in splits:
            file.held |= {field}
        folder.start_again()


def _take_last_turns(folder: Folder, case: Case) -> None:
    has_changed = [_take(turn, folder, case) for turn in LAST_TURNS]
    if any(has_changed):
        for file, field in _splits_in(folder):
            stored = file.facts.tags.get(field, [])
            file.take([replace(file.sure[field], values=stored)])


def _take(turn: Turn, folder: Folder, case: Case) -> bool:
    """Merges what the turn's sources say. Gives whether any file has changed."""
    said: dict[Mending, list[Suggestion]] = defaultdict(list)
    for source, suggestions_for in turn.items():
        if source in case.sources:
            for file, suggestions in suggestions_for(folder).items():
                said[file] += suggestions
    changed = [file for file, suggestions in said.items() if suggestions and merge(file, suggestions, folder.fields)]
    return bool(changed)


def _splits_in(folder: Folder) -> list[tuple[Mending, str]]:
    """The changes that would split an album that the folder now has."""
    if len(folder.files) < 2 or not any(map(touches_an_album, folder.files)):
        return []
    by_path = {file.facts.path: file for file in folder.files}
    stored = {path: as_stored(file) for path, file in by_path.items()}
    named = [AlbumFile(path, _with_a_clean_album(tags)) for path, tags in stored.items() if "album" in tags]
    albums = [[by_path[file.path] for file in each.files] for each in albums_in(named) if not each.is_loose]
    return [split for files in albums for split in splits_in(files)]


def _with_a_clean_album(tags: Tags) -> Tags:
    """Junk in its name does not make another album."""
    title = tags["album"][0]
    return tags | {"album": [text_without_junk(title) or title]} if has_a_sign_of_junk(title) else tags
