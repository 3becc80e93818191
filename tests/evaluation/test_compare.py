"""Studies: contestants, statistics, the report, the store, and running on this machine or on a Dask cluster."""

import json
import os
import re
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.evaluation.comparison import Comparison
from cytolayout.evaluation.go import similarity
from cytolayout.evaluation.report.study_charts import score_bars
from cytolayout.evaluation.study import executors, run_store, statistics
from cytolayout.evaluation.study.results import Run
from cytolayout.evaluation.study.runs import Outcome
from cytolayout.layouts import get_strategy

from support.helpers import gaf, obo
from support.service_process import install_plugin

GO = {"obo": "go-2019", "annotations": "human-2019"}
GO_FLAGS = [f"--{name}={value}" for name, value in GO.items()]
TIMES = ["seconds", "compile_seconds"]


@pytest.fixture(scope="module")
def parts():
    """Six real networks: the surroundings of some hubs."""
    whole = cytolayout.read("human-ppi")
    graph = whole.to_networkx()
    hubs = ("TP53", "EGFR", "GRB2", "TRAF2", "CTNNB1", "HDAC1")
    # networkx's ego_graph would order the nodes by their hashes, which differ from run to run.
    near = [np.isin(whole.names, list(nx.single_source_shortest_path_length(graph, hub, 2))) for hub in hubs]
    return [replace(whole.subnetwork(nodes), name=hub) for hub, nodes in zip(hubs, near, strict=True)]


@pytest.fixture(scope="module")
def study(parts):
    groups = {"first": [part.name for part in parts[:4]], "last": [part.name for part in parts[4:]]}
    algorithms = ["mll-c", "multilevel", "multilevel:gravity=0.3,resolution=2", "random", "ziggurat"]
    return cytolayout.compare(parts, algorithms, runs=2, groups=groups, jobs=1, **GO)


@pytest.fixture(scope="module")
def report(study, tmp_path_factory):
    return study.save(tmp_path_factory.mktemp("report"))


def test_options_in_a_name():
    strategy = get_strategy("hive:cutoffs=5,10,axis-by=degree, rank=yes")
    assert strategy.presets == {"cutoffs": "5,10", "axis_by": "degree", "rank": "yes"}
    assert get_strategy("cytoscape:cose:parameters=a=1 b=2").label == "cytoscape:cose:parameters=a=1 b=2"
    graph = nx.karate_club_graph()
    assert dict(cytolayout.layout(graph, "multilevel:gravity=0.5")) == dict(cytolayout.layout(graph, gravity=0.5))
    with pytest.raises(CytolayoutError, match="Did you mean 'gravity'"):
        get_strategy("multilevel:gravty=1")


def test_the_statistics_are_scipys_and_statsmodels(study):
    means = study.runs.pivot_table("go_score", "network", "algorithm", sort=False)
    tests = study.tests.set_index(["group", "algorithm"])
    others = [name for name in means if name != "mll-c"]
    expected = [stats.ttest_rel(means[name], means["mll-c"]).pvalue for name in others]
    assert tests.loc["all"].loc[others, "p"].tolist() == pytest.approx(expected)
    assert tests.loc["all"].loc[others, "p_holm"].tolist() == pytest.approx(multipletests(expected, method="holm")[1])
    assert tests.loc[("first", "random"), "sem"] == pytest.approx(stats.sem(means["random"][:4]))
    assert tests.loc["last", "p"].isna().all() and "too few networks" in tests.loc[("last", "random"), "caution"]
    assert [statistics.stars(p) for p in (0.05, 0.049, 0.004, 0.0004, np.nan)] == ["", "*", "**", "***", ""]
    found = study.correlations.set_index(["algorithm", "figure", "property"]).loc[
        "multilevel", "go_score", "clustering"
    ]
    clustering = [nx.average_clustering(run.layout.network.to_networkx()) for run in study.results[::10]]
    assert found["r"] == pytest.approx(np.corrcoef(means["multilevel"], clustering)[0, 1])


def test_a_run_has_the_figures_of_evaluate(study, parts):
    alone = cytolayout.evaluate(cytolayout.layout(parts[0], "mll-c", seed=1), **GO).to_dict()
    row = study.runs.iloc[1]
    shared = {name: value for name, value in alone.items() if name in row.index and value is not None}
    assert "map_score" in shared
    assert row[list(shared)].to_dict() == shared
    assert row["go_score_low"] < row["go_score"] < row["go_score_high"] and 0 < row["stability"] < 1


