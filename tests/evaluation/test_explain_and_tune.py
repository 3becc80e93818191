import json
from dataclasses import dataclass
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.evaluation.go.cache import load_corpus
from cytolayout.evaluation.settings import ScoreSettings
from cytolayout.evaluation.study import tuning
from cytolayout.evaluation.study.halves import go_halves
from cytolayout.layouts import Strategy, Text, get_strategy, option

from support.helpers import gaf, obo

GO = {"obo": "go-2019", "annotations": "human-2019"}


@pytest.fixture
def planted(write):
    """Six cliques of ten genes. In each, eight have a term of its own, below a parent that says the same."""
    terms = {f"GO:00001{n}": "" for n in range(6)} | {f"GO:00002{n}": f"is_a: GO:00001{n}" for n in range(6)}
    rows = [f"g{n} GO:00002{n // 10}" if n % 10 < 8 else f"g{n} GO:0000300" for n in range(60)]
    files = {"obo": write("go.obo", obo(**terms, **{"GO:0000300": ""})), "annotations": write("go.gaf", gaf(*rows))}
    return nx.relabel_nodes(nx.connected_caveman_graph(6, 10), "g{}".format), files


@pytest.mark.parametrize("algorithm", ["multilevel", "spring"])
def test_each_planted_module_gets_its_own_term_once(planted, algorithm, capfd):
    graph, files = planted
    layout = cytolayout.layout(graph, algorithm)
    result = cytolayout.explain(layout, **files)
    assert sorted(result.table["term"]) == [f"GO:00002{n}" for n in range(6)], "the parents are thinned out"
    p_value = stats.fisher_exact([[8, 2], [0, 50]], alternative="greater").pvalue
    assert result.table["p"].tolist() == pytest.approx([p_value] * 6)
    assert result.table["q"].tolist() == pytest.approx([p_value * 13 / 2] * 6)  # two of thirteen terms tie
    assert np.array_equal(result.layout.xy, layout.xy) and capfd.readouterr().out == ""
    labels = {guide.text: guide.at for guide in result.layout.scene.guides if isinstance(guide, Text)}
    assert set(labels) == set(result.table["name"])


