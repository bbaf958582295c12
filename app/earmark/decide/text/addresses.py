"""Site addresses in tags: a download site's advert goes, and the music's own source or licence stays."""

import re

from earmark.decide.text.punctuation import CLOSE, DASH, OPEN, cut_out
from earmark.model.tags import Tags, first, folded

_TOP_LEVEL_DOMAINS = (
    "com|net|org|info|biz|ru|su|ua|kz|pk|in|io|cc|ws|me|tv|fm|to|co|uk|de|fr"
    "|pl|br|ir|id|vn|cn|ng|za|eu|xyz|site|club|top|mobi|online|pro|link|example"
    "|ro|es|it|nl|cz|sk|hu|lt|lv|by|uz|az|ge|se|tk|ml|cm|lk|vc|gs|pw|la|us|app|fun|live|vip|life|guru|blog|cloud|store"
    "|dev|click|im"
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
_DOWNLOAD_WORDS = r"mp3|songs|mu[sz]i[ck]|muz|download|torrent|blogspot|wap|y2mate|yt\d|tube|beatz|lyrics|ringtone"
# "mp3hits.example", which no song is called, wherever it stands.
_DOWNLOAD_SITE = rf"(?=[a-z0-9.-]{{0,60}}?(?:{_DOWNLOAD_WORDS})[a-z0-9.-]{{0,60}}\.[a-z]){_DOMAIN}"
# As the last word, a long name with a usual ending is an address too.
_PLAIN_DOMAIN = r"[a-z0-9][a-z0-9-]{5,40}\.(?:com|net|org|info|biz|ru)(?:\.[a-z]{2})?"
_ADDRESSES = re.compile(
    rf"{OPEN} ?{_SITE} ?{CLOSE}|< ?{_SITE} ?>|:: ?{_SITE} ?::"  # "Salt [songs.example]"
    rf"|(?<=\S) (?:[»›] {_SITE}|(?=[a-z0-9.-]{{3,60}}/\w){_DOMAIN})$"  # "Salt songs.example/new"
    rf"|(?: {DASH}{{1,2}} ?| ?(?:::|\|+) ?|_-_| @ ?|, | / ){_SITE}(?=$| [(\[-])"  # "Salt - songs.example"
    rf"|{_WORD_START}{_LEAD_IN}{_DOWNLOAD_SITE}|(?<=\S)[ _]{_PLAIN_DOMAIN}$"
    rf"|^{_SITE} ?(?:{DASH} |:: ?|_-_)"  # "songs.example - Salt"
    rf"|{_WORD_START}{_LEAD_IN}{_URL}"  # "Salt www.songs.example"
    rf"|{_WORD_START}(?:free )?download(?:ed)? (?:from|at) {_DOMAIN}",  # "Salt downloaded from songs.example"
    re.IGNORECASE,
)
# In "Low Tide-SongHut.com", the word before the hyphen is the name's. Not so in "Mr-Gull.com" or "free-songhut.com".
_GLUED_ON = re.compile(rf"(?P<word>\b[A-Z]\w*|\w(?=-[A-Z]))-(?=[A-Za-z0-9]{{7,40}}\.(?i:{_TOP_LEVEL_DOMAINS})$)")
_SIGN_OF_AN_ADDRESS = re.compile(r"\.\w\w")
_EMPTY_BRACKETS = re.compile(rf"{OPEN}[\s,-]*{CLOSE}")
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

    An album, album artist, genre or composer that is only a domain goes altogether, unless that is the artist's own.
    """
    if not _SIGN_OF_AN_ADDRESS.search(text) or (
        name == "label" and _BARE_DOMAIN.fullmatch(text)
    ):  # net labels are called so
        return text
    if "www." not in text.lower():
        text = _GLUED_ON.sub(r"\g<word> - ", text)
    if name in ("album", "albumartist", "genre", "composer") and _BARE_DOMAIN.fullmatch(text):
        is_named_after_its_site = name == "album" and _names_the_music(text, tags, ("artist", "albumartist"))
        is_the_artist = name == "albumartist" and text == first(tags, "artist")
        if not is_the_artist:
            return text if is_named_after_its_site else ""
    rest = cut_out(_ADDRESSES, text)
    return text if rest == text else cut_out(_EMPTY_BRACKETS, rest)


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
