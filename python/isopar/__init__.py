"""Finite-element geometry with proved answers, on NumPy arrays where they lie."""

from ._binding import Error, version
from ._constants import Answer, Freedom, Kind, Measure, Order
from ._kinds import lagrange_kind, mending_permutation, node_positions, reference_nodes, shape_functions
from ._mesh import Closest, Locator, Mesh, ShellWarning, Step, Untangling

__all__ = [
    "Answer",
    "Closest",
    "Error",
    "Freedom",
    "Kind",
    "Locator",
    "Measure",
    "Mesh",
    "Order",
    "ShellWarning",
    "Step",
    "Untangling",
    "lagrange_kind",
    "mending_permutation",
    "node_positions",
    "reference_nodes",
    "shape_functions",
    "version",
]
