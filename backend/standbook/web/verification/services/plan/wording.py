"""A change to the registered plan, in a sentence."""

from standbook.figures.numerals import display, shortened
from standbook.web.verification.services.plan.changes import Change, Effect


def effect_in_words(effect: Effect | None) -> str:
    if effect is None:
        return "Its effect cannot be worked out, since the result cannot be quantified without it."
    pool = "to the buffer pool" + " than its earlier share would give" * bool(round(effect.net_tco2e, 2))
    parts = [
        f"{display(abs(tonnes), 2)} t CO₂e {'more' if tonnes > 0 else 'less'} {where}"
        for tonnes, where in (
            (effect.net_tco2e, "in the net"),
            (effect.buffer_tco2e, pool),
            (effect.monitored_tco2e, "in the periods entered so far"),
        )
        if round(tonnes, 2)
    ]
    return f"{', and '.join(parts) or 'No tonnes move'}.{' Without it a check would fail.' * effect.lifts_a_failure}"


def change_in_words(change: Change) -> str:
    first, more = change.differences[0], len(change.differences) - 1 + change.unlisted
    before, after = (f"“{shortened(each, 60)}”" if each else "blank" for each in (first.before, first.after))
    return (
        f"{first.field}: from {before} to {after}{f', and {more} more' * bool(more)}. {effect_in_words(change.effect)}"
    )
