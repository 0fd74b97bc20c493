"""What one column's heading means, in the spellings of people, robot makers and ROS tools."""

import re
from typing import NamedTuple

from .table_options import RADIANS, SECONDS, unit_named


class Heading(NamedTuple):
    """A column. Its `name` is the usual spelling of what it holds, or one of the three below."""

    at: int
    text: str
    name: str
    unit: str = ""  # the short name of a known unit; an unknown one as it stands
    rank: int = 0  # among columns of one name, the lowest is meant: x before pos_x before hand_x


OTHER, TURN, UNKNOWN = "(other)", "(turn)", "(unknown)"  # no orientation; perhaps part of one; no clue

_POSITION = r"p|t|pos|position|pose|point|trans|translation|loc|location|coord|coordinate|tcp|cart|cartesian"
_QUATERNION = r"q|quat|quaternion"
_ROTATION = r"r|o|rot|rotation|ori|orient|orientation|euler|eul|angles?|ang|att|attitude|theta|rpy"
_VECTOR = r"rotvec|rv|rvec|(rot|rotation) (vec|vector)|axis angle"
_OTHER = re.compile(
    r"\b(d?[vfd][xyz]|v|vel|velocity|speed|rate|dot|acc|accel|acceleration|jerk|linear|angular|omega|gyro|force|"
    r"torque|wrench|effort|err|error|std|sd|sigma|var|cov|covariance|offset|bias|tol|tolerance|joints?|j|ext|"
    r"gripper|feed|weight|mass|temp|temperature|pressure|current|voltage|cf[x\d]?|eax|config|status|red|green|blue)"
    r"\d*\b(?<!^j)"
)
_LABEL = re.compile(r"|(.* )?(frame|row|index|id|no|seq|step|name|label|note|comment)|unnamed \d+")
_TURN = re.compile(
    rf"\b({_QUATERNION}|{_ROTATION}|{_VECTOR}|roll|pitch|yaw|heading|bearing|azimuth|elevation|tilt|pan|spin|"
    r"twist|turn|phi|psi|alpha|beta|gamma|dcm|matrix|normal|dir|direction|axis|winkel|[θφψαβγ])\d*\b|^[ijk]$"
)
_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "φ": "phi", "ϕ": "phi", "θ": "theta", "ψ": "psi"}
_ANY = r"(?:.* )?"

# A pattern for a heading's words, its usual name, and its rank. The first match holds.
_NAMES = (
    (r"(?P<n>[xyz]|roll|pitch|yaw|[abcoptruvw]|alpha|beta|gamma|phi|theta|psi|[noa][xyz])", "{}", 0),
    (rf"{_ANY}(?:{_VECTOR}) ?(?P<n>[xyz])", "vector {}", 0),
    (rf"{_ANY}(?:{_QUATERNION}) ?(?P<n>[wxyz\d])", "q{}", 0),
    (r"q .* (?P<n>[wxyz])", "q{}", 1),
    (r"p .* (?P<n>[xyz])", "{}", 1),
    (rf"(?P<n>[wxyz]) ?(?:{_QUATERNION})", "q{}", 0),
    (rf"{_ANY}(?:{_ROTATION}) ?(?P<n>[wxyz])", "r{}", 0),
    (rf"(?P<n>[wxyz]) ?(?:{_ROTATION})", "r{}", 0),
    (rf"{_ANY}(?:[rmt]|rot|rotation|mat|matrix|dcm) ?(?P<n>[0-4] ?[0-4])", "m{}", 0),
    (rf"{_ANY}(?:{_POSITION}) ?(?P<n>[xyz])", "{}", 1),
    (rf"(?P<n>[xyz]) ?(?:{_POSITION}|axis|value)", "{}", 1),
    (rf"{_ANY}(?P<n>roll|pitch|yaw)(?: angle| [xyz])?", "{}", 1),
    (rf"{_ANY}(?:{_POSITION}|{_ROTATION}) (?P<n>[abcwpr])", "{}", 1),
    (rf"(?P<n>[abcwpr]) (?:{_ROTATION})", "{}", 1),
    (
        r"(?P<n>time|timestamp|time stamp|elapsed|elapsed time|time from start|zeit|temps|tiempo)",
        "time",
        0,
    ),
    (rf"{_ANY}(?P<n>time|timestamp|stamp|time from start)", "time", 1),
    (r".* (?P<n>[xyz])", "{}", 2),
)


def heading(at: int, text: str) -> Heading:
    """The meaning of the heading of column `at`."""
    words, unit = _words_and_unit(text)
    if unit is None:
        return Heading(at, text, OTHER)
    if not words and unit in SECONDS:
        return Heading(at, text, "time", unit, 2)
    words = re.sub(r"^(gripper|current) (?=.)", "hand ", words)  # These can also say whose pose it is.
    if _OTHER.search(words) and words != "v" and not re.search(r"(position|orientation) [wxyz]$", words):
        return Heading(at, text, OTHER)
    for pattern, name, rank in _NAMES:
        if match := re.fullmatch(pattern, words):
            if text in ("%time", "field.header.stamp"):  # as rostopic writes them
                unit = "ns"
            if rank == 2 and _TURN.search(words):
                break
            return Heading(at, text, name.format(match["n"].replace(" ", "")), unit, rank)
    if _LABEL.fullmatch(words):
        return Heading(at, text, "")
    if _TURN.search(words) or unit in RADIANS:
        return Heading(at, text, TURN, unit)
    if match := re.fullmatch(r"([xyz]) (.+)", words):  # With no better x, what follows must be its unit.
        return Heading(at, text, match[1], match[2], 3)
    return Heading(at, text, OTHER if unit or re.match("[xyz]", words) else UNKNOWN, unit)


def _words_and_unit(text: str) -> tuple[str, str | None]:
    """Lower-case words with spaces between them, and the unit: None if it is a rate, such as m/s."""
    text, unit = text[:200], ""
    if match := re.fullmatch(r"(.*?)[(\[]\s*([^()\[\]]*?)\s*[)\]]", text):
        inside = match[2]
        if re.fullmatch(r"[\dwxyz]|\d, ?\d", inside):  # an index, as in q[0]
            text = f"{match[1]} {inside}"
        else:
            text, unit = match[1], unit_named(inside) or inside.strip("-–")
    if re.search(r"(m|deg|rad|°)(/s| s\^)", unit or text.lower()[-7:]):
        return "", None
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()
    words = [_GREEK.get(word, word) for word in re.findall(r"[°º˚]|[^\W_º]+", spaced)]
    if not unit and words and (named := unit_named(words[-1])) and (len(words) > 1 or len(words[0]) > 1):
        unit, words = named, words[:-1]
        words = words[:-1] if words[-1:] == ["in"] else words
    return " ".join(words), unit
