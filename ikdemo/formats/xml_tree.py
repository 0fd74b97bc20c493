"""XML from a stranger: no entities, a bounded size, and a line number on every element."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from ..errors import IKDemoError
from .encoding import decode
from .files import read_bytes

_MOST_ELEMENTS = 300_000
_DEEPEST = 100


@dataclass(slots=True)
class Element:
    """Tags and attribute names are in lower case."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> "Element | None":
        return next((child for child in self.children if child.tag == tag), None)


def read_xml(path: Path, note: Callable[[str], None]) -> Element:
    data = read_bytes(path)
    declared = re.match(rb"""\s*<\?xml[^>]{0,99}encoding=["']([\w.-]+)["']""", data)
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None
    text = decode(data, path, note, encoding)
    skipped = text[: len(text) - len(text.lstrip())].count("\n")  # Blank lines may not precede <?xml ...?>.
    parser, top, count = expat.ParserCreate(), Element("", {}, 0), 0
    stack = [top]

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        if count > _MOST_ELEMENTS or len(stack) > _DEEPEST:
            raise IKDemoError(
                f"{path} is too large: the limits are {_MOST_ELEMENTS:,} elements, nested {_DEEPEST} deep."
            )
        lowered = {name.lower(): value for name, value in attributes.items()}
        stack.append(Element(tag.lower(), lowered, parser.CurrentLineNumber + skipped))
        stack[-2].children.append(stack[-1])

    def refuse_declaration(*_: object) -> None:
        raise IKDemoError(
            f"{path}, line {parser.CurrentLineNumber + skipped}: XML entities and attribute lists are not read, "
            "since they can expand without bound. Remove the DOCTYPE and write the values out."
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_declaration
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        place = f"{path}, line {error.lineno + skipped}, column {error.offset + 1}"
        raise IKDemoError(
            f"{place}: not well-formed XML ({expat.ErrorString(error.code)}). Mend it there."
        ) from None
    return top.children[0]
