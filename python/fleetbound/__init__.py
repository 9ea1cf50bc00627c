"""Routes for a fleet on asymmetric costs, with a proven bound on how far from the best they can be.

>>> import fleetbound
>>> plan = fleetbound.solve([[0, 4, 9], [6, 0, 2], [5, 3, 0]])
>>> plan.routes[0].path, plan.value, plan.status
([0, 1, 2, 0], 11, 'optimal')
"""

from . import _native
from ._batch import solve_many
from ._commands import bound, matrix, solve, sweep, verify
from ._errors import ImpossibleError, NoPlanError
from ._generate import generate, triangles
from ._graph import Graph
from ._plan import Certificate, Guarantee, Plan, Route, Unserved, Visit
from ._problem import Problem
from ._results import Bound, Progress, Sweep, Verdict
from ._types import Vehicle

__version__: str = _native.version

__all__ = [
    "Bound",
    "Certificate",
    "Graph",
    "Guarantee",
    "ImpossibleError",
    "NoPlanError",
    "Plan",
    "Problem",
    "Progress",
    "Route",
    "Sweep",
    "Unserved",
    "Vehicle",
    "Verdict",
    "Visit",
    "bound",
    "generate",
    "matrix",
    "solve",
    "solve_many",
    "sweep",
    "triangles",
    "verify",
]

# Pickles then hold only public names, and stay readable when the private modules change.
for _name in __all__:
    globals()[_name].__module__ = __name__
