"""Which reading of a table is taken, what is said of it, and which tables are refused."""

import json

import pandas as pd
import pytest

import cytolayout
from cytolayout.networks import InputError
from cytolayout.networks.columns import cells_of
from cytolayout.networks.readers.tables import large_table

from support.helpers import edge_list


def tabbed(text):
    """Rows between ' / ', and cells between commas."""
    return text.replace(" / ", "\n").replace(",", "\t") + "\n"


def pairs(text):
    return [tuple(edge.split(">")) for edge in text.split(", ")]


EDGE_TABLES = {
    "unknown types": ("A,foo,B / B,bar,C / C,foo,A", "A>B, B>C, C>A"),
    "types between two guilds": ("aspirin,inhibition,PTGS1 / aspirin,binding,PTGS2", "aspirin>PTGS1, aspirin>PTGS2"),
    "types under a heading": ("Who,Effect,Whom / Lynx,eats,Hare / Hare,eats,Grass", "Lynx>Hare, Hare>Grass"),
    "letters for headings": (
        "A,rel,B / Lynx,eats,Hare / Hare,eats,Grass / Fox,eats,Hare",
        "Lynx>Hare, Hare>Grass, Fox>Hare",
    ),
    "types and a score": ("A,pp,B,0.5 / B,pd,C,0.7 / C,pp,D,1", "A>B, B>C, C>D"),
    "types and a source": ("A,pp,B,IntAct / B,pd,C,MINT / C,pp,D,MINT", "A>B, B>C, C>D"),
    "a score between": ("TP53,0.5,MDM2 / ATM,0.7,CHEK2", "TP53>MDM2, ATM>CHEK2"),
    "a score first": ("r,x,y / 0.5,TP53,MDM2 / 0.7,ATM,TP53", "TP53>MDM2, ATM>TP53"),
    "a sign between": ("crp,+,araC / lacI,-,lacZ / crp,+,lacZ", "crp>araC, lacI>lacZ, crp>lacZ"),
    "a type of 1 between ids": (
        "1,1,31 / 31,1,7 / 7,1,1 / 7,1,9 / 9,1,31 / 9,1,1",
        "1>31, 31>7, 7>1, 7>9, 9>31, 9>1",
    ),
    "row numbers": ("1,TP53,MDM2 / 2,MDM2,ATM / 3,MYC,MAX", "TP53>MDM2, MDM2>ATM, MYC>MAX"),
    "edge ids": ("edge,u,v / e1,TP53,MDM2 / e2,MDM2,ATM / e3,ATM,TP53", "TP53>MDM2, MDM2>ATM, ATM>TP53"),
    "an index beside ids": (",u,v / 0,10,20 / 1,20,30 / 2,30,10", "10>20, 20>30, 30>10"),
    "a saved index": ("Unnamed: 0,u,v / 0,10,20 / 1,20,30 / 2,30,10", "10>20, 20>30, 30>10"),
    "ids beside symbols": ("P1,TP53,P2,MDM2 / P2,MDM2,P3,ATM / P1,TP53,P3,ATM", "P1>P2, P2>P3, P1>P3"),
    "a database called source": ("TF,Target,Source / MYC,TERT,ChEA / MYC,CDK4,TRRUST", "MYC>TERT, MYC>CDK4"),
    "ids and names of both ends": (
        "source_name,source_id,target_id,target_name / TP53,1,2,MDM2 / ATM,3,1,TP53",
        "TP53>MDM2, ATM>TP53",
    ),
    "R's row names": ("from,to / a,X,Y / b,Y,Z", "X>Y, Y>Z"),
    "R's row names beside ids": ("x,y,w / 7,10,20,0.5 / 3,20,30,0.1", "10>20, 20>30"),
    "a header without its last cell": ("source,target / 1,2,0.5 / 2,3,0.7", "1>2, 2>3"),
    "a first row without a weight": ("A,B / B,C,0.5 / C,D,0.7", "A>B, B>C, C>D"),
    "whole weights": ("1,2,3 / 2,3,1 / 3,4,2 / 4,1,3 / 1,3,4", "1>2, 2>3, 3>4, 4>1, 1>3"),
    "two guilds and a site": (
        "Salvia,Apis,north / Salvia,Osmia,north / Lotus,Apis,south / Rubus,Apis,south",
        "Salvia>Apis, Salvia>Osmia, Lotus>Apis, Rubus>Apis",
    ),
    "one bait": (
        "Hub,Interactor,logFC,pvalue / EGFR,GRB2,2.5,0.01 / EGFR,SOS1,1.5,0.2 / EGFR,SHC1,3.1,0.1",
        "EGFR>GRB2, EGFR>SOS1, EGFR>SHC1",
    ),
    "baits by accession": ("Bait,Prey,PreyGene / P1,P2,GRB2 / P2,P3,SOS1", "P1>P2, P2>P3"),
    "baits and preys by gene": (
        "Bait,BaitGene,Prey,PreyGene / P1,EGFR,P2,GRB2 / P2,GRB2,P3,SOS1",
        "EGFR>GRB2, GRB2>SOS1",
    ),
    "a prey without a gene": (
        "Bait,Prey,PreyGene / EGFR,P2,GRB2 / GRB2,P3, / GRB2,P1,EGFR",
        "EGFR>GRB2, GRB2>P3, GRB2>EGFR",
    ),
    "fractions for ids": ("1956.0,2885.0 / 2885.0,6654.0", "1956>2885, 2885>6654"),
    "fractions beside text": ("drug,gene / aspirin,5742.0 / aspirin,5743.0", "aspirin>5742, aspirin>5743"),
    "numbered versions": ("from,to / 1.0,1.1 / 1.1,2.0", "1.0>1.1, 1.1>2.0"),
    "species with brackets": (
        "Bombus (Psithyrus) rupestris,Salvia / Bombus (Bombus) lucorum,Lotus",
        "Bombus (Psithyrus) rupestris>Salvia, Bombus (Bombus) lucorum>Lotus",
    ),
    "edge names alone": ("name / gene A (pp) gene B / gene B (pd) C", "gene A>gene B, gene B>C"),
    "edge names with their types": (
        "shared name,interaction / IL2 (pp) x (pd) Ca(2+),pd / A (b) c (interacts with) D (e),interacts with",
        "IL2 (pp) x>Ca(2+), A (b) c>D (e)",
    ),
    "edge names without their types": (
        "name,w / IL2 (human) ligand (pp) JAK1,1 / JAK1 (pp) STAT5,2",
        "IL2 (human) ligand>JAK1, JAK1>STAT5",
    ),
    "edge names under any heading": ("id,w / A (pp) B,1 / B (pp) C,2", "A>B, B>C"),
    "an edge with only a shared name": (
        "name,shared name / ,A (pp) B" + "".join(f" / B (pp) C{n},x" for n in range(2)),
        "A>B, B>C0, B>C1",
    ),
    "R's own headings": ("V1,V2,colour / TP53,MDM2,red / MDM2,ATM,blue", "TP53>MDM2, MDM2>ATM"),
    "pandas' own headings": ("0,1,2 / TP53,MDM2,0.5 / MDM2,ATM,0.25", "TP53>MDM2, MDM2>ATM"),
    "areas of the brain": ("V1,V2 / V4,MT", "V1>V2, V4>MT"),
    "twin headings": ("taxon_1,taxon_2 / Apis,Salvia / Apis,Lotus", "Apis>Salvia, Apis>Lotus"),
    "twin genes": ("Cdk1,Cdk2 / Atm,Mdm2 / Atm,Myc / Myc,Max", "Cdk1>Cdk2, Atm>Mdm2, Atm>Myc, Myc>Max"),
    "headings in small letters": ("who,whom / Ann,Bob / Bob,Cy / Cy,Di", "Ann>Bob, Bob>Cy, Cy>Di"),
    "an index that repeats": ("TF,target,w / 0,MYC,TERT,1.5 / 0,JUN,FOS,2.5", "MYC>TERT, JUN>FOS"),
    "R's round ids": ("from,to / 1e+05,17 / 17,100000", "100000>17, 17>100000"),
    "a missing id": ("from,to / 1956,2885.0 / 2885,NA / 17,NA", "1956>2885"),
    "a plural heading": ("LIGAND,RECEPTOR(S) / EGF,EGFR / TNF,TNFR1", "EGF>EGFR, TNF>TNFR1"),
    "a hash above row numbers": ("#,Target,Source / 1,20,10 / 2,30,20", "10>20, 20>30"),
    "a prey's gene": ("Bait,Prey,Gene / EGFR,P2,GRB2 / GRB2,P3,SOS1", "EGFR>GRB2, GRB2>SOS1"),
    "KONECT's comments": ("% sym unweighted / % 2 3 3 / 1 2 / 2 3", "1>2, 2>3"),
    "edge names beside internal ids": ("name,source,target / A (pp) B,81,82 / B (pp) C,82,83", "A>B, B>C"),
}


