"""A comparison's answer in plain words: which layout, by how much, how sure, and at what cost in readability."""

from __future__ import annotations

import math
from collections.abc import Iterator

import pandas as pd

from ...runtime.errors import counted, examples
from ..metrics.evaluate import SCORES
from .statistics import (
    EVIDENCE,
    FEWEST_NETWORKS,
    LEVELS,
    by_network,
    drawn_whole,
    network_scores,
    paired_test,
    scores_in,
    trusted_scores,
)

# For each readability figure, the weightiest first: the least loss that is worth a word, and the words.
LOSSES = {
    "crowding": (0.03, "more crowding"),
    "neighbourhood": (-0.02, "fewer neighbours kept together"),
    "stress": (0.015, "more stress"),
}


def answer(runs: pd.DataFrame, summary: pd.DataFrame) -> str:
    """``summary`` has the best algorithm first."""
    finished = summary[summary["networks"] > 0]
    if finished.empty:
        return "No run finished, so there is nothing to compare."
    if not scores_in(runs):
        return _by_readability(runs, finished["neighbourhood"].dropna())
    score, whole = scores_in(runs)[0], drawn_whole(runs).sum()
    scores, title = network_scores(runs, score), SCORES[score]
    best, *others = map(str, finished[score].dropna().index)
    leads = {name: lead for name in others if not math.isnan(lead := (scores[best] - scores[name]).mean())}
    if not leads:
        return f"{best} has a {title} of {scores[best].mean():.2f}, where 0 is random and 1 is ideal."
    rival = min(leads, key=lambda name: leads[name])
    both = scores[[best, rival]].dropna()
    own, other = both.mean()
    where = f" over {len(both)} networks" if len(both) > 1 else ""
    if leads[rival] < 0 and whole[rival] < whole[best]:
        return (
            f"No layout is clearly best. {rival} has a {title} of {other:.2f}{where}, against {own:.2f} for {best}, "
            "but it left out nodes or networks."
        )
    is_sure, how_sure = certainty(runs, best, rival, score)
    opening = f"Trust {best}: its {title} is" if is_sure else f"No layout is clearly best: {best} has a {title} of"
    lead = f"{opening} {own:.2f}{where}, against {other:.2f} for {rival}, the next best."
    shared = runs[runs["network"].isin(both.index)]
    return " ".join([lead, how_sure, *_other_scores(shared, best, rival, score), _cost(shared, best, rival)])


def _other_scores(runs: pd.DataFrame, best: str, rival: str, first: str) -> Iterator[str]:
    for score in scores_in(runs):
        own, other = network_scores(runs, score)[[best, rival]].dropna().mean()
        if score != first and not math.isnan(own):
            yield f"Its {SCORES[score]} is {own:.2f}, against {other:.2f}."


def _by_readability(runs: pd.DataFrame, neighbourhood: pd.Series[float]) -> str:
    if len(neighbourhood) < 2:
        return "There is no GO score, and fewer than two drawings with edges to compare."
    (best, rival), (own, other) = map(str, neighbourhood.index[:2]), neighbourhood.iloc[:2]
    opening = "There is no GO score, so the layouts are judged by readability alone."
    if own - other < abs(LOSSES["neighbourhood"][0]):
        return f"{opening} None clearly keeps neighbours together best: {best} has {own:.2f}, and {rival} {other:.2f}."
    lead = f"{best} keeps neighbours together best: {own:.2f}, against {other:.2f} for {rival}."
    return f"{opening} {lead} {_cost(runs, best, rival)}"


def certainty(runs: pd.DataFrame, best: str, rival: str, score: str) -> tuple[bool, str]:
    """Whether the lead is more than chance, and a sentence that says why."""
    scores = trusted_scores(runs, score)[[best, rival]].dropna()
    if scores.empty:
        return False, f"Too few {EVIDENCE[score][2]} could be scored to say how sure that is."
    if len(scores) >= FEWEST_NETWORKS:
        test, ahead = paired_test(scores[best], scores[rival]), int((scores[best] > scores[rival]).sum())
        is_sure = test["p"] < LEVELS[0] and test["difference"] > 0
        count = f"It is ahead on {'all' if ahead == len(scores) else f'{ahead} of the'} {len(scores)}"
        if math.isnan(test["p"]):
            return False, f"{count}."
        meaning = "and the lead is unlikely to be" if is_sure else "but the lead could be"
        return is_sure, f"{count}, {meaning} chance (paired t-test, p = {test['p']:.2g})."
    gaps = (by_network(runs, f"{score}_low")[best] - by_network(runs, f"{score}_high")[rival])[scores.index]
    if (gaps > 0).all():
        where = "this network" if len(gaps) == 1 else "both networks"
        return True, f"The lead is clear on {where}: the 95% intervals do not overlap."
    where = "" if len(gaps) == 1 else " on at least one network"
    return False, f"The lead could be chance: the 95% intervals overlap{where}."


def _cost(runs: pd.DataFrame, best: str, rival: str) -> str:
    costs = []
    for figure, (step, words) in LOSSES.items():
        own, other = by_network(runs, figure)[[best, rival]].dropna().mean()
        if (own - other) / step >= 1:
            costs.append(f"{words} ({own:.2f} against {other:.2f})")
    return f"The cost in readability is {' and '.join(costs)}." if costs else "There is no cost in readability."


def cautions(runs: pd.DataFrame) -> list[str]:
    """What a reader must know before relying on the figures."""
    found, finished = [], runs[runs["status"] == "ok"]
    for (algorithm, status), lost in runs[runs["status"] != "ok"].groupby(["algorithm", "status"], sort=False):
        verb = "ran out of time" if status == "timeout" else "failed"
        networks = lost["network"].unique()
        where = examples(networks) if len(networks) <= 4 else f"{len(networks)} networks"
        found.append(f"{algorithm} {verb} in {counted(len(lost), 'run')}, on {where}. {lost['message'].iloc[0]}")
    for score in (scores := scores_in(finished)):
        column, fewest, things = EVIDENCE[score]
        most = finished.groupby("network", sort=False)[column].max()
        if len(thin := most.index[most < fewest]):
            means = ", or to enter its mean" if len(thin) < len(most) else ""
            found.append(
                f"Fewer than {fewest} {things} could be scored in {examples(thin)}: "
                f"too few for any p-value of the {SCORES[score]}{means}."
            )
    if scores and trusted_scores(runs, scores[0]).notna().any(axis=1).sum() < FEWEST_NETWORKS:
        found.append(
            f"Other networks may rank the layouts differently. A test across networks needs {FEWEST_NETWORKS}."
        )
    partial = finished["nodes"] < finished.groupby("network")["nodes"].transform("max")
    found += [
        f"{name} placed fewer nodes than the others, so its figures cover less."
        for name in finished["algorithm"][partial].unique()
    ]
    noted = (
        finished[finished["message"] != ""].drop_duplicates(["algorithm", "message"]).groupby("algorithm", sort=False)
    )
    return found + [f"{algorithm}: {own['message'].iloc[0]}" for algorithm, own in noted]
