"""Downloads are tested against a folder, and against a server of our own on loopback."""

import gzip
import hashlib
import json
import os
import socket
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest

import cytolayout
from cytolayout.datasets import CATALOGUE, suite_members
from cytolayout.datasets.downloads import DownloadError, Remote

from support.helpers import gaf, obo

CONTENT = b"A\tB\n"
REMOTE = Remote("https://example.invalid/some%20file.tsv", hashlib.sha256(CONTENT).hexdigest())


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(params=["folder", "http"])
def mirror(request, tmp_path, monkeypatch):
    folder = tmp_path / "mirror"
    folder.mkdir()
    monkeypatch.setenv("CYTOLAYOUT_CACHE", str(tmp_path / "cache"))
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        monkeypatch.setenv("CYTOLAYOUT_MIRROR", address if request.param == "http" else str(folder))
        yield folder
        server.shutdown()


def test_a_file_is_fetched_once_and_again_if_damaged(mirror):
    (mirror / "some file.tsv").write_bytes(CONTENT)
    REMOTE.fetch().write_text("damaged")
    assert REMOTE.fetch().read_bytes() == CONTENT
    (mirror / "some file.tsv").unlink()
    assert REMOTE.fetch().read_bytes() == CONTENT


def test_a_wrong_or_missing_file_is_refused_and_not_kept(mirror, tmp_path):
    with pytest.raises(DownloadError, match=r"status 404|the mirror has no"):
        REMOTE.fetch()
    (mirror / "some file.tsv").write_text("something else")
    with pytest.raises(DownloadError, match="checksum"):
        REMOTE.fetch()
    assert list((tmp_path / "cache/downloads").iterdir()) == []


def test_offline_the_message_says_what_to_fetch_and_where_to_put_it(tmp_path, monkeypatch, cli):
    monkeypatch.setenv("CYTOLAYOUT_CACHE", str(tmp_path))
    with socket.socket() as reserved:  # ours, and not listening
        reserved.bind(("127.0.0.1", 0))
        monkeypatch.setenv("CYTOLAYOUT_MIRROR", f"http://127.0.0.1:{reserved.getsockname()[1]}")
        message = cli("info", "ito-core", fails=True).stderr
        assert (
            f"fetch {CATALOGUE['ito-core'].downloads[0].url} and put it at {tmp_path}/downloads/Ito_core.txt" in message
        )
        (tmp_path / "downloads/some file.tsv").write_bytes(CONTENT)
        assert REMOTE.fetch().read_bytes() == CONTENT


def test_an_organism_is_downloaded_dated_refreshed_and_usable_offline(mirror, cli, write, tmp_path):
    annotations = mirror / "YEAST-mod.gaf.gz"

    def publish(date):
        annotations.write_bytes(gzip.compress(f"!date-generated: {date}\n{gaf('g1 A', 'g2 B')}".encode()))

    def releases(stale, *flags):
        for path in (tmp_path / "cache/downloads").glob("*") if stale else ():
            os.utime(path, (0, 0))
        found = json.loads(cli("evaluate", write("e.tsv", "g1\tg2"), "--organism", "Yeast", "--json", *flags).stdout)
        return found["settings"]["go_release"], found["settings"]["annotations_release"]

    (mirror / "go-basic.obo").write_text(obo(A="", B=""))
    publish("2020-05-06")
    assert releases(False) == ("2020-02-03", "2020-05-06")
    publish("2021-01-01")
    assert releases(False)[1] == "2020-05-06"
    assert releases(True)[1] == "2021-01-01"
    annotations.write_text("<html>Please sign in</html>")
    assert releases(True)[1] == "2021-01-01"
    assert releases(True, "--go-release", "2020-02-03") == ("2020-02-03", "2020-05-06")
    assert "Did you mean 'mouse'" in cli("evaluate", "e.tsv", "--organism", "mous", fails=True).stderr


def test_the_listing(cli):
    listed = json.loads(cli("datasets", "--json").stdout)
    assert {"huri", "e-coli", "diseasome", "m-pl-039", "go-2012", "yeast-2012"} < listed.keys()
    assert all(entry["citation"] and entry["licence"] for entry in listed.values())
    assert len(suite_members("yeast-suite")) == 10


@pytest.mark.parametrize("mirror", ["http"], indirect=True)
def test_every_download_matches_its_pin_and_cleans_to_the_reference_copy(reference, mirror):
    pins = {remote.sha256: remote.name for dataset in CATALOGUE.values() for remote in dataset.downloads}
    for path in (path for folder in ("data", "kcore/networks") for path in (reference / folder).rglob("*.*")):
        stored = path.read_bytes()
        for content in (stored, gzip.decompress(stored)) if path.name.endswith(".txt.gz") else (stored,):
            if name := pins.get(hashlib.sha256(content).hexdigest()):
                (mirror / name).write_bytes(content)
    for name, dataset in CATALOGUE.items():
        assert dataset.path().is_file()
        if dataset.kind == "network":
            network = cytolayout.read(name)
            assert (network.name, network.node_count, network.edge_count) == (name, dataset.nodes, dataset.edges)
        if dataset.recipe:
            expected = next((reference / "data").glob(f"*/{name}.tsv"))
            ours, theirs = (pd.read_csv(path, sep="\t") for path in (dataset.path(), expected))
            pd.testing.assert_frame_equal(ours, theirs, obj=name)
