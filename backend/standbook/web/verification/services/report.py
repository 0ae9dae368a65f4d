"""The validation or verification report. It is built as the opinion is signed, and never again."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils import timezone

from standbook.documents.blocks import Block, Cell, Chapter, Column, DataTable, Facts, Heading, Paragraph
from standbook.documents.report import Report
from standbook.documents.tables import numbers
from standbook.figures.numerals import display
from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.pages.description import described
from standbook.questions.entries import in_words
from standbook.web.accounts.models import User
from standbook.web.projects.services import runs
from standbook.web.verification.models import Analysis, Finding, Opinion, Review, Submission
from standbook.web.verification.services import attention, checklists, frozen
from standbook.web.verification.services.analyses import BLOCKS
from standbook.web.verification.services.findings import findings_of
from standbook.web.verification.services.misstatements import materiality_of
from standbook.web.verification.services.plan.wording import change_in_words
from standbook.web.verification.services.precedents import precedents_of

_TONNES = "t CO₂e"
_NOT_STATED = "Not stated"


def _table(title: str, headings: tuple[str, ...], rows: list[list[Cell]], if_none: str) -> Block:
    return DataTable(title, [Column(each) for each in headings], rows) if rows else Paragraph(if_none)


def vintage_table(vintages: list[dict[str, float]], review: Review, kind: str = "") -> DataTable:
    keys = ("net_tco2e", "buffer_tco2e", "issuable_tco2e")
    title = "Tonnes by vintage" if review.period else "Tonnes expected, by vintage"
    notes = (
        ["These are as claimed. The opinion is adverse, so none is confirmed."] if kind == Opinion.Kind.ADVERSE else []
    )
    if (summary := review.latest.summary)["unit_type"] == "tCER" and review.period:
        notes.append(f"tCERs are issued on the net since the start: {display(summary['to_date_tco2e'], 2)} {_TONNES}.")
    return DataTable(
        title,
        [Column("Vintage"), *numbers(*((each, _TONNES) for each in ("Net", "Buffer", "Issuable")))],
        [[str(each["vintage"]), *(display(each[key], 2) for key in keys)] for each in vintages],
        ["Total", *(display(sum(each[key] for each in vintages), 2) for key in keys)],
        " ".join(notes),
    )


def _conclusion(opinion: Opinion) -> str:
    review, submission = opinion.review, opinion.submission
    net, days = sum(each["net_tco2e"] for each in opinion.vintages), _days(submission)
    tonnes = f"{'net loss' if net < 0 else 'net gain'} of {display(abs(net), 0)} {_TONNES}"
    subject = (
        f"monitoring report of {review.project_name} for {days}" if review.period else f"plan of {review.project_name}"
    )
    claim = (
        f"The report states a {tonnes} against the baseline."
        if review.period
        else f"The plan expects a {tonnes} against its baseline, for {days}."
    )
    outcomes = {
        Opinion.Kind.POSITIVE: "The opinion is positive: the body found no material misstatement.",
        Opinion.Kind.QUALIFIED: "The opinion is qualified: it holds subject to the statement below.",
        Opinion.Kind.ADVERSE: "The opinion is adverse, and confirms none of these tonnes.",
    }
    found = [each.finding for each in findings_of(review)]
    still_open = sum(each.state != Finding.State.CLOSED for each in found)
    work = "The body raised no finding."
    if found:
        stays = f"{still_open or 'none'} {'stay' if still_open > 1 else 'stays'}"
        work = f"The review dealt with {len(found)} finding{'s' * (len(found) > 1)}, of which {stays} open."
    return (
        f"{review.body.name} has reviewed the {subject}, which "
        f"{review.project.organisation.name} submitted. {claim} {outcomes[Opinion.Kind(opinion.kind)]} {work} "
        + ("Only the registry can issue credits on it." if review.period else "A validation issues no credits.")
    )


def _days(submission: Submission) -> str:
    return f"{in_words(submission.first_day)} to {in_words(submission.last_day)}"


def _summary(opinion: Opinion) -> list[Block]:
    scope = frozen.draft_of(opinion.submission).scope
    about = described(scope).description.text.strip().partition("\n")[0]
    return [
        Paragraph(f"{_conclusion(opinion)}\n\n{about}".strip()),
        Paragraph(opinion.statement, "The body's statement"),
        vintage_table(opinion.vintages, opinion.review, opinion.kind),
        *methodology_of(scope.project).monitoring.land_map(scope.project),
    ]


def _terms(opinion: Opinion, signer: User, standard: str) -> list[Block]:
    review, submission = opinion.review, opinion.submission
    facts: list[tuple[str, Cell]] = [
        ("Verification body", review.body.name),
        ("Submitted by", review.project.organisation.name),
        ("Monitoring period" if review.period else "Crediting period", _days(submission)),
        ("Criteria", standard),
        ("Revision", str(submission.revision)),
        ("Scope", opinion.scope or _NOT_STATED),
        ("Level of assurance", opinion.get_assurance_display() or _NOT_STATED),
        ("Accreditation", opinion.accreditation or _NOT_STATED),
        ("Materiality", f"{display(opinion.materiality_pct)} %"),
        ("Lead verifier", f"{opinion.user}, {in_words(opinion.created_at.date())}"),
        ("Technical reviewer", f"{signer}, {in_words(timezone.now().date())}"),
    ]
    objective = (
        "whether the tonnes that are reported for the period were measured and worked out as the methodology and the "
        "plan require"
        if review.period
        else "whether the plan meets the methodology, in its eligibility, additionality, baseline, leakage, permanence "
        "and monitoring"
    )
    return [Paragraph(f"The objective was an independent opinion on {objective}."), Facts(facts)]


def _engagement(opinion: Opinion) -> list[Block]:
    review = opinion.review
    team: list[list[Cell]] = [
        [str(each.user), each.get_role_display() + ("" if each.is_serving else ", since stood down")]
        for each in review.team.all()
    ]
    revisions: list[list[Cell]] = [
        [
            str(each.revision),
            in_words(each.created_at.date()),
            f"{display(each.net_tco2e, 2)} {_TONNES}",
            each.note,
            each.sha256[:16],
        ]
        for each in review.submissions.order_by("revision")
    ]
    return [
        Paragraph(opinion.work, "The work done"),
        _table("The team", ("Name", "Role"), team, ""),
        Paragraph("The body declared that neither it nor anyone on the team has a conflict of interest."),
        _table("Revisions", ("Revision", "Submitted", "Net", "The developer's note", "Hash begins"), revisions, ""),
    ]


def _steps(review: Review) -> list[Block]:
    marks = {each.step: each for each in review.checklists.all()}
    first = attention.attention_for(review.latest)
    rows: list[list[Cell]] = [
        [each.title, each.step.clause.clause, checklists.status_of(each, marks.get(each.key))[1]]
        for each in frozen.sheets_of(review.latest)
    ]
    kinds = (
        ("Check", first.checks),
        ("Default overridden", first.overridden_defaults),
        ("Rows left out", first.excluded_rows),
    )
    points: list[list[Cell]] = [
        [each.tone.capitalize() or kind, each.text] for kind, listed in kinds for each in listed
    ]
    points += [["Not registered", first.standing]] if first.standing else []
    points += [["Change to the plan", change_in_words(each)] for each in first.plan_changes.each[:100]]
    points += [["Loss", f"{in_words(each['occurred_on'])}: {each['description']}"] for each in first.losses]
    points += [[each.name, each.text] for each in precedents_of(review)]
    return [
        Paragraph("The team had every answer of the submission before it, with its source and its files."),
        _table("What the team checked", ("Subject", "Clause", "State"), rows, ""),
        _table(
            "Points of attention",
            ("Kind", "Point"),
            points,
            "No check failed, no default was overridden and no row was left out.",
        ),
    ]


def _findings(review: Review) -> Iterator[Block]:
    found = findings_of(review)
    rows: list[list[Cell]] = [
        [str(each.finding), each.finding.title, each.finding.get_state_display()] for each in found
    ]
    yield _table("Findings", ("Finding", "Title", "State"), rows, "No finding was raised.")
    for raised in found:
        finding = raised.finding
        carried = " It was carried over from an earlier review." if raised.is_carried else ""
        yield from (Heading(str(raised), 3), Paragraph(f"{finding.get_kind_display()}, on {finding.place}.{carried}"))
        for each in raised.thread:
            attached = f"\nAttached: {each.file_name}" if each.file_name else ""
            yield Paragraph(each.text + attached, f"{each}, {in_words(each.created_at.date())}")


def _misstatements(review: Review) -> list[Block]:
    found = materiality_of(review)
    rows: list[list[Cell]] = [
        [
            each.description,
            f"{display(each.tonnes, 2)} {_TONNES}",
            f"Cleared: {each.cleared}" if each.cleared else "Uncorrected",
        ]
        for each in review.misstatements.all()
    ]
    sums = (
        ("Uncorrected, without their signs", found.total_tco2e),
        (f"Materiality, at {display(found.pct)} %", found.threshold_tco2e),
    )
    return [
        Paragraph("Misstatements are added up without their signs. Above materiality, an opinion can only be adverse."),
        _table("Misstatements", ("What", "Overstated by", "State"), rows, "No misstatement was logged."),
        Facts([(label, f"{display(each, 2)} {_TONNES}") for label, each in sums]),
    ]


def _cruises(review: Review) -> Iterator[Block]:
    for draw in review.draws.order_by("created_at"):
        facts: list[tuple[str, Cell]] = [
            ("Drawn", f"{in_words(draw.created_at.date())}, by {draw.user}"),
            ("Seed", draw.seed),
        ]
        facts += [("Why it was drawn again", draw.reason)] if draw.reason else []
        done = list(draw.analyses.filter(result__isnull=False).order_by("created_at"))
        facts += [(each.given["name"], each.result.headline) for each in done] or [("Outcome", "Not measured")]
        yield from (Heading(str(draw), 3), Facts(facts))
        yield from BLOCKS.validate_python(done[-1].result.blocks) if done else ()


def _own_tests(review: Review, tried: list[list[Cell]]) -> list[Block]:
    return [
        Heading("Check cruise"),
        *([*_cruises(review)] or [Paragraph("The team measured no plots through Standbook.")]),
        Heading("Sensitivity and uncertainty"),
        _table(
            "Analyses of the final revision",
            ("Kind", "Subject", "Outcome"),
            tried,
            "The team ran no analysis on the final revision.",
        ),
    ]


def report_on(opinion: Opinion, signer: User) -> Report:
    review, submission = opinion.review, opinion.submission
    tried: list[list[Cell]] = [
        [each.get_kind_display(), each.title, each.result.headline]
        for each in review.analyses.filter(submission=submission, result__isnull=False).exclude(
            kind=Analysis.Kind.CRUISE
        )
    ]
    contents = runs.report_of(submission.run).contents
    chapters = [
        Chapter("Summary and opinion", _summary(opinion), role="summary"),
        Chapter("Objective, scope and criteria", _terms(opinion, signer, contents.standard)),
        Chapter("The team and its work", _engagement(opinion)),
        Chapter("Assessment", [*_steps(review), *_own_tests(review, tried)]),
        Chapter("Misstatements and materiality", _misstatements(review)),
        Chapter("Findings log", [*_findings(review)]),
    ]
    cover = [*contents.cover, ("Verification body", review.body.name), ("Signed", in_words(timezone.now().date()))]
    title = f"Verification report: {submission.run.period_name}" if review.period else "Validation report"
    return Report.of(
        replace(
            contents,
            title=title,
            chapters=chapters,
            cover=cover,
            files={},
            stated_errors=[],
            submission_sha256=submission.sha256,
        )
    )
