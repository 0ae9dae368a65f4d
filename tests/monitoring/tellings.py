"""A history as each methodology's answers, with the most that can be standing by arithmetic done here."""

from dataclasses import replace

from tests.builders import CO2, activity_pages, changed, example, pages, pools, rows, tabled
from tests.field import as_csv, project_with
from tests.ifm import ACR, TC_PER_M3, as_totals, totals
from tests.monitoring.histories import BLOCKS, START
from tests.plantation import NOTHING_HAPPENED
from tests.vm0047 import QUIET, index_table

HECTARES = 400
"""Of each block."""
YEARS = 20
_IMPORTED = {}
"""Importing is most of the work, and histories that are compared share most of their files."""


def _uncertain(value, history):
    return {"value": value, "uncertainty_pct": 10, "conservative": True} if history.is_bounded else value


def _fuel(period):
    """A GJ of it emits a tonne."""
    burned = rows("day fuel quantity calorific_value factor", (str(period.first), "Diesel", period.emitted, 1, 1000))
    return NOTHING_HAPPENED | ({"used_fuel": True, "fuel": burned} if period.emitted else {})


def _an_unreported_fire(period):
    fire = rows("day cause area_ha description", (str(period.first), "fire", 1, "Made up."))
    return {"disturbed": True, "disturbances": fire} if period.breaks_a_condition else {}


class Telling:
    counts_soil = False
    takes_new_land = False
    condition = "A fire is recorded"
    """What its report says of the condition that a period can break."""
    columns = ("carbon_tc_ha",)
    spared = ()
    """The deductions that its buffer is taken before."""

    def __init__(self, history):
        if not self.takes_new_land:
            history = replace(history, south_joins=0)
        self.history, self.files, self.contents = history, {}, {}
        self.has_soil = self.counts_soil and history.opening.soil is not None
        periods = [
            {"id": f"p{place}", "name": f"Period {place}", "start": str(each.first), "end": str(each.last)}
            for place, each in enumerate(history.periods)
        ]
        self.pages = {"inventories": {"inventories": []}, "periods": {"periods": periods}}
        self.project = self.told()
        importing = self.project.field_data.inventory
        self.project.field_data.inventory = lambda spec: (
            _IMPORTED.get(spec.key) or _IMPORTED.setdefault(spec.key, importing(spec))
        )

    def cells(self, carbon):
        return (carbon,)

    def stratum(self, visit, block, number):
        return f"{block} {number // 2}" if visit.is_restratified else block

    def inventory(self, name, visit, blocks):
        plots = [
            (f"{block}{number}", self.stratum(visit, block, number), carbon)
            for block in blocks
            for number, carbon in enumerate(visit.plots(block))
        ]
        sizes = {stratum: sum(each[1] == stratum for each in plots) * HECTARES / 4 for _, stratum, _ in plots}
        body = ((plot, stratum, sizes[stratum], *self.cells(carbon)) for plot, stratum, carbon in plots)
        self.files[f"{name}.csv"] = as_csv([("plot", "stratum", "stratum_area_ha", *self.columns), *body])
        page = self.pages[f"inventory.{name}"] = {"trees": {"file": f"{name}.csv"}}
        if self.has_soil and visit.soil:
            cores = ((f"{block}{n}", each) for block in blocks for n, each in enumerate(visit.soil_plots(block)))
            self.files[f"{name}-soil.csv"] = as_csv([("plot", "soil_tc_ha"), *cores])
            page["samples"] = {"file": f"{name}-soil.csv"}
        self.pages["inventories"]["inventories"].append({"id": name, "name": name, "measured_on": str(visit.day)})
        return name

    def period(self, period, closing):
        reason = {"interpolated": True, "interpolated_reason": "Made up."} if period.interpolated else {}
        return {"closing": closing, "written_off": period.written_off, **reason}

    def opening_of(self, block):
        return self.history.visits[self.history.south_joins if block == "South" else 0]

    def soil_gain(self, block, place):
        """In t C/ha, between the first and the last sample since the block joined."""
        since = self.history.visits.index(self.opening_of(block))
        sampled = [each.soil[block] for each in self.history.visits[since : place + 2] if each.soil]
        return sampled[-1] - sampled[0] if self.has_soil and sampled else 0

    def tree_gain(self, block, place):
        return self.history.periods[place].closing.trees[block] - self.opening_of(block).trees[block]

    def baseline_loss(self, block):
        return 0

    def most_standing(self, place):
        blocks = self.history.blocks_in(place)
        gains = (
            self.tree_gain(each, place) + self.soil_gain(each, place) + self.baseline_loss(each) for each in blocks
        )
        return sum(gains) * HECTARES * CO2


