import os
import shutil
import subprocess

import pytest
from helpers import Session, missing

from ikdemo.solvers.table import BUILT_IN, SOLVERS

os.environ["IKDEMO_DEBUG_GL"] = "1"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Every test has a folder of its own to work in, and keeps its recovered scenes there."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


@pytest.fixture(autouse=True)
def built_in_solvers(monkeypatch):
    """No test leaves a solver of its own in the table."""
    yield
    monkeypatch.undo()
    for name in set(SOLVERS) - set(BUILT_IN):
        del SOLVERS[name]


@pytest.fixture
def session():
    return Session()


@pytest.fixture(scope="session")
def display():
    """A private X server, which lasts until this process ends; nothing if Xvfb is not installed."""
    if not shutil.which("Xvfb"):
        yield None
        return
    script = "Xvfb -displayfd 1 -screen 0 2560x1440x24 -noreset -nolisten tcp 2>/dev/null & read _; kill $!"
    display.server = subprocess.Popen(
        ["sh", "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )
    yield f":{int(display.server.stdout.readline())}"


@pytest.fixture(scope="session")
def gl(display):
    """A hidden window, whose context the test can draw in."""
    from ikdemo import IKDemoError
    from ikdemo.ui.launch import open_window

    if display:
        os.environ["DISPLAY"] = display
    try:
        return open_window((1280, 800), visible=False)
    except IKDemoError as error:
        missing(str(error))


@pytest.fixture
def app(gl):
    """The whole application in this process, with its events called directly."""
    from ikdemo.ui.app import App

    class Borrowed:
        """The shared window, at any size, which closing leaves open."""

        scale, size = 1.0, (1280, 800)

        def __getattr__(self, name):
            return getattr(gl, name)

        def get_framebuffer_size(self):
            return self.size

        def push_handlers(self, *_):
            pass

        close = push_handlers

    session = Session()
    app = App(Borrowed(), session.sandbox, session.notes.append)
    app.session = session
    app.tick()
    yield app
    app.on_close()
