"""The groups that we make of modules. They are known by their members, since SUIDs do not outlast a session."""

from __future__ import annotations

import hashlib
from contextlib import suppress
from typing import Any

import numpy as np

from ...layouts import Layout
from ...runtime.errors import OptionError, counted, log
from ...runtime.spelling import Mention
from .client import Client, Refusal
from .network_tables import Contents

MAX_GROUPS = 100  # each takes a request

Group = dict[str, Any]


def module_groups(layout: Layout, suid_of: dict[int, int]) -> list[Group]:
    """The largest modules, as the bodies of ``POST groups``."""
    modules = layout.columns["module"]
    values, sizes = np.unique(modules[layout.placed], return_counts=True)
    chosen = values[np.argsort(-sizes, kind="stable")][: int((sizes > 1).sum())]
    if len(chosen) > MAX_GROUPS:
        log.warning("Made groups of only the %d largest of %s.", MAX_GROUPS, counted(len(chosen), "module"))
    members = {value: np.flatnonzero((modules == value) & layout.placed).tolist() for value in chosen[:MAX_GROUPS]}
    return [{"name": f"module {value}", "nodes": [suid_of[node] for node in nodes]} for value, nodes in members.items()]


def check_modules(layout: Layout) -> None:
    if "module" not in layout.columns:
        raise OptionError(f"{Mention('groups')} needs a layout with modules, such as multilevel.")


class OurGroups:
    """Our groups in one network. One that the user has collapsed is left to them."""

    def __init__(self, client: Client, network: int, contents: Contents) -> None:
        self._client, self._network, self._route = client, network, f"networks/{network}/groups"
        self._names = {row["SUID"]: str(row.get("name")) for row in contents.rows["node"]}
        claimed = contents.record.groups
        groups = sorted(client.get(self._route) if claimed else [], key=lambda group: group["SUID"])
        self._ours = [group for group in groups if not group.get("collapsed") and self.digest(group) in claimed]

    def digest(self, group: Group) -> str:
        names = sorted(self._names.get(suid, "") for suid in group["nodes"])
        return hashlib.sha256(repr(names).encode()).hexdigest()[:12]

    def current(self) -> list[Group]:
        return [{"name": f"module {number}", "nodes": group["nodes"]} for number, group in enumerate(self._ours, 1)]

    def replace_with(self, wanted: list[Group]) -> None:
        if [set(group["nodes"]) for group in wanted] == [set(group["nodes"]) for group in self._ours]:
            return
        # Deleting a group that still has members is many times slower, and leaves rows in the edge table. Once any
        # group has been deleted, by us or by the user, Desktop refuses to empty those that were there then.
        with suppress(Refusal):
            for group in self._ours:
                members = ",".join(f"SUID:{suid}" for suid in group["nodes"])
                self._client.command(
                    "group/remove", network=f"SUID:{self._network}", groupName=f"SUID:{group['SUID']}", nodeList=members
                )
        for group in self._ours:
            self._client.delete(f"{self._route}/{group['SUID']}")
        for group in wanted:
            if members_left := [suid for suid in group["nodes"] if suid in self._names]:
                self._client.post(self._route, {**group, "nodes": members_left})
