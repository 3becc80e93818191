"""Which runs a study needs: several contestants on several networks, each with several seeds."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...networks import Network
from ..metrics.nearest_neighbours import stability
from .contestants import Contestant, Saved
from .results import Run
from .runs import Outcome, Task


@dataclass(frozen=True, eq=False)
class Plan:
    """The distinct tasks of a study, and for each network and contestant, each seed's task or known outcome."""

    tasks: list[Task]
    entries: dict[tuple[str, str], dict[int, int | Outcome]]

    def runs(self, outcomes: Sequence[Outcome]) -> tuple[Run, ...]:
        """A run's stability is its agreement with the run of the next seed."""
        runs = []
        for (network, algorithm), seeds in self.entries.items():
            own = {seed: outcomes[entry] if isinstance(entry, int) else entry for seed, entry in seeds.items()}
            drawn = [seed for seed, outcome in own.items() if outcome.status == "ok"]
            following = dict(zip(drawn, drawn[1:] + drawn[:1], strict=True)) if len(drawn) > 1 else {}
            for seed, outcome in own.items():
                agreement = stability(outcome.xy, own[following[seed]].xy) if seed in following else math.nan
                kept = outcome if seed == min(own) else replace(outcome, layout=None)
                runs.append(Run(network, algorithm, seed, kept, agreement))
        return tuple(runs)


def plan_study(
    networks: Mapping[str, Network], contestants: Sequence[Contestant], seeds: Sequence[int], **scoring: Any
) -> Plan:
    """``scoring`` holds the corpus, gene sets, settings and timeout of every task."""
    plan = Plan([], {})
    for name, network in networks.items():
        for contestant in contestants:
            drawing = contestant.layouts[name] if isinstance(contestant, Saved) else contestant
            entries = plan.entries[name, contestant.label] = {}
            for seed in seeds[:1] if isinstance(contestant, Saved) else seeds:
                if isinstance(drawing, str):
                    entries[seed] = Outcome("failed", drawing)
                elif seed == seeds[0] or getattr(drawing, "uses_seed", True):
                    entries[seed] = len(plan.tasks)
                    plan.tasks.append(Task(network, drawing, seed, **scoring, keeps_layout=seed == seeds[0]))
                else:
                    entries[seed] = entries[seeds[0]]
    return plan
