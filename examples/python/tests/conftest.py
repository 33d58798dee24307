"""Ends the output with the count that .ci/run adds up."""

import pytest


def pytest_unconfigure(config: pytest.Config) -> None:
    stats = config.pluginmanager.get_plugin("terminalreporter").stats
    passed, failed, errors = (len(stats.get(kind, ())) for kind in ("passed", "failed", "error"))
    print(f"{passed} passed, {failed + errors} failed")
