"""A small plot of gain against singular value, both on log scales, with the pseudoinverse's 1/σ to compare."""

import math

import numpy as np

from ..analysis.gains import Gains
from ..kinematics.rotations import Array
from . import palette
from .camera import Rect
from .canvas import Canvas
from .palette import Colour
from .text import SMALL


def draw_gains(canvas: Canvas, area: Rect, gains: Gains, colour: Colour) -> None:
    """The method's curve, and a dot for each singular value. A dot beyond the axes is hollow, on their edge."""
    box = Rect(area.x + 28, area.y + 16, area.width - 32, area.height - 32)
    low, high = np.array([-3, -2]), np.array([max(1, math.ceil(math.log10(gains.sigma.max(initial=1)))), 3])

    def shares(sigma: Array, gain: Array) -> Array:
        found: Array = (np.log10(np.maximum(np.stack([sigma, gain], axis=-1), 1e-300)) - low) / (high - low)
        return found

    def placed(share: Array) -> Array:
        found: Array = (box.x, box.bottom) + share.clip(0, 1) * (box.width, -box.height)
        return found

    canvas.box(box, palette.INK, 3)
    canvas.text("gain", area.x, area.y + 6, palette.SOFT, SMALL)
    canvas.text("1/σ dotted", box.right, area.y + 6, palette.FAINT, SMALL, 1)
    canvas.text("σ", box.right, box.bottom + 9, palette.SOFT, SMALL, 1)
    for across, up in ((0.01, 0.1), (1, 10)):
        x, y = placed(shares(np.array(across), np.array(up)))
        canvas.segments([(x, box.y), (box.x, y)], [(x, box.bottom), (box.right, y)], palette.RAISED)
        canvas.text(f"{across:g}", x, box.bottom + 9, palette.FAINT, SMALL, 0.5)
        canvas.text(f"{up:g}", box.x - 4, y, palette.FAINT, SMALL, 1)
    sigma = np.logspace(low[0], high[0], 120)
    if gains.method != "sdls":
        curve = shares(sigma, gains.curve(sigma))
        if len(curve := curve[np.abs(curve[:, 1] - 0.5) <= 0.5]) > 1:
            canvas.path(placed(curve), colour, 1.8)
    dotted = placed(shares(sigma[::4], 1 / sigma[::4]))
    canvas.segments(dotted, dotted, palette.SOFT, 1.8)
    dots = shares(gains.sigma, gains.gains)
    if gains.method == "sdls" and len(dots):
        canvas.segments(placed(shares(gains.sigma, 1 / gains.sigma)), placed(dots), colour, 1.8)
    canvas.flush()
    for dot in dots:
        canvas.ring(placed(dot), 3.5, palette.YELLOW, 1.2 * bool((np.abs(dot - 0.5) > 0.5).any()))
