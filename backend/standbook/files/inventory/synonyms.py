"""More names for each quantity: in English, Spanish, Portuguese, French, German and Indonesian, without accents."""

_SYNONYMS = {
    "plot": "plot code, sample plot, plot num, parcela, id parcela, n parcela, no parcela, numero parcela, "
    "numero de parcela, numero da parcela, unidade amostral, unidad de muestreo, placette, id placette, no placette, "
    "numero placette, id pe, probeflache, probekreis, stichprobe, stichprobenpunkt, petak ukur, no plot, nomor plot",
    "subplot": "subplot id, subparcela, sous placette, unterflache, sub petak",
    "tree": "tree tag, tree num, individual id, arbol, no arbol, n arbol, id arbol, numero de arbol, arvore, "
    "n arvore, no arvore, numero da arvore, arbre, no arbre, id arbre, numero arbre, baum, baum nr, baumnummer, "
    "pohon, no pohon, nomor pohon",
    "stem": "stem number, stem tag, fuste, tallo, tige, no tige, brin, stamm nr, no batang",
    "stratum": "estrato, strate, schicht, straten",
    "species": "taxon, taxon id, latin name, binomial, tree species, especie, especies, nombre cientifico, "
    "nome cientifico, espece, essence, nom scientifique, baumart, art, jenis, jenis pohon, spesies, nama ilmiah, "
    "nama latin",
    "status": "plant status, live dead, estado, situacao, etat, statut, zustand",
    "is_dead": "dead, is dead, muerto, muerta, morto, morta, mort, tot, mati",
    "is_alive": "alive, live, is alive, vivo, viva, vivant, lebend, hidup",
    "decay_class": "clase de descomposicion, classe de decomposicao, classe de decomposition, zersetzungsgrad, "
    "kelas pelapukan",
    "measured_on": "survey date, sample date, inventory date, exact date, fecha, fecha de medicion, data, "
    "data de medicao, data da medicao, date de mesure, datum, aufnahmedatum, tanggal",
    "year": "year, measurement year, inventory year, survey year, census year, measyear, ano, annee, jahr, tahun",
    "visit": "visit id, visit no, census id, census no, visita, censo, medicion, medicao, visite, campagne, aufnahme, "
    "kunjungan",
    "transect": "transect, transect id, transect no, line, line id, azimuth, bearing, direction, transecto, transecta, "
    "linea, linha, ligne, transekt, linie, transek, jalur",
    "sample": "muestra, amostra, echantillon, probe, sampel",
    "density_class": "clase de densidad, classe de densidade, classe de densite, dichteklasse, kelas kerapatan",
    "dbh": "d13, d130, dbh13, stem diameter, diameter at breast height, tree diameter, dbh class, diameter class, "
    "diametro, diametro normal, dn, clase diametrica, classe diametrica, classe de dap, dhp, diametre, "
    "classe de diametre, classe de dhp, bhd, durchmesser, brusthohendurchmesser, durchmesserklasse, bhd klasse, "
    "diameter pohon, kelas diameter",
    "girth": "girth, gbh, cbh, circumference, circ, girth at breast height, cap, circunferencia, perimetro, c13, c130, "
    "chp, circonference, umfang, bhu, stammumfang, keliling, lingkar, lingkar batang, keliling batang",
    "height": "altura, altura total, htot, hauteur, hauteur totale, hohe, hoehe, baumhohe, tinggi, tinggi total, "
    "tinggi pohon",
    "volume": "volumen",
    "wood_density": "densidad de la madera, densidad de madera, densidade da madeira, densidade basica, "
    "densite du bois, infradensite, holzdichte, raumdichte, berat jenis",
    "trees_per_ha": "factor de expansion, fator de expansao, facteur d'expansion, hochrechnungsfaktor",
    "tree_count": "number of trees, no of trees, n trees, num trees, cantidad, numero de arboles, quantidade, "
    "numero de arvores, effectif, nombre d'arbres, nombre de tiges, nb tiges, anzahl, jumlah pohon",
    "plot_area": "area parcela, area de parcela, area de la parcela, area da parcela, superficie parcela, "
    "surface placette, superficie placette, probeflachengrosse, luas plot, luas petak",
    "plot_radius": "radio, raio, rayon, jari jari",
    "baf": "fab, facteur de prisme, zahlfaktor",
    "slope": "pendiente, declividade, pente, hangneigung, neigung, kemiringan, kelerengan",
    "latitude": "decimal latitude, latitud, breitengrad, lintang",
    "longitude": "decimal longitude, longitud, langengrad, bujur",
    "stratum_area": "area estrato, area del estrato, area do estrato, superficie estrato, surface strate, "
    "superficie strate, luas strata, luas stratum",
    "piece_diameter": "diametro, diametre, durchmesser",
    "above_biomass": "biomasa, biomassa, biomasse",
    "above_carbon": "carbono, carbone, kohlenstoff, karbon, biomasa, biomassa, biomasse",
    "volume_per_ha": "volumen",
    "coarse_pct": "stones, stoniness, gravel, rock fragments, pedregosidad, piedras, pedregosidade, cascalho, "
    "elements grossiers, pierrosite, skelett, skelettanteil, steine, kerikil",
    "transect_length": "total transect length, line length, longitud del transecto, comprimento do transecto, "
    "longueur du transect, transektlange, panjang transek",
}

# These mean the quantity only where no other column does.
_FALLBACKS = {
    "plot": "parcelle, parzelle, petak, quadrat, quadrat name, cuadrante, sitio, punto, ponto",
    "species": "nombre comun, nome comum, nome popular, nome vulgar, nom commun, nom vernaculaire, nama lokal",
    "dbh": "d",
    "height": "alt",
    "year": "invyr, inv year",
}

AREA = ("area", "superficie", "surface", "flache", "luas")
"""A plot's or a stratum's, by the table that it is in."""

SYNONYMS = {quantity: names.split(", ") for quantity, names in _SYNONYMS.items()}
FALLBACKS = {quantity: names.split(", ") for quantity, names in _FALLBACKS.items()}

STEM_WORDS = {"stem", "fuste", "tallo", "tige", "brin", "stamm", "batang"}
DIAMETER_WORDS = {"dbh", "dia", "diam", "diameter", "dap", "dhp", "bhd", "diametro", "diametre", "durchmesser"}
GIRTH_WORDS = {
    "girth",
    "gbh",
    "cbh",
    "cap",
    "circ",
    "circumference",
    "circunferencia",
    "circonference",
    "umfang",
    "keliling",
}
