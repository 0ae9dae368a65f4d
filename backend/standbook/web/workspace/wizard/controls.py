"""Single form controls. Made here and not in templates, since a grid or a matrix has hundreds."""

from collections.abc import Iterable, Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe

from standbook.questions.fields import Field, Kind, Option
from standbook.questions.values import as_text, read_value
from standbook.web.workspace.wizard.posted import PREFIX, flatten

Attributes = dict[str, str | bool]

YES_NO = (Option("yes", "Yes"), Option("no", "No"))


def element_id(path: str) -> str:
    return "f-" + path.replace(".", "-")


def _safe(parts: Iterable[str]) -> SafeString:
    return mark_safe("".join(parts))  # noqa: S308 - every value is escaped below


def _tag(name: str, attributes: Attributes, content: str | None = None) -> SafeString:
    written = (
        f" {key}" if value is True else f' {key}="{escape(str(value))}"' for key, value in attributes.items() if value
    )
    return _safe([f"<{name}", *written, ">", "" if content is None else f"{content}</{name}>"])


def hidden(raw: object, path: str) -> SafeString:
    """Carries an answer that does not apply at present, so that it is still there if it applies again."""
    return _safe(
        _tag("input", {"type": "hidden", "name": PREFIX + name, "value": as_text(value)})
        for name, value in flatten(raw, path)
    )


def select(options: Sequence[Option], value: str, attributes: Attributes, blank: str | None = "") -> SafeString:
    attributes = attributes | {"placeholder": ""}
    listed = [*([] if blank is None else [Option("", blank)]), *options]
    if value and value not in dict(listed):
        listed.append(Option(value, f"{value} (not available)"))
    return _tag(
        "select",
        attributes,
        "".join(
            f'<option value="{escape(each.value)}"{" selected" * (each.value == value)}>{escape(each.label)}</option>'
            for each in listed
        ),
    )


def cells(contents: Iterable[SafeString]) -> SafeString:
    return _safe(f"<td>{each}</td>" for each in contents)


def row_buttons(table_path: str, place: int, number: int) -> SafeString:
    where = escape(f"{table_path}:{place}")
    insert = f'data-action="insert:{where}" aria-label="Insert a row above row {number}" title="Insert a row above"'
    remove = f'data-action="remove:{where}" aria-label="Remove row {number}" title="Remove this row"'
    return _safe([f'<button type="button" {insert}>+</button><button type="button" {remove}>×</button>'])


def choices_of(field: Field) -> list[Option]:
    return [Option(choice.value, choice.label) for choice in field.choices]


def control(
    field: Field, raw: object, path: str, attributes: Attributes, options: Sequence[Option] = (), blank: str = ""
) -> SafeString:
    """The control for one value, of any kind but yes-or-no."""
    text, ask = as_text(raw), field.ask
    attributes = {"id": element_id(path), "name": PREFIX + path} | attributes
    match field.kind:
        case Kind.CHOICE | Kind.RATINGS | Kind.REFERENCE:
            listed = options if field.kind is Kind.REFERENCE else choices_of(field)
            return select(listed, text or as_text(ask.default), attributes, None if ask.default else blank)
        case Kind.FILE:
            return select(options, text, attributes, "No file")
        case Kind.NUMBER | Kind.PLAIN_NUMBER:
            attributes |= {"class": "number", "inputmode": "text" if ask.at_least is ask.above is None else "decimal"}
            attributes |= {"placeholder": attributes.get("placeholder") or as_text(ask.default)}
        case Kind.DATE if _is_readable(field, text):
            attributes |= {"type": "date"}
        case Kind.TEXT if ask.long:
            return _tag("textarea", attributes, escape(text))
    return _tag("input", {"type": "text", "autocomplete": "off", "value": text} | attributes)


def _is_readable(field: Field, text: str) -> bool:
    """A date picker would silently drop what it cannot read."""
    try:
        return not text or bool(read_value(field, text))
    except ValueError:
        return False
