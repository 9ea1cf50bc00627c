"""The two ways in which a sound problem can have no plan. Bad input is a `ValueError`."""


class ImpossibleError(Exception):
    """It is proven that no plan exists. The message says why."""


class NoPlanError(Exception):
    """No plan was found within the limits, though one may exist."""
