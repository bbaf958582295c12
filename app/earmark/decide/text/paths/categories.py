"""Folders that sort music by its genre, language or owner. They stand where an artist's would, and name none."""

import re
from collections.abc import Sequence
from functools import lru_cache

# Nobody and no album is called just so.
_GENRE = re.compile(
    r"(?:(?:classic|hard|alt|alternative|indie|prog\w*|heavy|death|black|power|deep|tech|old ?school|[jk])[ -]?)?"
    r"(?:rock|pop|metal|punk|jazz|blues|soul|funk|folk|country|classical|reggae|rap|hip[ -]?hop|r ?[&n] ?b|electro\w*"
    r"|dance|house|techno|trance|edm|dubstep|dnb|drum ?(?:&|and|n) ?bass|ambient|latin|world|disco|oldies|anime|games?"
    r"|alternative|indie|christmas|party|workout|gym|car|chill\w*|nightcore|karaoke|kids|gospel|instrumental)",
    re.IGNORECASE,
)
# An album may be, and now and then an artist is.
_STYLES = (
    r"classics?|reggaeton|hip|hop|psytrance|idm|ebm|latin[oa]|alt|thrash|doom|grunge|emo|ska|dub|trap|phonk|lo|fi|lofi"
    r"|trip|shoegaze|industrial|opera|baroque|experimental|psychedelic|progressive|prog|post|hard|heavy|acoustic"
    r"|worship|devotional|salsa|cumbia|bachata|samba|sertanejo|mpb|schlager|chanson|afrobeats?|amapiano|chiptunes?"
    r"|vocaloid|doujin|c-?pop|synthpop|downtempo|jungle"
    r"|(?:synth|vapou?r|retro|dark|new)wave|(?:hard|metal|death|grind|break)core"
    r"|рок|поп|рэп|джаз|шансон|классика|метал+|流行|摇滚|古典|民谣|纯音乐"
)
_MEDIA = r"video|gaming|vgm|movies?|films?|tv|series|scores?|musicals|cartoons|[bkt]ollywood"
_LANGUAGES = (
    r"english|hindi|tamil|telugu|punjabi|malayalam|kannada|bengali|marathi|indian|japanese|korean|chinese|arabic"
    r"|turkish|persian|russian|polish|german|deutsch|french|spanish|español|italian|greek|brazilian|african|asian|western"
    r"|foreign|international|internacional|nacional|русск\w+|зарубежн\w+|华语|粤语|欧美|日语|韩语|邦楽|洋楽"
)
_FAMILY = r"dad|mum|mom|papa|mama|grandma|grandpa"
_WORD_OF_A_CATEGORY = re.compile(rf"{_GENRE.pattern}|{_STYLES}|{_MEDIA}|{_LANGUAGES}|{_FAMILY}|and|n|\d0s")
_BETWEEN_WORDS = re.compile(r"[\s_&,+/]+|(?<=\w\w)-")
_CACHED_NAMES = 1024  # each folder is asked about for all its neighbours
_FEWEST_TO_SET_A_HABIT = 2  # folders that are categories, for those beside them to be taken for more of the kind


def is_a_genre(name: str) -> bool:
    """Whether it is plainly one, as "Rock" and "Deep House" are, or an occasion, as "Party" is."""
    return bool(_GENRE.fullmatch(name))


@lru_cache(_CACHED_NAMES)
def is_a_category(name: str) -> bool:
    """Whether all its words are such, as in "Indie Folk" or "Video Games", but not in "Folk Lanterns"."""
    words = [word for word in _BETWEEN_WORDS.split(name.lower()) if word]
    return is_a_genre(name) or (bool(words) and all(map(_WORD_OF_A_CATEGORY.fullmatch, words)))


def are_categories(names: Sequence[str]) -> bool:
    """Whether at least half of these folders are, so that the others are likely genres too."""
    count = sum(map(is_a_category, names))
    return count >= _FEWEST_TO_SET_A_HABIT and 2 * count >= len(names)
