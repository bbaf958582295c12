"""The collection's files by their names."""

from earmark.decide.editing.drafts import with_suggestions
from earmark.decide.sources.typed import suggestions_for
from earmark.model.changes.draft import NO_DRAFT

DRAFT = with_suggestions(NO_DRAFT, suggestions_for({"title": ["Mine"]}))


def stored(collection):
    return {file.path.name: file for file in collection.files()}


def looked(collection):
    """After a look at the disk, and all the listening that follows."""
    collection.refresh()
    collection.listen()
    return stored(collection)


def statuses(files):
    """What the ear makes of each. A name such as "stranger.mp3" also gives a title, which these tests are not about."""
    return {name: "unknown" if file.is_unrecognised else file.status for name, file in files.items()}


def ids(files):
    return {name: file.id for name, file in files.items()}
