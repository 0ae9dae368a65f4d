"""The papers and guidelines that the forestry defaults come from."""

from standbook.figures.citation import Publication

CAIRNS_1997 = Publication(
    "Cairns et al. 1997",
    "Cairns, M. A., Brown, S., Helmer, E. H. and Baumgardner, G. A. (1997). Root biomass allocation in the "
    "world's upland forests. Oecologia 111: 1–11.",
)
LI_2003 = Publication(
    "Li et al. 2003",
    "Li, Z., Kurz, W. A., Apps, M. J. and Beukema, S. J. (2003). Belowground biomass dynamics in the Carbon "
    "Budget Model of the Canadian Forest Sector: recent improvements and implications for the estimation of "
    "NPP and NEP. Canadian Journal of Forest Research 33: 126–136.",
)
IPCC_2003 = Publication("IPCC 2003", "IPCC (2003). Good Practice Guidance for Land Use, Land-Use Change and Forestry.")
IPCC_2006 = Publication(
    "IPCC 2006",
    "IPCC (2006). 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 4: Agriculture, "
    "Forestry and Other Land Use.",
)
AR_AM0010 = Publication(
    "CDM AR-AM0010",
    "CDM Executive Board. Approved afforestation and reforestation methodology AR-AM0010, version 01.",
)
JENKINS_2003 = Publication(
    "Jenkins et al. 2003",
    "Jenkins, J. C., Chojnacky, D. C., Heath, L. S. and Birdsey, R. A. (2003). National-scale biomass estimators for "
    "United States tree species. Forest Science 49: 12–35.",
)
WESTFALL_2024 = Publication(
    "Westfall et al. 2024",
    "Westfall, J. A. and others (2024). A national-scale tree volume, biomass, and carbon modeling system for the "
    "United States. General Technical Report WO-104. USDA Forest Service.",
)
CHAVE_2005 = Publication(
    "Chave et al. 2005",
    "Chave, J. and others (2005). Tree allometry and improved estimation of carbon stocks and balance in tropical "
    "forests. Oecologia 145: 87–99.",
)
CHAVE_2014 = Publication(
    "Chave et al. 2014",
    "Chave, J. and others (2014). Improved allometric models to estimate the aboveground biomass of tropical trees. "
    "Global Change Biology 20: 3177–3190.",
)
VAN_WAGNER_1968 = Publication(
    "Van Wagner 1968",
    "Van Wagner, C. E. (1968). The line intersect method in forest fuel sampling. Forest Science 14: 20–26.",
)
STATISTICS = Publication("Stratified random sampling", "")
"""Textbook estimators, which need no reference."""
VM0047 = Publication(
    "VM0047",
    "Verra (2025). VM0047 Afforestation, Reforestation, and Revegetation, version 1.1, 14 May 2025.",
)
RISK_TOOL = Publication("Verra's risk tool", "Verra. AFOLU Non-Permanence Risk Tool, version 4.2.")
