"""`settings`."""

import json
from dataclasses import asdict

import click

from earmark.cli.session import Session, with_session
from earmark.model.plain_text import readable

_SECRET = ("acoustid_key",)
_LISTS = ("fields", "sources_off", "countries", "formats", "complete_with")


@click.command()
@click.argument("pairs", metavar="[NAME=VALUE...]", nargs=-1)
@with_session
def settings(session: Session, pairs: tuple[str, ...]) -> None:
    """Show the settings, or change them. An empty value restores the default."""
    from earmark.store.settings_file import checked_settings

    values = asdict(session.workspace.settings)
    names = list(values)
    for name, equals, text in (pair.partition("=") for pair in pairs):
        if not equals or name not in names:
            raise click.UsageError(readable(f"Give NAME=VALUE, where NAME is one of: {', '.join(names)}"))
        values.pop(name, None)
        if text:
            values[name] = text.split(",") if name in _LISTS else text
    if pairs:
        try:
            session.workspace.save(checked_settings(values))
        except ValueError as error:
            raise click.UsageError(readable(str(error))) from error
    shown = {
        name: value and "(hidden)" if name in _SECRET else value
        for name, value in asdict(session.workspace.settings).items()
    }
    session.output.row(shown, "Settings", *(f"{name} = {json.dumps(value)}" for name, value in shown.items()))


COMMANDS = (settings,)
