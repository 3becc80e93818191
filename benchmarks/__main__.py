"""Run every part, or those named. The exit status is 1 if a target is missed."""

from __future__ import annotations

import argparse
import os
import platform
import sys

from . import agreement, atlas, bundling, hive, kcore, page, quality, reading, scale, scoring, speed, startup, study
from .common import Targets

PARTS = {
    "agreement": agreement.run,
    "quality": quality.run,
    "study": study.run,
    "speed": speed.run,
    "startup": startup.run,
    "scale": scale.run,
    "million": scale.run_million,
    "reading": reading.run,
    "scoring": scoring.run,
    "atlas": atlas.run,
    "bundling": bundling.run,
    "hive": hive.run,
    "kcore": kcore.run,
    "page": page.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    targets = Targets()
    for part in parts:
        print(f"\n## {part}\n", flush=True)
        PARTS[part](targets)
    sys.exit(0 if targets.report() else 1)


if __name__ == "__main__":
    main()
