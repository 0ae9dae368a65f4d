"""The document that this methodology implements."""

from standbook.figures import Publication

ALBERTA = Publication(
    "Alberta afforestation protocol",
    "Quantification Protocol for Afforestation Projects: Abridged. Submitted to Alberta Environment and Alberta "
    "Agriculture, Food and Rural Development, May 2007.",
)
DRAFT = (
    "This follows the abridged text of May 2007, which calls itself a draft for consultation and says that it is not "
    "to be used as a protocol. Alberta has since replaced it."
)

SCOPE = ALBERTA.section("1.0")
QUANTIFYING = ALBERTA.section("2.0")
P8, P9, B5 = (ALBERTA.clause(f"table 2.1, {each}") for each in ("P8", "P9", "B5"))
TESTS = {number: ALBERTA.clause(f"§1.0, test {number}") for number in range(1, 6)}
PROVISIONS = {number: ALBERTA.clause(f"§1.0, provision {number}") for number in range(1, 5)}
