"""The atlas, on regions that were planted, and on the published map of yeast."""

import json
import math
import re
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats
from scipy.cluster.hierarchy import linkage, to_tree
from scipy.spatial.distance import squareform

import cytolayout
from cytolayout import CytolayoutError, Layout
from cytolayout.evaluation.regions import parts as nesting
from cytolayout.evaluation.regions.search import find_regions
from cytolayout.evaluation.regions.settings import AtlasSettings
from cytolayout.evaluation.regions.short_names import set_title, short_name
from cytolayout.evaluation.regions.significance import significant_terms
from cytolayout.evaluation.regions.terms import Terms, _ones
from cytolayout.layouts import Line, Text
from cytolayout.scene.colours import DARK, hex_colours

from support.helpers import gaf, obo

SIZES = (30, 24, 18, 12)
NAMES = ["Splicing", "Repair", "Import", "Budding"]


@pytest.fixture(scope="module")
def planted():
    """Four clumps, each with a set that holds five sixths of it, and around them 100 genes in sets of no place."""
    rng = np.random.default_rng(0)
    clumps = [[f"{name[0]}{n}" for n in range(size)] for name, size in zip(NAMES, SIZES, strict=True)]
    graph = nx.compose_all([*(nx.cycle_graph(genes) for genes in clumps), nx.path_graph(f"x{n}" for n in range(100))])
    angles = np.linspace(0, 2 * math.pi, 100, endpoint=False)
    places = [rng.normal(0, 70, (size, 2)) + np.array([n % 2, n // 2]) * 1000 - 500 for n, size in enumerate(SIZES)]
    xy = np.vstack([*places, 1400 * np.column_stack([np.cos(angles), np.sin(angles)])])
    sets = {name: [g for n, g in enumerate(genes) if n % 6] for name, genes in zip(NAMES, clumps, strict=True)}
    sets |= {f"other {n}": list(graph)[n::12] for n in range(12)}
    return Layout.from_positions(graph, xy), sets


@pytest.fixture(scope="module")
def plain(planted):
    return cytolayout.atlas(planted[0], gene_sets=planted[1])


@pytest.fixture
def arguments(planted, write):
    layout, sets = planted
    cytolayout.save(layout, "net.json")
    write("sets.gmt", "".join("\t".join([name, "na", *genes]) + "\n" for name, genes in sets.items()))
    return "atlas", "net.json", "--gene-sets", "sets.gmt"


def written(layout):
    return [g.text.replace("\n", " ") for g in layout.scene.guides if isinstance(g, Text) and g.bold]


def test_planted_regions_are_found_largest_first_with_true_figures(planted, plain):
    layout, sets = planted
    assert plain.table["region"].tolist() == NAMES == written(plain.layout)
    assert np.array_equal(plain.layout.xy, layout.xy)
    column = plain.layout.to_frame().set_index("node")["region"]
    for row in plain.table.itertuples():
        holders = set(sets[row.region])
        assert holders <= set(row.genes) == set(column.index[column == row.region])
        assert {gene[0] for gene in row.genes} == {row.region[0]}
        assert (row.genes_with_term, row.share) == (sorted(holders), len(holders) / row.nodes)
        counts = [[len(holders), row.nodes - len(holders)], [0, len(layout) - row.nodes]]
        assert row.p == pytest.approx(stats.fisher_exact(counts, alternative="greater").pvalue, rel=1e-6, abs=0)
        assert row.corrected_p < 0.05
    colours = pd.Series(hex_colours(plain.layout.scene.marks.colours)).groupby(column.fillna("").to_numpy()).agg(set)
    assert all(len(own) == 1 for own in colours) and len(set().union(*colours)) == 5


def test_the_parts_are_those_of_average_linkage():
    xy, none = np.random.default_rng(1).uniform(0, 1, (60, 2)), np.zeros(0, int)
    ties = nesting._ties(xy, none, none)
    ties.data *= np.random.default_rng(2).uniform(1, 1.01, ties.nnz)  # so that there is one right answer
    tree = to_tree(linkage(squareform((9 - (ties + ties.T).toarray()) * (1 - np.eye(60))), "average"), rd=True)[1]
    members = [frozenset([node]) for node in range(60)]
    for first, second in nesting._joined(ties):
        members.append(members[first] | members[second])
    assert set(members) == {frozenset(node.pre_order()) for node in tree}


def test_a_corrected_p_is_the_mean_number_of_results_as_good_with_shuffled_names():
    """Nine nodes are few enough to try every way of dealing a term out to four of them."""
    parts = nesting.nested_parts(np.random.default_rng(0).uniform(0, 1, (9, 2)), *np.zeros((2, 0), int))

    def rows(holders):
        held = _ones(np.array(holders), np.zeros(4, int), (9, 1))
        return significant_terms(parts, Terms(["a"], ["a"], np.zeros(1), held, np.ones(9, bool)), 0.33, math.inf)

    every = pd.concat(map(rows, combinations(range(9), 4)))
    assert every["evidence"].nunique() > 2
    for row in every.drop_duplicates("evidence").itertuples():
        assert row.corrected == pytest.approx((every["evidence"] >= row.evidence - 1e-9).sum() / math.comb(9, 4))


def test_shuffled_names_give_a_region_no_more_often_than_alpha_says(planted):
    layout, sets = planted
    parts = nesting.nested_parts(layout.xy, layout.network.sources, layout.network.targets)
    held = sparse.csr_array([[int(gene in genes) for genes in sets.values()] for gene in layout])
    shuffles = (held[np.random.default_rng(seed).permutation(184)] for seed in range(200))
    terms = (Terms(list(sets), list(sets), np.zeros(len(sets)), own, np.ones(184, bool)) for own in shuffles)
    count = sum(not significant_terms(parts, own, 0.33, 0.05).empty for own in terms)
    assert count <= stats.binom.ppf(0.99, 200, 0.05)


def test_a_map_without_regions_is_drawn_with_a_warning(planted, caplog):
    scattered = {name: genes for name, genes in planted[1].items() if name not in NAMES}
    result = cytolayout.atlas(planted[0], gene_sets=scattered, overlay="S1,S2")
    cytolayout.save(result.layout, "map.svg")
    result.save_table("regions.tsv")
    assert pd.read_csv("regions.tsv", sep="\t").empty and "more than chance allows" in caplog.text
    assert "No region was found" in result.layout.scene.caption


def test_the_order_of_a_file_makes_no_region_among_nodes_on_one_spot():
    layout = Layout(cytolayout.read(nx.empty_graph(200)), np.zeros((200, 2)))
    held = _ones(np.arange(200), np.arange(200) // 20, (200, 10))
    terms = Terms(list("abcdefghij"), list("abcdefghij"), np.zeros(10), held, np.ones(200, bool))
    assert find_regions(layout, terms, AtlasSettings()) == []


def test_a_term_that_gathers_twice_gives_two_names(planted):
    layout, sets = planted
    sets = {name: genes for name, genes in sets.items() if name != "Budding"}
    sets["Splicing"] = sets["Splicing"] + planted[1]["Budding"]
    names = cytolayout.atlas(layout, gene_sets=sets).table["region"]
    assert names.is_unique and names.str.startswith("Splicing").sum() == 2


def test_go_terms_count_with_their_descendants(planted, write):
    layout, sets = planted
    rows = [f"{gene} GO:000020{n % 2}" for n, gene in enumerate(sets["Splicing"])]
    rows += [f"{gene} GO:0000300" for gene in layout]
    terms = {"GO:0000100": "", "GO:0000200": "is_a: GO:0000100", "GO:0000201": "is_a: GO:0000100", "GO:0000300": ""}
    table = cytolayout.atlas(layout, obo=write("go.obo", obo(**terms)), annotations=write("go.gaf", gaf(*rows))).table
    assert table[table["in_picture"]][["term", "with_term"]].to_numpy().tolist() == [["GO:0000100", 25]]


@pytest.mark.parametrize(
    ("name", "description", "short"),
    [
        ("mRNA splicing, via spliceosome", "", "mRNA splicing"),
        ("transcription initiation from RNA polymerase II promoter", "", "Pol II transcription initiation"),
        ("DNA-templated transcription, initiation", "", "Transcription initiation"),
        ("REACTOME_TRNA_PROCESSING_IN_THE_NUCLEUS", "https://example.org", "tRNA processing in the nucleus"),
        ("Cell Cycle Homo sapiens R-HSA-1640170", "", "Cell Cycle"),
        ("CPX-25", "ribonuclease P complex", "Ribonuclease P complex"),
    ],
)
def test_names_are_shortened(name, description, short):
    assert short_name(set_title(name, description)) == short


def test_hits_are_tested_as_by_fisher(planted):
    hits = [*(f"b{n}" for n in range(1, 9)), "S1", "x1", "x2"]
    result = cytolayout.atlas(planted[0], gene_sets=planted[1], overlay=hits, most_regions=2)
    for row in result.table.itertuples():
        counts = [[row.hits, row.nodes - row.hits], [11 - row.hits, 184 - row.nodes - 11 + row.hits]]
        assert row.overlay_p == pytest.approx(stats.fisher_exact(counts, alternative="greater").pvalue)
    assert result.table["hits"].tolist() == [1, 0, 0, 8]
    assert result.table["overlay_q"].tolist() == pytest.approx(stats.false_discovery_control(result.table["overlay_p"]))
    assert written(result.layout) == ["Splicing", "Budding"], "a small region with hits goes before larger ones"


def test_numbers_are_tested_as_by_mann_and_whitney_wherever_they_come_from(planted, arguments, cli, write):
    layout, sets = planted
    values = pd.Series(np.random.default_rng(0).normal(size=184).round(1), list(layout)).iloc[::2]
    values[values.index.str.startswith("R")] -= 3
    table = cytolayout.atlas(layout, gene_sets=sets, overlay=values).table
    for row in table.itertuples():
        inside = values.index.isin(row.genes)
        test = stats.mannwhitneyu(values[inside], values[~inside], method="asymptotic")
        assert (row.overlay_p, row.median) == pytest.approx((test.pvalue, values[inside].median()))
    assert table["direction"][1] == "lower"
    write("fold.csv", values.to_csv(sep=";", decimal=",", index_label="Gene", header=["fold"]))
    for flags in (["--overlay", "fold.csv"], ["--nodes", "fold.csv", "--overlay", "fold"]):
        cli(*arguments, *flags, "--table", "t.csv")
        assert pd.read_csv("t.csv")["overlay_p"].tolist() == pytest.approx(table["overlay_p"].tolist())
    cli(*arguments, "--nodes", "fold.csv", "--overlay", "fold < -2.5", "--table", "t.csv")
    assert pd.read_csv("t.csv")["hits"][1] == (values[values.index.isin(table["genes"][1])] < -2.5).sum()


def test_regions_are_renamed_and_dropped_through_the_table(arguments, cli):
    cli(*arguments, "--table", "regions.tsv")
    table = pd.read_csv("regions.tsv", sep="\t")
    name = '=1+1 <b>"$x$"</b>; y'
    table.loc[0, "region"], table.loc[3, "in_picture"] = name, "No"
    table.drop(index=1).iloc[::-1].to_csv("edited.csv", sep=";", decimal=",", index=False, encoding="utf-8-sig")
    cli(*arguments, "--regions", "edited.csv", "-o", "map.json", "-o", "map.tsv", "-o", "map.svg", "--table", "t.tsv")
    assert written(cytolayout.load("map.json")) == [name, "Import"]
    assert "<b>" not in Path("map.svg").read_text()
    nodes = pd.read_csv("map.tsv", sep="\t")
    assert list(nodes.columns[:4]) == ["node", "x", "y", "region"]
    assert set(nodes["region"].dropna()) == {f"'{name}", "Import", "Budding"}
    cli(*arguments, "--regions", "t.tsv", "-o", "again.json")
    assert Path("again.json").read_text() == Path("map.json").read_text()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"region": ["a", "A", "b", "c"]}, "both called 'A'"),
        ({"nodes": 7}, "fits only the map that it came from"),
        ({"number": [1, 2, 3, 9]}, "no region like number '9'"),
        ({"in_picture": "maybe"}, "yes or no"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(planted, plain, change, message):
    with pytest.raises(CytolayoutError, match=message):
        cytolayout.atlas(planted[0], gene_sets=planted[1], regions=plain.table.assign(**change))


def test_mistakes_are_named_and_nothing_is_written(arguments, cli, write):
    write("one.gmt", "a\tna\tS1\tS2\tS3\n")
    write("mouse.gmt", "a\tna\tTrp53\tMdm2\n")
    for flags, message in [
        (arguments[:2], "needs the genes' functions"),
        ((*arguments, "--organism", "yeast"), "Give one of them"),
        ((*arguments, "--overlay", "hits.txt"), "no file hits.txt"),
        ((*arguments, "--table", "map.tsv"), "different tables"),
        ((*arguments, "--regions", "sets.gmt"), "not a table of regions"),
        ((*arguments[:3], "one.gmt"), "give it as --overlay"),
        ((*arguments[:3], "mouse.gmt"), "is a node"),
    ]:
        assert message in cli(*flags, "-o", "map.tsv", fails=True).stderr
    assert not Path("map.tsv").exists()


def test_a_saved_atlas_takes_another_style_with_type_of_the_size_asked_for(plain):
    cytolayout.save(plain.layout, "map.json")
    loaded = cytolayout.load("map.json")
    assert loaded.scene.regions == plain.layout.scene.regions
    styled = loaded.styled(dark=True, width="89mm", font_size=8, labels="none")
    assert styled.scene.background == DARK and written(styled) == NAMES
    for region in styled.scene.regions:
        assert set(hex_colours(styled.scene.marks.colours[list(region.marks)])) == {region.colour}
    cytolayout.save(styled, "map.svg")
    sizes = re.findall(r"font(?:-size)?: (?:700 )?([\d.]+)px", Path("map.svg").read_text())
    assert list(map(float, sizes)) == pytest.approx([8] * 4, rel=0.02)


def test_regions_outlines_and_names_reach_cytoscape(plain, desktop):
    created = desktop.networks[cytolayout.push(plain.layout, url=desktop.url).network]
    assert {row.get("region") for row in created.nodes.values()} == {*NAMES, None}
    cytolayout.save(plain.layout, "map.cx2")
    (attributes,) = next(
        a["networkAttributes"] for a in json.loads(Path("map.cx2").read_text()) if "networkAttributes" in a
    )
    stored = [dict(pair.split("=", 1) for pair in text.split("|")) for text in attributes["__Annotations"]]
    areas = sum(isinstance(guide, Line) and guide.fill is not None for guide in plain.layout.scene.guides)
    for annotations in (list(created.annotations.values()), stored):
        assert set(NAMES) <= {item.get("text") for item in annotations}
        assert (
            sum(item.get("customShape", "").count("Z") - 1 for item in annotations if "customShape" in item)
            >= 2 * areas
        )
        assert len(annotations) < 25


def test_a_notebook_shows_the_page_and_the_table_as_text(planted, plain):
    table = plain.table.assign(region=["<i>a</i>", "b", "c", "d"])
    markup = cytolayout.atlas(planted[0], gene_sets=planted[1], regions=table)._repr_html_()
    assert "<iframe" in markup and ">&lt;i&gt;a&lt;/i&gt;</td>" in markup and "<i>a" not in markup


def test_the_published_regions_of_yeast_are_found_from_the_edges_alone(reference):
    data = reference / "data"
    files = {"obo": data / "go/go-basic.2021-12.obo.gz", "annotations": data / "go/sgd.2021-11.gaf.gz"}
    result = cytolayout.atlas(data / "maps/costanzo-2016.tsv", **files)
    ours = result.layout.to_frame().groupby("region")["node"].agg(set)
    published = pd.read_csv(data / "maps/costanzo-2016.regions.tsv", sep="\t").groupby("region")["name"].agg(set)
    assert sum(max(2 * len(a & b) / (len(a) + len(b)) for a in ours) >= 0.4 for b in published) >= 15
    assert len(set(written(result.layout))) == 25
    assert result.table["region"].is_unique and result.table["share"].min() >= 0.33
    genes = result.table.set_index("number")["genes"]
    finer = result.table.dropna(subset="within")
    assert len(finer) > 20 and all(set(row.genes) < set(genes[row.within]) for row in finer.itertuples())
