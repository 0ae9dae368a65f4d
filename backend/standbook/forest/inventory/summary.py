"""An inventory's estimates as `standbook inventory --json` and the API give them. Nothing is rounded."""

from dataclasses import asdict
from typing import Any

from standbook.figures.figure import Figure
from standbook.forest.inventory.account import FileAccount
from standbook.forest.inventory.change import change_between
from standbook.forest.inventory.stocks import Stocks
from standbook.forest.sampling.stratified import Estimate, stratum_intervals


def _estimate(found: Estimate, per_hectare: str = "tc_ha", whole: str = "tc") -> dict[str, float | None]:
    precision = found.precision
    relative = precision and precision.half_width_pct
    return {
        f"mean_{per_hectare}": found.mean.value,
        f"se_{per_hectare}": precision.error.value if precision else None,
        f"half_width_{per_hectare}": precision.half_width.value if precision else None,
        "half_width_pct": relative.value if relative else None,
        f"total_{whole}": found.total.value,
    }


def _at(series: Figure | None, label: int) -> float | None:
    return series[label] if series and label in series.labels else None


def _in_stratum(stocks: Stocks, pool: str, found: Estimate, place: int, unit: str = "tc") -> dict[str, float | None]:
    sample = stocks.samples.get(pool, stocks.sample)
    mean = _at(found.by_stratum, place)
    error = _at(found.stratum_errors, place)
    half_width = _at(stratum_intervals(sample, found), place)
    return {
        f"mean_{unit}_ha": mean,
        f"se_{unit}_ha": error,
        "half_width_pct": 100 * half_width / mean if mean and half_width is not None else None,
        f"total_{unit}": None if mean is None else mean * sample.areas[place],
    }


def _file(account: FileAccount) -> dict[str, Any]:
    columns = {"columns_read": dict(account.columns_read), "columns_left_out": dict(account.columns_left_out)}
    return asdict(account) | columns


def summary(stocks: Stocks) -> dict[str, Any]:
    inventory, sample = stocks.inventory, stocks.sample
    pools = dict(stocks.pools) | ({"total": stocks.sum_of_pools(list(stocks.pools))} if stocks.pools else {})
    rows = inventory.rows
    return {
        "area_ha": sample.area.value,
        "plots": len(sample.plots),
        "strata": len(sample.strata),
        "confidence_pct": sample.confidence_pct,
        "carbon_fraction": stocks.factors.carbon_fraction.value,
        "rows": {"read": rows.read, "used": rows.used, "excluded": rows.excluded, "reasons": dict(rows.reasons)},
        "files": [_file(each) for each in inventory.accounts],
        "heights_predicted": inventory.heights_predicted,
        "biomass_pct_by_density": dict(inventory.density_levels),
        "pools": {name: _estimate(each) for name, each in pools.items()},
        "volume": stocks.volume and _estimate(stocks.volume, "m3_ha", "m3"),
        "by_stratum": [
            {
                "stratum": name,
                "area_ha": sample.areas[place],
                "plots": int(sample.counts[place]),
                "pools": {
                    pool: _in_stratum(stocks, pool, each, place) for pool, each in pools.items() if each.by_stratum
                },
                "volume": stocks.volume and _in_stratum(stocks, "volume", stocks.volume, place, "m3"),
            }
            for place, name in enumerate(sample.strata.names)
        ],
        "notes": stocks.notes,
        "warnings": [{"file": each.file, "message": each.message, "rows": each.rows} for each in inventory.warnings],
    }


def change_summary(earlier: Stocks, later: Stocks) -> dict[str, Any]:
    shared = [pool for pool in later.pools if pool in earlier.pools]
    groups = {pool: [pool] for pool in shared} | ({"total": shared} if shared else {})
    changes = {name: change_between(earlier, later, pools) for name, pools in groups.items()}
    return {
        name: _estimate(each.difference)
        | {"paired": each.is_paired, "common_plots": each.common_plots}
        | {"on_common_plots": each.on_common_plots and _estimate(each.on_common_plots)}
        for name, each in changes.items()
    }
