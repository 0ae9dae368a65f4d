"""Made-up answers to the risk questionnaire: one worked set, and seeded draws."""

import random
import tomllib

from standbook.monitoring.risk.regions import regions
from tests.builders import changed, pages, project_of

WORKED = tomllib.loads("""
[risk]
source = "questionnaire"
coastal = false

[risk.management]
adaptive_plan = { met = true, evidence = "Made up: the plan is revised after each inventory." }
unproven_species = false
needs_guarding = true
lacks_skills = false
far_away = false
late_loss_report = false
carbon_experience = false
farming = false
grounds = "Made up: native species, and foresters who live in the district."

[risk.finance]
payback_years = 9
secured_pct = 50
callable_pct = 0
grounds = "Made up: the cash flow and a signed purchase agreement."

[risk.opportunity]
subsistence = false
alternative = "better"
supported = false
grounds = "Made up: grazing is worth a third more."

[risk.longevity]
years = 60
before_2024 = false
plans = { met = true, evidence = "Made up: the plans are lodged with the district." }
harvests = false
bound = true
bound_years = 60
bound_evidence = "Made up: a registered easement."
short_contracts = false

[risk.tenure]
searched = { met = true, evidence = "Made up: a search of the land register." }
agreed = { met = true, evidence = "Made up: a lease signed by the owner." }
split_rights = true
intervention = "none"
ownership_disputes = "none"
use_disputes = "none"
wetland = "no"
grounds = "Made up: the title and the lease."

[risk.stakeholders]
reliant = true
inside = "nobody"
nearby = "over_a_fifth"
grounds = "Made up: minutes of village meetings."

[risk.politics]
governance = -0.2
committed = false
grounds = "Made up: a mean over five years."

[risk.fire]
loss = "minor"
frequency = "10_to_25_years"
defence = "prevention"
defence_evidence = "Made up: firebreaks are cut each year."
grounds = "Made up: 25 years of satellite records."

[risk.pests]
loss = "insignificant"
frequency = "25_to_50_years"
defence = "none"
grounds = "Made up: the forest service's records."

[risk.weather]
loss = "minor"
frequency = "50_to_100_years"
defence = "none"
grounds = "Made up: the weather station's records."

[risk.geology]
loss = "none"
grounds = "Made up: flat land, far from any fault."

[risk.climate]
adaptive = false

[[risk.climate.regions]]
region = "SAM"
share_pct = 100
warming = "harmful"
heat = "harmful"
cold = "helpful"
soil_moisture = "harmful"
drought = "harmful"
fire_weather = "harmful"
wind = "harmful"
harmless_evidence = "Made up: a study finds that fewer cold spells help seedlings."
""")["risk"]

CREDITING_YEARS = 30
SHOWN = "Made up."
LOSSES = ["catastrophic", "devastating", "major", "minor", "insignificant", "none"]
FREQUENCIES = ["under_10_years", "10_to_25_years", "25_to_50_years", "50_to_100_years", "100_years_or_more"]
ALTERNATIVES = ["double", "far_better", "better", "alike", "worse", "far_worse"]
DEGREES = ["none", "low", "medium", "high"]
DRIVERS = [
    "warming",
    "heat",
    "cold",
    "rain",
    "floods",
    "landslides",
    "soil_moisture",
    "drought",
    "fire_weather",
    "wind",
    "cyclones",
]
CRITERIA = ["policy", "learning", "information", "leadership", "resources", "accountability", "innovation"]
COAST = ["degradation", "flooding", "erosion", "salt"]


def rated_pages(risk=WORKED, changes=None):
    """A planting under the GHG Protocol whose buffer comes from the tool. `changes` are by path within its page."""
    given = pages(CREDITING_YEARS) | {"reversibility": {"rated": True}, "risk": risk}
    return changed(given, {f"risk:{path}": value for path, value in (changes or {}).items()})


def rated(risk=WORKED, changes=None):
    return project_of(rated_pages(risk, changes))


