"""The columns of `ikdemo compare`, on rigs where the limits make them known."""

import json

import pytest
from helpers import Session

from ikdemo import batch


def scored(line):
    sandbox = Session(f"{line}; compare auto").sandbox
    (row,) = json.loads(batch.compare(sandbox, 12, 0, False, "json"))
    return row


@pytest.mark.parametrize(("free", "share"), [(1, 0), (2, 0.5), (3, 1)])
def test_the_outer_share_and_the_kink_when_one_joint_does_all(free, share):
    row = scored(f"chain 1 1 1; limit all 0 0; limit {free} 0 90")
    assert row["outer_share"] == pytest.approx(share)
    assert row["kink"] == pytest.approx(row["total_rotation"])
    assert row["kink"] > 20


def test_the_kink_of_opposite_bends_is_their_sum():
    row = scored("chain 1 1; limit 1 0 90; limit 2 -90 0; pose 0 0")
    assert row["kink"] == pytest.approx(row["total_rotation"])
    assert row["total_rotation"] / 2 < row["largest_rotation"] < row["total_rotation"] - 10