@pytest.mark.parametrize("name", EDGE_TABLES)
def test_the_ends_are_found(write, name):
    text, edges = EDGE_TABLES[name]
    assert edge_list(cytolayout.read(write("e.txt", tabbed(text)))) == pairs(edges)


def test_the_other_columns_stay_attributes(write):
    typed = cytolayout.read(write("e.sif", tabbed("A,pp,B,0.5 / B,pd,C,0.7")))
    assert {name: cells_of(c) for name, c in typed.edge_columns.items()} == {
        "interaction": ["pp", "pd"],
        "weight": [0.5, 0.7],
    }
    exported = cytolayout.read(write("e.tsv", tabbed("SUID,name,selected,score / 7,A (pp) B,false,0.5")))
    assert {name: cells_of(c) for name, c in exported.edge_columns.items()} == {"interaction": ["pp"], "score": [0.5]}


@pytest.mark.parametrize("command", [["info"], ["layout", "-a", "random", "-o", "out.tsv"]])
def test_every_command_tells_of_a_guess(write, cli, command):
    guessed = cli(command[0], write("e.txt", tabbed("A,foo,B / B,bar,C")), *command[1:]).stderr
    assert "Took 'column 1' ('A', ...) and 'column 3' ('B', ...)" in " ".join(guessed.split())
    assert "Took" not in cli(command[0], write("e.txt", tabbed("A,B,foo / B,C,bar")), *command[1:]).stderr


