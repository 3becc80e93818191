import random
from dataclasses import dataclass

import numpy as np
import pytest

import cytolayout
from cytolayout import CytolayoutError, Layout, Network
from cytolayout.layouts import Strategy, check_strategy, option

from support.helpers import STRATEGIES

PLUGIN = """
from dataclasses import dataclass
from cytolayout.layouts import Strategy, option

@dataclass(frozen=True)
class Options:
    step_size: float = option(100.0, "Distance between nodes.", above=0)

def in_a_row(network, options, seed):
    return [(options.step_size * number, 0) for number in range(network.node_count)]

line = Strategy("line", "All in a row.", in_a_row, Options)
"""


@pytest.mark.parametrize("name", STRATEGIES)
def test_contract(name):
    check_strategy(name)


def row(network):
    return np.column_stack([np.arange(network.node_count) * 100.0, np.zeros(network.node_count)])


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda n, o, seed: row(n) + np.random.default_rng().random(), "same seed gave two layouts"),
        (lambda n, o, seed: row(n) + 0 * random.random(), "global random generator"),
        (lambda n, o, seed: Layout(n, row(n) * np.nan), "no finite position"),
        (lambda n, o, seed: Layout(n, row(n) / 1e5), "Cytoscape's pixels"),
        (lambda n, o, seed: row(n) + n.sources[0], "no nodes: raised IndexError"),
        (lambda n, o, seed: n.sources.fill(0), "read-only"),
        (lambda n, o, seed: n.edge_column("missing"), "refused every network"),
    ],
)
def test_the_contract_catches_faults(function, fault):
    with pytest.raises(AssertionError, match=fault):
        check_strategy(Strategy("faulty", "A summary.", function))


def test_the_contract_checks_the_declaration():
    @dataclass
    class Options:
        seed: int = option(-1, "", minimum=0)

    with pytest.raises(AssertionError, match=r"(?s)uses that name.*no help.*default"):
        check_strategy(Strategy("faulty", "A summary.", lambda n, o, seed: row(n), Options))


def test_a_strategy_never_sees_the_networks_name():
    seen = []
    spy = Strategy("spy", "", lambda n, o, seed: seen.append(n.name) or row(n))
    assert cytolayout.layout(Network.from_edges(["AB"], name="yeast"), spy).network.name == "yeast"
    assert seen == [""]


@pytest.mark.parametrize(
    ("algorithm", "options", "message"),
    [
        ("multilevl", {}, "Did you mean 'multilevel'"),
        ("multilevel", {"gravty": 1}, "Did you mean 'gravity'"),
        ("multilevel", {"gravity": 2}, r"`gravity` must be a number, at least 0 and at most 0.95; got 2"),
        ("multilevel", {"gravity": float("nan")}, "must be a number"),
        ("multilevel", {"iterations": 2.5}, "must be a whole number"),
        ("multilevel", {"seed": -1}, "seed"),
        ("multilevel", {"weight": "w"}, "no edge column 'w'"),
        ("mll", {"weighting": "degre"}, "one of original, degree; got 'degre'. Did you mean"),
    ],
)
def test_a_bad_option_is_explained(algorithm, options, message):
    with pytest.raises(CytolayoutError, match=message):
        cytolayout.layout(Network.from_edges(["AB"]), algorithm, **options)


def test_a_layout_records_how_it_was_made():
    settings = cytolayout.layout(Network.from_edges(["AB"]), "mll", seed=4, repulsion="0.5").settings
    assert (settings["algorithm"], settings["seed"], settings["options"]["repulsion"]) == ("mll", 4, 0.5)


def test_an_installed_plugin_gets_flags_and_a_broken_one_harms_nothing(write, fresh_process, tmp_path):
    write("lab.py", PLUGIN)
    (tmp_path / "lab-1.dist-info").mkdir()
    write("lab-1.dist-info/METADATA", "Name: lab\nVersion: 1\n")
    write("lab-1.dist-info/entry_points.txt", "[cytolayout.layouts]\nline = lab:line\nbad = gone:x\nmll = lab:line\n")
    write("e.tsv", "A\tB\n")

    listing = fresh_process("-m", "cytolayout", "algorithms")
    assert "All in a row." in listing.stdout
    assert "Tuikkala" in listing.stdout
    assert "'bad' of the package lab failed to load" in listing.stderr
    assert "Ignored the algorithm 'mll' of lab" in listing.stderr
    fresh_process("-m", "cytolayout", "layout", "e.tsv", "-a", "line", "--step-size", "250", "-o", "out.csv")
    assert (tmp_path / "out.csv").read_text() == "node,x,y\nA,0.0,0.0\nB,250.0,0.0\n"
