"""A backup, a project folder and a package from each release that changed a format. All of their data are made up.

Every later version has to open them whole, so they are never made again. `python -m tests.kept` adds this version's.
"""

import json
from pathlib import Path

KEPT = sorted(Path(__file__).parent.glob("[0-9]*"), key=lambda each: [*map(int, each.name.split("."))])
PASSWORD = "a long enough password"


def ids_in(kept):
    return json.loads((kept / "ids.json").read_text())