def test_an_unclear_table_is_refused_with_flags_that_work(write, cli):
    path = write("e.txt", tabbed("TP53,MDM2,ATM / MDM2,ATM,MYC / ATM,MYC,TP53 / MYC,TP53,MDM2"))
    message = " ".join(cli("info", path, fails=True).stderr.split())
    for source, target in ((1, 2), (1, 3), (2, 3)):
        assert f"--source {source} --target {target}" in message
        assert json.loads(cli("info", path, "--json", "--source", source, "--target", target).stdout)["edges"] == 4
    assert edge_list(cytolayout.read(path, format="edges"))[0] == ("TP53", "MDM2")


def test_lists_of_neighbours_are_not_cut_to_their_first_two_names(write):
    with pytest.raises(InputError, match="a node and all its neighbours"):
        cytolayout.read(write("e.txt", tabbed("A,B,C,D / B,C,E / C,F / D,E")))


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("TF,target / MYC,TERT;CDK4 / TP53,MYC", "'TERT;CDK4' looks like a list"),
        ("HA,NA / NA,M2", "'NA' is read as a node, with 2 edges"),
        ("Bait,Prey,PreyGene", "no rows of data"),
        ("id,a,b / p,1,2 / q,3,4 / r,5,6 / s,7,8", "If this is a node table"),
        (",Pike,Perch / algae,0,1 / perch,1,0", "but for upper and lower case, such as 'Perch' and 'perch'"),
        ("hunter,quarry" + "".join(f" / fox,{c}{c}{c}" for c in "abcdefghijk"), "give `header=True`"),
    ],
)
def test_a_doubt_is_said(write, caplog, text, notice):
    cytolayout.read(write("t.txt", tabbed(text)))
    assert notice in caplog.text


