"""Trees' names as people write them, and the other names that the same trees go by."""

import re
import unicodedata
from collections.abc import Collection
from difflib import get_close_matches
from typing import NamedTuple

# The source data use the names of about 2009.
_SAME_SPECIES = """
Falcataria falcata, Falcataria moluccana, Paraserianthes falcataria, Albizia falcataria, Albizia falcata
Neolamarckia cadamba, Anthocephalus cadamba, Anthocephalus chinensis
Faidherbia albida, Acacia albida
Samanea saman, Albizia saman, Pithecellobium saman
Magnolia champaca, Michelia champaca
Magnolia macclurei, Michelia macclurei
Pongamia pinnata, Millettia pinnata
Triadica sebifera, Sapium sebiferum
Vitellaria paradoxa, Butyrospermum parkii
Milicia excelsa, Chlorophora excelsa
Pachira quinata, Bombacopsis quinata, Pochota fendleri
Corymbia citriodora, Eucalyptus citriodora
Corymbia maculata, Eucalyptus maculata
Senna siamea, Cassia siamea
Senna spectabilis, Cassia spectabilis
Dipteryx oleifera, Dipteryx panamensis
Phyllanthus emblica, Emblica officinalis
Platycladus orientalis, Thuja orientalis
Toona ciliata, Cedrela toona, Toona australis
Schizolobium parahyba, Schizolobium amazonicum
Paubrasilia echinata, Caesalpinia echinata
Libidibia ferrea, Caesalpinia ferrea
Roseodendron donnell-smithii, Tabebuia donnell-smithii
Handroanthus impetiginosus, Tabebuia impetiginosa
Handroanthus serratifolius, Tabebuia serratifolia
Handroanthus chrysanthus, Tabebuia chrysantha
Prunus africana, Pygeum africanum
Afrocarpus falcatus, Podocarpus falcatus
Betula pendula, Betula verrucosa
Larix kaempferi, Larix leptolepis
Pinus tabuliformis, Pinus tabulaeformis
Fraxinus mandshurica, Fraxinus mandschurica
"""
_GROUPS = [line.lower().split(", ") for line in _SAME_SPECIES.strip().splitlines()]
_SYNONYMS = {name: group for group in _GROUPS for name in group}
_FORMER_GENUS = {
    **dict.fromkeys(("vachellia", "senegalia", "racosperma", "acaciella"), "acacia"),
    **dict.fromkeys(("neltuma", "strombocarpa"), "prosopis"),
    "corymbia": "eucalyptus",
    "handroanthus": "tabebuia",
    "hesperocyparis": "cupressus",
    "hieronyma": "hyeronima",
    "hyeronima": "hieronyma",
    "talipariti": "hibiscus",
}
_FAMILY_NOW = {
    **dict.fromkeys(("leguminosae", "mimosaceae", "caesalpiniaceae", "papilionaceae"), "fabaceae"),
    **dict.fromkeys(("bombacaceae", "sterculiaceae", "tiliaceae"), "malvaceae"),
    "aceraceae": "sapindaceae",
    "cecropiaceae": "urticaceae",
    "compositae": "asteraceae",
    "guttiferae": "clusiaceae",
    "palmae": "arecaceae",
    "pentaphylacaeae": "pentaphylacaceae",  # As the density database misspells it.
    "taxodiaceae": "cupressaceae",
}
_COMMON = """
african mahogany: Khaya; alder: Alnus; ash: Fraxinus; aspen: Populus; beech: Fagus; birch: Betula;
black locust: Robinia pseudoacacia; black wattle: Acacia mearnsii; caribbean pine: Pinus caribaea; chestnut: Castanea;
chinese fir: Cunninghamia lanceolata; cottonwood: Populus; cypress: Cupressus; douglas fir: Pseudotsuga menziesii;
elm: Ulmus; eucalypt: Eucalyptus; fir: Abies; hybrid poplar: Populus; japanese cedar: Cryptomeria japonica;
larch: Larix; loblolly pine: Pinus taeda; mahogany: Swietenia; maple: Acer; neem: Azadirachta indica;
norway spruce: Picea abies; oak: Quercus; pine: Pinus; poplar: Populus; radiata pine: Pinus radiata;
rubber: Hevea brasiliensis; scots pine: Pinus sylvestris; sitka spruce: Picea sitchensis; spruce: Picea;
teak: Tectona grandis; walnut: Juglans; white spruce: Picea glauca; willow: Salix
"""
COMMON_NAMES = dict(each.strip().split(": ") for each in _COMMON.split(";"))
_UNNAMED = re.compile(r"indet\w*|undet\w*|unk(nown)?|unid\w*|spp?|ssp|species|clone|hybrid|na|nd|ni")
_QUALIFIERS = ("x", "cf", "aff")


class Taxon(NamedTuple):
    """In lower case. What is not named is blank."""

    genus: str = ""
    epithet: str = ""
    family: str = ""

    @property
    def name(self) -> str:
        return f"{self.genus} {self.epithet}".strip()

    def aliases(self) -> list["Taxon"]:
        """Itself first."""
        same = [Taxon(*each.split()) for each in _SYNONYMS.get(self.name, ())]
        former = [Taxon(_FORMER_GENUS[self.genus], self.epithet)] if self.genus in _FORMER_GENUS else []
        return [self, *same, *former]


def _words(text: str) -> list[str]:
    plain = "".join(each for each in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(each))
    return [each for each in re.findall(r"[^\W\d_]+(?:-[^\W\d_]+)?", plain) if each not in _QUALIFIERS]


def family_in(text: str) -> str:
    return next((_FAMILY_NOW.get(each, each) for each in _words(text) if _is_family(each)), "")


def _is_family(word: str) -> bool:
    return word.endswith("aceae") or word in _FAMILY_NOW


def taxon_in(text: str, genus: str = "") -> Taxon:
    """Authors, varieties and marks of doubt are passed over. A family can stand before the genus, or in its place.

    Where a file has a column for the genus, the text may be the whole name or only the epithet.
    """
    if (given := _words(genus)) and _words(text)[: len(given)] != given:
        text = f"{genus} {re.sub(r'^[A-Z][.]', '', text)}"
    spoken = " ".join(_words(text)).replace("-", " ")
    words = _words(COMMON_NAMES.get(spoken) or COMMON_NAMES.get(spoken.removesuffix("s")) or text)
    family = family_in(" ".join(words))
    genus, epithet, *_ = [*(each for each in words if not _is_family(each)), "", ""]
    if _UNNAMED.fullmatch(genus):
        return Taxon(family=family)
    return Taxon(genus, "" if _UNNAMED.fullmatch(epithet) else epithet, family)


def likely_meant(name: str, known: Collection[str], likeness: float = 0.8) -> str:
    """Only ever to suggest. Many genera are a letter apart."""
    return next(iter(get_close_matches(name[:80], known, 1, likeness)), "").capitalize()