def test_runs_share_similarities_only_if_nothing_differs(write, monkeypatch):
    asked, compute = [], similarity.gene_similarity
    monkeypatch.setattr(similarity, "gene_similarity", lambda *given: asked.append(given) or compute(*given))
    ontology = write("go.obo", obo(**{"GO:0000101": "", "GO:0000102": ""}))
    layout = cytolayout.layout(nx.path_graph(["p", "q", "r"]), "random")

    def mean(last_term, **settings):
        annotations = write("go.gaf", gaf("p GO:0000101", "q GO:0000102", f"r {last_term}"))
        return cytolayout.evaluate(layout, obo=ontology, annotations=annotations, **settings).mean_similarity

    assert (mean("GO:0000102"), mean("GO:0000102"), len(asked)) == (0.5, 0.5, 1)
    assert mean("GO:0000101") == 0 and mean("GO:0000102", measure="resnik") == pytest.approx(np.log(1.5) / 2)


def test_the_report(study, report):
    page, folder = report.read_text(), report.parent
    assert study.answer.startswith(("Trust multilevel", "No layout is clearly best: multilevel"))
    assert page.index(study.answer[:20]) < page.index("<img") and "ziggurat failed in 12 runs" in page
    assert not re.search(r'(src|href)="(?!data:|#|layouts-)', page), "it is self-contained"
    assert {"scores.svg", "crowding.svg", "time.svg", "coverage.svg", "trace-1-TP53.svg"} <= set(os.listdir(folder))
    data = json.loads((folder / "results.json").read_text())
    assert data["method"]["go_release"] in page and len(data["runs"]) == 60
    assert pd.read_csv(folder / "runs.tsv", sep="\t").go_score.tolist() == pytest.approx(
        study.runs.go_score.tolist(), nan_ok=True
    )
    assert "<table" in study._repr_html_()


def test_the_report_opens_in_a_browser(report, page):
    page.goto(report.as_uri())
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0) && document.images.length") > 30
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.pdf().startswith(b"%PDF")
    page.locator("a.explore").first.click()
    page.wait_for_selector("canvas:visible")
    assert page.url.endswith("layouts-1-TP53.html") and "multilevel" in page.inner_text("body")


def test_little_evidence_gives_cautions_and_no_p_values(parts):
    tiny = parts[0].subnetwork(np.argsort(np.argsort(-parts[0].adjacency.degrees)) < 12)
    result = cytolayout.compare([tiny], ["multilevel", "random"], jobs=1, **GO)
    assert result.runs["p_value"].isna().all() and result.tests["p"].isna().all()
    assert "Too few nodes" in result.answer and "too few for any p-value" in result.save("out").read_text()


def test_without_go_all_the_rest_works(parts):
    result = cytolayout.compare(parts[:1], ["random", "multilevel"], runs=1, jobs=1)
    assert "readability alone. multilevel" in result.answer and result.runs["crossings"].notna().all()
    Path("out").mkdir()
    Path("out/scores.svg").touch()
    result.save("out")
    assert Path("out/scores.svg").exists(), "it is the user's own"
    result.save("out")  # now it could be an earlier report's
    assert sorted(os.listdir("out")) == ["index.html", "layouts-1-TP53.html", "results.json", "runs.tsv", "time.svg"]


def made_up(scores, **columns):
    """A study with these GO scores for each layout, one a network. ``columns`` gives other figures in the same way."""
    results = []
    for layout, own in scores.items():
        for number, score in enumerate(own):
            figures = {"go_score": score, "go_score_low": score - 0.05, "go_score_high": score + 0.05, "stress": 0.1}
            figures |= {"nodes": 50, "edges": 100, "edges_scored": 100}
            figures |= {name: values[layout][number] for name, values in columns.items()}
            results.append(Run(f"n{number}", layout, 0, Outcome("ok", figures=figures)))
    return Comparison(tuple(results), pd.DataFrame(), next(iter(scores)))


def test_the_answer_says_which_how_much_how_sure_and_the_cost():
    assert made_up({"a": [0.2], "b": [0.4]}).answer == (
        "Trust b: its GO score is 0.40, against 0.20 for a, the next best. "
        "The lead is clear on this network: the 95% intervals do not overlap. There is no cost in readability."
    )
    assert made_up({"a": [0.2], "b": [0.25]}, stress={"a": [0.1], "b": [0.2]}).answer == (
        "No layout is clearly best: b has a GO score of 0.25, against 0.20 for a, the next best. The lead could be "
        "chance: the 95% intervals overlap. The cost in readability is more stress (0.20 against 0.10)."
    )
    p_value = stats.ttest_rel([0.4, 0.5, 0.62], [0.2, 0.31, 0.4]).pvalue
    assert f"ahead on all 3, and the lead is unlikely to be chance (paired t-test, p = {p_value:.2g})." in (
        made_up({"a": [0.2, 0.31, 0.4], "b": [0.4, 0.5, 0.62]}).answer
    )
    level = made_up({"a": [np.nan], "b": [np.nan]}, neighbourhood={"a": [0.5], "b": [0.5]})
    assert "None clearly keeps" in level.answer


