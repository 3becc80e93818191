"""The public functions' signatures, and the import paths of earlier releases."""

import inspect
import pickle
from importlib import import_module

import networkx as nx
import pytest

import cytolayout
from cytolayout.drawing.settings import FigureSettings
from cytolayout.evaluation.settings import ExplainSettings, RunSettings, ScoreSettings, TuneSettings
from cytolayout.layouts import Scene
from cytolayout.layouts.kcore.options import GuildOptions
from cytolayout.networks import OptionError
from cytolayout.runtime.options import options_of


@pytest.mark.parametrize(
    ("function", "declarations"),
    [
        (cytolayout.evaluate, [ScoreSettings]),
        (cytolayout.explain, [ScoreSettings, ExplainSettings]),
        (cytolayout.compare, [ScoreSettings, RunSettings]),
        (cytolayout.tune, [ScoreSettings, RunSettings, TuneSettings]),
        (cytolayout.save, [FigureSettings]),
        (cytolayout.kcore, [GuildOptions]),
    ],
)
def test_a_signature_has_every_declared_option_with_its_default(function, declarations):
    declared = {option.name: option.default for declaration in declarations for option in options_of(declaration)}
    assert declared.items() <= function.__kwdefaults__.items()


def test_no_public_function_takes_any():
    for function in filter(inspect.isfunction, (getattr(cytolayout, name) for name in cytolayout.__all__)):
        assert "Any" not in function.__annotations__.values(), function


def test_a_keyword_may_have_hyphens_and_a_mistyped_one_gets_a_hint():
    graph = nx.complete_bipartite_graph(2, 3)
    assert cytolayout.kcore(graph, **{"guild-names": "Bees,Plants"}).guilds.names == ("Bees", "Plants")
    with pytest.raises(OptionError, match=r"evaluate has no option 'organsim'.*Did you mean 'organism'"):
        cytolayout.evaluate(cytolayout.layout(graph), organsim="yeast")


def test_earlier_import_paths_lead_to_the_same_classes(write):
    source = import_module("cytolayout.networks.source").Source.open(write("a.tsv", "A\tB\n"))
    settings = import_module("cytolayout.networks.settings").ReadSettings()
    assert cytolayout.networks.readers.read_network(source, settings).edge_count == 1
    assert pickle.loads(b"ccytolayout.layouts.scene\nScene\n.") is Scene
    assert all(import_module(f"cytolayout.{name}") for name in cytolayout.moved_modules._MOVED)


def test_a_layout_shows_itself_in_a_notebook():
    assert cytolayout.layout(nx.path_graph(3))._repr_html_().startswith("<iframe")
