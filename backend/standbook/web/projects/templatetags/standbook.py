from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from standbook.figures.numerals import display

register = template.Library()


@register.filter
def whole(number: float | None) -> str:
    return "–" if number is None else display(number, 0)


@register.filter
def hundredths(number: float | None) -> str:
    return "–" if number is None else display(number, 2)


@register.simple_tag(takes_context=True)
def tab(context: template.Context, name: str, label: str, *address: str) -> str:
    current = SafeString(' aria-current="true"' if context.get("tab") == name else "")
    return format_html('<a href="{}"{}>{}</a>', "".join(address), current, label)