def test_neither_a_tiny_network_nor_half_a_drawing_wins_a_study():
    tiny = made_up(
        {"a": [0.4, -1], "b": [0.2, 1]},
        edges_scored={"a": [100, 3], "b": [100, 3]},
        stress={"a": [0.2, 0], "b": [0.1, 0.3]},
    )
    assert tiny.answer.endswith("more stress (0.20 against 0.10).")
    assert tiny.answer.startswith("Trust a") and tiny.summary["go_score"].tolist() == [0.4, 0.2]
    half = made_up({"half": [0.6], "whole": [0.2]}, edges={"half": [50], "whole": [100]})
    assert half.summary.index.tolist() == ["whole", "half"]
    assert half.answer.startswith("No layout is clearly best") and "left out nodes" in half.answer


def test_networks_are_known_by_their_files(cli, write, monkeypatch):
    studies = []
    monkeypatch.setattr(Comparison, "save", lambda study, folder: studies.append(study))
    files = ["one/net.tsv", "two/net.tsv", "p.v1.tsv", "p.v2.tsv"]
    for name in files:
        Path(name).parent.mkdir(exist_ok=True)
        write(name, "A\tB\nB\tC\nD\tE\n")
    common = ["compare", *files, "-arandom", "-amll:spring-length=99", "--runs=1", "--jobs=1", "--largest-component"]
    groups = ["--group=g=one/net.tsv, two/net.tsv", "--group=g=p.v2.tsv"]
    cli(*common, *groups, "--reference=mll:spring-length=99", "-o", "out")
    assert studies[0].groups == {"g": ["one/net", "two/net", "p.v2"]} and set(studies[0].networks["nodes"]) == {3}
    assert studies[0].reference == "mll:spring_length=99"
    assert "names several networks" in cli(*common, "--group=g=net.tsv", "-o", "out", fails=True).stderr
    assert "is a file" in cli(*common, "--store=kept", "-o", files[0], fails=True).stderr
    assert not Path("kept").exists(), "it is refused before the work"


def test_the_score_chart_leaves_out_no_network(study):
    legend = score_bars(replace(study, groups={"some": ["TP53"]})).axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["all (6)", "some (1)"]


def test_saved_positions_compete(cli):
    for name in ("human-ppi-core", "human-lipid-binding"):
        cli("layout", name, "-a", "mll", "-o", f"gephi-{name}.csv")
    flags = ["--positions", "Gephi=gephi-{network}.csv", "-a", "mll", "--runs", 1, "--jobs", 1, "-o", "out"]
    cli("compare", "human-ppi-core", "human-lipid-binding", "human-regulation", *flags, *GO_FLAGS)
    runs = pd.read_csv("out/runs.tsv", sep="\t")
    assert runs.status.tolist() == ["ok"] * 5 + ["failed"] and runs.stress[0] == pytest.approx(runs.stress[1])
    assert "--positions &#34;Gephi=gephi-{network}.csv&#34;" in Path("out/index.html").read_text()


@pytest.fixture
def plugin(tmp_path):
    (folder := tmp_path / "plugin").mkdir()
    install_plugin(folder)
    return {"PYTHONPATH": str(folder)}


def test_slow_failing_and_dying_contestants_do_not_stop_the_rest(fresh_process, plugin):
    algorithms = ["row:seconds=600", "row:fault=raise", "row:fault=die", "row", "mll"]
    flags = [*(f"-a{name}" for name in algorithms), "--runs=1", "--timeout=2", "-o", "out"]
    run = fresh_process("-m", "cytolayout", "compare", "human-lipid-binding", *flags, **plugin)
    assert run.returncode == 0 and "Traceback" not in run.stderr and "ran out of time" in run.stderr
    assert pd.read_csv("out/runs.tsv", sep="\t").status.tolist() == ["timeout", "failed", "failed", "ok", "ok"]


