"""What a script can rely on. In tests/, `python -m cli.interface > cli/released/N.json` records it for a release."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from pictures import png

# One after the other, in the demo's folder. Add lines only at the end: each release's record names those it had.
SESSION = """
reference add reference
reference list
reference stats
reference flag 'reference/Oscillator Club' --text private
reference edit 'reference/Метроном' --tag genre=Folk
reference export all.earmark
reference remove 'reference/The Sine Waves'
reference import all.earmark
reference refresh
identify messy --hints
tags show messy
fix messy --dry-run
fix messy --yes --fields title,artist --only-empty
accept 'messy/radio edit.mp3' --yes
history
history 1
undo --yes
tags set messy/karaoke.mp3 --tag title=New --yes
duplicates reference 'messy/deja vu.mp3'
tracklist 'messy/radio edit.mp3'
compare 'messy/deja vu.mp3' messy/karaoke.mp3
similar messy/karaoke.mp3 --count 2
id messy/karaoke.mp3
organize reference --to sorted --yes
settings covers=false
reference list --folders
reference add 'messy/voice memo.mp3' 'messy/deja vu.mp3'
reference list --skipped
reference correct sorted --dry-run
tags repair 'messy/old encoding.mp3' --code-page cp1251 --dry-run
tags remove messy/karaoke.mp3 --key ID3v2:TIT2 --dry-run
tags set messy/karaoke.mp3 --tag 'title=New_Song (www.example.com)' --tag artist=Ida --tag tracknumber=1 --yes
tidy messy/karaoke.mp3 --dry-run
tidy messy/karaoke.mp3 --case --yes
tags replace messy/karaoke.mp3 --field title --find New --with Old --add-to mine --yes
tags case messy/karaoke.mp3 --field title --style upper --yes
tags number 'messy/old rip' --start 5 --yes
tags swap messy/karaoke.mp3 --field title --with artist --yes
tags copy messy/karaoke.mp3 --field artist --to albumartist --yes
tags from-names 'messy/voice memo.mp3' --pattern {title} --yes
tags set messy/karaoke.mp3 --tag 'title=New Song' --yes
tags run messy/karaoke.mp3 --series mine --yes
tags rename messy/karaoke.mp3 --pattern {title} --dry-run
tags rename messy/karaoke.mp3 --pattern {title} --yes
cover set 'messy/deja vu.mp3' --image cover.png --yes
cover show 'messy/deja vu.mp3' 'messy/voice memo.mp3'
tags show 'messy/deja vu.mp3' 'messy/old encoding.mp3' --all
cover shrink 'messy/deja vu.mp3' --size 16 --yes
cover save 'messy/deja vu.mp3' --to saved.jpg
cover remove 'messy/deja vu.mp3' --yes
check messy/download.mp3 'sorted/The Sine Waves'
organize 'sorted/The Sine Waves' --to stick --copy --dry-run
organize 'sorted/The Sine Waves' --to stick --copy --yes
history 4
duplicates 'sorted/The Sine Waves' stick --across-albums --trash --yes
undo --dry-run
identify 'messy/Old Song.mp3' 'messy/Огни.mp3' --learn
""".strip().splitlines()
_BY_FIELD = ("tags", "changes")
_OWN_FOLDERS = {"EARMARK_HOME": "home", "XDG_DATA_HOME": "."}  # the second holds the trash


def spellings(command, words="earmark"):
    """Each command, and each way to write each of its options."""
    yield words
    for option in command.params:
        if isinstance(option, click.Option):
            yield from (f"{words} {name}" + " VALUE" * (not option.is_flag) for name in option.opts)
    for name, inner in getattr(command, "commands", {}).items():
        yield from spellings(inner, f"{words} {name}")


def shapes(value, place=""):
    """Where in the JSON which kind of value stands."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from shapes(inner, f"{place}.{'FIELD' if place.endswith(_BY_FIELD) else key}")
    elif isinstance(value, list):
        for inner in value:
            yield from shapes(inner, f"{place}[]")
    else:
        yield f"{place}: {type(value).__name__}"


def answers(run):
    """`run` gives a command's exit status and its rows."""
    Path("cover.png").write_bytes(png(32, 32, "grey", bytes(32 * 32)))
    found = {}
    for line in SESSION:
        status, rows = run(*shlex.split(line), "--json")
        found[line] = [f"exit {status}", *sorted({shape for row in rows for shape in shapes(row)})]
    return found


def _run(*arguments):
    command = [sys.executable, "-m", "earmark", *arguments]
    ending = subprocess.run(command, env=os.environ | _OWN_FOLDERS, capture_output=True)
    return ending.returncode, list(map(json.loads, ending.stdout.splitlines()))


if __name__ == "__main__":
    from earmark.cli.commands import earmark

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        _run("demo", ".", "--no-window", "--json")
        record = {"spellings": list(spellings(earmark)), **answers(_run)}
    print("{", ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record.items()), "}", sep="\n")
