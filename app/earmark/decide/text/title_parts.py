"""What a title holds of other fields: its track number, or its artist. Each rule returns the fields that it changes."""

import re

from earmark.decide.text.names import same_artist
from earmark.decide.text.notes import could_be_note, is_plain_note
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.punctuation import CLOSE, DASH, OPEN, PARTED
from earmark.model.tags import LONGEST_NAME, Tags, first, folded, is_various

Applied = dict[str, tuple[str, ...]]  # for each field that changed, the rules that changed it

_AFTER_A_NUMBER = rf" ?{DASH} ?|[.)] ?|_| "
_START_OF_A_NAME = r"[^\W\d]|[(\[\"'¿¡]"
# The "03 - " of "03 - Salt" and the "3. " of "3. Salt".
_LEADING_NUMBER = re.compile(rf"(?P<digits>\d{{1,3}})(?P<separator>{_AFTER_A_NUMBER})(?={_START_OF_A_NAME})")
_PARTED_ON_A_SAMPLER = re.compile(" [-–—/] ")  # CDDB has "Artist / Title"
_LABEL = re.compile(rf"{OPEN}[^)\]]*{CLOSE}")  # as in "[House] - Ida - Salt"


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


def split(tags: Tags, applied: Applied) -> Tags:
    """Takes the artist out of "Artist - Title", where the file has none, or only whoever uploaded the video."""
    artist = first(tags, "artist")
    is_on_a_sampler = is_various(artist)
    separator = _PARTED_ON_A_SAMPLER if is_on_a_sampler else PARTED
    parts = separator.split(first(tags, "title"), maxsplit=1)
    if len(parts) < 2:
        return {}
    credit, title = parts
    if not credit.strip() or not title.strip():
        return {}
    if _is_note(title, applied) or _LABEL.fullmatch(credit):
        return {}

    new_values = {"artist": [credit], "title": [title, *tags["title"][1:]]}
    if is_on_a_sampler:
        return new_values | {"albumartist": tags.get("albumartist", ["Various Artists"])}
    if is_placeholder(artist):
        return new_values if _could_be_artist(credit, tags) else {}
    return new_values if _is_uploader(artist, credit, tags, applied) else {}


def without_artist(tags: Tags, applied: Applied) -> Tags:
    """Takes the file's artist off either end of the title, unless the song is named after them."""
    artist_key = folded(tags.get("artist", []))
    if not artist_key:
        return {}
    title = first(tags, "title")
    for dash in PARTED.finditer(title[:LONGEST_NAME]):
        before = title[: dash.start()]
        after = title[dash.end() :]
        other_titles = tags["title"][1:]
        if folded([before]) == artist_key and after.strip() and not _is_note(after, applied):
            return {"title": [after, *other_titles]}
        if folded([after]) == artist_key and before.strip():
            return {"title": [before, *other_titles]}
    return {}


def _is_note(text: str, applied: Applied) -> bool:
    """Whether what follows the dash is no title. Videos are named "Artist - Title", so there it must be plain."""
    if not text.strip("()[] "):
        return True
    up_to_a_dash = PARTED.split(text, maxsplit=1)[0]
    is_video = "video" in applied.get("title", ())
    return is_plain_note(up_to_a_dash) if is_video else could_be_note(up_to_a_dash)


def _could_be_artist(credit: str, tags: Tags) -> bool:
    """Whether what stands before the dash is a real name. On one artist's album, it must be theirs."""
    if credit.strip().isdecimal() or is_placeholder(credit):
        return False
    album_artist = first(tags, "albumartist")
    if is_placeholder(album_artist) or is_various(album_artist):
        return True
    return same_artist([credit], [album_artist])


def _is_uploader(artist: str, credit: str, tags: Tags, applied: Applied) -> bool:
    """Whether the file is a video whose artist is only a channel, as "LanternsMusic" is for "The Lanterns"."""
    title_rules = applied.get("title", ())
    if "split" in title_rules:  # then the artist came out of the title
        return False
    had_channel_ending = "video" in applied.get("artist", ())
    is_loose_video = "video" in title_rules and "album" not in tags
    if not (had_channel_ending or is_loose_video):
        return False
    is_named_for_the_credit = folded([credit]).removeprefix("the") in folded([artist])
    return " " not in artist and is_named_for_the_credit and artist.casefold() != credit.casefold()
