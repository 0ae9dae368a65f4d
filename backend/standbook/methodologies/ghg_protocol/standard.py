"""The document that this methodology implements."""

from standbook.figures import Publication

GHG = Publication(
    "LULUCF Guidance",
    "Greenhalgh, S., Daviet, F. and Weninger, E. (2006). The Land Use, Land-Use Change, and Forestry Guidance "
    "for GHG Project Accounting. World Resources Institute.",
)