NODE_TABLES = [
    "name,COMMON,heat,cold / YDL194W,SNF3,0.139,0.01 / YDR277C,MTH1,0.24,-0.2 / YBR043C,YBR043C,0.45,0.5",
    "gene,logFC / TP53,1.5 / MYC,-2.25 / ATM,0.1",
    "TP53,1.5 / MYC,-2.25 / ATM,0.1",
    ",baseMean,log2FoldChange,padj / TP53,100.5,1.5,0.01 / MYC,7.25,-2,NA / ATM,0,0,1",
    "id,a,b,c / TP53,7.5,8.1,6.6 / MYC,2.25,3,4.5 / ATM,9.1,9.9,8",
    "gene,WT_1,WT_2,KO_1,KO_2 / TP53,70,81,0,3 / MYC,0,3,45,40 / ATM,9,9,8,0",
    "ensembl,symbol,logFC / ENSG00000141510,TP53,1.5 / ENSG00000136997,MYC,-2 / ENSG00000149311,ATM,0.5",
    "gene,cluster,logFC,FDR / TP53,one,1.5,0.1 / MYC,one,-2,0.2 / ATM,two,0.5,0.3",
    "gene,chr,start,end,logFC / TP53,chr17,766,768,1.5 / MYC,chr8,1277,1278,-2 / ATM,chr11,108,109,0.5",
    "SUID,Degree,name,selected,shared name / 71,2,TP53,false,TP53 / 72,1,MYC,false,MYC / 73,1,ATM,true,ATM",
    "name,x,y / A,10,0 / B,200,80 / C,0,7",
    "gene,t0,t1,t2 / TP53,0.1,0.5,-0.3 / MYC,0.2,-0.1,0.9",
    "gene,liver,brain / TP53,120,50 / MYC,200,11 / ATM,41,300",
    "Id,Label,Group / 1,TP53,a / 2,MYC,a / 3,ATM,b",
    "Id,Label,Group / 0,TP53,a / 1,MYC,a / 2,ATM,b / 3,MAX,b / 4,JUN,a / 5,FOS,a",
    "8717,L,0.2,0.7,0.3 / 8743,L,0.6,0.4,0.5 / 355,L,0.1,0.2,0.9",
    ",pair,mode / 1,A-B,x / 2,A-C,x / 3,B-C,y",
    "site,lat,lon / north,58.3,0 / south,0,-13.6",
    ",cluster / TP53,one / MYC,one / ATM,two",
    "name,x,y / A,10.5,-3 / B,200.25,80 / C,-40,7.5",
]


@pytest.mark.parametrize("text", NODE_TABLES)
def test_measurements_are_no_network(write, text):
    with pytest.raises(InputError, match=r"node table.*`nodes`"):
        cytolayout.read(write("t.tsv", tabbed(text)))


BEES = "Apis>Salvia, Apis>Lotus, Osmia>Lotus, Bombus>Rubus"
MATRICES = {
    "a site second": ("Plant,Site,Apis,Osmia,Bombus / Salvia,n,3,0,0 / Lotus,n,2,5,0 / Rubus,s,0,0,1", BEES),
    "a site first": ("Site,Plant,Apis,Osmia,Bombus / n,Salvia,3,0,0 / n,Lotus,2,5,0 / s,Rubus,0,0,1", BEES),
    "a numbered site": ("Plant,Site,Apis,Osmia,Bombus / Salvia,1,3,0,0 / Lotus,1,2,5,0 / Rubus,2,0,0,1", BEES),
    "a plant at two sites": (
        "Site,Plant,Apis,Osmia,Bombus / n,Salvia,3,0,0 / n,Lotus,2,0,0 / s,Lotus,0,5,0 / s,Rubus,0,0,1",
        BEES,
    ),
    "one remark": ("Plant,Apis,Osmia,Bombus,Seen by / Salvia,3,0,0, / Lotus,2,5,0,Ann / Rubus,0,0,1,", BEES),
    "numbered rows": (",Plant,Apis,Osmia,Bombus / 1,Salvia,3,0,0 / 2,Lotus,2,5,0 / 3,Rubus,0,0,1", BEES),
    "bounds": ("Plant,Apis,Osmia,Bombus / Salvia,>20,0,0 / Lotus,<1,5+,0 / Rubus,0,0,~3", BEES),
    "a hash in the corner": ("#Plant,Apis,Osmia,Bombus / Salvia,3,0,0 / Lotus,2,5,0 / Rubus,0,0,1", BEES),
    "a comment above": ("# Visits,in May / Plant,Apis,Osmia,Bombus / Salvia,3,0,0 / Lotus,2,5,0 / Rubus,0,0,1", BEES),
    "a series of headings": ("id,Gene1,Gene2,Gene3 / a,1,0,0 / b,0,2,0", "Gene1>a, Gene2>b"),
    "two numbered names": ("id,Gene1,Gene2 / Gene1,0,3 / Gene2,3,0", "Gene1>Gene2"),
    "genes named like headings": ("TF,GENE,SRC / 0,1,0 / 1,0,2 / 0,2,0", "TF>GENE, GENE>SRC"),
    "ids without row names": ("7157,4193,472,4609 / 0,1,0,0 / 1,0,2,0 / 0,2,0,0 / 0,0,0,0", "7157>4193, 4193>472"),
    "correlations without row names": ("A,B,C / 1,0.5,-0.2 / 0.5,1,0.3 / -0.2,0.3,1", "A>B, A>C, B>C"),
    "names last": ("Apis,Osmia,Bombus,Plant / 3,0,0,Salvia / 3,5,0,Lotus / 0,0,1,Rubus", BEES),
    "a gene that does not vary": (",A,B,C / A,1,0.5, / B,0.5,1, / C,,,", "A>B"),
    "a row of notes": ("Plant,Apis,Osmia,Bombus / Salvia,3,0,0 / Lotus,2,5,0 / Rubus,0,0,1 / Notes,a,b,c", BEES),
    "cells that were not measured": ("Plant,Apis,Osmia,Bombus / Salvia,3,?,0 / Lotus,2,5,n.d. / Rubus,0,0,1", BEES),
    "numbered taxa": ("#OTU ID,S1,S2,taxonomy / 11,1.0,0.0,k__A / 12,0.0,2.0,k__B", "S1>11, S2>12"),
    "R's names on one side": (",V1,V2,V3 / a,0,1,0 / b,1,0,2 / c,0,2,0", "a>b, b>c"),
    "a diagonal of nearly one": (",A,B / A,0.9999999999999998,0.5 / B,0.5,1.0000000000000002", "A>B"),
    "two guilds without row names": (
        "Apis,Osmia,Bombus / 0,0,2 / 1,0,0 / 0,3,0 / 0,0,0 / 0,0,0",
        "Apis>B2, Osmia>B3, Bombus>B1",
    ),
}


