import errno
import io
import sys
from pathlib import Path

import pytest
from helpers import Session

from ikdemo import progress
from ikdemo.cli import main


def failing(code):
    class Stream(io.StringIO):
        def write(self, _):
            raise OSError(code, "cannot")

    return Stream()


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL])
def test_closed_pipes_lose_no_file(code, monkeypatch):
    Path("g.csv").write_text("1,1\n")
    monkeypatch.setattr(sys, "stdout", failing(code))
    monkeypatch.setattr(sys, "stderr", failing(code))
    assert main(["solve", "--goals", "g.csv", "-o", "a.csv"]) == main(["run", "-c", "state; save b"]) == 0
    assert Path("a.csv").exists() and Path("b.json").exists()


def test_a_full_disk_and_too_long_an_input(monkeypatch):
    monkeypatch.setattr(sys, "stderr", errors := io.StringIO())
    monkeypatch.setattr(sys, "stdout", failing(errno.ENOSPC))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"#" * (2**25 + 1))))
    assert main(["run", "-c", "state"]) == main(["run", "-"]) == 2
    assert "standard output" in errors.getvalue() and "32 MB" in errors.getvalue()


def test_a_folder_that_cannot_be_written_is_refused_first(monkeypatch, capsys):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(Path, "open", refuse)
    assert main(["solve", "--goals", "g.csv", "-o", "a.csv"]) == 2
    assert "Choose another folder" in capsys.readouterr().err


def test_a_long_solve_tells_its_progress_and_result(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    notes = Session("goal 6 5; solve").notes
    assert "so far" in notes[0] and "Finished" in notes[-1] and "reached" in notes[-1]
    Path("g.csv").write_text("6,5\n")
    main(["solve", "--goals", "g.csv"])
    assert "iteration 1 of" in capsys.readouterr().err
