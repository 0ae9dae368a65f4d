"""Finds the methodologies, so that adding one means adding a folder."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Any

from standbook import methodologies
from standbook.figures import shortened
from standbook.monitoring import Monitoring
from standbook.quantifying import Methodology
from standbook.questions import FormatError


@cache
def all_methodologies() -> dict[str, Methodology[Any]]:
    folders = [each.name for each in pkgutil.iter_modules(methodologies.__path__) if each.ispkg]
    found = [import_module(f"{methodologies.__name__}.{name}").METHODOLOGY for name in folders]
    if astray := [each.key for each in found if type(each.monitoring) is not Monitoring]:
        raise TypeError(f"Periods go through the running account, and those of {astray[0]} do not")
    return {methodology.key: methodology for methodology in found}


def methodology_named(key: object) -> Methodology[Any]:
    known = all_methodologies()
    if not isinstance(key, str) or key not in known:
        raise FormatError(f"Unknown methodology “{shortened(str(key))}”. Choose from: {', '.join(known)}.")
    return known[key]
