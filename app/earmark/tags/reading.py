"""What a file's tags say."""

from pathlib import Path

from earmark.model.tags import Cover, FileTags
from earmark.tags.layout import Layout, layout_of
from earmark.tags.limits import MAX_COVER_BYTES, MIB, TagError
from earmark.tags.sound_mark import mark_of
from earmark.tags.source import opened


def read_tags(path: Path) -> FileTags:
    """Raises FileError for what is not audio. Audio in a container that cannot be tagged has no tags."""
    with opened(path) as source:
        return _tags_in(layout_of(source))


def read_tags_and_mark(path: Path) -> tuple[FileTags, bytes]:
    """As `read_tags` and `sound_mark`, from one reading."""
    with opened(path) as source:
        layout = layout_of(source)
        return _tags_in(layout), mark_of(source, layout)


def read_cover(path: Path) -> Cover | None:
    with opened(path) as source:
        picture = layout_of(source).cover()
        if not picture or not (cover := picture.load()).data:
            return None
        if len(cover.data) > MAX_COVER_BYTES:
            raise TagError(f"the cover is larger than the limit of {MAX_COVER_BYTES // MIB} MiB")
        return cover


def _tags_in(layout: Layout) -> FileTags:
    return FileTags(layout.fields(), has_cover=layout.cover() is not None, format=layout.format)
