"""The wider fits, as Python gives and returns them."""

import numpy as np
import pytest

import weibullkit as wk

pytestmark = pytest.mark.filterwarnings("ignore::weibullkit.ResultWarning")

SPACED = -np.log((np.arange(40) + 0.5) / 40)


def test_origins_are_named_and_survivors_have_none() -> None:
    labels = ["pore", "scratch", "pore", "scratch", "pore", "stopped"]
    values, failed = [3, 5, 4, 6, 7, 8], [1, 1, 1, 1, 1, 0]
    found = wk.fit(values, failed=failed, origins=labels, intervals="none")
    alone = wk.fit(values, failed=[label == "pore" for label in labels], intervals="none")
    assert [origin.name for origin in found.origins] == ["pore", "scratch"]
    assert found.origins[0].shape.value == pytest.approx(alone.shape.value)
    for unknown in (None, "?", "Unknown", np.nan):
        some = wk.fit(values, origins=[*labels[:-1], unknown], intervals="none")
        assert len(some.origins) == 2
        assert sum(origin.failures for origin in some.origins) == pytest.approx(6)


def test_a_proof_test_gives_its_share_of_failures() -> None:
    found = wk.fit(
        [300, 300], lower=[0, 300], failed=[1, 0], counts=[5, 15], fix_shape=10, at=300, replicates=500
    )
    assert found.groups[0].at[0].probability.value == pytest.approx(0.25)
    assert list(found.groups[0].table["lower"]) == [0, 300]


def test_laws_are_chosen_compared_and_reported() -> None:
    raised = wk.fit(100 + 40 * SPACED**0.5, law="threshold", compare=True, replicates=63)
    assert raised.threshold.value == pytest.approx(100, abs=4)
    assert len(raised.laws) == 6
    assert "Threshold" in raised.summary()
    mixed = wk.fit(np.r_[SPACED**0.1, 3 * SPACED**0.1], law="mixture", intervals="none")
    assert mixed.components[0].share.value == pytest.approx(0.5, abs=1e-3)


def test_survivors_alone_bound_the_scale() -> None:
    bound = wk.bound_without_failure([3, 4], fix_shape=2)
    assert bound.scale.low == pytest.approx(5 / np.sqrt(np.log(20)))
