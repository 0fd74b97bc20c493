"""Each built-in method's update rule in LaTeX, with what its letters mean and when to pick it."""

from typing import NamedTuple


class Rule(NamedTuple):
    """A method as a textbook gives it."""

    tex: str
    letters: str
    when: str


_JACOBIAN = "e is the error, J how each joint moves the tip"
_DAMPED = r"J^\top(JJ^\top+\lambda I)^{-1}e"

RULES = {
    "ccd": Rule(
        r"\Delta\theta_j=\mathrm{atan2}(n\cdot(r\times t),\ r\cdot t)",
        "For each joint, last to first: r runs from it to the tip and t to the goal, both across its axis n.",
        "Pick it for a tail or a rope: it is cheap and simple, but curls the end of the chain.",
    ),
    "analytic": Rule(
        r"\cos\theta_2=\frac{x^2+y^2-L_1^2-L_2^2}{2L_1L_2},\quad"
        r"\theta_1=\mathrm{atan2}(y,x)-\mathrm{atan2}(L_2\sin\theta_2,L_1+L_2\cos\theta_2)",
        "The goal is at (x, y) from the shoulder, and the bones are L1 and L2 long.",
        "Pick it for an arm or a leg of two bones: it is exact in one step.",
    ),
    "triangle": Rule(
        r"\varphi=\arccos\frac{a^2+c^2-b^2}{2ac}",
        "For each joint, first to last: link a stands φ off the line c to the goal; b is all that follows.",
        "Pick it for one chain that should arrive in one pass, with few bends.",
    ),
    "fabrik": Rule(
        r"p_i\leftarrow p_k+L\,\frac{p_i-p_k}{\Vert p_i-p_k\Vert}",
        "Joint i is put a bone's length L from k, the one placed before: in from the goal, then out again.",
        "Pick it for characters and branching rigs: it is quick, and needs no matrix.",
    ),
    "transpose": Rule(
        r"\Delta\theta=\alpha J^\top e,\quad\alpha=\frac{\langle e,JJ^\top e\rangle}{\Vert JJ^\top e\Vert^2}",
        f"{_JACOBIAN}, and α the best length for the step.",
        "Pick it when a step must be cheap and need not be good: it inverts nothing, and zigzags.",
    ),
    "pinv": Rule(
        r"\Delta\theta=J^+e=\sum\nolimits_i\frac{u_i\cdot e}{\sigma_i}\,v_i",
        f"{_JACOBIAN}. Turning the joints along v moves the tip along u, σ times as far.",
        "Pick it for small moves far from a singularity: near one, it thrashes.",
    ),
    "dls": Rule(
        rf"\Delta\theta={_DAMPED}",
        f"{_JACOBIAN}, and λ the price of a large step (Buss writes λ²).",
        "Pick it to follow a moving goal smoothly, even at full stretch, if you can tune λ.",
    ),
    "sdls": Rule(
        r"\Delta\theta=\mathrm{clamp}_{45^\circ}\sum\nolimits_i"
        r"\mathrm{clamp}_{\gamma_i}\left(\frac{u_i\cdot e}{\sigma_i}\,v_i\right)",
        "Each term of the pseudoinverse is clamped to γ: less, the more the joints work against each other.",
        "Pick it for several goals at once, with no λ to tune; each step costs an SVD.",
    ),
    "auto": Rule(
        rf"\Delta\theta={_DAMPED},\quad\lambda=0.05\,\Vert e\Vert^2",
        f"{_JACOBIAN}. When it stalls, it starts again from other poses.",
        "Pick it when you just want the answer, above all on a robot with limits.",
    ),
}