def test_the_store_serves_only_the_very_same_run(parts, monkeypatch, write):
    performed, perform = [], executors.perform
    small = parts[0].subnetwork(np.arange(parts[0].node_count) < 40)
    monkeypatch.setattr(executors, "perform", lambda task, worker: performed.append(task) or perform(task, worker))

    def fresh_runs(network=small, algorithm="mll", **settings):
        performed.clear()
        result = cytolayout.compare([network], [algorithm], **{"runs": 2, "jobs": 1, "store": "kept", **GO, **settings})
        return len(performed), result

    (first, before), (again, after) = fresh_runs(), fresh_runs()
    assert (first, again) == (2, 0) and after.runs.equals(before.runs)
    assert dict(after.results[0].layout) == dict(before.results[0].layout)
    assert fresh_runs(runs=3)[0] == 1
    assert fresh_runs(algorithm="mll:spring-length=99")[0] == fresh_runs(measure="wang")[0] == 2
    assert fresh_runs(exclude_evidence="none")[0] == 2
    assert fresh_runs(replace(small, targets=np.roll(small.targets, 1)))[0] == 2
    for rule in ("n() [color=red]", "n() [color=blue]"):
        assert fresh_runs(algorithm=f"hive:rules={write('rules.txt', rule).name}")[0] == 1
    for path in Path("kept").iterdir():
        path.write_bytes(path.read_bytes()[:200])
    assert fresh_runs()[0] == 2
    monkeypatch.setattr(run_store, "code_digest", lambda: "another version")
    assert fresh_runs()[0] == 2


# The command, but writing the table alone: drawing a report takes longer than the study.
WITHOUT_REPORT = """
from cytolayout.cli import main
from cytolayout.evaluation.comparison import Comparison

Comparison.save = lambda study, folder: study.runs.to_csv(f"{folder}/runs.tsv", sep="\\t")
main()
"""


def test_a_dask_study_survives_a_killed_worker_and_a_killed_client(plugin, tmp_path):
    environment, started = os.environ | plugin, []
    Path("without_report.py").write_text(WITHOUT_REPORT)

    def start(*arguments):
        started.append(
            subprocess.Popen([sys.executable, "-m", *map(str, arguments)], env=environment, stderr=subprocess.DEVNULL)
        )
        return started[-1]

    def wait_for(condition):
        deadline = time.monotonic() + 200
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    def study(folder, *flags):
        contestants = ["-amultilevel", "-arow:seconds=0.2", "--runs=5", *GO_FLAGS]
        return start("without_report", "compare", "human-ppi-core", *contestants, "-o", folder, *flags)

    def kept(folder):
        return len(list(Path(folder, "runs").glob("*.npz")))

    def table(folder):
        return pd.read_csv(f"{folder}/runs.tsv", sep="\t").drop(columns=TIMES)

    loopback = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    try:
        start("dask", "scheduler", *loopback, "--port=0", "--scheduler-file=scheduler.json")
        wait_for(lambda: Path("scheduler.json").exists() and Path("scheduler.json").read_text().endswith("}"))
        address = json.loads(Path("scheduler.json").read_text())["address"]
        flags = [*loopback, "--nthreads=1", "--no-nanny", f"--local-directory={tmp_path}"]
        workers = [start("dask", "worker", address, *flags) for _ in range(2)]
        assert study("here").wait(200) == 0

        client = study("client", "--scheduler", address)
        wait_for(lambda: kept("client") >= 3)
        client.kill()
        client.wait()
        assert kept("client") < 10 and study("client", "--scheduler", address).wait(200) == 0

        client = study("worker", "--scheduler", address)
        wait_for(lambda: kept("worker") >= 3)
        workers[0].kill()
        assert kept("worker") < 10 and client.wait(200) == 0
    finally:
        for process in started:
            process.kill()
            process.wait()
    assert (table("here").status == "ok").all()
    assert table("here").equals(table("client")) and table("here").equals(table("worker"))


def test_the_page_on_writing_a_strategy_leads_to_a_row_in_a_report(fresh_process):
    """Each block that is headed by a file's name is saved, and then the page's commands are run."""
    text = (Path(__file__).parents[2] / "docs/strategies.md").read_text("utf-8")
    files = re.findall(r"`(ring-layout/[\w.]+)`:\n\n```\w+\n(.*?)```", text, re.DOTALL)
    assert len(files) == 2
    Path("ring-layout").mkdir()
    for name, content in files:
        Path(name).write_text(content)
    install, *commands = (line.split() for line in re.search(r"```sh\n(.*?)```", text, re.DOTALL)[1].splitlines())
    offline = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", "site"]
    assert (run := fresh_process("-m", *install, *offline)).returncode == 0, run.stderr
    for command in commands:
        assert (run := fresh_process("-m", *command, PYTHONPATH="site")).returncode == 0, run.stderr
    assert "<th>ring:spacing=80</th>" in Path("report/index.html").read_text()
