"""What a title holds of other fields: its track number, or its artist. Each rule returns the fields that it changes."""

import re
from collections.abc import Callable
from typing import NamedTuple

from earmark.decide.text.names import artists_in, lead_artist, name_key, same_artist
from earmark.decide.text.notes import could_be_note, is_plain_note
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.punctuation import CLOSE, DASH, OPEN, PARTED
from earmark.decide.text.song_names import SongName, song_name_in, unquoted
from earmark.decide.text.videos import is_a_channel, is_named_for
from earmark.model.tags import LONGEST_NAME, Tags, first, is_various

Applied = dict[str, tuple[str, ...]]  # for each field that changed, the rules that changed it

_AFTER_A_NUMBER = rf" ?{DASH} ?|[.)] ?|_| "
_START_OF_A_NAME = r"[^\W\d]|[(\[\"'¿¡]|(?<=\d[.)] )\d|(?<=0\d - )\d"
# The "03 - " of "03 - Salt" and the "3. " of "3. Salt".
_LEADING_NUMBER = re.compile(rf"(?P<digits>\d{{1,3}})(?P<separator>{_AFTER_A_NUMBER})(?={_START_OF_A_NAME})")
_PARTED_ON_A_SAMPLER = re.compile(" [-–—/] ")  # CDDB has "Artist / Title"
_NUMBER_OR_DASH = re.compile(r"^\d|[-–—―‒‐−－]")
_LABEL = re.compile(rf"{OPEN}[^)\]]*{CLOSE}(?: [-–—] | )(?=.* [-–—] )")  # as in "[House] - Ida - Salt"
_NOBODY = re.compile(rf"{OPEN}[^)\]]*{CLOSE}|\W*(?:nightcore|karaoke|lyrics|mashup)\W*|\d+", re.IGNORECASE)
_BILLING = re.compile(r" \|+ .*")  # what follows a video's title, as in "Salt | Harbour Sessions"


class Splitting(NamedTuple):
    """What is known when a title is split, and how much may be ventured."""

    is_artist: Callable[[str], bool] = lambda _name: False  # whether other files have that artist
    is_bold: bool = True  # also where it is only likely, as in "Ida: Salt", or over an artist that may be real


def may_hold_other_fields(tags: Tags) -> bool:
    """Whether any rule here could change a title that has no junk. It is quick, and seldom true of good tags."""
    title, artist = first(tags, "title"), first(tags, "artist")
    return bool(title) and bool(_NUMBER_OR_DASH.search(title) or is_placeholder(artist) or is_various(artist))


def without_number(tags: Tags, _applied: Applied) -> Tags:
    """Takes the track's number out. "7 Seconds" may well be track 7, and "4. Finale" is a movement unless it is 4."""
    title = first(tags, "title")
    found = _LEADING_NUMBER.match(title)
    if not found or len(tags["title"]) > 1:
        return {}
    digits = found["digits"]
    separator = found["separator"]
    rest = title[found.end() :]
    number = digits.lstrip("0")
    has_two_digits = len(digits) == 2
    is_padded = has_two_digits and digits.startswith("0")

    tagged_number = first(tags, "tracknumber").lstrip("0")
    if tagged_number:
        may_belong_to_the_title = not is_padded and separator in (" ", "-")
        is_repeat = number == tagged_number and not may_belong_to_the_title
        return {"title": [rest]} if is_repeat else {}

    numbers_in_the_album = [each.lstrip("0") for each in re.findall(r"\d+", first(tags, "album"))]
    is_episode = number in numbers_in_the_album
    is_track = is_padded or (has_two_digits and separator in (" - ", ". ") and not is_episode)
    is_the_title = bool(PARTED.fullmatch(separator)) and is_plain_note(rest)  # as in "22 - Live"
    if number and is_track and not is_the_title:
        return {"title": [rest], "tracknumber": [number]}
    return {}


