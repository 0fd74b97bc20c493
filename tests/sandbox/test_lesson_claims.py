"""What the pages of the course say about a status or a number is so."""

import numpy as np
import pytest
from helpers import Session

from ikdemo.sandbox.course import Course
from ikdemo.sandbox.interpreter import finish
from ikdemo.sandbox.lessons import course_lessons, lessons


def page(name, words, then=""):
    """The state of the one page that has those words, after the student has done something."""
    return opened(name, words).state(then)


def opened(name, words):
    session, lesson = Session(), lessons()[name]
    (number,) = [index for index, script in enumerate(lesson.pages) if words in script]
    session.sandbox.course = Course(session.sandbox, [lesson])
    finish(session.sandbox.course.show(lesson, number), print)
    return session


def statuses(state):
    return {lane["status"] for lane in state["race"] or [state]}


def shaking(session):
    """For each lane, the largest turn in a frame, in degrees, once it has had time to settle."""
    states = [session.state(f"frames {count}") for count in (60, 1, 1, 1, 1)]
    poses = [[lane["angles"] for lane in state["race"] or [state]] for state in states]
    return np.abs(np.diff(poses, axis=0)).max(axis=(0, 2))


def test_every_page_invites_and_fits():
    for lesson in course_lessons():
        for script in lesson.pages:
            assert script.count("Try:") == 1 and len(script.partition("say ")[2]) <= 300


def test_kinematics():
    assert page("kinematics", "three bones", "solve")["angles"] == pytest.approx([20, 30, 30])
    assert page("kinematics", "20° to 60°", "solve")["angles"] == pytest.approx([60, 30, 30])
    assert page("kinematics", "all three joints turn", "frames 40")["status"] == "reached"
    far = page("kinematics", "3 long", "solve")
    assert (far["status"], far["reach"]) == ("out_of_reach", 3)
    assert (np.linalg.norm(far["goal"]), far["error"]) == pytest.approx((4, 1), abs=0.03)


def test_elbows():
    down, up = page("elbows", "law of cosines"), page("elbows", "Flip")
    assert statuses(down) == statuses(up) == {"reached"}
    assert down["points"][1][1] < up["points"][1][1]
    assert page("elbows", "0° to 180°", "elbow up; solve")["angles"] == pytest.approx(down["angles"])
    assert page("elbows", "Unequal", "goal 0 0; solve")["status"] == "out_of_reach"


def test_ccd():
    assert np.flatnonzero(page("ccd", "the last joint")["angles"]).tolist() == [7]
    swept = page("ccd", "one iteration")
    assert swept["iterations"] == 1 and min(swept["angles"][4:]) > max(swept["angles"][:4])
    assert page("ccd", "staircase", "solve")["status"] == "reached"
    assert page("ccd", "More iterations", "solve")["status"] == "reached"


def test_damping_and_limits():
    assert max(page("damping", "only 3°", "step")["race"][1]["angles"]) == pytest.approx(3)
    free, damped = page("damping", "only 3°", "solve")["race"]
    assert max(free["angles"]) > 120 and max(damped["angles"]) < 30
    limited = page("damping", "past 60°", "solve")["race"][1]
    assert max(limited["angles"]) == pytest.approx(60)
    assert free["status"] == damped["status"] == limited["status"] == "reached"


def test_a_limit_traps_until_assist_is_on():
    session = opened("damping", "local minimum")
    trapped = session.state("solve")
    assert (trapped["status"], trapped["angles"][1]) == ("stalled", pytest.approx(-45))
    assert session.state("assist on; solve")["status"] == "reached"


def test_the_transpose_zigzags():
    session = opened("jacobian", "zigzags")
    steps = np.diff([session.angles("step") for _ in range(20)], axis=0)[-6:]
    assert (steps[1:] * steps[:-1] < 0).any(axis=1).all()


def test_triangle():
    assert page("triangle", "points away")["angles"][0] == pytest.approx(45 - 180)
    assert page("triangle", "point straight")["angles"][3:] == pytest.approx([0, 0], abs=1e-5)
    race = page("triangle", "against several", "solve")
    assert statuses(race) == {"reached"}
    assert race["race"][0]["iterations"] == 1 and race["race"][1]["iterations"] > 3


def test_fabrik():
    assert page("fabrik", "another iteration")["status"] == "running"
    rope, knot = (np.abs(lane["angles"]).max() for lane in page("fabrik", "knot", "solve")["race"])
    assert rope < 60 and knot > 120
    session = opened("fabrik", "weak spot")
    assert session.state("solve")["status"] == "stalled"
    assert session.state("assist on; solve")["status"] == "reached"


def test_jacobian():
    slow = page("jacobian", "over a hundred", "solve")
    assert slow["status"] == "reached" and slow["iterations"] > 100
    quick = page("jacobian", "a few times", "solve")["race"][1]
    assert quick["status"] == "reached" and quick["iterations"] < 5


def test_singularity():
    assert shaking(opened("singularity", "huge turns"))[0] > 20
    little, enough = shaking(opened("singularity", "At 0.001"))
    assert little > 20 and enough < 0.1
    near, behind = page("singularity", "falls behind", "frames 100")["race"]
    assert behind["error"] > 10 * near["error"]
    session = opened("singularity", "until the arm is still")
    assert shaking(session)[0] > 20
    session("lambda 0.3")
    assert shaking(session)[0] < 0.1


def test_freedom():
    race = page("freedom", "own pose", "solve")
    poses = np.array([lane["angles"] for lane in race["race"]])
    assert statuses(race) == {"reached"}
    assert np.abs(poses - np.roll(poses, 1, axis=0)).max(axis=1).min() > 10
    down = page("freedom", "straight down", "solve")
    assert (down["status"], sum(down["angles"])) == ("reached", pytest.approx(-90, abs=0.1))
    session = opened("freedom", "rest pose")
    arch = session.angles("frames 100")
    assert session.angles("pose -40 60 40 20; frames 200") == pytest.approx(arch, abs=3)
    assert session.state()["status"] == "reached"


def test_pick():
    leg = page("pick", "in one iteration", "solve")
    assert (leg["solver"], leg["status"], leg["iterations"]) == ("analytic", "reached", 1)
    race = page("pick", "fewest passes", "solve")
    assert statuses(race) == {"reached"}
    assert min(race["race"], key=lambda lane: lane["iterations"])["runner"] == "triangle"
    x, y, z = page("pick", "feet stay put")["goal"]
    assert page("pick", "feet stay put", f"goal {x} {y - 0.2} {z + 0.1}; solve")["status"] == "reached"
