"""A font of plain blocks, so that what fits on a screen does not depend on the fonts of the machine."""

from io import BytesIO

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PySide6.QtGui import QFont, QFontDatabase

FAMILY = "Earmark Test Blocks"
PIXELS = 12  # 9 points, the usual size on Windows
# In thousandths of the size, about as in DejaVu Sans, which is the widest of the usual desktop fonts.
WIDTHS = {"narrow": 320, "small": 600, "capital": 690, "wide": 950}
ASCENT, DESCENT = 930, 240


def glyph_of(letter):
    if letter in " !'(),-./:;I[]fijlrt|·‘’":
        return "narrow"
    if letter in "%@MWmw" or letter > "\u2013":
        return "wide"
    return "capital" if letter.isupper() else "small"


def block(width):
    pen = TTGlyphPen(None)
    pen.moveTo((50, 0))
    for corner in ((50, 600), (width - 50, 600), (width - 50, 0)):
        pen.lineTo(corner)
    pen.closePath()
    return pen.glyph()


def block_font(wider=1.0):
    widths = {name: round(wider * width) for name, width in {".notdef": WIDTHS["small"], **WIDTHS}.items()}
    family = f"{FAMILY} {round(100 * wider)}"
    builder = FontBuilder(1000)
    builder.setupGlyphOrder(list(widths))
    builder.setupCharacterMap({code: glyph_of(chr(code)) for code in range(0x20, 0x3000)})
    builder.setupGlyf({name: block(width) for name, width in widths.items()})
    builder.setupHorizontalMetrics({name: (width, 50) for name, width in widths.items()})
    builder.setupHorizontalHeader(ascent=ASCENT, descent=-DESCENT)
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    builder.setupOS2(sTypoAscender=ASCENT, sTypoDescender=-DESCENT, usWinAscent=ASCENT, usWinDescent=DESCENT)
    builder.setupPost()
    builder.save(file := BytesIO())
    assert QFontDatabase.addApplicationFontFromData(file.getvalue()) >= 0
    font = QFont(family)
    font.setPointSizeF(PIXELS * 72 / 96)
    return font