def split(tags: Tags, applied: Applied, splitting: Splitting) -> Tags:
    """Takes the artist out of "Artist - Title", where the file has none, or only whoever uploaded the video."""
    artist, text = first(tags, "artist"), first(tags, "title")
    if not {"split", "artist"}.isdisjoint(applied.get("title", ())):  # the artist has come out of the title already
        return {}
    if is_various(artist):
        return _split_on_a_sampler(tags, applied)
    has_artist = not is_placeholder(artist)
    is_loose = is_placeholder(first(tags, "album")) or first(tags, "album") == text
    if has_artist and not is_loose:
        return {}

    label = _LABEL.match(text)
    name = song_name_in(text[label.end() :] if label else text)
    if not name or not (name.is_clear or is_loose):
        return {}
    name = _the_right_way_round(name, artist if has_artist else "", splitting)
    if _is_note(name.title, applied) or _NOBODY.fullmatch(name.credit) or is_placeholder(name.credit):
        return {}

    # The "… - Topic" channels give a song's true title, and so are no evidence.
    is_video = "video" in applied.get("title", ())
    if has_artist:
        is_sure_enough = _is_uploader(tags, name, applied, splitting)
    else:
        is_likely = name.is_clear or is_video or splitting.is_bold or splitting.is_artist(name.credit)
        is_sure_enough = is_likely and _fits_the_album(name.credit, tags)
    if not is_sure_enough:
        return {}
    title = _BILLING.sub("", name.title) if is_video else name.title
    is_a_name = " " in artist and "artist" not in applied and not artist.islower()
    keeps_its_artist = is_a_name and name_key(name.credit) in (name_key(artist), name_key(lead_artist(artist)))
    return {"artist": tags["artist"] if keeps_its_artist else [name.credit], "title": [title, *tags["title"][1:]]}


def without_artist(tags: Tags, applied: Applied) -> Tags:
    """Takes the file's artist off either end of the title, unless the song is named after them."""
    artist_key = name_key(" ".join(tags.get("artist", [])))
    if not artist_key:
        return {}
    title = first(tags, "title")
    for dash in PARTED.finditer(title[:LONGEST_NAME]):
        before = title[: dash.start()]
        after = title[dash.end() :]
        other_titles = tags["title"][1:]
        if name_key(before) == artist_key and after.strip() and not _is_note(after, applied):
            return {"title": [unquoted(after), *other_titles]}
        if name_key(after) == artist_key and before.strip():
            return {"title": [before, *other_titles]}
    return {}


def _is_note(text: str, applied: Applied) -> bool:
    """Whether what follows the dash is no title. Videos are named "Artist - Title", so there it must be plain."""
    if not text.strip("()[] "):
        return True
    up_to_a_dash = PARTED.split(text, maxsplit=1)[0]
    is_video = "video" in applied.get("title", ())
    return is_plain_note(up_to_a_dash) if is_video else could_be_note(up_to_a_dash)


def _split_on_a_sampler(tags: Tags, applied: Applied) -> Tags:
    credit, *rest = _PARTED_ON_A_SAMPLER.split(first(tags, "title"), maxsplit=1)
    if not rest or not credit.strip() or _is_note(rest[0], applied) or _NOBODY.fullmatch(credit):
        return {}
    album_artist = tags.get("albumartist", ["Various Artists"])
    return {"artist": [credit], "title": [*rest, *tags["title"][1:]], "albumartist": album_artist}


def _the_right_way_round(name: SongName, channel: str, splitting: Splitting) -> SongName:
    """The name with its sides swapped, if only the second is the channel's owner or a known artist."""

    def is_artist(text: str) -> bool:
        return is_named_for(channel, lead_artist(text)) or splitting.is_artist(text)

    if name.is_order_known or not is_artist(name.title) or is_artist(name.credit) or _NOBODY.fullmatch(name.credit):
        return name
    return name._replace(credit=name.title, title=name.credit)


def _fits_the_album(credit: str, tags: Tags) -> bool:
    """Whether a track could be by them. On one artist's album, it must be that artist."""
    album_artist = first(tags, "albumartist")
    return is_placeholder(album_artist) or is_various(album_artist) or same_artist([credit], [album_artist])


def _is_uploader(tags: Tags, name: SongName, applied: Applied, splitting: Splitting) -> bool:
    """Whether a file's artist is only the channel that its title, with the true credit in it, was taken from."""
    artist = first(tags, "artist")
    is_video, was_a_channel = ("video" in applied.get(field, ()) for field in ("title", "artist"))
    if not (name.is_clear or is_video):
        return False
    if artist.casefold() == name.credit.casefold():
        return not name.is_clear  # otherwise the title only repeats the artist, which is another rule's
    credited = artists_in(name.credit)
    if len(credited) > 1 and artist.casefold() in map(str.casefold, credited) and not was_a_channel:
        return splitting.is_bold  # the tag is right, though it names fewer
    if any(is_named_for(artist, each) for each in (name.credit, *credited)):
        return True
    may_be_real = "tracknumber" in tags or splitting.is_artist(artist)
    return is_a_channel(artist) or (is_video and (splitting.is_bold or not may_be_real))
