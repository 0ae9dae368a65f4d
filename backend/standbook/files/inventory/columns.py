"""Which of a file's columns are read, and why each of the others is not."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from standbook.files.inventory.doubts import doubt_about
from standbook.files.inventory.guessing import BY_DIALECT, STATED
from standbook.files.inventory.opening import OpenFile
from standbook.files.inventory.sampled_area import nests
from standbook.files.inventory.unread import Sample, Unread
from standbook.files.inventory.vocabulary import QUANTITIES, REPEATABLE, answers_for, meanings_for
from standbook.files.tables.headings import unit_in
from standbook.forest.inventory.account import SET_ASIDE
from standbook.forest.inventory.answers import leave_out
from standbook.forest.inventory.findings import FieldTable, Findings, some_of
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.statuses import guess_statuses, rest_are_live, status_answers

NOT_KNOWN = "Not known, and not like anything that bears on the result"
OF_THE_LAYOUT = "Part of a standard layout, and not needed"
_MOST_CODES = 8
_STATUSES = {"status", "is_dead", "is_alive"}


def choose_columns(file: OpenFile, wanted: Collection[str], findings: Findings) -> tuple[dict[str, int], list[int]]:
    """The position of each quantity to read, and those of the columns that nothing is known of.

    A quantity that several columns can have is named with its position, as `further_stem:4`.
    """
    positions: dict[str, int] = {}
    name, headings = file.layout.name, file.headings
    asked = set()
    for at, guess in enumerate(file.guesses):
        quantity = guess.quantity
        if quantity is None or quantity not in wanted:
            continue
        if quantity in ("further_stem", "second_reading") and not ("dbh" in wanted and file.has("dbh")):
            continue
        label = "Girth" if guess.is_girth else QUANTITIES[quantity].label
        rivals = _STATUSES if quantity in _STATUSES else (quantity,)
        if earlier := [headings[positions[each]] for each in rivals if each in positions]:
            meanings = ("further_stem", "second_reading") if quantity == "dbh" else ()
            answers = [*answers_for(headings[at], meanings, file.role), leave_out(earlier[0], file.role)]
            message = f"{label}: “{earlier[0]}” gives this too. Say which column to ignore."
            findings.note(name, message, column=headings[at], answers=answers)
            continue
        if guess.meaning is None and quantity not in asked:
            asked.add(quantity)
            answers = answers_for(headings[at], guess.options, file.role)
            cause = "its unit is not stated. Say which it is"
            if unit := file.layout.units[at] or unit_in(headings[at]):
                cause = f"“{unit}” is not a unit that is known for it. Convert the column, unless it is in one of these"
            findings.note(name, f"{label}: {cause}.", column=headings[at], answers=answers)
        positions[f"{quantity}:{at}" if quantity in REPEATABLE else quantity] = at
    unread = [
        at
        for at, each in enumerate(file.guesses)
        # Plot totals have no use for a status, but it may say that their trees are dead.
        if (not each.quantity and each.rank > BY_DIALECT) or each.quantity in _STATUSES.difference(wanted)
    ]
    return positions, unread


def account_for_columns(
    file: OpenFile, table: FieldTable, positions: Mapping[str, int], spec: InventorySpec, findings: Findings
) -> FieldTable:
    """Asks about each unread column that could change the answer, and drops them all from the table."""
    unread = [each for each in table.frame.columns if each.startswith("_")]
    account, meanings = findings.accounts[-1], meanings_for(file.role)
    sample, read_as = Sample(table), [file.guesses[at].meaning or "" for at in positions.values()]
    diameters = {at for name, at in positions.items() if name.startswith(("dbh", "further_stem"))}
    for at in sorted({*range(len(file.headings)), *(int(each[1:]) for each in unread)}):
        heading, name = file.heading_at(at), f"_{at}"
        written = file.layout.headings[at] if at < len(file.headings) else ""
        if at in positions.values():
            account.columns_read.append((heading, meanings.get(file.guesses[at].meaning or "", "")))
        elif name not in unread:
            account.columns_left_out.append((heading, _why_not_read(file, at)))
        elif not table.frame[name].count():
            account.columns_left_out += [(heading, "Empty")] if written else []
        else:
            account.columns_left_out.append((heading, NOT_KNOWN))
            follows = at - 1 in diameters
            if doubt := doubt_about(Unread.of(sample, spec, name, written, read_as, follows_diameter=follows)):
                values = table.frame[name].drop_nulls().unique(maintain_order=True).to_list()
                answers = answers_for(heading, [each for each in doubt.meanings if each in meanings], file.role)
                if list(doubt.meanings) == ["status"] and len(values) <= _MOST_CODES:
                    unknown = [
                        code for code, each in guess_statuses(values, spec.statuses, "", heading).items() if not each
                    ]
                    answers += [*status_answers(unknown), *rest_are_live(unknown)]
                way = "Say what it is, or leave it out" if doubt.meanings else "Leave it out if nothing is to be done"
                message = f"{doubt.cause} {way}. It holds: {some_of(values)}."
                findings.note(table.name, message, column=heading, answers=answers)
    if (at := positions.get("subplot", -1)) >= 0 and file.guesses[at].rank != STATED and not table.scheme:
        heading = file.headings[at]
        if doubt := nests(Unread.of(sample, spec, "subplot", heading, read_as, follows_diameter=False)):
            answers = answers_for(heading, ["subplot"], file.role)
            findings.note(table.name, f"{doubt.cause} If not, say what it is.", column=heading, answers=answers)
    return replace(table, frame=table.frame.drop(unread))


def _why_not_read(file: OpenFile, at: int) -> str:
    guess = file.guesses[at]
    if guess.quantity:
        return "Not needed here"
    return SET_ASIDE if guess.rank == STATED else OF_THE_LAYOUT
