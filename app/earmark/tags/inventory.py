"""Every frame and tag that a file holds, each under a key by which it can be removed."""

from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from earmark.model.changes.edits import COVER, Frame
from earmark.model.language import size
from earmark.model.tags import name_of
from earmark.tags.layout import Layout, layout_of
from earmark.tags.source import opened
from earmark.tags.tag import FRONT_COVER, Item, Tag

_LONGEST_KEY, _LONGEST_VALUE = 120, 2000


class Removal(NamedTuple):
    items: frozenset[bytes]
    tags: list[Tag]


def read_frames(path: Path) -> list[Frame]:
    with opened(path) as source:
        return [frame for frame, _ in _inventory(layout_of(source))]


def removal_of(layout: Layout, keys: Collection[str]) -> Removal:
    """What these keys name. COVER stands for the pictures that serve as the front cover."""
    items, tags = set(_front_covers(layout) if COVER in keys else ()), []
    for frame, held in _inventory(layout) if keys else ():
        if not frame.is_among(keys):
            continue
        if isinstance(held, Tag):
            tags.append(held)
        else:
            items.add(held.raw)
    return Removal(frozenset(items), tags)


def _front_covers(layout: Layout) -> Iterator[bytes]:
    """Where pictures do not say what they show, only a tag's first is its front cover."""
    if not (cover := layout.cover()):
        return
    for tag in layout.tags:
        pictures = [item for item in tag.items() if item.picture_kind == cover.kind]
        are_typed = all(item.picture_kind == FRONT_COVER and not item.first_picture for item in pictures)
        yield from (item.first_picture or item.raw for item in (pictures if are_typed else pictures[:1]))


def _inventory(layout: Layout) -> Iterator[tuple[Frame, Item | Tag]]:
    seen: Counter[str] = Counter()

    def numbered(key: str) -> str:
        key = key.strip("\0 ")[:_LONGEST_KEY]
        seen[key] += 1
        return key if seen[key] == 1 else f"{key}#{seen[key]}"

    for tag in layout.tags:
        if tag in layout.outer:
            yield (
                Frame(
                    numbered(tag.name), name_of(tag.fields())[:_LONGEST_VALUE] or size(tag.span[1]), is_whole_tag=True
                ),
                tag,
            )
        for item in tag.items():
            yield Frame(numbered(f"{tag.name}:{item.key}"), item.value[:_LONGEST_VALUE], item.is_field), item