def test_a_module_is_not_named_after_a_few_of_its_genes_and_no_name_is_used_twice(write):
    """Of four modules of 20, the first two share a term, the third has 5 genes with one, and the last has none."""
    rows = [f"g{n} GO:0000{100 if n < 40 else 200 if n < 45 else 300}" for n in range(200)]
    terms = obo(**dict.fromkeys(["GO:0000100", "GO:0000200", "GO:0000300"], ""))
    graph = nx.relabel_nodes(nx.path_graph(200), "g{}".format)
    xy = np.array([(n // 20 * 600 + n % 4 * 60, n % 20 // 4 * 60) for n in range(200)])
    layout = cytolayout.Layout.from_positions(graph, xy, columns={"module": np.minimum(np.arange(200) // 20, 3)})
    result = cytolayout.explain(layout, obo=write("go.obo", terms), annotations=write("go.gaf", gaf(*rows)))
    regions = sorted(result.layout.scene.regions, key=lambda region: region.marks)
    assert [region.marks for region in regions] == [tuple(range(*ends)) for ends in ((20,), (20, 40), (40, 45))]
    assert len({region.name for region in regions}) == 3 and regions[2].note == "5 of 20 genes"
    assert len(np.unique(result.layout.scene.marks.colours[45:], axis=0)) == 1
    assert "GO:0000200" in result._repr_html_()


def test_shuffled_genes_are_not_enriched(planted, caplog):
    graph, files = planted
    shuffled = nx.relabel_nodes(graph, dict(zip(graph, np.random.default_rng(0).permutation(list(graph)), strict=True)))
    assert (
        cytolayout.explain(cytolayout.layout(shuffled), **files).table.empty and "No module is enriched" in caplog.text
    )


def test_explain_on_the_command_line(cli):
    assert "needs GO" in cli("explain", "human-ppi-core", fails=True).stderr
    shown = cli(
        "explain", "human-ppi-core", *(f"--{k}={v}" for k, v in GO.items()), "-o", "a.svg", "-o", "a.tsv"
    ).stdout
    table = pd.read_csv("a.tsv", sep="\t")
    assert "Wnt signaling" in shown and "Macroautophagy" in Path("a.svg").read_text()
    assert "CTNNB1" in table[table["name"].str.contains("Wnt")]["members"].str.cat()


@dataclass(frozen=True)
class Blur:
    noise: float = option(0.9, "How far nodes are thrown.", minimum=0, maximum=1)
    pile: bool = option(False, "Put each module on one spot.")


def blurred(network, options, seed):
    layout = cytolayout.layout(network)
    if options.pile:
        return pd.DataFrame(layout.xy).groupby(layout.columns["module"]).transform("mean").to_numpy()
    return layout.xy + np.random.default_rng(seed).normal(size=layout.xy.shape) * layout.xy.std() * options.noise**2


def test_tuning_finds_a_planted_gain_within_the_crowding_limit():
    strategy = Strategy("blurred", "A good layout, spoilt.", blurred, Blur)
    result = cytolayout.tune("human-ppi-core", strategy, trials=12, runs=1, max_crowding=0.6, jobs=1, **GO)
    assert result.options["noise"] < 0.3 and result.options["pile"] is False
    assert result.gain > 0.1 and result.gain == pytest.approx(result.tuned_score - result.default_score)
    assert result.answer.endswith(f"Use: -a blurred --noise {result.options['noise']} --no-pile")
    with pytest.raises(CytolayoutError, match="Raise `max_crowding`"):
        cytolayout.tune("human-ppi-core", strategy, trials=2, runs=1, max_crowding=0, jobs=1, **GO)


@pytest.mark.parametrize(("aim", "words"), [("map_score", "nodes the map score"), (None, "sets the set recall")])
def test_tuning_aims_at_the_other_scores(planted, aim, words):
    graph, files = planted
    sets = {"gene_sets": {first: [f"g{first + n}" for n in range(10)] for first in range(0, 60, 10)}}
    strategy = Strategy("blurred", "A good layout, spoilt.", blurred, Blur).with_options(pile=False)
    given = files if aim else sets
    result = cytolayout.tune(graph, strategy, aim=aim, trials=16, runs=1, max_crowding=1, jobs=1, **given)
    assert result.options["noise"] < 0.3 and result.gain > 0.2 and words in result.answer
    assert result.trials[aim or "set_recall"].max() > 0.5


def test_an_aim_needs_its_files():
    with pytest.raises(CytolayoutError, match="needs `gene_sets`"):
        cytolayout.tune("human-ppi-core", aim="set_recall", **GO)


def test_the_halves_share_no_gene():
    network, catalogue = cytolayout.read("human-ppi-core"), cytolayout.datasets.CATALOGUE
    corpus = load_corpus(catalogue["go-2019"].path(), catalogue["human-2019"].path())
    halves = go_halves(network, corpus, ScoreSettings(), "go_score", 0)
    first, second = (set(corpus.find_genes(network.node_labels[half.inside])) for half in halves)
    assert min(len(first), len(second)) > 200 and not first & second


def test_what_is_searched():
    assert set(tuning.search_space(get_strategy("multilevel:gravity=0.5"), None)) == {"cohesion", "resolution"}
    assert set(tuning.search_space(get_strategy("multilevel"), "iterations")) == {"iterations"}
    with pytest.raises(CytolayoutError, match="nothing to tune"):
        cytolayout.tune("human-ppi-core", "spring", **GO)


def test_the_flags_that_tune_prints_can_be_used(cli):
    flags = ["--trials", 4, "--runs", 1, "--jobs", 1, "--cohesion", 1, "--json", *(f"--{k}={v}" for k, v in GO.items())]
    found = json.loads(cli("tune", "human-ppi-core", *flags).stdout)
    assert len(found["trials"]) == 5 and "--cohesion 1.0" in found["flags"]
    cli("layout", "human-ppi-core", *found["flags"].split(), "-o", "tuned.tsv")


def test_a_drawing_on_one_spot_scores_a_plain_zero(cli, write):
    names = cytolayout.read("human-ppi-core").names[:300]
    spot = write("spot.tsv", "node\tx\ty\n" + "".join(f"{name}\t0\t0\n" for name in names))
    command = ["evaluate", "human-ppi-core", "--positions", spot, *(f"--{k}={v}" for k, v in GO.items())]
    assert cli(*command).stdout.split()[2] == "0.000"
    assert "biological process alone" in cli(*command, "--aspect=MF", fails=True).stderr


def test_a_slim_in_place_of_the_ontology_gets_a_warning(planted, write, caplog):
    graph, files = planted
    layout = cytolayout.layout(graph, "random")
    cytolayout.evaluate(layout, **files)
    assert "GO slim" not in caplog.text
    cytolayout.evaluate(layout, **files | {"obo": write("slim.obo", obo(**{"GO:0000300": ""}))})
    assert "not a GO slim" in caplog.text
