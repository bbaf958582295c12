"""Makes the self-contained app in `dist`, and one packed file of it: `./run bundle`, or `python bundle/build.py`."""

import argparse
import platform
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from distributing import add_to_metadata
from licences import gather
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

ROOT = Path(__file__).resolve().parents[1]
DIST, WORK = ROOT / "dist", ROOT / "build"
_ICON_PIXELS = 512


def main() -> None:
    parser = argparse.ArgumentParser(description="Makes the self-contained app in dist.")
    parser.add_argument("--homepage", type=_one_word, default="", help="the address that online services are given")
    parser.add_argument("--acoustid-key", type=_one_word, default="", help="an application key that you registered")
    given = parser.parse_args()
    _draw_icon(WORK / "earmark.png")
    options = ["--noconfirm", "--clean", "--log-level", "WARN", "--distpath", str(DIST), "--workpath", str(WORK)]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, ROOT / "bundle/earmark.spec"], check=True)
    for metadata in DIST.glob("*armark*/**/earmark-*.dist-info/METADATA"):
        add_to_metadata(metadata, homepage=given.homepage, acoustid_key=given.acoustid_key)
    packed = _finished(DIST / f"earmark-{version('earmark')}-{platform.system()}-{platform.machine()}".lower())
    print(f"{packed}: {packed.stat().st_size / 1e6:.0f} MB")


def _one_word(text: str) -> str:
    if text and text.split() != [text]:
        raise argparse.ArgumentTypeError("it cannot hold spaces or line breaks")
    return text


def _draw_icon(path: Path) -> None:
    image = QImage(_ICON_PIXELS, _ICON_PIXELS, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources/earmark.svg")).render(painter)
    path.parent.mkdir(exist_ok=True)
    image.save(str(path))


def _finished(stem: Path) -> Path:
    """Adds what people need beside the program, and packs it."""
    folder = DIST / "earmark"
    if sys.platform == "darwin":
        gather((app := DIST / "Earmark.app") / "Contents/Resources/licences", folder)
        subprocess.run(["codesign", "--force", "--sign", "-", app], check=True)  # adding files broke the seal
        subprocess.run(["ditto", "-c", "-k", "--keepParent", app, f"{stem}.zip"], check=True)  # it keeps links
        return Path(f"{stem}.zip")
    gather(folder / "licences", folder)
    if sys.platform == "linux":
        for name in ("resources/earmark.desktop", "resources/earmark.svg", "bundle/add-to-menu"):
            shutil.copy(ROOT / name, folder)
    return Path(shutil.make_archive(str(stem), "gztar" if sys.platform == "linux" else "zip", DIST, folder.name))


if __name__ == "__main__":
    main()
