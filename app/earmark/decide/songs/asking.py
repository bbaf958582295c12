"""The names that a single file may go by, and what is searched for."""

from typing import NamedTuple

from earmark.decide.albums.hints import names_of
from earmark.decide.text.names import lead_artist, parts_of
from earmark.decide.text.song_names import song_name_in
from earmark.model.albums import Album, AlbumFile, SearchTerms
from earmark.model.tags import first


class Name(NamedTuple):
    title: str
    artist: str  # empty for anyone
    is_believable: bool = True  # so that a recording which agrees with it is sure


def names_for(file: AlbumFile) -> list[Name]:
    """The likeliest first. A file with no artist may lie in its artist's folder, or in one of their albums'."""
    title, artist = first(file.tags, "title"), " & ".join(file.tags.get("artist", ()))
    if artist or not title:
        return [Name(title, artist)]
    folders = names_of(Album("", file.path.parent, (file,)))
    artists = dict.fromkeys(filter(None, (folders.artist, folders.folder, folders.parent)))
    return [Name(title, each) for each in artists] or [anyones_name(file)]


def anyones_name(file: AlbumFile) -> Name:
    return Name(first(file.tags, "title"), "", is_believable=False)


def unlikely_names(file: AlbumFile) -> list[Name]:
    """Artist and title the other way round, or both inside the title. Against an artist's tag, those are guesses."""
    title, artist = first(file.tags, "title"), first(file.tags, "artist")
    names = [Name(artist, title, is_believable=file.is_named_by_path)] if title and artist else []
    if inside := song_name_in(title):
        names += [Name(inside.title, inside.credit, not artist), Name(inside.credit, inside.title, not artist)]
    return names


def terms_for(file: AlbumFile, name: Name) -> SearchTerms:
    """Without notes, guests and "The", any of which the catalogue may lack or put elsewhere."""
    artist = lead_artist(name.artist)
    if artist.lower().startswith("the "):
        artist = artist[len("the ") :]
    return SearchTerms(parts_of(name.title).main, artist, file.duration_s, first(file.tags, "isrc"))


def own_terms(file: AlbumFile) -> SearchTerms:
    """By the name that the file itself gives."""
    return terms_for(file, Name(first(file.tags, "title"), first(file.tags, "artist")))


def can_be_asked_for(file: AlbumFile) -> bool:
    return "title" in file.tags or "isrc" in file.tags
