"""oreform for SymPy: linear differential equations, recurrences, and matrices of operators.

Each function is told what its input is by the argument ``over``:

- unknowns, such as ``u(x)`` or ``[u(n), v(n)]``: the input is equations, and so is the result
- a pair of symbols ``(x, D)``: the input holds polynomials in D, with the coefficients meant on the left

Each takes the options of `oreform`, those that the command has for its question, and these keywords:

- ``ring``: what D is: "diff" (the default), "euler", "shift", "delta", "commutative", or the pair of σ(x)
  and δ(x), such as ``(q*x, 0)``
- ``system``: if true, the matrix is M of D·Y = M·Y
- ``set``: a dict of values for parameters, which are put in in this order
- ``derivative``: a dict with the derivative of a function among the coefficients
- ``vars``, ``dlog``, ``along``: for a system in several variables, as in the command
- ``strict``: if true, what would be a `ReadWarning` is a `ReadError`
- ``into``: the function, or the pair of symbols, in which to write the result
- ``variable``: the independent variable, where the unknowns do not show it
- ``factored``: if true, coefficients come as products
"""

from ._closed_forms import closed_forms, hyperexponential_solutions, hypergeometric_solutions
from ._dsolve import dsolve
from ._matrices import (
    adjoint,
    convert,
    determinant_degree,
    hermite_form,
    inverse,
    is_hermite,
    is_popov,
    is_reduced,
    is_unimodular,
    is_weak_popov,
    jacobson_form,
    kernel,
    left_inverse,
    multiply,
    popov_form,
    rank,
    reduced_form,
    right_inverse,
    same_module,
    solve,
    verify,
    verify_transformation,
    weak_popov_form,
)
from ._operators import (
    algebraic,
    annihilator,
    compose,
    desingularize,
    divide,
    exterior_power,
    factor,
    gcld,
    gcrd,
    lclm,
    lcrm,
    singularities,
    symmetric_power,
    symmetric_product,
    to_ode,
    to_recurrence,
)
from ._problem import Problem, ask
from ._rsolve import rsolve
from ._sequences import guess, series, terms
from ._systems import (
    blocks,
    cyclic_vector,
    eps_form,
    fuchsian_form,
    gauge,
    polynomial_solutions,
    rational_solutions,
    scalar_equation,
    uncouple,
)

__all__ = [
    "Problem",
    "adjoint",
    "algebraic",
    "annihilator",
    "ask",
    "blocks",
    "closed_forms",
    "compose",
    "convert",
    "cyclic_vector",
    "desingularize",
    "determinant_degree",
    "divide",
    "dsolve",
    "eps_form",
    "exterior_power",
    "factor",
    "fuchsian_form",
    "gauge",
    "gcld",
    "gcrd",
    "guess",
    "hermite_form",
    "hyperexponential_solutions",
    "hypergeometric_solutions",
    "inverse",
    "is_hermite",
    "is_popov",
    "is_reduced",
    "is_unimodular",
    "is_weak_popov",
    "jacobson_form",
    "kernel",
    "lclm",
    "lcrm",
    "left_inverse",
    "multiply",
    "polynomial_solutions",
    "popov_form",
    "rank",
    "rational_solutions",
    "reduced_form",
    "right_inverse",
    "rsolve",
    "same_module",
    "scalar_equation",
    "series",
    "singularities",
    "solve",
    "symmetric_power",
    "symmetric_product",
    "terms",
    "to_ode",
    "to_recurrence",
    "uncouple",
    "verify",
    "verify_transformation",
    "weak_popov_form",
]
