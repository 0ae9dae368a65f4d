"""What the form showed as filled in comes back with it, and is stored only once the user has changed it."""

from contextlib import suppress

from standbook.quantifying.project import Sheet
from standbook.questions.edits import get, put
from standbook.questions.entries import Table
from standbook.questions.fields import Raw
from standbook.questions.problems import FormatError
from standbook.questions.review import entries_in
from standbook.questions.storage import normalise


def leave_unedited_blank(shown: Sheet, typed: Raw) -> None:
    for entry in entries_in(shown.page):
        if not (entry.filled_from and (entry.field.ask.long or isinstance(entry, Table))):
            continue
        field, path = entry.field, entry.location.path
        # A form of the wrong shape is refused when it is saved.
        with suppress(FormatError, LookupError, AttributeError, TypeError):
            given, filled = (
                normalise([field], {field.name: each}) for each in (get(typed, path), entry.raw or entry.value)
            )
            if given == filled:
                put(typed, path, None)
