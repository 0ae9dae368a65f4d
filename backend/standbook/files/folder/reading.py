"""Reads a project folder. A wrong value is kept and reported like one typed in; a broken structure is refused."""

import hashlib
import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from dataclasses import fields as dataclass_fields
from typing import Any

from standbook.figures.numerals import shortened
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.field_data import FileFieldData
from standbook.files.folder import EVIDENCE, FORMAT, MANIFEST
from standbook.files.folder.sources import Source
from standbook.files.names import safe_name
from standbook.files.tables.reading import ReadTable, read_table
from standbook.files.tables.sheets import Settings, sheets_in_file
from standbook.files.text import decode
from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying.methodology import Methodology
from standbook.quantifying.project import Project
from standbook.quantifying.project_data import ProjectData
from standbook.questions.entries import Table
from standbook.questions.fields import Field, Kind, Raw
from standbook.questions.problems import FormatError, Problem
from standbook.questions.storage import normalise

_SYSTEM_LITTER = re.compile(r"(^|/)(\.[^/]*|Thumbs\.db|desktop\.ini)$")


@dataclass
class Folder:
    project: Project
    contents: dict[str, bytes]
    """The evidence files, by name."""
    notices: list[str] = field(default_factory=list)
    tables: dict[tuple[str, str], ReadTable] = field(default_factory=dict)
    """By page and path."""

    def explain(self, problem: Problem) -> str:
        """The problem, led by where to find it among the files."""
        page, path = problem.location.page, problem.location.path
        table_path, _, cell = path.partition(".rows.")
        if table := self.tables.get((page, table_path)):
            line = f", line {table.line_numbers[int(cell.partition('.')[0])]}" if cell else ""
            return f"{table.name}{line}: {problem}"
        return f"{MANIFEST}, {page}.{path}: {problem}"


def read_folder(source: Source, *, reads_evidence: bool = True) -> Folder:
    """Without `reads_evidence`, the project knows its files' names and hashes, and nothing that is in them."""
    text, notice = decode(source.read(MANIFEST), MANIFEST)
    try:
        manifest = tomllib.loads(text)
        methodology = _methodology_of(manifest)
        reader = _TableFiles(source)
        pages = {
            key: normalise(fields, reader.inline(fields, raw, key, ""), key)
            for key, fields, raw in _pages(manifest, methodology)
        }
    except (tomllib.TOMLDecodeError, FormatError) as error:
        raise FileError(f"{MANIFEST}: {error}") from None
    except RecursionError:
        raise FileError(f"{MANIFEST} is nested too deeply.") from None
    contents = _evidence(source)
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    field_data = FileFieldData(lambda name, sha256: contents[name]) if reads_evidence else None
    project = Project(methodology, ProjectData(methodology.key, pages, hashes), field_data)
    if strays := [key for key in pages if key not in project.sheets]:
        raise FileError(f"{MANIFEST}: [{shortened(strays[0])}] names an id that is not in the list it refers to.")
    for sheet in project.sheets.values():
        for entry in sheet.entries:
            if isinstance(entry, Table) and (read := reader.tables.get((sheet.key, entry.location.path))):
                read.check_units(entry.field, entry.column_units)
    notices = [notice, *(each for table in reader.tables.values() for each in table.notices)]
    return Folder(project, contents, [each for each in notices if each], reader.tables)


def _methodology_of(manifest: Raw) -> Methodology[Any]:
    version = manifest.pop("format", None)
    if type(version) is not int or version < 1:
        raise FormatError(f"it must begin with the line: format = {FORMAT}")
    if version > FORMAT:
        raise FormatError(f"it is in format {version}, which needs a later Standbook. This one reads {FORMAT}.")
    if "methodology" not in manifest:
        raise FormatError("it does not name its methodology.")
    return methodology_named(manifest.pop("methodology"))


def _pages(manifest: Raw, methodology: Methodology[Any]) -> Iterator[tuple[str, Sequence[Field], object]]:
    for name, content in manifest.items():
        step = methodology.step(name)
        if step is None:
            known = ", ".join(each.key for each in methodology.steps)
            raise FormatError(f"[{shortened(name)}] is not a step. The steps are: {known}.")
        level = {name: content}
        for _ in range(step.depth):
            for key, members in level.items():
                if not isinstance(members, dict) or not all(isinstance(each, dict) for each in members.values()):
                    raise FormatError(f"[{key}] is repeated for each member of a list. Write it as [{key}.ID].")
            level = {f"{key}.{member}": each for key, members in level.items() for member, each in members.items()}
        yield from ((key, step.fields, raw) for key, raw in level.items())


class _TableFiles:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.tables: dict[tuple[str, str], ReadTable] = {}

    def inline(self, fields: Sequence[Field], raw: object, page: str, prefix: str) -> object:
        """Put the rows of each table file in place of its name. Anything misshapen is left for `normalise`."""
        if not isinstance(raw, dict):
            return raw
        for each in fields:
            value, path = raw.get(each.name), prefix + each.name
            if each.kind is Kind.SECTION:
                self.inline(each.children, value, page, f"{path}.")
            elif each.kind is Kind.ITEMS and isinstance(value, list):
                for number, item in enumerate(value):
                    self.inline(each.children, item, page, f"{path}.{number}.")
            elif each.kind is Kind.TABLE and isinstance(value, dict) and "file" in value:
                if "rows" in value:
                    raise FormatError(f"{page}.{path} has both a file and rows. Keep one.")
                self.tables[page, path] = self._read(each, value, f"{page}.{path}")
                value["rows"] = self.tables[page, path].rows
        return raw

    def _read(self, table: Field, value: Raw, where: str) -> ReadTable:
        name = str(value.pop("file")).replace("\\", "/")
        settings = Settings(**{each.name: str(value.pop(each.name, "")) for each in dataclass_fields(Settings)})
        try:
            read = read_table(sheets_in_file(self._source.read(name), name, settings.encoding), name, table, settings)
        except AmbiguousFileError as error:
            choices = " or ".join(f'{error.setting} = "{option.value}"' for option in error.options)
            raise FileError(f"{error} Add {choices} to [{where}] in {MANIFEST}.") from None
        # An optional column under a misspelt heading would change the result without a word.
        optional = (each for each in table.children if not each.ask.required or each.ask.default is not None)
        absent = [each.name for each in optional if each.name not in read.columns]
        if read.ignored_headings and absent:
            raise FileError(
                f"{name}: the heading “{read.ignored_headings[0]}” is not known. "
                f"Remove that column, or name it one of: {', '.join(absent)}."
            )
        return read


def _evidence(source: Source) -> dict[str, bytes]:
    contents: dict[str, bytes] = {}
    for path in source.files_in(EVIDENCE):
        if _SYSTEM_LITTER.search(path):
            continue
        name = unicodedata.normalize("NFC", path)
        if name != safe_name(name):
            raise FileError(
                f"{EVIDENCE}/{shortened(ascii(path)[1:-1])} must lie directly in {EVIDENCE}/, under a plain name."
            )
        if name.casefold() in map(str.casefold, contents):
            raise FileError(f"{EVIDENCE}/{name} differs from another file only in letter case.")
        contents[name] = source.read(f"{EVIDENCE}/{path}")
    return contents
