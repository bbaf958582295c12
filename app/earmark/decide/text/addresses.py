"""Site addresses in tags: a download site's advert goes, and the music's own source or licence stays."""

import re

from earmark.decide.text.punctuation import CLOSE, DASH, OPEN, cut_out
from earmark.model.tags import Tags, first, folded

_TOP_LEVEL_DOMAINS = (
    "com|net|org|info|biz|ru|su|ua|kz|pk|in|io|cc|ws|me|tv|fm|to|co|uk|de|fr"
    "|pl|br|ir|id|vn|cn|ng|za|eu|xyz|site|club|top|mobi|online|pro|link|example"
)
_OPTIONAL_PATH = r"(?:/[^\s)\]}]*)?"
# "songs.example". A real name can look like this, so it is cut out only where it is set apart or announced.
_DOMAIN = rf"(?:[a-z0-9][a-z0-9-]{{0,40}}\.){{1,3}}(?:{_TOP_LEVEL_DOMAINS})\b{_OPTIONAL_PATH}"
# "https://songs.example" or "www.songs.example", which can be nothing else.
_URL = rf"(?:https?://[^\s)\]}}]+|www\.[\w-]{{1,60}}(?:\.[a-z]{{2,12}}){{1,3}}{_OPTIONAL_PATH})"
# "Downloaded from ", "visit: ", or nothing.
_LEAD_IN = r"(?:(?:(?:free )?download(?:ed)?|ripped|uploaded|more)[ _](?:from|at|by|on)|visit|from|via|by|@)?[ _:]{0,2}"
_SITE = f"{_LEAD_IN}(?:{_URL}|{_DOMAIN})"
_WORD_START = r"(?<![^\W_])"
_ADDRESSES = re.compile(
    rf"{OPEN} ?{_SITE} ?{CLOSE}"  # "Salt [songs.example]"
    rf"|(?: {DASH}{{1,2}} ?| ?:: ?|_-_| @ ?){_SITE}$"  # "Salt - songs.example"
    rf"|^{_SITE} ?(?:{DASH} |:: ?|_-_)"  # "songs.example - Salt"
    rf"|{_WORD_START}{_LEAD_IN}{_URL}"  # "Salt www.songs.example"
    rf"|{_WORD_START}(?:free )?download(?:ed)? (?:from|at) {_DOMAIN}",  # "Salt downloaded from songs.example"
    re.IGNORECASE,
)
_BARE_DOMAIN = re.compile(_DOMAIN, re.IGNORECASE)
_START_OF_PATH = re.compile(r"(?<![:/])/")  # a slash, but not those of "https://"
_ADVERT_WORDS = re.compile(r"download|ripped|uploaded|mp3|torrent|warez|ringtone|\bfree\b", re.IGNORECASE)
_SOURCES_AND_LICENCES = re.compile(
    r"licen[cs]e|creativecommons|artlibre|publicdomain|bandcamp|jamendo|soundcloud|archive\.org|ccmixter|magnatune"
    r"|musopen|librivox|incompetech|opengameart|ocremix|musicbrainz|discogs",
    re.IGNORECASE,
)
_SHORTEST_OWN_NAME = 5  # letters; a shorter name turns up in addresses by chance


def without_addresses(name: str, text: str, tags: Tags) -> str:
    """A value of the field `name` without the site addresses in it. `tags` are the whole file's.

    An album, genre or composer that is only a domain goes altogether, unless an album is named after its artist's site.
    """
    if "." not in text:
        return text
    if name in ("album", "genre", "composer") and _BARE_DOMAIN.fullmatch(text):
        is_named_after_its_site = name == "album" and _names_the_music(text, tags, ("artist", "albumartist"))
        return text if is_named_after_its_site else ""
    return cut_out(_ADDRESSES, text)


def is_advert(comment: str, tags: Tags) -> bool:
    """Whether a comment is only a download site's address. Any other may be the one note of where the music is from."""
    comment = comment.strip()
    if "." not in comment:
        return False
    is_only_an_address = not cut_out(_ADDRESSES, comment) or _BARE_DOMAIN.fullmatch(comment)
    if not is_only_an_address:
        return False
    if _SOURCES_AND_LICENCES.search(comment):
        return False
    if _names_the_music(comment, tags, ("artist", "albumartist", "album", "label")):
        return False
    up_to_the_path = _START_OF_PATH.split(comment)[0]  # any site may have a page called "/download"
    return bool(_ADVERT_WORDS.search(up_to_the_path))


def _names_the_music(address: str, tags: Tags, fields: tuple[str, ...]) -> bool:
    """Whether the address spells out the value of one of these fields, as "lanterns.example" does "The Lanterns"."""
    for field in fields:
        name = first(tags, field)
        if _BARE_DOMAIN.search(name):  # the site may have written itself into that field too
            continue
        key = folded([name.lower().removeprefix("the ")])
        if len(key) >= _SHORTEST_OWN_NAME and key in folded([address]):
            return True
    return False