class GhgProtocol(Telling):
    """Each block is an activity."""

    counts_soil = takes_new_land = True

    def told(self):
        history, given = self.history, pages(years=YEARS)
        given = {key: raw for key, raw in given.items() if "." not in key}
        given["project"]["start_date"] = str(START)
        given["activities"]["activities"] = []
        for block in BLOCKS:
            key, joins = block.lower(), history.south_joins if block == "South" else 0
            activity = {"id": key, "name": block, "kind": "forest_management", "area_ha": _uncertain(HECTARES, history)}
            given["activities"]["activities"].append(activity | ({"joins": f"p{joins}"} if joins else {}))
            felled = tabled(80, *[80 - history.baseline_loss] * YEARS)
            given |= activity_pages(key, tabled(*range(80, 81 + 5 * YEARS, 5)), felled)
            if self.has_soil:
                given[f"pools.{key}"] = pools("trees", "soil")
                for page in (f"project_stocks.{key}", f"candidate_stocks.{key}.farm"):
                    given[page]["soil"] = {"opening_by": "entered", "opening": 40, "method": "constant"}
            for place, period in list(enumerate(history.periods))[joins:]:
                data = _fuel(period) | _an_unreported_fire(period) if block == "North" else NOTHING_HAPPENED
                page = self.period(period, self.inventory(f"{key}{place}", period.closing, [block]))
                given[f"period.p{place}.{key}"] = page | {"target_pct": period.target_pct, "data": data}
            is_typed = joins and not history.south_has_opening
            opening = "*ex_ante" if is_typed else self.inventory(key, self.opening_of(block), [block])
            given[f"period.p{joins}.{key}"]["opening"] = opening
        return project_with(given | self.pages | {"equations": {"method": "given"}}, self.files)

    def baseline_loss(self, block):
        return min(self.history.baseline_loss, self.opening_of(block).trees[block])


class AcrIfm(Telling):
    """Each plot holds sugar maples of one size."""

    columns = ("species", "dbh_cm", "volume_m3", "trees_per_ha", "status")
    condition = "Still eligible"

    def cells(self, carbon):
        return (
            ("sugar maple", 30, carbon / TC_PER_M3 / 20, 20, "live") if carbon else ("sugar maple", 30, 1, 20, "dead")
        )

    def stratum(self, visit, block, number):
        return super().stratum(visit, block, number) if visit.is_restratified else "All"

    def told(self):
        history, area = self.history, 2 * HECTARES
        felled = {0: 80 * area, 1: (80 - history.baseline_loss) * area, YEARS: (80 - history.baseline_loss) * area}
        changes = {
            "project:start_date": str(START),
            "project:plan_date": str(START),
            "strata:strata.rows.0.area": area,
            "baseline:fall_cause": "Made up.",
            "equations": {"method": "crm", "carbon_fraction": _uncertain(0.5, history)},
            "opening": {"inventory": self.inventory("opening", history.opening, BLOCKS)},
        }
        for place, period in enumerate(history.periods):
            changes[f"period.p{place}"] = self.period(period, self.inventory(f"i{place}", period.closing, BLOCKS)) | {
                **dict.fromkeys(("harvested", "burned", "disturbed"), False),
                "shifted": period.emitted,
                "conditions": {"met": not period.breaks_a_condition, "evidence": "Made up."},
            }
        given = as_totals(totals(felled), totals({0: 80 * area, YEARS: 180 * area}))
        return project_with(changed(given, changes) | self.pages, self.files, ACR)

    def baseline_loss(self, block):
        held = sum(self.history.opening.trees.values()) / 2
        return min(self.history.baseline_loss, held)


class FromAnExample(Telling):
    def planned(self, name, changes):
        folder = example(name)
        self.contents = folder.contents
        in_field = ("land", "equations", "inventor", "period")
        given = {key: raw for key, raw in folder.project.data.pages.items() if not key.startswith(in_field)}
        return project_with(
            changed(given, changes) | self.pages, folder.contents | self.files, folder.project.methodology
        )


class ArAm0010(FromAnExample):
    """Nothing was planted at the start, so whatever stands has grown. A fifth of the carbon is roots."""

    condition = "No harvest"

    def cells(self, carbon):
        return (0.8 * carbon,)

    def told(self):
        changes = {"equations": {"method": "given", "roots": "ratio", "root_ratio": _uncertain(0.25, self.history)}}
        # Planting that would have happened anyway takes 4 % more each year, so a late loss weighs less than its gain.
        changes["forestry:rate.current.planted"] = 11_200
        for place, period in enumerate(self.history.periods):
            cut = {"harvested": True, "harvests": rows("day volume_m3", (str(period.first), 1))}
            page = self.period(period, self.inventory(f"i{place}", period.closing, BLOCKS))
            data = _fuel(period) | (cut if period.breaks_a_condition else {})
            changes[f"period.p{place}"] = page | {"transported": False, "data": data}
        return self.planned("am0010-worked", changes)

    def most_standing(self, place):
        period = self.history.periods[place]
        cleared = (500 * 6.2 + 200 * 4 + 100 * 3) * 2.6 * 0.47 + (200 * 5 * 1.4 + 100 * 8 * 1.26) * 0.5
        years = period.last.year - START.year + 1
        regrown = (200 * 1.5 * 1.4 * min(years, 8) + 100 * 0.4 * 1.26 * years) * 0.5
        return (sum(period.closing.trees.values()) * HECTARES - cleared - regrown) * CO2


