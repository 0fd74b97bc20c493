"""Colours. The hues are Okabe and Ito's, which colour-blind people can tell apart; and wherever a colour means
something, a shape or a word says it too."""

Colour = tuple[float, float, float, float]


def _hex(code: str) -> Colour:
    red, green, blue = bytes.fromhex(code)
    return red / 255, green / 255, blue / 255, 1.0


def faded(colour: Colour, alpha: float) -> Colour:
    """The colour with that opacity, from 0 to 1."""
    return (*colour[:3], alpha)


def mixed(one: Colour, other: Colour, share: float) -> Colour:
    """A linear blend: `one` at share 0, `other` at share 1."""
    red, green, blue, alpha = (a + (b - a) * share for a, b in zip(one, other))
    return red, green, blue, alpha


BACKGROUND = _hex("141922")
GRID = _hex("1e2531")
AXIS = _hex("303a4a")
GROUND = _hex("232b38")
GROUND_GRID = _hex("333e50")
SHADOW = _hex("171d27")
PANEL = _hex("1c222d")
PLOT = mixed(BACKGROUND, PANEL, 0.5)
RAISED = _hex("2c3545")
INK = _hex("0b0e13")
TEXT = _hex("e8edf4")
SOFT = _hex("a3aec0")
FAINT = _hex("667287")

SKY = _hex("56b4e9")
BLUE = _hex("2b86c8")
GREEN = _hex("1fc296")
YELLOW = _hex("f0e442")
ORANGE = _hex("f5a623")
VERMILION = _hex("f0712a")
PURPLE = _hex("dc8cb9")

LANES = (SKY, PURPLE, GREEN, _hex("c3cbd9"), ORANGE, BLUE, YELLOW, VERMILION, _hex("a89a6c"))
AXES = (VERMILION, GREEN, SKY)
STATUS = {"reached": GREEN, "running": TEXT, "out_of_reach": VERMILION, "stalled": YELLOW}
