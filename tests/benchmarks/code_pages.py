"""python tests/benchmarks/code_pages.py [--seed N]: legacy text, made from the translations in /usr/share/locale."""

import argparse
import gettext
import random
import re
from contextlib import suppress
from pathlib import Path

from earmark.decide.text.code_pages import repairs_for

PAIRS = (
    "ru:cp1251 uk:cp1251 ru:koi8_r el:cp1253 he:cp1255 ar:cp1256 th:cp874 tr:cp1254 pl:cp1250 cs:cp1250 hu:cp1250 "
    "lt:cp1257 zh_CN:gbk zh_TW:big5 ja:cp932 ko:cp949"
)
WESTERN = "fr de es it pt sv da nb fi nl ca is"
FILES, TRACKS = 60, 6


def phrases(language, code_page):
    """Of one to four words, each with a letter outside ASCII."""
    found = set()
    for path in Path("/usr/share/locale", language, "LC_MESSAGES").glob("*.mo"):
        with suppress(UnicodeError, ValueError, IndexError), path.open("rb") as file:
            if not path.name.startswith("iso_"):
                found |= set(gettext.GNUTranslations(file)._catalog.values())
    plain = (text for text in found if re.fullmatch(r"[^\0-\x1f%_<>=/\\:\[\]]{2,28}", text) and text.count(" ") < 4)
    return sorted(t for t in plain if not t.isascii() and t.encode(code_page, "ignore").decode(code_page) == t)


def albums(language, code_page, chance):
    pool = phrases(language, code_page)
    for _ in range(FILES // TRACKS):
        artist, album, *titles = chance.sample(pool, 2 + TRACKS)
        yield [{"title": [title], "artist": [artist], "album": [album]} for title in titles]


def score(language, code_page, chance):
    """Files read rightly alone, and among their album."""
    alone = pooled = 0
    for right in albums(language, code_page, chance):
        stored = [{k: [v[0].encode(code_page).decode("cp1252" if code_page == "cp1252" else "latin-1")]
                   for k, v in tags.items()} for tags in right]  # fmt: skip
        for tags, truth in zip(stored, right, strict=True):
            alone += tags | repairs_for(tags) == truth
            pooled += tags | repairs_for(tags, stored.copy) == truth
    return alone, pooled


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--seed", type=int, default=1)
    chance = random.Random(parser.parse_args().seed)
    groups = {"read rightly": PAIRS.split(), "left alone": [f"{each}:cp1252" for each in WESTERN.split()]}
    for what, pairs in groups.items():
        scores = {pair: score(*pair.split(":"), chance) for pair in pairs}
        print(*(f"{pair} {alone} {pooled}" for pair, (alone, pooled) in scores.items()), sep="; ")
        alone, pooled = map(sum, zip(*scores.values(), strict=True))
        print(f"Of {FILES * len(pairs)} files, {what}: {alone} alone, {pooled} with their folder")


if __name__ == "__main__":
    main()