@pytest.mark.parametrize("name", MATRICES)
def test_matrices_are_found(write, name):
    text, edges = MATRICES[name]
    assert edge_list(cytolayout.read(write("m.txt", tabbed(text)))) == pairs(edges)


def test_a_bound_counts_as_its_number_and_a_word_is_refused(write, caplog):
    network = cytolayout.read(write("m.txt", tabbed(MATRICES["bounds"][0])))
    assert network.edge_columns["weight"].tolist() == [20, 1, 5, 3]
    assert "'>20'" in caplog.text
    with pytest.raises(InputError, match="line 3: 'many' in the matrix"):
        cytolayout.read(write("m.txt", tabbed("Plant,Apis,Osmia / Salvia,3,0 / Lotus,many,5 / Rubus,0,1")))


def test_a_food_web_has_one_node_for_a_name_unless_the_guilds_are_two(write, cli):
    path = write("web.tsv", tabbed("prey,pike,perch,roach / algae,0,0,1 / roach,1,2,0 / perch,3,0,0 / worm,0,1,1"))
    web = cytolayout.read(path)
    assert (web.node_count, web.directed) == (5, True)
    assert edge_list(web) == pairs("algae>roach, roach>pike, roach>perch, perch>pike, worm>perch, worm>roach")
    assert cytolayout.kcore(web).network.node_count == 5
    apart = cytolayout.kcore(web, guilds="columns").network
    assert list(apart.names) == ["pike", "perch", "roach", "algae", "worm", "perch (2)", "roach (2)"]
    assert "".join(apart.node_columns["guild"]) == "AAABBBB"
    assert ("pike", "perch (2)") in edge_list(apart)


@pytest.mark.parametrize(
    ("heading", "cells", "directed"),
    [
        ("Type", ("Directed", "Directed"), True),
        ("Type", ("Undirected", "Undirected"), False),
        ("Type", ("Directed", "binding"), False),
        ("is_directed", ("1", "0"), True),
        ("is_directed", ("False", "False"), False),
        ("directed", ("T", "T"), True),
        ("Direction", ("->", "-|"), True),
        ("Direction", ("->", "<-"), False),
        ("is_stimulation", ("1", "1"), False),
    ],
)
def test_a_column_may_say_that_edges_are_directed(write, heading, cells, directed):
    path = write("e.csv", f"source,target,{heading}\nA,B,{cells[0]}\nB,C,{cells[1]}\n")
    assert (cytolayout.read(path).directed, cytolayout.read(path, directed=False).directed) == (directed, False)


