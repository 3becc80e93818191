"""A comparison's answer in plain words: which layout, by how much, how sure, and at what cost in readability."""

from __future__ import annotations

import math

import pandas as pd

from ..networks.errors import counted, examples
from .evaluation import FEW_EDGES
from .statistics import FEWEST_NETWORKS, LEVELS, by_network, paired_test, trusted_scores

# A smaller difference in a readability figure is not worth a word. The sign says which way is better.
_NOTABLE = {"crowding": -0.03, "neighbourhood": 0.02, "stress": -0.015}


def answer(runs: pd.DataFrame, summary: pd.DataFrame) -> str:
    """``summary`` has the best algorithm first."""
    finished = summary[summary["networks"] > 0]
    if finished.empty:
        return "No run finished, so there is nothing to compare."
    best = str(finished.index[0])
    if math.isnan(finished["go_score"].iloc[0]):
        if finished["neighbourhood"].count() < 2:
            return "There is no GO score, and fewer than two drawings with edges to compare."
        return (
            f"There is no GO score, so the layouts are judged by readability alone. {best} keeps neighbours together "
            f"best, at {finished['neighbourhood'].iloc[0]:.2f}{_cost(runs, best, str(finished.index[1]))}."
        )
    scores = by_network(runs, "go_score")
    rivals = [name for name in finished.index[1:] if (scores[best] - scores[name]).notna().any()]
    if not rivals:
        return f"{best} has a GO score of {finished['go_score'].iloc[0]:.2f}, where 0 is random and 1 is ideal."
    rival = str(max(rivals, key=lambda name: (scores[name] - scores[best]).mean()))
    both = scores[[best, rival]].dropna()
    own, other = both.mean()
    is_sure, how_sure = _certainty(runs, best, rival)
    opening = f"Trust {best}: its" if is_sure else f"No layout is clearly best. {best} leads: its"
    where = f" over {len(both)} networks" if len(both) > 1 else ""
    lead = f"{opening} GO score is {own:.2f}{where}, against {other:.2f} for {rival}, the next best."
    return f"{lead} {how_sure}{_cost(runs, best, rival)}."


def _certainty(runs: pd.DataFrame, best: str, rival: str) -> tuple[bool, str]:
    scores = trusted_scores(runs)
    test, ahead = paired_test(scores[best], scores[rival]), int((scores[best] > scores[rival]).sum())
    if not test["networks"]:
        return False, "Too few edges could be scored to say how sure that is"
    if test["networks"] >= FEWEST_NETWORKS:
        result = "" if math.isnan(test["p"]) else f" (paired t-test, p = {test['p']:.2g})"
        return test["p"] < LEVELS[0] and test[
            "difference"
        ] > 0, f"It is ahead on {ahead} of {test['networks']:.0f}{result}"
    gaps = (by_network(runs, "go_score_low")[best] - by_network(runs, "go_score_high")[rival]).dropna()
    if (gaps > 0).all():
        return True, f"Their 95% intervals lie apart, though {counted(len(gaps), 'network')} cannot speak for others"
    return False, "Their 95% intervals overlap" + (" on a network" if len(gaps) > 1 else "")


def _cost(runs: pd.DataFrame, best: str, rival: str) -> str:
    costs = []
    for figure, step in _NOTABLE.items():
        own, other = by_network(runs, figure)[[best, rival]].dropna().mean()
        if (other - own) / step >= 1:
            costs.append(f"{'more' if step < 0 else 'less'} {figure} ({own:.2f} against {other:.2f})")
    return f"; the cost in readability is {' and '.join(costs)}" if costs else "; and it is no harder to read"


def cautions(runs: pd.DataFrame) -> list[str]:
    """What a reader must know before relying on the figures."""
    found, finished = [], runs[runs["status"] == "ok"]
    for (algorithm, status), lost in runs[runs["status"] != "ok"].groupby(["algorithm", "status"], sort=False):
        verb = "passed the time limit" if status == "timeout" else "failed"
        networks = lost["network"].unique()
        where = examples(networks) if len(networks) <= 4 else f"{len(networks)} networks"
        found.append(f"{algorithm} {verb} in {counted(len(lost), 'run')}, on {where}. {lost['message'].iloc[0]}")
    if finished["go_score"].notna().any():
        most_edges = finished.groupby("network", sort=False)["edges_scored"].max()
        if len(thin := most_edges.index[most_edges < FEW_EDGES]):
            found.append(f"Fewer than {FEW_EDGES} edges could be scored in {examples(thin)}: too few for any p-value.")
        if len(most_edges) - len(thin) < FEWEST_NETWORKS:
            found.append(f"A test across networks needs at least {FEWEST_NETWORKS} of them, so none is given.")
    partial = finished["nodes"] < finished.groupby("network")["nodes"].transform("max")
    found += [
        f"{name} placed fewer nodes than the others, so its figures cover less."
        for name in finished["algorithm"][partial].unique()
    ]
    noted = (
        finished[finished["message"] != ""].drop_duplicates(["algorithm", "message"]).groupby("algorithm", sort=False)
    )
    return found + [f"{algorithm}: {own['message'].iloc[0]}" for algorithm, own in noted]
