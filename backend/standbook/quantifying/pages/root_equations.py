"""The root equations that a page can offer. Their values are the keys of `forest.roots.EQUATIONS`."""

from standbook.questions.fields import Choice


class RootEquation(Choice):
    LI_HARDWOOD = "li_hardwood", "Li et al. 2003, hardwoods"
    CAIRNS_TROPICAL = "cairns_tropical", "Cairns et al. 1997, tropical"
    CAIRNS_TEMPERATE = "cairns_temperate", "Cairns et al. 1997, temperate"
    CAIRNS_BOREAL = "cairns_boreal", "Cairns et al. 1997, boreal"
    IPCC_TEMPERATE_CONIFER = "ipcc_temperate_conifer", "IPCC 2006 ratios, temperate conifers"
    IPCC_TEMPERATE_BROADLEAF = "ipcc_temperate_broadleaf", "IPCC 2006 ratios, other temperate broadleaves"
    IPCC_BOREAL = "ipcc_boreal", "IPCC 2006 ratios, boreal"
