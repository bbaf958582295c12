"""A real library server."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def serving(home, token=""):
    environment = os.environ | {"EARMARK_HOME": str(home), "EARMARK_TOKEN": token}
    command = [sys.executable, "-m", "earmark", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        try:
            yield json.loads(process.stdout.readline())["url"]
        finally:
            process.kill()
