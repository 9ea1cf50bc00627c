"""Why a call gives no result. Each error has a `code`, `file`, `place`, `cause` and `fix`."""

from __future__ import annotations

import re

_MESSAGE = re.compile(r"(?:([\w.\[\]]+): )?(.*?)(?:; (.*))?", re.DOTALL)


class _PlanningError(Exception):
    code: str
    file: str | None = None
    place: str | None = None
    fix: str | None = None

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        self.cause = str(self)


class ImpossibleError(_PlanningError):
    """It is proven that no plan exists. The message says why."""

    code = "impossible"


class NoPlanError(_PlanningError):
    """No plan was found within the limits, though one may exist."""

    code = "no_plan_found"


def bad_input(message: str) -> ValueError:
    """From `place: cause; fix`. It is no subclass, since callers compare the types of results."""
    error, parts = ValueError(message), _MESSAGE.fullmatch(message)
    place, cause, fix = parts.groups() if parts else (None, message, None)
    vars(error).update(code="bad_input", file=None, place=place, cause=cause, fix=fix)
    return error
