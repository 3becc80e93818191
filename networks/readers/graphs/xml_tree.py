"""Reading XML safely, with line numbers, and without holding the whole tree."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat

from ....runtime.source import Source
from .builder import MAX_DEPTH, too_deep


@dataclass(slots=True)
class Element:
    """``tag`` has no namespace prefix: real files leave namespaces out, or use ones that they never declare."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def get(self, name: str) -> str | None:
        return self.attributes.get(name)

    def find_all(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def descendants(self, tag: str) -> Iterator[Element]:
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.descendants(tag)


def read_tree(source: Source) -> Element:
    """The outermost element, with all that it holds."""
    return stream_elements(source, {})[0]


def stream_elements(source: Source, handlers: Mapping[str, Callable[[Element], None]]) -> list[Element]:
    """Hand each finished element whose tag has a handler to it, and not to its parent. Return what is left."""
    parser = guarded_parser(source, "utf-8")
    parser.buffer_text = True
    data = source.utf8.lstrip()
    skipped = source.utf8.count(b"\n", 0, len(source.utf8) - len(data))
    stack = [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        stack.append(Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped))
        if len(stack) > MAX_DEPTH + 1:
            raise too_deep(source, stack[-1].line)

    def end(_: str) -> None:
        element = stack.pop()
        handlers.get(element.tag, stack[-1].children.append)(element)

    def text(piece: str) -> None:
        if not stack[-1].children:
            stack[-1].pieces.append(piece)

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            cause = "it is cut short"
        raise source.error(f"the XML is broken: {cause}.", error.lineno + skipped) from None
    return stack[0].children


def guarded_parser(source: Source, encoding: str | None = None) -> expat.XMLParserType:
    """A parser that refuses declarations: an entity can expand without bound, or name a file to read."""
    parser = expat.ParserCreate(encoding)

    def refuse(*_: object) -> None:
        raise source.error(
            "the XML declares an entity or an attribute default, which is not allowed. Remove its <!DOCTYPE>.",
            parser.CurrentLineNumber,
        )

    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    return parser
