import gzip

import numpy as np
import pandas as pd
import pytest

import cytolayout
from cytolayout.networks import InputError
from cytolayout.networks.columns import cells_of
from cytolayout.networks.readers.tables import large_table
from cytolayout.networks.readers.tables.cell_scan import number_cells
from cytolayout.runtime import source

from support.helpers import edge_list

CLEAN = "source,target,weight\nTP53,MDM2,0.5\nMDM2,Café 1,2\nTP53,ATM,-1.25\n"
EDGES = [("TP53", "MDM2"), ("MDM2", "Café 1"), ("TP53", "ATM")]
SAVED_FORMS = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "blanks": CLEAN.replace("Café 1", '"Café 1"').replace(",", "  "),
    "blank after comma": CLEAN.replace(",", ", "),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without mark": CLEAN.encode("utf-16-be"),
    "Latin-1": CLEAN.encode("latin-1"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "gzip": gzip.compress(CLEAN.encode()),
    "no header": CLEAN.partition("\n")[2],
    "title": "Table S1: interactions,,\n,,\n" + CLEAN,
    "comments": "# made by hand\n" + CLEAN + "# the end\n",
    "commented header": "#" + CLEAN,
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "all quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "header again": CLEAN.replace("TP53,ATM", "source,target,weight\nTP53,ATM"),
    "pandas index": "".join(f"{n - 1 if n else ''},{line}\n" for n, line in enumerate(CLEAN.splitlines())),
    "R row names": "".join(f"{f'{n},' if n else ''}{line}\n" for n, line in enumerate(CLEAN.splitlines())),
    "other column order": "".join(",".join(line.split(",")[::-1]) + "\n" for line in CLEAN.splitlines()),
    "no-break space and combining accent": CLEAN.replace("é 1", "e\u0301\xa01"),
    "one Latin-1 byte in UTF-8": b"# \xb5\n" + CLEAN.encode(),
    "pasted from Markdown": f"```csv\n{CLEAN}```\n",
    "two header rows": "Proteins,,Measured\n" + CLEAN,
    "row of totals": CLEAN + "Total,,1.25\n",
    "accounting": CLEAN.replace("-1.25", "(1.25)").replace("0.5", "０.５"),
    "minus sign": CLEAN.replace("-", "\u2212"),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_a_table_as_saved_reads_like_the_clean_one(write, form):
    network = cytolayout.read(write("edges.csv", SAVED_FORMS[form]))
    assert edge_list(network) == EDGES
    assert network.node_count == 4
    assert {name: cells_of(column) for name, column in network.edge_columns.items()} == {"weight": [0.5, 2, -1.25]}


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("A\tB\nB\tC\n", 2),
        ("A\tB\n", 1),
        ("1 2\n2 3\n", 2),
        ("gene1\tgene2\ngene3\tgene4\n", 2),
        ("CDK1\tCDK2\nTP53\tMDM2\n", 2),
        ("SRC\tTF\nTP53\tMDM2\n", 2),
        ("Trp53,Mdm2\nAtm,Chek2\nBrca1,Bard1\nMyc,Max\n", 4),
        ("gene1\tgene2\nTP53\tMDM2\n", 1),
        ("Protein A,Protein B\nTP53,MDM2\n", 1),
        ("plant,pollinator\np1,a1\n", 1),
        ("a,b\n1,2\n2,3\n", 2),
        ("upstream,downstream\nTP53,MDM2\nATM,CHEK2\nMYC,MAX\n", 3),
        ("source,target\n", 0),
        ("", 0),
    ],
)
def test_a_header_is_told_from_an_edge(write, text, edges):
    assert cytolayout.read(write("edges.txt", text)).edge_count == edges


def test_guesses_can_be_overridden(write):
    path = write("edges.csv", "x,y,z\nA,B,C\n")
    assert edge_list(cytolayout.read(path, source="z", target="X")) == [("C", "A")]
    assert edge_list(cytolayout.read(path, header=True, target=3)) == [("A", "C")]
    assert edge_list(cytolayout.read(write("e.csv", "from,to\nA,B\n"), header=False)) == [("from", "to"), ("A", "B")]
    assert list(cytolayout.read(write("e.csv", "遺伝子,B\n".encode("shift_jis")), encoding="shift_jis").names) == [
        "遺伝子",
        "B",
    ]


def test_names_stay_text(write):
    names = [
        "007",
        "7",
        "1e5",
        "NA",
        "nan",
        "null",
        "TRUE",
        "a b",
        "clone#1",
        "GO:0001",
        '5" end',
        "β-cat",
        '"x" y',
        "1.0",
    ]
    text = "source\ttarget\n" + "".join(f"hub\t{name}\n" for name in names)
    assert list(cytolayout.read(write("edges.tsv", text)).names) == ["hub", *names]


def test_loops_parallel_edges_and_lone_nodes_are_kept(write, caplog):
    network = cytolayout.read(write("edges.tsv", "LONE\nA\tA\nA\tB\nA\tB\nC\t\n"))
    assert list(network.names) == ["LONE", "A", "B", "C"]
    assert edge_list(network) == [("A", "A"), ("A", "B"), ("A", "B")]
    assert "2 rows without both ends (first: line 1)" in caplog.text


