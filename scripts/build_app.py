"""Build the Layout menu's jar: ``python scripts/build_app.py``. It needs a JDK, and the same one gives the same bytes.

``java/api`` declares the little of OSGi's and Cytoscape's interfaces that the app calls. It stays out of the jar.
"""

from __future__ import annotations

import re
import subprocess
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
APP = ROOT / "cyto_bridge" / "menu_app"
JAR = APP / "cytolayout.jar"
RELEASE = "11"  # Cytoscape 3.9's Java


def compile_classes(folder: Path) -> None:
    sources = sorted(map(str, (APP / "java").rglob("*.java")))
    flags = ["--release", RELEASE, "-encoding", "UTF-8", "-Xlint:all", "-Werror", "-d", str(folder)]
    subprocess.run(["javac", "-J-XX:TieredStopAtLevel=1", *flags, *sources], check=True)


def jar_entries(classes: Path) -> dict[str, bytes]:
    own = {path.relative_to(classes).as_posix(): path.read_bytes() for path in sorted(classes.glob("cytolayout/*/*"))}
    return {"META-INF/MANIFEST.MF": _manifest(b"".join(own.values())), **own}


def _manifest(code: bytes) -> bytes:
    """A bundle sees only the packages that it imports, so they are read from the classes themselves."""
    names = re.findall(rb"(org/(?:cytoscape|osgi)(?:/[a-z]+)*)/[A-Z]", code)
    packages = sorted({name.decode().replace("/", ".") for name in names})
    imports = (name + ';version="[3.9,4)"' * name.startswith("org.cytoscape") for name in packages)
    headers = {
        "Manifest-Version": "1.0",
        "Bundle-ManifestVersion": "2",
        "Bundle-Name": "cytolayout",
        "Bundle-SymbolicName": "cytolayout.app",
        "Bundle-Version": tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"],
        "Bundle-Activator": "cytolayout.app.Activator",
        "Import-Package": ",\r\n ".join(imports),  # a line may have 72 bytes, and goes on after a space
    }
    return "".join(f"{name}: {value}\r\n" for name, value in headers.items()).encode()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        compile_classes(Path(folder))
        entries = jar_entries(Path(folder))
    with zipfile.ZipFile(JAR, "w") as jar:
        for name, content in entries.items():
            jar.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    print(f"Wrote {JAR.relative_to(ROOT)}: {JAR.stat().st_size:,} bytes.")


if __name__ == "__main__":
    main()