def drawn(seed):
    """Every question is answered, whether or not it applies. The seed's own region comes first."""
    draw = random.Random(seed)
    # Some projects are mild and some dire, so that ratings fall on both sides of each limit.
    ill = draw.choice([0.05, 0.2, 0.45])

    def bad():
        return draw.random() < ill

    def usually(mild, dire):
        return draw.choice(dire if bad() else mild)

    def affirmed():
        return {"met": draw.random() > 0.02, "evidence": SHOWN}

    def claims(*names, odds=0.5):
        return {name: draw.random() < odds for name in names} | {f"{name}_evidence": SHOWN for name in names}

    def hazard(**more):
        return {
            "loss": usually(LOSSES[2:], LOSSES[:3]),
            "frequency": usually(FREQUENCIES[1:], FREQUENCIES[:3]),
            "defence": draw.choice(["none", "prevention", "record", "both"]),
            "defence_evidence": SHOWN,
        } | more

    def open_hazard(**more):
        return hazard(climatic=draw.random() < 0.5, **more)

    def region(key, share):
        effects = {each: draw.choice(["harmful", "harmful", "helpful", "none"]) for each in DRIVERS}
        return {"region": key, "share_pct": share, "harmless_evidence": SHOWN} | effects

    keys = list(regions())
    first = keys.pop(seed % len(keys))
    shares = draw.choice([[100], [100], [90], [50, 50], [70, 25], [50, 30, 20], [45, 35, 12]])
    failings = (
        "unproven_species needs_guarding lacks_skills far_away late_loss_report untrained_farmers unwarned_farmers"
    )
    disputes = ["up_to_5_pct", "over_5_pct"]
    return {
        "source": "questionnaire",
        "management": {name: bad() for name in failings.split()}
        | {"adaptive_plan": affirmed(), "farming": draw.random() < 0.4}
        | claims("carbon_experience", "training"),
        "finance": {
            "payback_years": usually([0, 4, 4.5, 7, 7.5, 10], [10.5, 15, 20, 20.5]),
            "secured_pct": draw.choice([0, 14, 15, 39, 40, 79, 80, 100]),
            "callable_pct": draw.choice([0, 1, 40, 65, 80]),
            "callable_evidence": SHOWN,
        },
        "opportunity": {"subsistence": draw.random() < 0.3, "alternative": draw.choice(ALTERNATIVES)}
        | claims("communities_gain", "supported"),
        "longevity": {
            "years": usually([40, 43, 60, 77, 99, 100], [30, 35, 39, 40, 41, 50]),
            "plans": affirmed(),
            "harvests": draw.random() < 0.5,
            "regrowth": affirmed(),
            "bound_years": draw.choice([20, 30, 40, 60, 99]),
            "short_contracts": False,
        }
        | claims("before_2024", "bound")
        | ({"years": draw.choice([40, 70, 100]), "bound_years": 100} if draw.random() < 0.25 else {}),
        "tenure": {
            "searched": affirmed(),
            "agreed": affirmed(),
            "split_rights": draw.random() < 0.5,
            "intervention": usually(["none"], ["changed", "expropriated"]),
            "ownership_disputes": usually(["none"], disputes),
            "use_disputes": usually(["none"], disputes),
            "wetland": draw.choice(["no", "no", "no", "safe", "exposed"]),
            "wetland_evidence": SHOWN,
        }
        | claims("resolving"),
        "stakeholders": {
            "reliant": draw.random() < 0.7,
            "inside": usually(["over_half", "nobody"], ["fewer"]),
            "nearby": usually(["over_a_fifth", "nobody"], ["fewer"]),
        },
        "politics": {"governance": draw.choice([-2, -0.8, -0.79, -0.33, -0.32, 0.17, 0.19, 0.81, 0.82, 2])}
        | claims("committed"),
        **{name: hazard() for name in ("fire", "pests", "weather")},
        **{name: open_hazard() for name in ("geology", "water_table")},
        "others": [open_hazard(name=name) for name in ("Salt", "Grazing")[: draw.choice([0, 0, 1, 2])]],
        "climate": {
            "regions": [region(*each) for each in zip([first, *draw.sample(keys, 2)], shares, strict=False)],
            "adaptive": draw.random() < 0.6,
            "capacity": claims(*CRITERIA, odds=0.7),
        },
        "coastal": draw.random() < 0.4,
        "coast": {name: usually(DEGREES, DEGREES[2:]) for name in COAST}
        | {
            "adaptation": draw.choice(["none", "ecosystem", "planning", "barriers", "several"]),
            "adaptation_evidence": SHOWN,
        },
    }
