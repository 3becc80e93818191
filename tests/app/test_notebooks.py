"""What a notebook shows: results as tables, and in a real kernel, notices and progress."""

import html
import re

import networkx as nx
from jupyter_client.manager import run_kernel

import cytolayout

CELLS = {
    "setup": """
import logging, time
import cytolayout
from cytolayout.layouts import Strategy
from cytolayout.runtime import progress

progress._QUIET_SECONDS = 0.3

def slowly(network, options, seed):
    logging.getLogger("cytolayout").info("Compiling.")
    progress.report(0.5)
    time.sleep(0.8)
    return [(0, 0), (100, 0)]

network = cytolayout.Network.from_edges([("A", "B")])
""",
    "slow": "cytolayout.layout(network, Strategy('slow', '', slowly))",
    "quick": "with progress.step('Nothing'): pass",
}


def rows_of(result):
    rows = re.findall("<tr>(.*?)</tr>", result._repr_html_())
    return [list(map(html.unescape, re.findall("<t[hd] [^>]*>([^<]*)</t[hd]>", row))) for row in rows]


def test_results_are_tables_in_which_names_stay_text():
    graph = nx.relabel_nodes(nx.karate_club_graph(), {33: "<b>$x$"})
    scores = cytolayout.evaluate(cytolayout.layout(graph, "random"))
    assert ["Stress", f"{scores.stress:.3f}", "0 is best"] in rows_of(scores)
    shells = cytolayout.kcore(graph)
    assert ["Maximum k", str(max(nx.core_number(graph).values()))] in rows_of(shells)
    assert ["<b>$x$", "A", "4"] in [row[:3] for row in rows_of(shells)]
    assert "10 of 34 nodes" in shells._repr_html_() and "mathjax_ignore" in shells._repr_html_()
    change = cytolayout.diff(graph, nx.restricted_view(graph, [11], []))
    assert change._repr_html_().startswith("<iframe") and rows_of(change)[0] == list(change.changes)


def test_a_kernel_shows_notices_a_bar_that_goes_away_and_the_page():
    outputs = {name: [] for name in CELLS}
    with run_kernel() as kernel:
        for name, code in CELLS.items():
            reply = kernel.execute_interactive(code, output_hook=outputs[name].append, timeout=120)
            assert reply["content"]["status"] == "ok", reply["content"]

    def shown(cell, kind):
        return [message["content"] for message in outputs[cell] if message["msg_type"] == kind]

    assert {"name": "stdout", "text": "Compiling.\n"} in shown("slow", "stream")
    bars = [own["data"]["text/html"] for kind in ("display_data", "update_display_data") for own in shown("slow", kind)]
    assert bars[-2:] == ['<progress value="0.50"></progress> Laying out', ""]
    assert shown("slow", "execute_result")[0]["data"]["text/html"].startswith("<iframe")
    assert shown("quick", "display_data") == []
