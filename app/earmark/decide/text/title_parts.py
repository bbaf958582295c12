"""What a title holds of other fields: its track number, or its artist. Each rule returns the fields that it changes."""

import re

from earmark.decide.text.names import same_artist
from earmark.decide.text.notes import could_be_note, is_plain_note
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.punctuation import CLOSE, DASH, OPEN, PARTED
from earmark.model.tags import LONGEST_NAME, Tags, first, folded, is_various

Applied = dict[str, tuple[str, ...]]  # for each field that changed, the rules that changed it

_NUMBERED = re.compile(rf"(\d{{1,3}})( ?{DASH} ?|[.)] ?|_| )(?=[^\W\d]|[(\[\"'¿¡])")
_CREDITED = re.compile(" [-–—/] ")
_LABEL = re.compile(rf"{OPEN}[^)\]]*{CLOSE}")  # as in "[House] - Ida - Salt"


def without_number(tags: Tags, _applied: Applied) -> Tags:
    """Takes the track's number out. "7 Seconds" may well be track 7, and "4. Finale" is a movement unless it is 4."""
    title, track = first(tags, "title"), first(tags, "tracknumber").lstrip("0")
    if not (found := _NUMBERED.match(title)) or len(tags["title"]) > 1:
        return {}
    digits, mark, rest = found[1], found[2], title[found.end() :]
    number, is_padded = digits.lstrip("0"), len(digits) == 2 and digits[0] == "0"
    if track:
        is_repeat = track == number and (is_padded or mark not in (" ", "-"))
        return {"title": [rest]} if is_repeat else {}
    is_episode = number in (each.lstrip("0") for each in re.findall(r"\d+", first(tags, "album")))
    is_track = is_padded or (len(digits) == 2 and mark in (" - ", ". ") and not is_episode)
    is_the_title = bool(PARTED.fullmatch(mark)) and is_plain_note(rest)  # as in "22 - Live"
    return {"title": [rest], "tracknumber": [number]} if number and is_track and not is_the_title else {}


def split(tags: Tags, applied: Applied) -> Tags:
    """Takes the artist out of "Artist - Title", where the file has none, or only whoever uploaded the video."""
    artist = first(tags, "artist")
    parts = (_CREDITED if is_various(artist) else PARTED).split(first(tags, "title"), 1)
    if len(parts) < 2 or not all(part.strip() for part in parts):
        return {}
    credit, title = parts
    if _is_note(title, applied) or _LABEL.fullmatch(credit):
        return {}
    found = {"artist": [credit], "title": [title]}
    if is_various(artist):  # as CDDB listed samplers
        return found | {"albumartist": tags.get("albumartist", ["Various Artists"])}
    if is_placeholder(artist):
        return found if _could_be_artist(credit, tags) else {}
    return found if _is_uploader(artist, credit, tags, applied) else {}


def without_artist(tags: Tags, applied: Applied) -> Tags:
    """Takes the file's artist off either end of the title, unless the song is named after them."""
    title, artist = first(tags, "title"), folded(tags.get("artist", []))
    for dash in PARTED.finditer(title[:LONGEST_NAME]) if artist else ():
        before, after = title[: dash.start()], title[dash.end() :]
        if folded([before]) == artist and after.strip() and not _is_note(after, applied):
            return {"title": [after, *tags["title"][1:]]}
        if folded([after]) == artist and before.strip():
            return {"title": [before, *tags["title"][1:]]}
    return {}


def _is_note(text: str, applied: Applied) -> bool:
    """Whether what follows the dash is no title. Videos are named "Artist - Title", so there it must be plain."""
    if not text.strip("()[] "):
        return True
    up_to_a_dash = PARTED.split(text, 1)[0]
    return is_plain_note(up_to_a_dash) if "video" in applied.get("title", ()) else could_be_note(up_to_a_dash)


def _could_be_artist(credit: str, tags: Tags) -> bool:
    if credit.strip().isdecimal() or is_placeholder(credit):
        return False
    album_artist = first(tags, "albumartist")
    is_one_artists_album = not is_placeholder(album_artist) and not is_various(album_artist)
    return not is_one_artists_album or same_artist([credit], [album_artist])


def _is_uploader(artist: str, credit: str, tags: Tags, applied: Applied) -> bool:
    title_rules = applied.get("title", ())
    is_video = "video" in applied.get("artist", ()) or ("video" in title_rules and "album" not in tags)
    is_channel = " " not in artist and folded([credit]).removeprefix("the") in folded([artist])
    return is_video and is_channel and artist.casefold() != credit.casefold() and "split" not in title_rules
