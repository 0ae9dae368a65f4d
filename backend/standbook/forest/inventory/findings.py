"""Field tables as they were read, and what is found wrong in them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import polars as pl

from standbook.forest.inventory.account import FileAccount
from standbook.forest.inventory.answers import Answer

Severity = Literal["error", "warning"]

MAX_LISTED = 100_000
"""Of one kind. The rest are counted."""

_MOST_NAMED = 12

PART = 100_000_000
"""Where several files make one table, this much is added to the row numbers of each next file."""

SCHEMA = pl.Schema(
    {
        "severity": pl.String,
        "file": pl.String,
        "row": pl.Int64,
        "column": pl.String,
        "value": pl.String,
        "message": pl.String,
    }
)


@dataclass(frozen=True)
class FieldTable:
    name: str
    frame: pl.DataFrame
    """`row`, and a column for each quantity that the file has, in metric units."""
    headings: Mapping[str, str]
    factors: Mapping[str, float] = field(default_factory=dict)
    """What each quantity was multiplied by, so that a finding can show the value as the file has it."""
    role: str = "trees"
    scheme: str = ""
    """Whose status codes it uses, where its layout is a known one."""

    def has(self, *quantities: str) -> bool:
        return any(each in self.headings for each in quantities)

    def written(self, quantity: str) -> pl.Expr:
        if quantity not in self.factors:
            return pl.col(quantity).cast(pl.String) if self.has(quantity) else pl.lit(None, pl.String)
        return (pl.col(quantity) / self.factors[quantity]).round_sig_figs(12).cast(pl.String).str.strip_suffix(".0")


class Rule(NamedTuple):
    broken: pl.Expr
    quantity: str
    message: str
    severity: Severity = "error"
    answers: Sequence[Answer] = ()


class Kind(NamedTuple):
    """Findings with the same cause."""

    severity: Severity
    file: str
    message: str
    rows: int


class Example(NamedTuple):
    file: str
    row: int | None
    column: str
    value: str | None
    message: str


class Message(NamedTuple):
    """One cause, in full, with its rows counted."""

    severity: Severity
    text: str
    answers: Sequence[Answer]
    """Any of which would settle it."""


class FieldDataError(ValueError):
    def __init__(self, findings: Findings) -> None:
        super().__init__(findings.headline())
        self.findings = findings


class Findings:
    def __init__(self) -> None:
        self.kinds: list[Kind] = []
        self.parts: dict[str, Sequence[str]] = {}
        """The files behind each table that was made of several."""
        self.accounts: list[FileAccount] = []
        self.only_questions = False
        """Set once the import goes on by a guess, to find its other questions. Anything else might be the guess's."""
        self._answers: list[Sequence[Answer]] = []
        self._listed: list[pl.DataFrame] = []
        self._wrong_cells: dict[tuple[str, str], list[pl.Series]] = {}

    def count(self, severity: Severity) -> int:
        return sum(kind.rows for kind in self.kinds if kind.severity == severity)

    def headline(self) -> str:
        asked = [each for kind, each in zip(self.kinds, self._answers, strict=True) if kind.severity == "error"]
        if asked and all(asked):
            return f"The field data raise {len(asked):,} question{'s' * (len(asked) != 1)}, so nothing was imported."
        errors = self.count("error")
        return f"The field data have {errors:,} error{'s' * (errors != 1)}, so nothing was imported."

    def stop_on_errors(self) -> None:
        if self.count("error"):
            raise FieldDataError(self)

    def note(
        self,
        file: str,
        message: str,
        severity: Severity = "error",
        column: str = "",
        value: str = "",
        answers: Sequence[Answer] = (),
    ) -> None:
        """A finding about a whole file or column."""
        listed = pl.DataFrame([(severity, file, None, column, value, message)], SCHEMA, orient="row")
        self._keep(Kind(severity, file, message, 1), listed, answers)

    def _keep(self, kind: Kind, listed: pl.DataFrame, answers: Sequence[Answer]) -> None:
        if answers or not self.only_questions:
            self.kinds.append(kind)
            self._listed.append(listed)
            self._answers.append(answers)

    def copy(self) -> Findings:
        return deepcopy(self)

    def go_back_to(self, earlier: Findings) -> None:
        """Forget what was found since that copy, so that a file can be read again."""
        vars(self).update(vars(earlier))

    def leave_out(self, table: FieldTable, rows: pl.Series, reason: str) -> None:
        accounts = [each for each in self.accounts if each.role == table.role]
        for part, count in (rows.unique() // PART).value_counts().rows():
            accounts[part].leave_out(reason, count)

    def add(
        self,
        table: FieldTable,
        quantity: str,
        cells: pl.DataFrame,
        message: str,
        severity: Severity = "error",
        answers: Sequence[Answer] = (),
    ) -> None:
        """`cells` has a `row` and a `value`. A cell gets one error, since the later ones follow from the first."""
        earlier = self._wrong_cells.setdefault((table.name, quantity), [])
        for rows in earlier:
            cells = cells.filter(~pl.col("row").is_in(rows.implode()))
        if not cells.height:
            return
        if severity == "error":
            earlier.append(cells["row"])
        fixed = {
            "severity": severity,
            "file": table.name,
            "column": table.headings.get(quantity, ""),
            "message": message,
        }
        listed = cells.head(MAX_LISTED).with_columns(**{name: pl.lit(each) for name, each in fixed.items()})
        self._keep(
            Kind(severity, table.name, message, cells.height), listed.select(SCHEMA.names()).cast(SCHEMA), answers
        )

    def check(self, table: FieldTable, rules: Sequence[Rule], frame: pl.DataFrame | None = None) -> None:
        """Apply all the rules in one pass, to the table's frame or to one made from it."""
        frame = table.frame if frame is None else frame
        broken = frame.select(rule.broken.alias(str(number)) for number, rule in enumerate(rules))
        for rule, where in zip(rules, broken, strict=True):
            if where.any():
                # A working frame leaves the texts behind, but keeps the table's rows.
                source = frame if rule.quantity in frame.columns or frame.height != table.frame.height else table.frame
                cells = source.select("row", *{rule.quantity} & set(source.columns)).filter(where)
                self.add(
                    table,
                    rule.quantity,
                    cells.select("row", value=table.written(rule.quantity)),
                    rule.message,
                    rule.severity,
                    rule.answers,
                )

    def listing(self) -> pl.DataFrame:
        """Errors first, then by file and row."""
        listed = self._by_file(pl.concat([pl.DataFrame(schema=SCHEMA), *self._listed]))
        return listed.sort("severity", "file", "row", maintain_order=True)

    def examples(self, most: Mapping[str, int]) -> list[tuple[Kind, list[Example]]]:
        """The first few findings of each kind, errors first. `most` is by severity."""
        found = [
            (kind, [Example(*row[1:]) for row in self._by_file(listed.head(most[kind.severity])).rows()])
            for kind, listed in zip(self.kinds, self._listed, strict=True)
        ]
        return sorted(found, key=lambda each: each[0].severity)

    def messages(self, most: Mapping[str, int]) -> list[Message]:
        """One for each kind, errors first. `most` says, by severity, how many rows each may name."""
        answers = (each for _, each in sorted(enumerate(self._answers), key=lambda pair: self.kinds[pair[0]].severity))
        return [
            Message(kind.severity, _in_full(kind, examples), each)
            for (kind, examples), each in zip(self.examples(most), answers, strict=True)
            if examples
        ]

    def _by_file(self, listed: pl.DataFrame) -> pl.DataFrame:
        for table, files in self.parts.items():
            file = pl.when(pl.col("file") == table).then(file_of_row(files)).fill_null(pl.col("file"))
            listed = listed.with_columns(file=file)
        return listed.with_columns(pl.col("row") % PART) if self.parts else listed


def file_of_row(files: Sequence[str]) -> pl.Expr:
    return (pl.col("row") // PART).replace_strict(dict(enumerate(files)), default=None, return_dtype=pl.String)


def joined(tables: Sequence[FieldTable], findings: Findings) -> FieldTable:
    if len(tables) == 1:
        return tables[0]
    name = " and ".join(each.name for each in tables)
    findings.parts[name] = [each.name for each in tables]
    frames = [each.frame.with_columns(pl.col("row").cast(pl.Int64) + PART * part) for part, each in enumerate(tables)]
    headings = {quantity: heading for each in reversed(tables) for quantity, heading in each.headings.items()}
    shared = {
        key: factor
        for key, factor in tables[0].factors.items()
        if all(each.factors.get(key) == factor for each in tables)
    }
    return replace(tables[0], name=name, frame=pl.concat(frames, how="diagonal"), headings=headings, factors=shared)


def some_of(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(name[:80] for name in names[:_MOST_NAMED]) + more


def _in_full(kind: Kind, examples: Sequence[Example]) -> str:
    if kind.rows == 1:
        return describe(*examples[0])
    files = list(dict.fromkeys(each.file for each in examples))
    file = files[0] if len(files) == 1 and len(examples) == kind.rows else kind.file
    rows = ", ".join(
        f"{each.file} " * (each.file not in (file, before))
        + f"row {each.row}"
        + (f" “{each.value[:80]}”" if each.value else "")
        for before, each in zip([file, *(each.file for each in examples)], examples, strict=False)
    )
    more = f" and {kind.rows - len(examples):,} more" if kind.rows > len(examples) else ""
    return f"{describe(file, None, examples[0].column, None, kind.message)} {kind.rows:,} rows: {rows}{more}."


def describe(file: str, row: int | None, column: str, value: str | None, message: str) -> str:
    place = ", ".join(filter(None, [file, f"row {row}" if row else "", f"column {column}" if column else ""]))
    return f"{place}: “{value[:80]}”: {message}" if value else f"{place}: {message}"
