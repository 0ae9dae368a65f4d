"""The few plain questions that show which methodologies fit a project."""

from dataclasses import dataclass

from standbook.questions.fields import Choice


class Country(Choice):
    USA = "usa", "The United States"
    CANADA = "canada", "Canada"
    DEVELOPING = "developing", "A developing country (outside Annex I)"
    OTHER = "other", "Another country"


class Land(Choice):
    FOREST = "forest", "Forest"
    PROTECTED_GRASSLAND = "protected_grassland", "Unmanaged grassland in a reserve"
    OPEN = "open", "Farmland, or other land long without trees"
    CLEARED = "cleared", "Land recently cleared of trees"


class Activity(Choice):
    PLANTING = "planting", "Plant trees, and not harvest them"
    PLANTATION = "plantation", "Plant trees, and harvest some"
    MANAGING = "managing", "Manage a forest to hold more carbon"
    PROTECTING = "protecting", "Keep a forest from being cleared"


class Ownership(Choice):
    LARGE_PRIVATE = "large_private", "Private, over 1,000 acres (405 ha) each"
    SMALL_PRIVATE = "small_private", "Private, with smaller holdings"
    PUBLIC = "public", "Public or communal"


@dataclass(frozen=True)
class Situation:
    """None is an open question, which rules nothing out."""

    country: Country | None = None
    land: Land | None = None
    activity: Activity | None = None
    ownership: Ownership | None = None

    @property
    def may_plant(self) -> bool:
        return self.activity in (None, Activity.PLANTING, Activity.PLANTATION)


QUESTIONS: dict[str, tuple[str, type[Choice]]] = {
    "country": ("Where is the land?", Country),
    "land": ("What is it now?", Land),
    "activity": ("What will you do?", Activity),
    "ownership": ("Who owns it?", Ownership),
}
