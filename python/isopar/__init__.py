"""Finite-element geometry with proved answers, on NumPy arrays where they lie."""

from ._binding import Error, version
from ._constants import Answer, Finding, Freedom, Kind, Measure, Order
from ._fields import Weights
from ._joins import Joins, Neighbours
from ._kinds import lagrange_kind, mending_permutation, node_positions, reference_nodes, shape_functions, sides
from ._locator import Closest, Holders, Locator, Places
from ._mesh import Mesh, ShellWarning, Step, Untangling
from ._reading import read
from ._space import Space

__all__ = [
    "Answer",
    "Closest",
    "Error",
    "Finding",
    "Freedom",
    "Holders",
    "Joins",
    "Kind",
    "Locator",
    "Measure",
    "Mesh",
    "Neighbours",
    "Order",
    "Places",
    "ShellWarning",
    "Space",
    "Step",
    "Untangling",
    "Weights",
    "lagrange_kind",
    "mending_permutation",
    "node_positions",
    "read",
    "reference_nodes",
    "shape_functions",
    "sides",
    "version",
]