def test_a_skipped_row_is_reported(write, caplog):
    assert cytolayout.read(write("edges.tsv", 'A\tB\n#1\tB\n"#2"\tB\n')).edge_count == 2
    assert "1 comment line among the rows (first: line 2)" in caplog.text


@pytest.mark.parametrize("name", ["net.sif", "net.txt"])
def test_sif(write, name):
    network = cytolayout.read(write(name, "A pp B C\nB  pd\u0020A\nD\n"))
    assert edge_list(network) == [("A", "B"), ("A", "C"), ("B", "A")]
    assert list(network.edge_columns["interaction"]) == ["pp", "pp", "pd"]
    assert network.node_count == 4


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("e.csv", 'A,B\nC,"D\nE,F\n', "line 2: a quote"),
        ("e.csv", "source,target\nA,B\nPI(4,5)P2,C\n", "line 3: this row has more cells"),
        ("e.csv", "A,B\n" * 300 + "A,B,C\n", "line 301: this row has more cells"),
        ("e.csv", "A,B\nбелок,B\n".encode("cp1251"), "line 2: the text is neither Unicode nor Western"),
        ("e.txt", "A\nB\nC\n", "one column only"),
        ("e.sif", "A pp B\nA B\n", "line 2: 'A B' has two fields"),
        ("e.tsv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02\x03\x04\x05", "not a text file"),
        ("e.tsv.gz", gzip.compress(b"A\tB\n" * 99, mtime=0)[:-9], "cut short"),
    ],
)
def test_a_fault_is_named(write, name, content, message):
    with pytest.raises(InputError, match=message) as caught:
        cytolayout.read(write(name, content))
    assert name in str(caught.value)


def test_input_past_the_limits_is_refused(write, monkeypatch):
    with pytest.raises(InputError, match="more than 200 times"):
        cytolayout.read(write("bomb.gz", gzip.compress(b"\n" * 40_000_000)))
    monkeypatch.setattr(source, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="past the limit"):
        cytolayout.read(write("e.csv", CLEAN))


ROW_CHANGES = {
    **{f"number {name}": f"3\t{name}\t0.5\t1\tx" for name in ("007", "+7", "-0", "7.0", "1e1", " 7", "9" * 12)},
    "none": "3\t4\t0.5\t1\tx",
    "long names": "a rather long name of a protein\tβ\t1e-3\t2\ty",
    "a very long name": f"{'A' * 99}\tB\t0.5\t1\tx",
    "blanks and a formula": " n1 \t'=B\t 0.5\t1\t x",
    "missing values": "A\tB\tNA\t\t",
    "short row": "A\tB",
    "lone node": "LONE",
    "long row": "A\tB\t0.5\t1\tx\textra",
    "text among numbers": "A\tB\thigh\t007\tx",
    "comment": "# A\tB\t0.5\t1\tx",
    "blank rows": "\n\t\t\t\t",
    "header again": "source\ttarget\tw\tn\tkind",
}


@pytest.mark.parametrize("first_lines", ["source\ttarget\tw\tn\tkind\n", "# about\n", "\tfrom\tto\tn\tkind\n"])
@pytest.mark.parametrize("change", ROW_CHANGES)
@pytest.mark.parametrize("prefix", ["n", ""])
def test_the_quick_way_through_large_tables_agrees_with_the_general_one(
    write, monkeypatch, first_lines, change, prefix
):
    rows = [f"{prefix}{n % 37}\t{prefix}{n * n % 41}\t{n / 7:.3f}\t{n % 5}\tk{n % 3}" for n in range(900)]
    path = write("e.tsv", first_lines + "\n".join([*rows[:700], ROW_CHANGES[change], *rows[700:]]))

    def content():
        network = cytolayout.read(path)
        columns = {name: cells_of(column) for name, column in network.edge_columns.items()}
        return list(network.names), edge_list(network), columns, sorted(network.notes)

    expected = content()
    for name, size in (("LARGE_BYTES", 0), ("_HEAD_BYTES", 6000)):
        monkeypatch.setattr(large_table, name, size)
    if change in ("none", "long names") and first_lines[0] != "\t":
        monkeypatch.setattr(
            "cytolayout.networks.readers.tables.formats.read_edge_table", None
        )  # the quick way must be the one taken
    assert content() == expected


def test_the_scan_numbers_cells_as_pandas_does():
    rng = np.random.default_rng(0)
    names = ["".join(rng.choice(list("abé"), rng.integers(0, 20))) for _ in range(9000)]
    cells = rng.choice(names, (20_000, 3))
    data = np.frombuffer("".join(",".join(row) + "\n" for row in cells).encode(), np.uint8)
    codes = np.empty(40_000, np.int32)
    rows, lines = number_cells(data, ord(","), np.array([1, -1, 0]), codes)
    expected_codes, expected_texts = pd.factorize(cells[:, [2, 0]].ravel())
    assert (rows, codes.tolist()) == (20_000, expected_codes.tolist())
    assert lines.tobytes().decode().split("\n")[:-1] == expected_texts.tolist()
