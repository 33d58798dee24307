"""The top README's Python block prints what its comment says."""

import re
from pathlib import Path

import pytest

README = Path(__file__).resolve().parents[3] / "README.md"


def test_block_prints_its_comment(capsys: pytest.CaptureFixture[str]) -> None:
    (block,) = re.findall(r"```python\n(.*?)```", README.read_text(), re.DOTALL)
    exec(block, {})
    assert capsys.readouterr().out == block.split("  # ")[-1]
