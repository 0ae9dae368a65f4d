"""The rules that Standbook holds every standard to, as something that a figure or a check can cite."""

from standbook.figures.citation import Publication

_ACCOUNT = Publication("Standbook's running account", "")

ADDING_UP = _ACCOUNT.clause("periods add up")
MEASURED = _ACCOUNT.clause("only measurement earns")
LIKE_WITH_LIKE = _ACCOUNT.clause("like with like")
STANDING = _ACCOUNT.clause("no more than is there")
EVIDENCE = _ACCOUNT.clause("tests of the evidence")
