"""jhive's format rules."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cytolayout
from cytolayout import CytolayoutError
from cytolayout.scene.colours import CATEGORIES, hex_colours
from cytolayout.scene.style.rule_parser import Comparison, Selector, parse_rules

GRAPH = nx.DiGraph([("A", "B", {"cost": 4}), ("B", "C", {"cost": 8, "kind": "x"}), ("C", "node D", {"cost": 14})])
GRAPH.add_nodes_from([("A", {"pos": 4, "tags": ["p"]}), ("B", {"pos": 8, "tags": ["p", "q"]}), ("C", {"text": "u, v"})])
JHIVE_COLOURS = """optblue optgreen optyellow optorange optred optviolet optpurple white black lime vvvvlgrey vvvlgrey
vvlgrey vlgrey lgrey grey dgrey vdgrey vvdgrey vvvvdgrey"""


@pytest.fixture
def scene(write):
    return lambda text, graph=GRAPH: cytolayout.layout(graph, "hive", rules=write("rules.txt", text)).scene


def raised(scene):
    """The nodes, by their last letter, and the edges, by number, that a rule has lifted off layer 0."""
    nodes = {"ABCD"[node] for node in scene.marks.nodes[scene.marks.layers == 1]}
    return "".join([*sorted(nodes), *map(str, scene.strokes.edges[scene.strokes.layers == 1])])


@pytest.mark.parametrize(
    ("selector", "expected"),
    [
        *[("A", "A"), ('"node D"', "D"), (".*", "ABCD"), ("A B", "0"), ("B A", ""), (".* C", "1"), ("A B C", "01")],
        *[("n()", "ABCD"), ("e()", "012"), ("!n()", ""), ("¬e(cost>4)", "0"), ("n(degree==2, pos>0)", "B")],
        *[("n(pos=4)", "A"), ("n(pos==4.0)", "A"), ("n(pos>4)", "B"), ("n(pos>=4)", "AB"), ("n(pos<8)", "A")],
        *[("n(pos <= 8)", "AB"), ("n(tags=p)", "A"), ("n(tags~p)", "AB"), ("n(tags~!p)", "B"), ("n(text~v)", "C")],
        *[("n(axis=hub)", "BC"), ("n(e(kind=x))", "BC"), ("n(e1(kind=x))", "C"), ("n(e2(kind=x))", "B")],
        *[("n(!e2(kind=x))", "AC"), ("e(n(pos=8))", "01"), ("e(n1(pos=8))", "1"), ("e(n2(pos=8))", "0")],
        *[("e(!n1(pos>0), cost>1)", "2"), ("e(n2(e2(n2(name=C))))", "0")],
    ],
)
def test_selectors(scene, selector, expected):
    assert raised(scene(f"# a comment\n{selector} [size=9] // another")) == expected


def test_direction_is_ignored_in_an_undirected_network(scene):
    assert raised(scene("B A [show]\nn(e1(kind=x)) [show]", nx.Graph(GRAPH))) == "BC0"


@pytest.mark.parametrize(
    "spelling",
    ["size rgb depth thickness", "radius color level width", "radius colour z width", "size rgb layer width"],
)
def test_modifiers_synonyms_and_defaults(scene, spelling):
    size, colour, layer, width = spelling.split()
    drawn = scene(
        f"[opacity=20; {colour}=(1, 2, 3)]\nA [{size}=7; {layer}=-2; label]\nA B [{width}=4;{colour}=1; opacity=100]"
    )
    (mark,) = drawn.callouts
    assert (drawn.marks.nodes[mark], drawn.marks.sizes[mark, 0], drawn.marks.layers[mark]) == (0, 14, -2)
    assert drawn.marks.colours[mark].tolist() == [1, 2, 3, 51]
    assert (drawn.strokes.widths[0], hex_colours(drawn.strokes.colours)[0]) == (4, CATEGORIES[1])


def test_every_colour_name_is_known_and_distinct():
    hues = [
        shade + hue for hue in ("red", "green", "blue", "purple", "yellow", "orange") for shade in ("vl", "l", "", "d")
    ]
    names = [*JHIVE_COLOURS.split(), *hues]
    rules = parse_rules("\n".join(f"A [color={name}]" for name in names), "rules")
    assert len({rule.modifiers["colour"] for rule in rules}) == len(names)


def test_brighter_and_darker(scene):
    light = [
        int(scene(f"e() [rgb={word}]" if word else "").strokes.colours[0, :3].sum())
        for word in ("darker", "", "brighter")
    ]
    assert light[0] < light[1] < light[2]


@pytest.mark.parametrize("show", ["show", "visible=yes", "appear=T"])
def test_clear_show_and_autonode(scene, caplog, show):
    def visible(text):
        drawn = scene(text)
        return sorted(set(drawn.marks.nodes[drawn.marks.colours[:, 3] > 0])), list(drawn.strokes.edges)

    assert visible("clear") == visible(".* [show=no]\n.* .* [show=f]") == ([], [])
    assert "Left out 3 edges: hidden by the format rules" in caplog.text
    assert visible(f"clear\nA B [{show}]") == ([], [0])
    assert visible(f"clear\nA B [{show}; autonode]") == visible("n() [autonode=y]\ne(cost>4) [show=n]") == ([0, 1], [0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nA [colr=red]", "line 2, column 4: .*Did you mean 'color'"),
        ("A [color=redd]", "line 1, column 10: .*Did you mean 'red'"),
        ("A [rgb=(1,2,300)]", "column 8: expected a colour"),
        ("A [opacity=101]", "column 12: opacity takes a number from 0 to 100"),
        ("A [show=maybe]", "column 9: show takes one of"),
        ("A [size=3", "column 10: .*the line ends"),
        ("A B C D [show]", "column 7: .*three names"),
        ("n(pos>5 [color=red]", "column 9: expected ',' or '.'"),
        ("n(pos>high)", "column 7: expected a number"),
        ("n(pos=1 [show]", r"column 9: expected ',' or '\)'"),
        ("n(n())", r"column 3: expected e\("),
        ("n1() [show]", "column 1: expected n"),
        ("e(cost>1, price>1) [show]", "column 11: .*no edge column 'price'"),
        ("n(e(" * 5000, "column 41: selectors may nest 20 deep"),
    ],
    ids=lambda text: text[:20],
)
def test_an_error_gives_line_and_column(scene, text, message):
    with pytest.raises(CytolayoutError, match=rf"rules\.txt, .*{message}"):
        scene(text)


words = st.text("ab ,=(#é", max_size=4).filter(str.strip)
comparisons = st.builds(Comparison, words, st.sampled_from(["=", "~", "~!"]), words, st.just(0))
comparisons |= st.builds(
    Comparison, words, st.sampled_from([">", ">=", "==", "<=", "<"]), st.integers().map(str), st.just(0)
)


def selectors(kind, depth=0):
    conditions = comparisons | selectors("e" if kind == "n" else "n", depth + 1) if depth < 3 else comparisons
    end = st.integers(0, 2 if depth else 0)
    return st.builds(Selector, st.just(kind), st.lists(conditions, max_size=2).map(tuple), st.booleans(), end)


def spelt(item, blank=""):
    if isinstance(item, Comparison):
        return blank.join([f'"{item.attribute}"', item.sign, f'"{item.value}"'])
    inside = f"{blank},{blank}".join(spelt(condition, blank) for condition in item.conditions)
    return f"{'!' * item.negated}{item.kind}{item.end or ''}({blank}{inside}{blank})"


@given(selectors("n") | selectors("e"), st.sampled_from(["", " ", "\t "]))
def test_a_written_selector_parses_back(selector, blank):
    (rule,) = parse_rules(f"{spelt(selector, blank)}{blank}[show]", "rules")
    assert spelt(rule.target) == spelt(selector)


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from([*'()[]!,;=~<>"# \n', "n", "e1", "A", ".*", "5", "clear", "rgb", "show", "size", "red"]))
)
def test_any_text_parses_or_gets_a_place(pieces):
    try:
        rules = parse_rules("".join(pieces), "rules")
    except CytolayoutError as error:
        assert str(error).startswith("rules, line ")
    else:
        assert all("layer" in rule.modifiers for rule in rules)
