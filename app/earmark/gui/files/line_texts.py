"""The list's cells as plain text, for tooltips and screen readers."""

from earmark.gui.files.albums import byline_of, standing_of_rows, summary_of
from earmark.gui.files.columns import COLUMNS, EDITABLE, STATUS_COLUMN, TITLE_COLUMN, TRACK_COLUMN
from earmark.gui.files.lines import AlbumLine, Line, Missing, Row
from earmark.gui.look.drawing import shortened
from earmark.gui.parts.plain import from_to, tooltip
from earmark.model.language import tr
from earmark.model.tags import first
from earmark.wording.reasons import in_words


def text_of(line: Line, column: int) -> str:
    return shortened(_whole_text(line, column))


def tooltip_of(line: Line, column: int) -> str:
    if isinstance(line, AlbumLine):
        return tooltip(line.folder, _whole_text(line, column))
    if not isinstance(line, Row):
        return tooltip(_whole_text(line, column))
    if column not in EDITABLE:
        return tooltip(line.location, in_words(line.verdict.reason))
    return tooltip(COLUMNS[column].cell(line).origin, _whole_text(line, column))


def _whole_text(line: Line, column: int) -> str:
    if isinstance(line, AlbumLine):
        summary = summary_of(line)
        look, note = standing_of_rows([row for row in line.rows.values() if row.is_listed])
        return " · ".join(filter(None, [summary.name, byline_of(line), summary.tracks, look.word, note]))
    if isinstance(line, Missing):
        cells = {
            STATUS_COLUMN: tr("Missing"),
            TRACK_COLUMN: first(line.tags, "tracknumber"),
            TITLE_COLUMN: first(line.tags, "title"),
        }
        return cells.get(column, "")
    cell = COLUMNS[column].cell(line)
    return cell.text if cell.old is None else from_to(cell.old or "—", cell.text or "—")
