"""Working out the bytes that a change of tags needs, and checking the result. Nothing here writes."""

from collections.abc import Collection
from pathlib import Path

from earmark.model.changes.edits import COVER
from earmark.model.changes.splice import Splice
from earmark.model.fields import FIELD_LABELS, NUMBER_FIELDS, NUMBER_PAIRS
from earmark.model.tags import Cover, Tags, first, shareable, unmeasured
from earmark.model.values.formats import reads_as
from earmark.tags.inventory import removal_of
from earmark.tags.layout import layout_of
from earmark.tags.limits import MAX_COVER_BYTES, MAX_TEXT_BYTES, MIB, TagError
from earmark.tags.source import opened
from earmark.tags.tag import FRONT_COVER, Edit, Tag


def plan_write(
    path: Path,
    values: Tags,
    cover: Cover | None = None,
    id3_version: int | None = None,
    removals: Collection[str] = (),
    added: tuple[bytes, ...] = (),
) -> list[Splice]:
    """The splices that set `values` and the front cover in every tag of the file. An empty list removes a field.

    `removals` are keys of frames and whole tags. `added` are whole entries for the main tag.
    """
    with opened(path) as source:
        values = _storable(values)
        _check_options(cover, id3_version)
        layout = layout_of(source)
        if not layout.container.tags:
            raise TagError("tags cannot be written to this kind of file")
        if cover and (shown := layout.cover()) and shown.kind != FRONT_COVER:
            removals = {*removals, COVER}  # it stood in for the front cover
        removal = removal_of(layout, removals)
        edit = Edit(values, layout.fields(), cover, id3_version, removal.items, added)
        main, *others = layout.container.tags
        inner = _plan_main(main, edit) + [splice for tag in others for splice in _plan_secondary(tag, edit)]
        outer = [splice for tag in layout.outer if tag not in removal.tags for splice in _plan_secondary(tag, edit)]
        outer += [Splice(*tag.span, b"") for tag in removal.tags]
        splices = (layout.container.complete(inner) if inner else []) + outer
        changing = [splice for splice in splices if source.read(splice.offset, splice.length) != splice.data]
        return _in_order(changing, source.size)


def verify_written(path: Path, values: Tags, cover: Cover | None) -> None:
    """Raises FileError unless the file reads back as `plan_write` was asked to make it."""
    with opened(path) as source:
        layout = layout_of(source)
        found = layout.fields()
        for name, wanted in _storable(values).items():
            if not reads_as(name, wanted, found.get(name, [])):
                raise TagError(f"{FIELD_LABELS[name]} did not read back as it was written")
        if cover and not ((picture := layout.cover()) and picture.load().data == cover.data):
            raise TagError("the cover did not read back as it was written")


def _plan_main(tag: Tag, edit: Edit) -> list[Splice]:
    if tag.is_empty() and (edit.cover or edit.added or any(edit.values.values())):
        # Players that find a main tag look no further, so a new one takes over what the others say.
        edit = edit._replace(values=shareable(edit.current) | edit.values)
    return tag.plan(edit)


def _plan_secondary(tag: Tag, edit: Edit) -> list[Splice]:
    """A tag that says nothing about the music, such as one with only ReplayGain, gains no other field."""
    held = tag.fields()
    says_something = tag.always_updated or unmeasured(held)
    values = {name: new for name, new in edit.values.items() if says_something or name in held}
    if tag.is_wanted and any(values.values()):
        values = shareable(edit.current) | values
    cover = edit.cover if edit.cover and any(picture.kind == FRONT_COVER for picture in tag.pictures()) else None
    loses_items = edit.removed and any({item.raw, item.first_picture} & edit.removed for item in tag.items())
    return tag.plan(Edit(values, edit.current, cover, None, edit.removed)) if values or cover or loses_items else []


def _storable(values: Tags) -> Tags:
    """Without blank values, and with "3/12" as number and total."""
    result: Tags = {}
    for name, texts in values.items():
        if name not in FIELD_LABELS:
            raise TagError(f"there is no field called {name!r}")
        label, joined = FIELD_LABELS[name], "".join(texts)
        if any(letter in "\0\ufffe" or "\ud800" <= letter <= "\udfff" for letter in set(joined)):
            raise TagError(f"{label} holds characters that are not text")
        if len(joined.encode()) > MAX_TEXT_BYTES:
            raise TagError(f"{label} is longer than the limit of {MAX_TEXT_BYTES // MIB} MiB")
        result[name] = [bare for text in texts if (bare := text.lstrip("\ufeff")).strip()]
        if len(result[name]) > 1 and name in NUMBER_FIELDS:
            raise TagError(f"{label} takes only one value")
    for number, total in NUMBER_PAIRS:
        count, slash, out_of = first(result, number).partition("/")
        if slash:
            result[number] = [count] if count.strip() else []
            if out_of.strip():
                result.setdefault(total, [out_of])
    return result


def _check_options(cover: Cover | None, id3_version: int | None) -> None:
    if id3_version not in (None, 3, 4):
        raise TagError("only ID3 versions 2.3 and 2.4 can be written")
    if cover and (not cover.data or cover.mime not in ("image/jpeg", "image/png")):
        raise TagError("the cover must be a JPEG or PNG picture")
    if cover and len(cover.data) > MAX_COVER_BYTES:
        raise TagError(f"the cover is larger than the limit of {MAX_COVER_BYTES // MIB} MiB")


def _in_order(splices: list[Splice], size: int) -> list[Splice]:
    """Sorted, and with splices that touch joined, so that no two share an offset."""
    result: list[Splice] = []
    end = 0
    for splice in sorted(splices, key=lambda splice: (splice.offset, splice.length)):
        if splice.offset < end or splice.offset + splice.length > size:
            raise TagError("the file's structure is too damaged to change safely")
        if result and splice.offset == end:
            last = result.pop()
            splice = Splice(last.offset, last.length + splice.length, last.data + splice.data)
        result.append(splice)
        end = splice.offset + splice.length
    return result
