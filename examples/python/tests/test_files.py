"""miqp.read, on a small file of each form."""

from pathlib import Path

import miqp
import pytest

LP = """Maximize
 x + 2 y + 3 z + w
Subject To
 budget: x + y + z <= 4
 disc: [ x^2 + w^2 ] <= 4
 off: b = 1 -> y <= 1
Bounds
 y <= 3
 z <= 2
 1 <= b <= 1
General
 b
SOS
 s: S1:: x:1 z:2
End
"""
MPS = "ROWS\n N obj\n G r\nCOLUMNS\n x obj 2 r 1\nRHS\n rhs r 1.5\nENDATA\n"
QPLIB = "tiny\nLCB\nminimize\n1\n2\n0\n0\n1e30\n1.5\n0\n4\n0\n0\n0\n0\n0\n0\n0\n"
FILES = {
    "a.lp": (LP, 10),
    "a.mps": (MPS, 3),
    "a.qplib": (QPLIB, 3),
    "a.in": ("1\n1\n-2\n", 0.25),
    "a.sparse": ("2 2\n1 1 -1\n2 2 -2\n", -3),
    "triangle": ("3 3\n1 2 1\n2 3 2\n1 3 4\n", 6),
    "a.ils": ("1\n2.25\n1\n", 0.0625),
    "closest.lattice": ("[[2 0][0 3]]\n[3 4]\n", 2),
    "shortest.lattice": ("[[2 0][0 3]]\n", 4),
    "a.dat-s": ("1\n1\n2\n1\n0 1 1 2 3\n1 1 1 1 1\n1 1 2 2 1\n", 3),
}

FIXTURES = Path(__file__).resolve().parents[3] / "tests/files"
FORMS = {
    "qbsolv-program-line.qubo": -5,
    "dimod-coo.qubo": -2.319357,
    "or-library-bqp.txt": 16,
    "qubo-matrix.csv": -11,
    "dimacs-edges.col": 6,
    "matrix-market-graph.mtx": 17,
    "headerless-zero-based-edges.txt": 6,
    "lattice-commas-without-blanks.lattice": 1,
    "assignment.dat": 287,
    "cplex-indicator-equivalence-ff.mps": -24.025,
}


def written(folder: Path, name: str, text: str) -> Path:
    (folder / name).write_text(text)
    return folder / name


@pytest.mark.parametrize("name", FILES)
def test_solve(tmp_path: Path, name: str) -> None:
    text, optimum = FILES[name]
    model = miqp.read(written(tmp_path, name, text))
    result = model.solve()
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum, abs=1e-5))
    assert result.x.shape == (len(model.variables),)


@pytest.mark.filterwarnings("ignore::miqp.ReadWarning")
@pytest.mark.parametrize("name", FORMS)
def test_forms_that_the_contents_tell(name: str) -> None:
    result = miqp.read(FIXTURES / name).solve()
    assert (result.status, result.objective) == ("optimal", pytest.approx(FORMS[name], abs=1e-9))


def test_a_binary_nl_file() -> None:
    problem = miqp.read(FIXTURES / "asl-binary.nl").problem()
    assert (problem.c.tolist(), problem.sos) == ([-3, 0, 0, -1, 1000], [(2, [3, 0])])


def test_an_open_reading_is_told_and_can_be_chosen() -> None:
    path = FIXTURES / "upper-triangle.qubo"
    with pytest.warns(miqp.ReadWarning) as told:
        assert miqp.read(path).solve().objective == -11
    advice = [str(warning.message).split("give ")[-1] for warning in told]
    assert advice == ['sense="maximize"', 'off_diagonal="once"']
    assert miqp.read(path, sense="minimize", off_diagonal="once").solve().objective == -5
    assert miqp.read(path, sense="maximize", off_diagonal="twice").solve().objective == 16
    with pytest.raises(miqp.ReadError, match="no instance 2"):
        miqp.read(FIXTURES / "or-library-bqp.txt", instance=2)
    with pytest.raises(miqp.InputError, match="'max' is not one of"):
        miqp.read(path, sense="max")


def test_names_and_arrays(tmp_path: Path) -> None:
    model = miqp.read(written(tmp_path, "model.txt", LP), format="lp")
    assert (model.variables, model.rows) == (["x", "y", "z", "w", "b"], ["budget", "disc", "off"])
    problem = model.problem()
    assert (problem.sos, problem.indicators) == ([(1, [0, 2])], {2: (4, 1)})
    assert problem.A.toarray().tolist() == [[1, 1, 1, 0, 0], [0] * 5, [0, 1, 0, 0, 0]]
    assert problem.row_Q[1].toarray().diagonal().tolist() == [2, 0, 0, 2, 0]
    assert problem.solve().objective == pytest.approx(10)
    problem.lower[4] = 0
    assert problem.solve().objective == pytest.approx(12)


def test_runners_up(tmp_path: Path) -> None:
    result = miqp.read(written(tmp_path, "a.ils", FILES["a.ils"][0])).solve(best_count=2)
    assert result.points.tolist() == [[2], [3]]
    assert result.objectives == pytest.approx([0.25**2, 0.75**2])


def test_faults_are_named(tmp_path: Path) -> None:
    with pytest.raises(miqp.ReadError, match=r"bad\.mc:2: "):
        miqp.read(written(tmp_path, "bad.mc", "2 1\n1 x 1\n"))
    with pytest.warns(miqp.ReadWarning, match=r"open\.lp:\d+: .*End"):
        miqp.read(written(tmp_path, "open.lp", LP.removesuffix("End\n")))
    with pytest.raises(miqp.InputError, match="no format 'doc'"):
        miqp.read(tmp_path / "open.lp", format="doc")
    with pytest.raises(FileNotFoundError):
        miqp.read(tmp_path / "none.lp")
    sdp = miqp.read(written(tmp_path, "a.dat-s", FILES["a.dat-s"][0]))
    with pytest.raises(miqp.UnsupportedError, match="semidefinite"):
        sdp.problem()
    with pytest.raises(miqp.UnsupportedError, match="semidefinite"):
        sdp.solve(method="lowrank")
