"""The statistics of Tuikkala et al. (2012). The network is the unit: its runs are averaged first."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy import stats

from ..metrics.evaluate import FEW_EDGES, SCORES
from ..metrics.map_score import FEW_NODES
from ..metrics.set_recall import FEW_SETS

ALL = "all"
FEWEST_NETWORKS = 3
FEWEST_FOR_CORRELATION = 5
WHOLE = 0.9  # a drawing with a smaller share of the edges is of another network, and its score is no fair match
LEVELS = (0.05, 0.005, 0.0005)
PROPERTIES = ("nodes", "edges", "density", "clustering")
# For each score: the count that it rests on, the least that can be tested, and what is counted.
EVIDENCE = {
    "map_score": ("nodes_annotated", FEW_NODES, "nodes"),
    "set_recall": ("sets_scored", FEW_SETS, "sets"),
    "go_score": ("edges_scored", FEW_EDGES, "edges"),
}


def by_network(runs: pd.DataFrame, figure: str) -> pd.DataFrame:
    """Each network's mean of a figure under each algorithm; NaN where no run finished."""
    means = runs.groupby(["network", "algorithm"], sort=False)[figure].mean().unstack()
    return means.reindex(index=runs["network"].unique(), columns=runs["algorithm"].unique())


def scores_in(runs: pd.DataFrame) -> list[str]:
    """The scores that a study has, first the one that ranks its layouts."""
    return [name for name in SCORES if runs[name].notna().any()]


def trusted_scores(runs: pd.DataFrame, score: str) -> pd.DataFrame:
    """The scores that rest on enough edges, nodes or sets to be tested."""
    column, fewest, _ = EVIDENCE[score]
    return by_network(runs.assign(trusted=runs[score].where(runs[column] >= fewest)), "trusted")


def network_scores(runs: pd.DataFrame, score: str) -> pd.DataFrame:
    """The scores that means are taken over: the trusted ones, or all if there are none."""
    trusted = trusted_scores(runs, score)
    return trusted if trusted.notna().any(axis=None) else by_network(runs, score)


def drawn_whole(runs: pd.DataFrame) -> pd.DataFrame:
    """Whether each algorithm finished each network, with nearly as many edges as any other did."""
    edges = by_network(runs, "edges")
    return edges.ge(WHOLE * edges.max(axis=1), axis=0)


def paired_test(first: pd.Series[float], second: pd.Series[float]) -> dict[str, float]:
    """A two-sided paired t-test over the networks that have both values. Too few give no p-value."""
    differences = (first - second).dropna()
    can_test = len(differences) >= FEWEST_NETWORKS and differences.std() > 1e-12
    p_value = float(stats.ttest_1samp(differences, 0).pvalue) if can_test else math.nan
    return {"networks": len(differences), "difference": differences.mean(), "p": p_value}


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's correction, among those that are not NaN.

    >>> holm([0.01, 0.04, 0.03])
    [0.03, 0.06, 0.06]
    """
    values = np.array(p_values, float)
    order = np.argsort(values)[: np.isfinite(values).sum()]
    values[order] = np.minimum(np.maximum.accumulate(values[order] * np.arange(len(order), 0, -1)), 1)
    return list(values.tolist())


def stars(p_value: float) -> str:
    return "*" * sum(p_value < level for level in LEVELS)


def score_tests(runs: pd.DataFrame, groups: Mapping[str, Sequence[str]], reference: str, score: str) -> pd.DataFrame:
    """For each group and algorithm: the mean score with its standard error, and its test against the reference."""
    scores, trusted, rows = network_scores(runs, score), trusted_scores(runs, score), []
    for group, members in {ALL: list(scores.index), **groups}.items():
        tested = trusted.loc[list(members)]
        tests = {name: paired_test(tested[name], tested[reference]) for name in scores.columns}
        for (name, test), corrected in zip(tests.items(), holm([test["p"] for test in tests.values()]), strict=True):
            own = scores[name].loc[list(members)].dropna()
            is_few = name != reference and test["networks"] < FEWEST_NETWORKS
            rows.append(
                {"group": group, "algorithm": name, "networks": len(own), score: own.mean(), "sem": own.sem()}
                | {"difference": test["difference"], "p": test["p"], "p_holm": corrected, "stars": stars(test["p"])}
                | {"caution": f"too few networks to test: {test['networks']}" if is_few else ""}
            )
    return pd.DataFrame(rows)


def group_differences(runs: pd.DataFrame, groups: Mapping[str, Sequence[str]]) -> pd.DataFrame:
    """For each algorithm, the first group's mean GO score against each other group's, by Welch's t-test."""
    scores, names, rows = trusted_scores(runs, "go_score"), list(groups), []
    for other in names[1:]:
        for algorithm in scores:
            one, two = (scores[algorithm].loc[list(groups[name])].dropna() for name in (names[0], other))
            can_test = min(len(one), len(two)) >= FEWEST_NETWORKS and one.std() + two.std() > 1e-12
            p_value = float(stats.ttest_ind(one, two, equal_var=False).pvalue) if can_test else math.nan
            rows.append((algorithm, names[0], other, one.mean() - two.mean(), p_value))
    return pd.DataFrame(rows, columns=["algorithm", "group", "other", "difference", "p"])


def correlations(runs: pd.DataFrame, networks: pd.DataFrame) -> pd.DataFrame:
    """Pearson's r, over networks, of each algorithm's scores and time with each property of the networks."""
    figures = {name: trusted_scores(runs, name) for name in scores_in(runs)} | {"seconds": by_network(runs, "seconds")}
    rows = []
    for figure, means in figures.items():
        for algorithm in means:
            for name in PROPERTIES:
                pairs = pd.concat([means[algorithm], networks[name]], axis=1).dropna()
                if len(pairs) >= FEWEST_FOR_CORRELATION and (pairs.std() > 1e-12).all():
                    test = stats.pearsonr(*pairs.to_numpy(float).T)
                    rows.append((algorithm, figure, name, len(pairs), float(test.statistic), float(test.pvalue)))
    return pd.DataFrame(rows, columns=["algorithm", "figure", "property", "networks", "r", "p"])
