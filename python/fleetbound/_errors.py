"""Why a call gives no result."""

from __future__ import annotations

import re

_MESSAGE = re.compile(r"(?:([\w.\[\]]+): )?(.*?)(?:; (.*))?", re.DOTALL)


class Error(Exception):
    """What a service needs to pass on a failure. The message holds all but the code."""

    code: str = "internal"
    """`bad_input`, `impossible`, `no_plan_found` or `internal`, as the HTTP service has them."""
    file: str | None = None
    place: str | None = None
    """Such as `stops[3].due`, or `line 4, column B`."""
    cause: str = ""
    fix: str | None = None

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        if parts := _MESSAGE.fullmatch(str(self)):
            self.place, self.cause, self.fix = parts.groups()


class InputError(Error, ValueError):
    """The problem, a file or a keyword is malformed, or contradicts another."""

    code = "bad_input"


class ImpossibleError(Error):
    """It is proven that no plan exists. The message says why."""

    code = "impossible"


class NoPlanError(Error):
    """No plan was found within the limits, though one may exist."""

    code = "no_plan_found"


class InternalError(Error, RuntimeError):
    """A fault in fleetbound itself."""
