"""Starts Sage, and imports what the binding needs of it under names that hold in every version."""

from importlib import import_module
from importlib.util import find_spec

# Sage's modules can be imported one by one only after it has started in its own order.
if find_spec("sage") is None:
    raise ImportError("this part of oreform needs SageMath; without it, use oreform.sympy or oreform.ask")
if find_spec("sage.all__sagemath_modules") is None:
    import_module("sage.all")
else:
    import_module("sage.all__sagemath_modules")

from sage.arith.functions import lcm
from sage.categories.number_fields import NumberFields
from sage.matrix.constructor import matrix
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.matrix.matrix_generic_sparse import Matrix_generic_sparse
from sage.modules.free_module_element import vector
from sage.rings.fraction_field import FractionField_generic
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, Vector, coercion_model, parent

__all__ = [
    "QQ",
    "ZZ",
    "FractionField_generic",
    "Infinity",
    "MPolynomialRing_base",
    "Matrix",
    "Matrix_generic_dense",
    "Matrix_generic_sparse",
    "NumberFields",
    "OrePolynomialRing",
    "PolynomialRing",
    "PolynomialRing_commutative",
    "PowerSeriesRing",
    "Vector",
    "coercion_model",
    "lcm",
    "matrix",
    "parent",
    "vector",
]