@pytest.mark.parametrize("name", ["pc.txt", "pc.sif"])
def test_extended_sif_has_its_nodes_below_its_edges(write, name):
    edges = "PARTICIPANT_A,INTERACTION_TYPE,PARTICIPANT_B,PATHWAY_NAMES / ATP,used-to-produce,ADP,Glycolysis"
    nodes = (
        "PARTICIPANT,PARTICIPANT_TYPE,PARTICIPANT_NAME,UNIFICATION_XREF,MORE / ADP,Small,adp,CHEBI:1, / HK1,Protein,,,x"
    )
    network = cytolayout.read(write(name, f"{tabbed(edges)}\n{tabbed(nodes)}"))
    assert (list(network.names), edge_list(network)) == (["ATP", "ADP", "HK1"], [("ATP", "ADP")])
    assert list(network.edge_columns) == ["INTERACTION_TYPE", "PATHWAY_NAMES"]
    assert list(network.node_columns["PARTICIPANT_TYPE"]) == [None, "Small", "Protein"]


def test_a_pandas_table_is_weighed_too(caplog):
    frame = pd.DataFrame({"a": ["TP53", "MDM2"], "how": ["binds", "inhibits"], "z": ["MDM2", "ATM"]})
    assert edge_list(cytolayout.read(frame)) == pairs("TP53>MDM2, MDM2>ATM")
    assert "Took 'a'" in caplog.text


def test_the_quick_way_looks_past_the_start_of_a_sorted_file(write, monkeypatch):
    rows = [(f"G{n // 300}", f"x{n % 2}", f"G{n % 300 + 9}") for n in range(6000)]
    monkeypatch.setattr(large_table, "LARGE_BYTES", 0)
    monkeypatch.setattr(large_table, "_HEAD_BYTES", 2000)
    monkeypatch.setattr("cytolayout.networks.readers.tables.formats.read_edge_table", None)
    assert edge_list(cytolayout.read(write("e.tsv", "\n".join(map("\t".join, rows))))) == [row[::2] for row in rows]


def test_the_quick_way_tells_of_a_guessed_header(write, monkeypatch, caplog):
    path = write("e.tsv", tabbed("who,whom" + "".join(f" / G{n},G{n + 1}" for n in range(20))))
    expected = sorted(cytolayout.read(path).notes)
    monkeypatch.setattr(large_table, "LARGE_BYTES", 0)
    monkeypatch.setattr("cytolayout.networks.readers.tables.formats.read_edge_table", None)
    assert sorted(cytolayout.read(path).notes) == expected
    assert caplog.text.count("Took 'who' and 'whom' for headings") == 2


def test_a_cut_off_tells_of_the_strong_negative_edges_that_it_drops(write, caplog):
    path = write("e.csv", "from,to,r\nA,B,0.9\nB,C,-0.8\nC,D,-0.7\nD,A,-0.2\n")
    assert cytolayout.read(path, min_score=-0.75).edge_count == 3
    assert "negative" not in caplog.text
    assert cytolayout.read(path, min_score=0.7).edge_count == 1
    assert "2 strong negative edges" in caplog.text
    assert '`keep_edges` "abs(r) >= 0.7"' in caplog.text


def test_real_files(reference):
    folder = reference / "data/wild"
    expected = {row.file: (row.nodes, row.edges) for row in pd.read_csv(folder / "expected.tsv", sep="\t").itertuples()}
    expected["pc-sifnx.txt"] = 28, 66  # the listed figures count its 28 nodes and their header as edges
    for name, size in expected.items():
        network = cytolayout.read(folder / name)
        edges = len(network.distinct_edges()) if name.endswith(".gmt") else network.edge_count
        assert (network.node_count, edges) == size, name
    with pytest.raises(InputError, match="node table"):
        cytolayout.read(reference / "data/formats/galExpData.csv")


def test_genes_with_a_category_and_a_remark_may_be_a_node_table(write, caplog):
    genes = cytolayout.read("human-ppi-core").names[:60]
    rows = (f"{gene}\t{('nucleus', 'cytosol', 'ER')[n % 3]}\tsome protein\n" for n, gene in enumerate(genes))
    cytolayout.read(write("t.tsv", "gene\tcompartment\tdesc\n" + "".join(rows)))
    assert "If this is a table of nodes" in caplog.text
