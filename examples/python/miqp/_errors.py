"""The package's exceptions."""

from typing import Any


class InputError(ValueError):
    """An argument has the wrong shape, type or value."""


class UnsupportedError(ValueError):
    """The model is sound, but the solver cannot take it."""


class ReadError(InputError):
    """A file is malformed. The message is `FILE:LINE: cause`."""


class ReadWarning(UserWarning):
    """A file can be read in more than one way. The message says which was taken."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a solve. `result` holds the best point and a valid bound."""

    def __init__(self, result: Any) -> None:
        super().__init__("the best point so far is in this exception's `result`")
        self.result = result
