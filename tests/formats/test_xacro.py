"""xacro robots, against closed forms."""

import random
from pathlib import Path

import pytest

import ikdemo
from ikdemo.cli import main
from ikdemo.formats import child_process

MACRO = """<xacro:macro name="arm" params="n"><link name="l${n}"/><xacro:if value="${n > 0}">
<joint name="j${n}" type="continuous"><parent link="l${n - 1}"/><child link="l${n}"/>
<origin xyz="${xacro.load_yaml('sizes.yaml')['bone']} 0 0"/></joint>
<xacro:arm n="${n - 1}"/></xacro:if></xacro:macro>"""


def xacro(body, name="r.xacro", encoding="utf-8"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(f'<robot name="r" xmlns:xacro="http://ros.org/wiki/xacro">{body}</robot>', encoding)
    return name


def test_packages_includes_and_arguments(session):
    xacro(MACRO, "src/parts/arm.xacro", "utf-16")
    xacro('<xacro:include filename="$(find parts)/arm.xacro"/>', "src/bot-main/urdf/all.xacro")
    Path("src/bot-main/urdf/sizes.yaml").write_text("bone: 0.25")
    body = '<xacro:arg name="n" default="2"/><xacro:include filename="$(find bot)/urdf/all.xacro"/>'
    body += '<property name="count" value="$(arg n)"/>'  # as early xacro wrote it
    path = xacro(body + '<xacro:arm n="${count}"/>', "src/bot-main/urdf/bot.urdf.xacro")
    with pytest.warns(UserWarning, match="No folder is named 'bot'"):
        rig = ikdemo.load(path, arguments={"n": 3})
    assert rig.forward([0, 0, 0])[:3, 3] == pytest.approx([0.75, 0, 0])
    assert len(session.angles(f"load {path} n:=4 m:=1")) == 4
    assert any("does not use the argument 'm'" in note for note in session.notes)


def test_the_flag_and_files_that_take_no_arguments(capsys):
    assert main(["compare", "arm", "--arg", "n:=1"]) == 2
    assert "takes no arguments" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('<link name="$(arg side)"/>', "'side' has no value.*side:=VALUE"),
        ('<xacro:include filename="$(find absent)/a.xacro"/>', "package 'absent'.*ROS_PACKAGE_PATH"),
        ('<xacro:macro name="a"><xacro:a/></xacro:macro><xacro:a/>', "calls itself"),
        (
            """<link name="${(lambda: xacro.load_yaml.__globals__['os'].mkdir('made'))()}"/>""",
            "change a file",
        ),
    ],
)
def test_a_bad_file_names_the_cause_and_the_fix(body, message):
    with pytest.raises(ikdemo.IKDemoError, match=message):
        ikdemo.load(xacro(body))
    assert not Path("made").exists()


def test_expansion_is_stopped(monkeypatch):
    monkeypatch.setattr(child_process, "MOST_SECONDS", 0.3)
    with pytest.raises(ikdemo.IKDemoError, match="limit"):
        ikdemo.load(xacro('<link name="${python.sum(python.range(10**14))}"/>'))


def test_damaged_files_get_a_message():
    rng = random.Random(1)
    for _ in range(2):
        at = rng.randrange(len(MACRO))
        with pytest.raises(ikdemo.IKDemoError, match=r"r\.xacro") as caught:
            ikdemo.load(xacro(MACRO[:at] + MACRO[at + 9 :] + '<xacro:arm n="1"/>'))
        assert "crashed" not in str(caught.value)
