"""dimod's own sampler tests, and agreement with its exact solvers."""

import unittest

import dimod
import dimod.testing
import numpy as np
import pytest
from miqp.dimod import MIQPSampler


@dimod.testing.load_sampler_bqm_tests(MIQPSampler)
class TestStandard(unittest.TestCase):
    def test_api(self) -> None:
        dimod.testing.assert_sampler_api(MIQPSampler())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_best_samples(vartype: str, seed: int) -> None:
    bqm = dimod.generators.uniform(9, vartype, low=-1, high=1, seed=seed)
    samples = MIQPSampler().sample(bqm, num_reads=5)
    energies = np.sort(dimod.ExactSolver().sample(bqm).record.energy)
    np.testing.assert_allclose(samples.record.energy, energies[:5])
    assert samples.info["status"] == "optimal"
    assert samples.info["bound"] == pytest.approx(energies[0], rel=2e-6)


@pytest.mark.parametrize("seed", range(5))
def test_constrained_model(seed: int) -> None:
    a = np.random.default_rng(seed).normal(size=7)
    x, y, s = *dimod.Binaries("xy"), dimod.Spin("s")
    i, j = (dimod.Integer(label, lower_bound=-3, upper_bound=3) for label in "ij")
    cqm = dimod.CQM()
    cqm.set_objective(a[0] * i * i + a[1] * i * s + a[2] * x * j + a[3] * s + a[4] * y + a[5] * j)
    cqm.add_constraint(i * j + s >= -2)
    cqm.add_constraint(i + j + 2 * s + 1 <= 3)
    cqm.add_discrete("pqr")
    cqm.add_constraint(i + s == 1, weight=0.7)
    cqm.add_constraint(x + y >= 2, weight=0.3, penalty="quadratic")
    exact = dimod.ExactCQMSolver().sample_cqm(cqm).filter(lambda row: row.is_feasible)
    samples = MIQPSampler().sample_cqm(cqm, num_reads=7)
    assert samples.record.is_feasible.all()
    np.testing.assert_allclose(samples.record.energy, np.sort(exact.record.energy)[:7])
    assert samples.info["bound"] == pytest.approx(exact.first.energy, abs=1e-4)


def test_real_variables_and_default_bounds() -> None:
    i, r = dimod.Integer("i"), dimod.Real("r")
    cqm = dimod.CQM()
    cqm.set_objective(i * i - 5 * i + r)
    cqm.add_constraint(r - i >= 0.5)
    samples = MIQPSampler().sample_cqm(cqm)
    assert samples.info["status"] == "optimal"
    assert samples.first.sample == pytest.approx({"i": 2, "r": 2.5})


def test_an_infeasible_model_has_no_samples() -> None:
    cqm = dimod.CQM()
    cqm.add_constraint(sum(dimod.Binaries("xy")) >= 3)
    samples = MIQPSampler().sample_cqm(cqm)
    assert (len(samples), samples.info["status"]) == (0, "infeasible")


def test_a_limit_shows_in_the_status() -> None:
    samples = MIQPSampler().sample(dimod.generators.ran_r(1, 120, seed=1), work_limit=10**8)
    assert samples.info["status"] == "work limit"
    assert samples.info["bound"] < samples.first.energy


def test_an_unknown_parameter_warns() -> None:
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning):
        assert MIQPSampler().sample_qubo({(0, 0): -1}, sweeps=9).first.energy == -1
