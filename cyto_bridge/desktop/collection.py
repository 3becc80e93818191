"""The other networks of a network's collection, which a push must leave as they are."""

from __future__ import annotations

from dataclasses import dataclass

from .client import Client
from .ownership import read_record


@dataclass(frozen=True)
class Collection:
    """A collection by its SUID, and its ``others`` beside the network that we are working on."""

    client: Client
    suid: int
    others: list[int]

    @classmethod
    def around(cls, client: Client, network: int) -> Collection:
        suid = client.get("collections", subsuid=network)[0]
        members = set(client.get(f"collections/{suid}/subnetworks")) & set(client.get("networks"))  # not the groups
        return cls(client, suid, sorted(members - {network}))

    def shared_columns(self, kind: str) -> set[str]:
        """The columns that the others would lose too. Those of an imported file are such, unlike those of a push."""
        if not self.others:
            return set()
        return set(self.client.command("table/list columns", table=f"{self.suid} shared {kind}") or ())

    def style_before(self, title: str) -> str | None:
        """The user's style whose place one of ours took in another network, as in the one that this was cut from."""
        records = (read_record(self.client, other) for other in self.others)
        return next((record.users_style for record in records if record.style == title), None)