class Alberta(FromAnExample):
    """Each block is a planting, whose m³ holds 0.2 t C above ground and 0.05 in roots."""

    counts_soil = takes_new_land = True
    columns = ("volume_m3_ha",)
    condition = "To give a harvest of"
    impossible_m3 = 900_000

    def cells(self, carbon):
        return (4 * carbon,)

    def stratum(self, visit, block, number):
        return block

    def told(self):
        history = self.history
        planting = {"species": "Poplar", "area_ha": HECTARES, "height_m": 20, "cover_pct": 70, "root_ratio": 0.25}
        planting |= {
            "expansion_factor": _uncertain(200, history),
            "uneven": True,
            "yields": rows("age volume", (0, 0), (YEARS, 400)),
        }
        changes = {
            "project:start_date": str(START),
            "project:duration_years": YEARS,
            "baseline:is_burned": False,
            "plantings:plantings": [planting | {"id": each.lower(), "name": each} for each in BLOCKS],
            "equations": {"method": "volume"},
            "flexibility": {
                "agroforestry": True,
                "agroforestry_reason": "Made up.",
                "farm": rows("first_year last_year source tonnes", (1, 1, "Cattle", 0)),
            },
        }
        if self.has_soil:
            changes["flexibility"] |= {"soil": True, "soil_reason": "Made up.", "soil_first_measured": str(START)}
            changes["flexibility"] |= {"soil_stocks": rows("year carbon", (0, 40), (YEARS, 40))}
        for place, period in enumerate(history.periods):
            page = self.period(period, self.inventory(f"i{place}", period.closing, history.blocks_in(place)))
            farm = rows("source tonnes", ("Cattle", period.emitted))
            cut = rows("day planting volume_m3", (str(period.first), "North", self.impossible_m3))
            events = {"harvested": period.breaks_a_condition, "harvests": cut, "disturbed": False}
            changes[f"period.p{place}"] = page | events | {"farm": farm}
        changes["period.p0:opening"] = self.inventory("opening", history.opening, history.blocks_in(0))
        if history.south_joins and history.south_has_opening:
            opening = self.inventory("south", self.opening_of("South"), ["South"])
            changes[f"period.p{history.south_joins}:new_land"] = opening
        return self.planned("alberta-worked", changes)

    def most_standing(self, place):
        harvests = sum(each.breaks_a_condition for each in self.history.periods[: place + 1])
        return super().most_standing(place) + harvests * self.impossible_m3 * 0.2 * CO2


class Vm0047(FromAnExample):
    """Each block is a cohort, whose controls gain a fifth of what it does. A fifth of the carbon is roots."""

    counts_soil = True
    spared = ("Project emissions",)

    def cells(self, carbon):
        return (0.8 * carbon,)

    def told(self):
        self.files["index.csv"] = index_table(START.year, START.year + 14)
        benchmark = example("vm0047-worked").project.data.pages["benchmark.all"]
        changes = {
            "project:start_date": str(START),
            "cohorts:cohorts": [
                {"id": each.lower(), "name": each, "area_ha": HECTARES, "preparation": "undisturbed"} for each in BLOCKS
            ],
            "leakage": {"displaces": False},
            "pools:soil": self.has_soil,
            "equations": {"method": "given", "root_ratio": _uncertain(0.25, self.history)},
        }
        for block in BLOCKS:
            key = block.lower()
            changes[f"benchmark.{key}"] = benchmark | {"imagery": {"given_as": "table", "table": "index.csv"}}
            for place, period in enumerate(self.history.periods):
                spread = rows("day kind tonnes nitrogen_pct", (str(period.first), "organic", period.emitted, 10))
                events = {"fertilised": True, "fertiliser": spread} | _an_unreported_fire(period)
                page = self.period(period, self.inventory(f"{key}{place}", period.closing, [block]))
                changes[f"period.p{place}.{key}"] = page | QUIET | (events if block == "North" else {})
            changes[f"period.p0.{key}:opening"] = self.inventory(key, self.history.opening, [block])
        return self.planned("vm0047-worked", changes)


TELLINGS = {"ghg-protocol": GhgProtocol, "acr-ifm": AcrIfm, "ar-am0010": ArAm0010, "alberta": Alberta, "vm0047": Vm0047}
