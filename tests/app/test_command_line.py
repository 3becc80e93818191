import json
from pathlib import Path

import pandas as pd
import pytest

import cytolayout
from cytolayout.datasets import CATALOGUE, DEMO_ANNOTATIONS, DEMO_ONTOLOGY
from cytolayout.datasets.catalogue import BUNDLED

GO = ("--obo", DEMO_ONTOLOGY, "--annotations", DEMO_ANNOTATIONS)


def test_help_imports_no_heavy_library(fresh_process):
    for arguments in (["--help"], ["layout", "-a", "mll-c", "--help"], ["algorithms"]):
        result = fresh_process("-X", "importtime", "-m", "cytolayout", *arguments)
        imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
        assert result.returncode == 0
        assert "click" in imported
        assert not imported & {"numba", "matplotlib", "pandas", "scipy", "py4cytoscape"}


def test_a_small_file_is_read_without_numba_and_drawn_without_pandas(fresh_process, write):
    """Each takes longer to import than such a job does."""
    write("edges.csv", "from,to,score\n" + "".join(f"g{n},g{n // 2},0.{n}\n" for n in range(1, 40)))
    script = "import sys, cytolayout as c\nnetwork = c.read('edges.csv')\nprint('numba' in sys.modules)\n"
    script += "c.save(c.layout(network), 'a.png', dpi=50)\nprint('pandas' in sys.modules)"
    assert fresh_process("-c", script).stdout.split() == ["False", "False"]


def test_help_lists_the_chosen_strategys_options(cli):
    assert "--spring-length" in cli("layout", "--algorithm=mll", "--help").stdout
    assert "strengths, not lengths" in " ".join(cli("layout", "--help").stdout.split())


def test_flags_give_the_same_layout_as_python(cli):
    result = cli("layout", "human-ppi-core", "--no-separate", "-amll", "--repulsion", 1, "--seed", 3, "-o", "new/o.csv")
    expected = cytolayout.layout("human-ppi-core", "mll", separate=False, repulsion=1, seed=3).to_frame()
    pd.testing.assert_frame_equal(pd.read_csv("new/o.csv"), expected, check_dtype=False)
    assert result.stdout == ""


def test_info_counts_as_in_the_file(cli, write):
    path = write("e.tsv", "A\tB\nB\tA\nA\tA\nC\tD\n")
    found = json.loads(cli("info", path, "--json", "--directed").stdout)
    assert [found[key] for key in ("nodes", "edges", "directed", "components", "distinct_edges")] == [4, 4, True, 2, 2]
    result = cli("info", path, "--largest-component")
    assert "There is no header" in result.stdout
    assert "left out 2 nodes and 1 edge" in result.stderr


def test_evaluate_scores_saved_positions_like_the_layout_itself(cli):
    cli("layout", "human-ppi-core", "-o", "o.tsv")
    direct = json.loads(cli("evaluate", "human-ppi-core", *GO, "--json", "--chart", "chart.svg").stdout)
    saved = json.loads(cli("evaluate", "human-ppi-core", "--positions", "o.tsv", *GO, "--json").stdout)
    assert direct["go_score"] == saved["go_score"] > 0
    assert direct["settings"]["go_release"] == "2019-01-27"
    assert "Optimal order" in Path("chart.svg").read_text()
    assert f"{direct['edges_scored']:,} of 1,594" in cli("evaluate", "human-ppi-core", *GO).stdout


def test_an_undefined_figure_is_null(cli, write):
    assert json.loads(cli("evaluate", write("e.sif", "A\n"), "--json").stdout)["stress"] is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("layout missing.tsv -o o.png", "There is no file missing.tsv"),
        ("layout human-pi -o o.png", "Did you mean 'human-ppi'?"),
        ("layout . -o o.png", "Cannot read ."),
        ("layout e.tsv -o o.tsv -o o.jpg", "End it with one of"),
        ("layout e.tsv -o e.tsv", "would be lost"),
        ("layout e.tsv -o e.tsv/o.png", "Cannot create the folder"),
        ("layout e.tsv -o o.png --gravity much", "must be a number"),
        ("layout e.tsv -o o.png --dpi 2400 --size 99", "Lower --size or --dpi"),
        ("layout e.tsv -o o.png --spring-length 9", "is an option of mll, mll-c, not of multilevel"),
        ("layout e.tsv -o o.png -a nonesuch", "Choose from multilevel"),
        ("layout e.tsv -o o.png --source nonesuch", "There is no column 'nonesuch'"),
        ("evaluate e.tsv --obo e.tsv", "needs both"),
        ("evaluate e.tsv --obo human-2019 --annotations go-2019", "human-2019 is a set of annotations"),
        ("info go-2019", "but a network is needed"),
        ("evaluate e.tsv --positions e.tsv -a mll", "leave out -a"),
        ("push --url ftp://", "is not an address"),
        ("demo -o e.tsv", "a file has that name"),
    ],
)
def test_a_mistake_gets_one_message_and_writes_nothing(cli, write, arguments, message):
    write("e.tsv", "A\tB\n")
    result = cli(*arguments.split(), fails=True)
    assert message in result.stderr
    assert result.stderr.count("Error") == 1
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("e.tsv", "A\tB\n")]


def test_a_report_keeps_names_as_text(cli, write):
    cli("compare", write("<b>=x.tsv", "A\tB\nB\tC\n"), "-a", "mll", "-a", "multilevel", "--runs", 2, "-o", "out")
    page = Path("out/index.html").read_text()
    assert "&lt;b&gt;=x" in page
    assert "<b>" not in page
    assert pd.read_csv("out/runs.tsv", sep="\t").seed.tolist() == [0, 1, 0, 1]


def test_demo(cli):
    result = cli("demo", "-o", "out")
    assert "multilevel" in result.stdout
    assert result.stderr.count("Annotations:") == 1
    written = {path.name for path in Path("out").iterdir()}
    assert {"index.html", "runs.tsv", "human-ppi.png", "human-ppi-core.cx2", "scores.json"} <= written
    assert {"atlas.png", "atlas.html", "atlas.cx2"} <= written and "atlas.png" in result.stdout
    assert "Cilium assembly" in Path("out/atlas-regions.tsv").read_text()
    assert json.loads(Path("out/scores.json").read_text())["human-ppi"]["edges_scored"] > 4000


def test_the_bundled_data_is_small_and_as_listed(cli):
    assert sum(path.stat().st_size for path in BUNDLED.iterdir()) < 4_000_000
    for name in ("human-ppi", "human-ppi-core", "human-regulation", "human-lipid-binding"):
        network = cytolayout.read(name)
        assert (network.node_count, network.edge_count) == (CATALOGUE[name].nodes, CATALOGUE[name].edges)
        assert name in cli("datasets").stdout
