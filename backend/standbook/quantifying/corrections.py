"""The rules that have changed results since a release, so that an older result can be told from a false one."""

import re
from enum import Enum


class Correction(Enum):
    """Each is the version that brought it, and what it says."""

    TABLE_BOUNDS = "0.2.0", "A table's uncertainty moves its quantities, and not their factors too."
    PERIOD_BOUNDS = "0.2.0", "A conservative bound takes the side that lowers the total to date, not the period."
    BUFFER = "0.2.0", "The buffer is the rating × the period's gain, and not the sum over the vintages that gain."
    CEILING = "0.2.0", "The total to date is never more than is standing."
    BASELINE_FLOOR = "0.2.0", "A baseline cannot lose more than the site held."
    LIKE_WITH_LIKE = "0.2.0", "Each pool is compared with its own earlier measurements on the same land."
    PRECISION = "0.2.0", "A deduction for missed precision is given back only by a better sample of the same pools."
    OPENING = "0.2.0", "The opening stock is never less than the opening inventory."
    SMALL_EFFECTS = "0.2.0", "What was left out as small is tested again on what was measured."
    REPLACED_EFFECTS = "0.2.0", "Activity data replace only an effect of their own kind."
    LYING_WOOD = "0.2.0", "Lying wood counts from the standard's smallest diameter."
    CONTROL_PLOTS = "0.2.0", "Control plots keep the trees that were there before, and stand for trees alone."

    def is_later_than(self, version: str) -> bool:
        return is_earlier(version, self.value[0])

    @property
    def text(self) -> str:
        return self.value[1]


def is_earlier(version: str, than: str) -> bool:
    return _numbers(version) < _numbers(than)


def _numbers(version: str) -> list[int]:
    return [int(each) for each in re.findall(r"\d{1,9}", version)]
