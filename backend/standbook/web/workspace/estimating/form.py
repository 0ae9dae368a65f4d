from typing import Any

from django import forms

from standbook.figures.numerals import DecimalMark, plain, read_typed
from standbook.forest.conversions import HA_PER_ACRE
from standbook.forest.defaults.zones import CONTINENTS, ZONES
from standbook.forest.estimate.idea import DEFAULTS, SETTINGS
from standbook.web.workspace.wizard.number_format import with_comma_settled

GROUPS = {
    "area": ("area_ha", "in_acres"),
    "boundary": ("file", "layer", "projection", "corners"),
    "place": ("zone", "continent"),
    "trees": ("species", "regrowth"),
    "years": ("first_year", "planting_years"),
    "assumed": ("years", "survival_pct", "harvest_age", "buffer_pct"),
    "money": ("planting_cost", "yearly_cost", "project_cost", "price", "discount_pct"),
}


class _Number(forms.CharField):
    mark: DecimalMark | None = None

    def clean(self, value: Any) -> float | None:
        if not (text := super().clean(value).removesuffix("%").strip()):
            return None
        try:
            number = read_typed(with_comma_settled(text, self.mark) if self.mark else text)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
        return int(number) if number.is_integer() else number


def _text(label: str, help_text: str = "", **more: Any) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=False, **more)


class IdeaForm(forms.Form):
    boundary = _text("Boundary", widget=forms.HiddenInput)
    in_acres = forms.BooleanField(label="This is in acres", required=False)
    file = forms.FileField(
        label="GIS file", help_text="A zipped shapefile, GeoPackage, GeoJSON, KML, KMZ or GPX.", required=False
    )
    layer = _text("Its layer", "Only if it has several.", max_length=200)
    projection = _text("Its projection", "Only if it declares none. A code such as EPSG:26913.", max_length=200)
    corners = _text(
        "Or its corners",
        "Click the map, or type a latitude and a longitude on each line, in order. They replace any typed area.",
        widget=forms.Textarea({"rows": 4}),
    )
    zone = forms.ChoiceField(
        label="Ecological zone",
        choices=[("", ""), *((key, f"{each.name}: {each.description}") for key, each in ZONES.items())],
        error_messages={"required": "Choose the zone whose climate is most like the land's."},
    )
    continent = forms.ChoiceField(label="Continent", choices=[("", ""), *CONTINENTS.items()], required=False)
    species = _text(
        "Species",
        "A scientific name, a genus, or a name such as teak. Part several with commas.",
        widget=forms.TextInput({"list": "known-species", "autocomplete": "off"}),
        max_length=600,
    )
    regrowth = forms.BooleanField(label="Natural regrowth, with no planting", required=False)

    def __init__(self, *args: Any, mark: DecimalMark | None = None) -> None:
        super().__init__(*args)
        for name, each in SETTINGS.items():
            attributes = {"inputmode": "decimal", "placeholder": plain(DEFAULTS[name]) if name in DEFAULTS else ""}
            label = f"{each.label}, {each.unit}" if each.unit else each.label
            number = _Number(label=label, help_text=each.help, required=False, widget=forms.TextInput(attributes))
            number.mark, self.fields[name] = mark, number

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if answers.pop("in_acres", False) and answers.get("area_ha"):
            answers["area_ha"] = round(answers["area_ha"] * HA_PER_ACRE, 4)
        return answers

    def groups(self) -> dict[str, dict[str, Any]]:
        """Each in the shape of a form."""
        return {group: {"visible_fields": [self[name] for name in names]} for group, names in GROUPS.items()}

    def opened(self) -> dict[str, bool]:
        return {
            group: any(self[name].value() or self[name].errors for name in names) for group, names in GROUPS.items()
        }

    def as_query(self) -> dict[str, str]:
        kept = {name: each for name, each in self.cleaned_data.items() if name not in GROUPS["boundary"]}
        return {
            name: "on" if each is True else each if isinstance(each, str) else plain(each)
            for name, each in kept.items()
            if each is not None and each is not False and each != ""
        }
