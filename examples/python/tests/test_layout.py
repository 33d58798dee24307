"""The ctypes structs and enums, against the C compiler's view of miqp.h."""

import ctypes
import re
import subprocess
from pathlib import Path

import miqp
import pytest
from miqp import _library

ROOT = Path(__file__).resolve().parents[3]
STRUCTS = {
    "miqp_problem": _library.CProblem,
    "miqp_options": _library.COptions,
    "miqp_result": _library.CResult,
    "miqp_interval": _library.CInterval,
    "miqp_sos": _library.CSos,
    "miqp_entry": _library.CEntry,
    "miqp_indicator": _library.CIndicator,
    "miqp_sdp_entry": _library.CSdpEntry,
    "miqp_sdp_problem": _library.CSdpProblem,
}


def assert_in_c(facts: list[str]) -> None:
    source = '#include "miqp.h"\n' + "".join(f'_Static_assert({f}, "{f}");\n' for f in facts)
    command = ["cc", "-fsyntax-only", f"-I{ROOT}", "-x", "c", "-"]
    run = subprocess.run(command, input=source, text=True, capture_output=True)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize("name", STRUCTS)
def test_struct(name: str) -> None:
    struct = STRUCTS[name]
    relation = "<=" if hasattr(struct, "reserve") else "=="
    facts = [f"sizeof({name}) {relation} {ctypes.sizeof(struct)}"]
    for field in {field for field, _ in struct._fields_} - {"reserve"}:
        facts.append(f"offsetof({name}, {field}) == {getattr(struct, field).offset}")
        facts.append(f"sizeof((({name} *)0)->{field}) == {getattr(struct, field).size}")
    assert_in_c(facts)


def test_enums() -> None:
    facts = [
        f"MIQP_OPTIMAL == {_library.OPTIMAL}",
        f"MIQP_INVALID_SIZE == {_library.FIRST_ERROR}",
        f"MIQP_UNSUPPORTED == {_library.UNSUPPORTED}",
        f"MIQP_OUT_OF_MEMORY == {_library.OUT_OF_MEMORY}",
    ]
    for prefix, names in (("", miqp.KINDS), ("", miqp.METHODS), ("RELAX_", miqp.RELAXATIONS)):
        for value, name in enumerate(names):
            facts.append(f"MIQP_{prefix}{name.upper().replace('-', '_')} == {value}")
    assert_in_c(facts)


def test_every_method_has_a_name() -> None:
    enum = re.search(r"\{([^}]*)\} miqp_method;", (ROOT / "miqp.h").read_text())[1]
    assert len(re.findall(r"MIQP_\w+ = ", enum)) == len(miqp.METHODS)
