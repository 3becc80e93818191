"""A server of our own on loopback stands in for GO's sites, and for the ways in which a download fails."""

import email.utils
import gzip
import json
import os
import shutil
import ssl
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from cytolayout.datasets import downloads, go_releases, web
from cytolayout.datasets.downloads import DownloadError, Remote

from support.helpers import gaf, obo


class Site(BaseHTTPRequestHandler):
    """Gives each of the server's ``mishaps`` in turn, and then its ``files``."""

    def do_GET(self):
        site = self.server
        site.requests.append((self.path, self.headers["User-Agent"]))
        body = site.files.get(self.path, b"")
        usual = (200 if body else 404, {"Content-Length": len(body)}, body)
        status, headers, body = site.mishaps.pop(0) if site.mishaps else usual
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def site(tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Site) as server:
        server.files, server.mishaps, server.requests, server.pauses = {"/a.tsv": b"A\tB\n"}, [], [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setattr(go_releases, "CURRENT_SITE", f"{server.url}/current")
        monkeypatch.setattr(go_releases, "ARCHIVE_SITE", server.url)
        monkeypatch.setattr(downloads, "PAUSES_SECONDS", (1, 2, 4))
        monkeypatch.setattr(web, "time", SimpleNamespace(sleep=server.pauses.append))
        monkeypatch.setenv("CYTOLAYOUT_CACHE", str(tmp_path / "cache"))
        monkeypatch.delenv("CYTOLAYOUT_MIRROR")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_a_download_is_tried_again_after_longer_pauses_and_as_the_server_asks(site):
    site.mishaps = [(503, {"Retry-After": "soon"}, b""), (429, {"Retry-After": 30}, b"")]
    site.mishaps.append((200, {"Content-Length": 4}, b"A\t"))
    assert Remote(f"{site.url}/a.tsv").fetch().read_bytes() == b"A\tB\n"
    assert site.pauses == [1, 30, 4]
    assert {agent.partition("/")[0] for _, agent in site.requests} == {"cytolayout"}


@pytest.mark.parametrize(
    ("mishap", "tries", "cause"),
    [
        ((200, {"Content-Length": 4}, b"A\t"), 4, "cut short"),
        ((200, {"Transfer-Encoding": "chunked"}, b"2\r\nA\t\r\n"), 4, "cut short"),
        ((502, {}, b""), 4, "status 502"),
        ((403, {}, b""), 1, "status 403"),
        ((429, {"Retry-After": email.utils.formatdate(time.time() + 7200, usegmt=True)}, b""), 1, r"wait 1\d\d min"),
    ],
)
def test_a_failure_is_named_and_nothing_is_kept(site, mishap, tries, cause):
    site.mishaps, remote = [mishap] * 9, Remote(f"{site.url}/a.tsv")
    with pytest.raises(DownloadError, match=cause):
        remote.fetch()
    assert len(site.requests) == tries and list(remote.path.parent.iterdir()) == []


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_a_certificate_error_is_named_and_its_advice_works(site, monkeypatch):
    make = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out own.pem -subj /CN=test -days 2"
    subprocess.run([*make.split(), "-addext", "subjectAltName=IP:127.0.0.1"], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("own.pem", "key")
    site.get_request = lambda: (context.wrap_socket(site.socket.accept()[0], server_side=True), ("127.0.0.1", 0))
    remote = Remote(f"{site.url}/a.tsv".replace("http", "https"))
    with pytest.raises(DownloadError, match=r"certificate.*REQUESTS_CA_BUNDLE"):
        remote.fetch()
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "own.pem")
    assert remote.fetch().read_bytes() == b"A\tB\n" and site.pauses == []


def publish(site, date, rows, name="gaf/YEAST-mod"):
    site.files["/current/metadata/release-date.json"] = json.dumps({"date": date}, indent=4).encode()
    site.files[f"/{date}/ontology/go-basic.obo"] = obo(A="", B="").encode()
    site.files[f"/{date}/annotations/{name}.gaf.gz"] = gzip.compress(gaf(*rows).encode())


@pytest.fixture
def score(cli, write, tmp_path):
    def run(*flags, edges="g1\tg2", a_month_later=False):
        for path in (tmp_path / "cache/downloads").rglob("*") if a_month_later else ():
            os.utime(path, (0, 0))
        found = json.loads(cli("evaluate", write("e.tsv", edges), "-a", "random", "--json", *flags).stdout)
        return SimpleNamespace(**found["settings"], similarity=found["mean_similarity"])

    return run


def test_a_score_can_be_repeated_with_the_date_that_it_records(site, score):
    publish(site, "2026-08-05", ["g1 A", "g2 A", "g3 B"])
    first = score("--organism", "yeast")
    assert (first.go_release, first.similarity) == ("2026-08-05", 1)  # not the date inside the ontology
    publish(site, "2026-10-01", ["g1 A", "g2 B"])
    assert score("--organism", "yeast") == first
    later = score("--organism", "yeast", a_month_later=True)
    assert (later.go_release, later.similarity) == ("2026-10-01", 0)
    site.files.clear()
    site.requests.clear()
    assert score("--organism", "yeast", "--go-release", first.go_release, a_month_later=True) == first
    assert site.requests == []
    assert score("--organism", "yeast", a_month_later=True) == later


def test_an_old_release_is_found_under_the_names_of_its_time_and_a_wrong_date_is_named(site, score, cli):
    publish(site, "2021-09-01", ["g1 A", "g2 B"], "sgd")
    assert score("--organism", "yeast", "--go-release", "2021-09-01").go_downloads[1] == "2021-09-01/sgd.gaf.gz"
    for flags, words in (
        ("--organism yeast --go-release 2021-09-02", "on this computer: 2021-09-01."),
        ("--organism yeast --go-release ../x", "takes a date such as"),
        ("--obo go-2019 --annotations human-2019 --go-release 2021-09-01", "what --organism downloads"),
    ):
        assert words in cli("evaluate", "e.tsv", "-a", "random", *flags.split(), fails=True).stderr


def test_an_ontology_that_ends_early_without_a_length_is_not_kept_and_the_earlier_release_serves(site, score):
    publish(site, "2026-08-05", ["g1 A", "g2 B"])
    score("--organism", "yeast")
    publish(site, "2026-10-01", ["g1 A", "g2 B"])
    site.files["/2026-10-01/ontology/go-basic.obo"] = obo(A="is_a: B", B="").rpartition("[Term]")[0].encode()
    assert score("--organism", "yeast", a_month_later=True).go_release == "2026-08-05"


@pytest.mark.parametrize(
    ("organism", "genes", "file"),
    [
        ("ecoli", ("b0001", "b0002"), "ECOLI-uniprot"),
        ("mouse", ("Trp53", "Mdm2"), "MOUSE-mod"),
        ("mouse", ("P02340", "P23804"), "MOUSE-uniprot"),
        ("mouse-mod", ("P02340", "P23804"), "MOUSE-mod"),
        ("Mouse-UniProt", ("Trp53", "Mdm2"), "MOUSE-uniprot"),
    ],
)
def test_the_annotation_file_suits_the_networks_names(site, score, organism, genes, file):
    publish(site, "2026-08-05", [f"{genes[0]} A", f"{genes[1]} B"], f"gaf/{file}")
    assert score("--organism", organism, edges="\t".join(genes)).go_downloads[1] == f"2026-08-05/{file}.gaf.gz"
