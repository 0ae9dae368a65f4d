"""What became of each part of a field file."""

from dataclasses import dataclass, field
from typing import Any

SET_ASIDE = "Set aside by the user"


@dataclass
class FileAccount:
    file: str
    role: str
    rows: int = 0
    """Beneath the headings, other than empty lines and repeats of the headings."""
    rows_left_out: dict[str, int] = field(default_factory=dict)
    """By reason, those that never became a tree, a plot, a piece or a sample."""
    columns_read: list[tuple[str, str]] = field(default_factory=list)
    """Each heading, and what it was read as."""
    columns_left_out: list[tuple[str, str]] = field(default_factory=list)
    """Each heading, and why."""
    notes: list[str] = field(default_factory=list)
    """On whatever else the file holds, such as titles and other sheets."""

    def as_lists(self) -> list[Any]:
        """For JSON in a database that does not keep the order of an object's keys."""
        rows = list(self.rows_left_out.items())
        return [self.file, self.role, self.rows, rows, self.columns_read, self.columns_left_out, self.notes]

    @classmethod
    def from_lists(cls, stored: list[Any]) -> "FileAccount":
        file, role, rows, rows_left_out, read, left_out, notes = stored
        return cls(file, role, rows, dict(rows_left_out), [*map(tuple, read)], [*map(tuple, left_out)], notes)

    def leave_out(self, reason: str, rows: int) -> None:
        if rows:
            self.rows_left_out[reason] = self.rows_left_out.get(reason, 0) + rows

    def left_out(self) -> list[tuple[str, str]]:
        """For people to read: what, and why."""
        by_reason: dict[str, list[str]] = {}
        for heading, reason in self.columns_left_out:
            by_reason.setdefault(reason, []).append(heading)
        return [
            *((f"{count:,} row{'s' * (count > 1)}", reason) for reason, count in self.rows_left_out.items()),
            *((f"Column{'s' * (len(each) > 1)} {', '.join(each)}", reason) for reason, each in by_reason.items()),
            *(("Other content", note) for note in self.notes),
        ]
