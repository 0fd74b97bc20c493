"""XML from a stranger: no entities, a bounded size, and a line number on every element.

It is as forgiving as ROS's reader, since robots' files are only ever tried against that.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from ..errors import IKDemoError
from .encoding import decode
from .files import read_bytes
from .xml_kinds import not_urdf

_MOST_ELEMENTS = 300_000
_DEEPEST = 100
# A comment, a declaration, CDATA, or a start tag. Each may run to the end, so that no search is repeated.
_MARKUP = re.compile(
    r"""<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)"""
    r"""|<(?P<tag>[^\W\d][\w:.-]*)(?:[^<>"']+|"[^"]*"?|'[^']*'?)*+""",
    re.DOTALL,
)
_VALUE = re.compile(r"""("[^"]*"|'[^']*')(\w?)""")
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#[0-9]+|#x[0-9a-fA-F]+);)")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


@dataclass(slots=True)
class Element:
    """Tags and attribute names are in lower case."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)

    def all(self, tag: str) -> list["Element"]:
        """The children with that tag."""
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> "Element | None":
        """The first child with that tag, if any."""
        return next((child for child in self.children if child.tag == tag), None)


def read_xml(path: Path, note: Callable[[str], None]) -> Element:
    """The <robot> element of a file. Any other kind of XML is named for what it is."""
    return parse_xml(robot_text(path, note), path, note)


def first_tag(text: str) -> str:
    """The name of the first element, in lower case; empty if there is none."""
    return next((found["tag"].lower() for found in _MARKUP.finditer(text) if found["tag"]), "")


def robot_text(path: Path, note: Callable[[str], None]) -> str:
    """The text of a file that starts with <robot>."""
    data = read_bytes(path)
    declared = re.match(rb"""\s*<\?xml[^>]{0,99}encoding=["']([\w.-]+)["']""", data)
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None
    text = decode(data, path, note, encoding)
    if not (tag := first_tag(text)):
        raise IKDemoError(
            f"{path} holds no XML element, but a URDF file starts with <robot>. Check the file."
        )
    if tag != "robot":
        raise IKDemoError(f"{path} is {not_urdf(tag)}")
    return text


def parse_xml(text: str, path: Path, note: Callable[[str], None]) -> Element:
    """The first element of some text, which came from `path`."""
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
        stack.append(Element(tag.lower(), lowered, parser.CurrentLineNumber))
        stack[-2].children.append(stack[-1])

    def refuse_declaration(*_: object) -> None:
        raise IKDemoError(
            f"{path}, line {parser.CurrentLineNumber}: XML entities and attribute lists are not read, "
            "since they can expand without bound. Remove the DOCTYPE and write the values out."
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_declaration
    try:
        parser.Parse(mended(text), True)
    except expat.ExpatError as error:
        place = f"{path}, line {error.lineno}, column {error.offset + 1}"
        if len(stack) > 1 or not top.children:
            raise IKDemoError(
                f"{place}: not well-formed XML ({expat.ErrorString(error.code)}). Mend it there."
            ) from None
        note(f"{place}: what follows </robot> is not read. If it belongs to the robot, move it inside.")
    return top.children[0]


def mended(text: str) -> str:
    """The same lines, less what ROS lets pass but XML forbids.

    That is -- in a comment, a late <?xml ...?>, a bare &, < in a value, attributes with no space between them,
    and control characters.
    """

    def mend(found: re.Match[str]) -> str:
        if found["tag"]:
            return _VALUE.sub(lambda value: f"{value[1].replace('<', '&lt;')} {value[2]}".rstrip(), found[0])
        if found[0].endswith(("-->", "?>", "]]>")):
            return "\n".join(" " * len(line) for line in found[0].split("\n"))
        return found[0]

    return _BARE_AMPERSAND.sub("&amp;", _MARKUP.sub(mend, _CONTROL.sub(" ", text)))
