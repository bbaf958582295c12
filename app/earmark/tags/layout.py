"""Finding every tag in a file, whatever its name says it is."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from earmark.model.tags import Tags
from earmark.model.values.formats import separate_ids
from earmark.tags.apev2 import ApeTag
from earmark.tags.containers import mpeg
from earmark.tags.limits import TagError
from earmark.tags.outer_tags import by_trust, leading_tags, trailing_tags
from earmark.tags.signatures import HEAD_BYTES, container_of, describe_other_content, why_not_audio
from earmark.tags.source import Source
from earmark.tags.tag import FRONT_COVER, OTHER_PICTURE, Container, Picture, Tag


class Layout(NamedTuple):
    container: Container  # has no tags if it cannot be tagged
    outer: list[Tag]
    inner: range  # the bytes between the tags before the container and those after it

    @property
    def tags(self) -> list[Tag]:
        return self.container.tags + self.outer

    @property
    def format(self) -> str:
        return next((tag.format for tag in self.container.tags), "")

    def fields(self) -> Tags:
        """Each field from the most trusted tag that has it."""
        merged: Tags = {}
        for tag in reversed(self.tags):
            merged |= tag.fields()
        return {name: separate_ids(name, values) for name, values in merged.items()}

    def cover(self) -> Picture | None:
        """Many programs file the cover under "other", so that serves when there is no front cover."""
        pictures = [each for tag in self.tags for each in tag.pictures() if each.kind in (FRONT_COVER, OTHER_PICTURE)]
        return max(pictures, key=lambda picture: picture.kind, default=None)


def layout_of(source: Source) -> Layout:
    leading, start = leading_tags(source)
    head = source.read(start, HEAD_BYTES)
    kind = container_of(head)
    if kind == "untaggable" and not leading:
        return Layout(Container([], source.size), [], range(start, source.size))
    if kind not in (None, "mpeg", "ape", "untaggable"):
        read_container: Callable[[Source, int], Container] = import_module(f"earmark.tags.containers.{kind}").read
        container = read_container(source, start)
        trailing, end = trailing_tags(source, container.end)
        return Layout(container, by_trust(leading + trailing), range(start, end))
    trailing, end = trailing_tags(source, start)
    if not kind and not start and (not trailing or describe_other_content(head)):
        raise TagError(why_not_audio(head))
    if kind == "ape":
        container = Container([next((tag for tag in trailing if isinstance(tag, ApeTag)), None) or ApeTag(end)], start)
    else:
        container = mpeg.main_tag(leading, start)
    outer = by_trust([tag for tag in leading + trailing if tag not in container.tags])
    return Layout(container, outer, range(start, end))
