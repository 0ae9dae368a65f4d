"""Made-up data in the layouts of NEON, ForestGEO and FVS. A tree weighs 10 kg a cm."""

import math
import sqlite3

import pytest

from standbook.files.archive import pack
from tests.field import answers_to, biomass_of, findings_of, load

NEON_STEMS = """uid,date,eventID,siteID,plotID,individualID,tempStemID,tagStatus,growthForm,plantStatus,stemDiameter,\
measurementHeight,height,maxCrownDiameter,basalStemDiameter,remarks
a,2019-07-01,vst_TEST_2019,TEST,TEST_001,T.1,1,ok,multi-bole tree,"Live,  other damage",20,130,15,4,,
b,2019-07-01,vst_TEST_2019,TEST,TEST_001,T.1,2,ok,multi-bole tree,Live,8,130,,,,
c,2019-07-01,vst_TEST_2019,TEST,TEST_001,T.2,1,ok,small tree,Live,5,130,6,,,
d,2019-07-01,vst_TEST_2019,TEST,TEST_001,T.3,1,ok,sapling,Live,,,1.6,1,0.9,
e,2019-07-01,vst_TEST_2019,TEST,TEST_001,T.4,1,ok,liana,Live,3,130,,,,
f,2019-07-01,vst_TEST_2019,TEST,TEST_001,T.5,1,ok,single bole tree,"Dead, broken bole",30,130,4,,,
g,2019-07-01,vst_TEST_2019,TEST,TEST_001,T.6,1,ok,,"Lost, fate unknown",,,,,,
h,2020-07-01,vst_TEST_2020,TEST,TEST_001,T.1,1,ok,multi-bole tree,Live,21,130,15,4,,
"""
NEON_PLOTS = """plotID,eventID,dataCollected,treesPresent,totalSampledAreaTrees,totalSampledAreaShrubSapling
TEST_001,vst_TEST_2019,allGrowthForms,Y,400,40
TEST_002,vst_TEST_2019,allGrowthForms,N,400,400
TEST_001,vst_TEST_2020,dendrometerOnly,Y,,
"""
NEON_TAGS = "date,plotID,individualID,taxonID\n2016-01-01,TEST_001,T.1,ACRU\n2015-01-01,TEST_001,T.1,QURU\n"


@pytest.mark.parametrize(
    "files",
    [
        {"trees": NEON_STEMS, "plots": NEON_PLOTS, "more": [NEON_TAGS]},
        {"trees": pack({"s.csv": NEON_STEMS.encode(), "p.csv": NEON_PLOTS.encode(), "t.csv": NEON_TAGS.encode()})},
    ],
)
def test_neon_with_its_nested_subplots_and_a_visit_for_dendrometers_only(files):
    inventory, _ = load(**files, visit="last")
    assert dict(inventory.plots.select("plot", "above_biomass").rows()) == pytest.approx(
        {"TEST_001": 280 / 40 + 50 / 4, "TEST_002": 0}
    )
    assert inventory.trees["species"][0] == "red maple"
    assert (inventory.rows.read, inventory.rows.used) == (9, 4)


FORESTGEO = """treeID,stemID,tag,StemTag,sp,quadrat,gx,gy,MeasureID,CensusID,dbh,pom,hom,ExactDate,DFstatus,codes,\
nostems,status,date
1,1,001,1,aaa,0101,1.5,2.5,11,6,{},1.3,1.3,2016-05-02,alive,M,2,A,20576
1,2,001,2,aaa,0101,1.5,2.5,12,6,{},1.3,1.3,2016-05-02,alive,NA,2,A,20576
2,3,002,1,bbb,0101,3.5,2.5,13,6,NA,NA,NA,2016-05-02,dead,D,1,D,20576
3,4,003,1,bbb,0102,3.5,22.5,NA,NA,NA,NA,NA,NA,prior,NA,NA,P,NA
"""


def test_forestgeo_is_in_mm_only_where_it_could_not_be_cm():
    assert biomass_of(trees=FORESTGEO.format(320, 15)) == pytest.approx({"0101": 33.5, "0102": 0})
    assert answers_to(trees=FORESTGEO.format(32, 1.5)) >= {("dbh", "dbh_cm"), ("dbh", "dbh_mm")}


def test_a_few_of_a_layouts_headings_do_not_give_a_file_its_units():
    assert ("DBH", "dbh_cm") in answers_to(trees="stand_id,plot,tree_count,DBH\n1,A,1,20\n")
    assert ("DBH", "dbh_cm") in answers_to(trees="Stand_ID,Plot_ID,History,Species,DBH,height_m\n1,A,1,RM,20,15\n")
    forms = "plot,growth form,dbh_cm\nA,shrub,6\nA,tree,21\n"
    assert biomass_of(trees=forms, columns={"growth form": "ignore"}) == {"A": 27}


STANDS = [
    ("Stand_ID", "Variant", "Basal_Area_Factor", "Inv_Plot_Size", "Brk_DBH", "Num_Plots"),
    ("007", "NE", 20, 100, 5, 3),
    ("008", "NE", -10, 100, 5, 1),
]
TREES = [
    ("Stand_ID", "Plot_ID", "Tree_ID", "Tree_Count", "History", "Species", "DBH", "Ht", "CrRatio"),
    ("007", 1, 1, 2, 1, "RM", 10, 60, 40),
    ("007", 1, 1, None, None, "RM", 2, None, None),
    ("007", 2, 1, 1, 8, "RM", 12, 50, None),
    ("008", 1, 1, 1, 1, "RM", 10, 60, 40),
]


def database(**tables):
    connection = sqlite3.connect(":memory:")
    for name, (headings, *rows) in tables.items():
        connection.execute(f"CREATE TABLE {name} ({', '.join(headings)})")
        connection.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' * len(headings))})", rows)
    content = connection.serialize()
    connection.close()
    return content


def text(rows):
    return "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "files",
    [{"trees": database(FVS_StandInit=STANDS, FVS_TreeInit=TREES)}, {"trees": text(TREES), "plots": text(STANDS)}],
)
def test_fvs_input_follows_each_stands_design(files):
    by_prism = 2 * 20 / (math.pi * (5 / 12) ** 2)
    tonnes_an_acre = {
        "007 / 1": by_prism * 0.254 + 100 * 0.0508,
        "007 / 2": 0,
        "008 / 1": 10 * 0.254,
        "007 / empty 1": 0,
    }
    assert biomass_of(**files, nests=()) == pytest.approx(
        {plot: each / 0.40468564224 for plot, each in tonnes_an_acre.items()}
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (database(FVS_StandInit=STANDS[:2], FVS_TreeInit=TREES), "no plot size for some trees of these stands: 008"),
        (database(FVS_Carbon=STANDS), "without FVS's input tables"),
        (pack({"a.csv": b"plot,dbh_cm\nA,1\n", "b.csv": b"plot\nA\n"}), "Unpack it"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_linked_tables_that_do_not_make_an_inventory(content, cause):
    assert cause in findings_of(trees=content)[0][5]
