//! Equations for polynomials in the solutions of operators.
//!
//! The module of an operator of order r has the basis f, D·f, …, Dʳ⁻¹·f for a general solution f. Each result
//! is the monic operator of least order that annihilates the polynomial when these are taken as
//! independent, which is to say for every choice of solutions. One particular choice may satisfy less.
//!
//! D acts on functions as δ, or as σ where δ = 0. In the commutative ring the rule for products is that of σ,
//! so the roots of a symmetric product are the products of the roots.

use std::collections::{BTreeMap, BTreeSet};

use super::convert::{converted, is_differential, substitution_ring};
use super::module::{FirstOrder, action_in, annihilator_of, chain, check_dimension, order_of};
use super::monomials::{Algebra, Form, Symmetry, add_term, linear};
use super::second_order;
use super::symbols::Symbols;
use crate::ore::{Operator, Ring};
use crate::{Algorithm, Error, Options, RationalFunction, Result};

/// Dᵏ·fᵢ to a power.
#[derive(Clone, Copy)]
struct Factor {
    function: usize,
    derivative: usize,
    exponent: u32,
}

type Term = (RationalFunction, Vec<Factor>);

/// The monic operator of least order for all products f₁·f₂⋯ of one solution of each operator.
///
/// # Errors
/// If there is no operator, one is 0, the rings differ, the product of the orders exceeds
/// [`LARGEST_MODULE`](crate::LARGEST_MODULE), or a limit is reached.
pub fn symmetric_product(operators: &[Operator], options: &Options) -> Result<Operator> {
    let factors = (0..operators.len()).map(|function| Factor { function, derivative: 0, exponent: 1 });
    let term = (common_ring(operators)?.field().one(), factors.collect());
    options.run(|| symmetric(operators, &[term], options))
}

/// The monic operator of least order for the powers fᵏ of all solutions, and so for all products of k solutions.
///
/// # Errors
/// If the operator is 0, C(r + k − 1, k) for its order r exceeds [`LARGEST_MODULE`](crate::LARGEST_MODULE),
/// or a limit is reached.
pub fn symmetric_power(operator: &Operator, exponent: u32, options: &Options) -> Result<Operator> {
    let term = (operator.ring().field().one(), vec![Factor { function: 0, derivative: 0, exponent }]);
    options.run(|| {
        let may_have_formula =
            options.algorithm == Algorithm::Auto && check_dimension(exponent as usize + 1).is_ok();
        let by_formula = may_have_formula.then(|| second_order::symmetric_power(operator, exponent as usize));
        by_formula.flatten().map_or_else(|| symmetric(std::slice::from_ref(operator), &[term], options), Ok)
    })
}

/// The monic operator of least order for all determinants det(Dⁱ·fⱼ) of k solutions: their Wronskians or
/// Casoratians. It is 1 if k exceeds the order.
///
/// # Errors
/// If the operator is 0, its order r or C(r, k) exceeds [`LARGEST_MODULE`](crate::LARGEST_MODULE), or a
/// limit is reached.
pub fn exterior_power(operator: &Operator, exponent: u32, options: &Options) -> Result<Operator> {
    options.run(|| {
        let (ring, order, count) = (operator.ring(), order_of(operator)?, exponent as usize);
        if count > order {
            return Ok(ring.one());
        }
        check_dimension(binomial(order, count))?;
        let factors = (0..count).map(|derivative| Factor { function: 0, derivative, exponent: 1 });
        let term = (ring.field().one(), factors.collect());
        of_terms(std::slice::from_ref(operator), &[term], Symmetry::Exterior, options)
    })
}

/// The monic operator of least order for a polynomial in solutions and their derivatives or shifts.
///
/// `names[i]` stands for any solution of `operators[i]`. If that name is `f`, then `f1` stands for D·f, `f2` for
/// D²·f, and so on. The polynomial's field has these as parameters. The result's field does not.
///
/// # Errors
/// If there is not one name for each operator, an operator is 0 or involves the names, they occur in a
/// denominator, the monomials of the degrees that occur are more than
/// [`LARGEST_MODULE`](crate::LARGEST_MODULE), or a limit is reached.
pub fn annihilator(
    operators: &[Operator],
    names: &[&str],
    polynomial: &RationalFunction,
    options: &Options,
) -> Result<Operator> {
    let ring = common_ring(operators)?;
    if names.len() != operators.len() || names.iter().collect::<BTreeSet<_>>().len() != names.len() {
        return Err(Error::mismatch(format!("each of the {} operators needs its own name", operators.len())));
    }
    options.run(|| {
        let generators = polynomial.field().names().iter();
        let (used, meanings): (Vec<&str>, Vec<_>) =
            generators.filter_map(|name| Some((name.as_str(), meaning(name, names)?))).unzip();
        let symbols = Symbols::new(ring, &used)?;
        let operators = operators.iter().map(|own| symbols.operator(own)).collect::<Result<Vec<_>>>()?;
        let term = |(exponents, coefficient): (Vec<u32>, RationalFunction)| {
            let powers = meanings.iter().zip(exponents).filter(|&(_, exponent)| exponent > 0);
            let factor = |(&(function, derivative), exponent)| Factor { function, derivative, exponent };
            (coefficient, powers.map(factor).collect())
        };
        symmetric(&operators, &symbols.terms(polynomial)?.into_iter().map(term).collect::<Vec<_>>(), options)
    })
}

/// The function and the power of D that a name stands for. The longest of the `functions` that fits counts.
fn meaning(name: &str, functions: &[&str]) -> Option<(usize, usize)> {
    let fitting = functions.iter().enumerate().filter_map(|(index, own)| {
        let digits = name.strip_prefix(own).filter(|rest| rest.bytes().all(|c| c.is_ascii_digit()))?;
        Some((index, if digits.is_empty() { 0 } else { digits.parse().unwrap_or(usize::MAX) }))
    });
    fitting.max_by_key(|&(index, _)| functions[index].len())
}

fn common_ring(operators: &[Operator]) -> Result<&Ring> {
    let first = operators.first().ok_or_else(|| Error::invalid("at least one operator is needed"))?;
    operators.iter().try_for_each(|other| first.same_ring(other)).map(|()| first.ring())
}

/// C(n, k) for k ≤ n, or `usize::MAX` if that is too large to count.
fn binomial(n: usize, k: usize) -> usize {
    let product =
        (0..k.min(n - k)).try_fold(1usize, |product, i| Some(product.checked_mul(n - i)? / (i + 1)));
    product.unwrap_or(usize::MAX)
}

fn symmetric(operators: &[Operator], terms: &[Term], options: &Options) -> Result<Operator> {
    let orders = operators.iter().map(order_of).collect::<Result<Vec<_>>>()?;
    // D keeps a term's degree in each function, so each list of degrees has its own product of symmetric powers.
    let mut degree_lists = BTreeSet::new();
    for (_, factors) in terms {
        let mut degrees = vec![0; operators.len()];
        for factor in factors {
            check_dimension(factor.derivative)?;
            degrees[factor.function] += factor.exponent as usize;
        }
        if degrees.iter().any(|&degree| u32::try_from(degree).is_err()) {
            return Err(Error::new(crate::ErrorKind::SizeLimit, "an exponent exceeds 2^32 - 1"));
        }
        degree_lists.insert(degrees);
    }
    let monomials = |(&order, &degree): (&usize, &usize)| match order {
        0 => usize::from(degree == 0),
        _ => binomial(order - 1 + degree, degree),
    };
    let dimensions = degree_lists
        .iter()
        .map(|degrees| orders.iter().zip(degrees).map(monomials).fold(1, usize::saturating_mul));
    check_dimension(dimensions.fold(0, usize::saturating_add))?;
    of_terms(operators, terms, Symmetry::Symmetric, options)
}

fn of_terms(
    operators: &[Operator],
    terms: &[Term],
    symmetry: Symmetry,
    options: &Options,
) -> Result<Operator> {
    let ring = operators[0].ring();
    // Differences have no simple rule for products, so the module is built with shifts.
    let simple = if is_differential(ring) { ring.clone() } else { substitution_ring(ring, ring.sigma_t()) };
    let operators: Vec<_> = operators.iter().map(|operator| converted(operator, &simple)).collect();
    // In the basis with low poles derivatives have denominators, which would cost more than it saves.
    let system = if terms.iter().flat_map(|(_, factors)| factors).all(|factor| factor.derivative == 0) {
        FirstOrder::with_low_poles(&simple, &operators)?
    } else {
        FirstOrder::of_operators(&simple, &operators)?
    };
    let (own_action, algebra) = (action_in(&system.action, ring), Algebra::new(&system.action, symmetry));

    let mut counts = BTreeMap::new();
    for factor in terms.iter().flat_map(|(_, factors)| factors) {
        let count = counts.entry(factor.function).or_insert(0);
        *count = (factor.derivative + 1).max(*count);
    }
    let derivatives = |(function, count): (usize, usize)| {
        (function, chain(&own_action, system.unknown(function)).take(count).map(|v| linear(&v)).collect())
    };
    let derivatives: BTreeMap<usize, Vec<Form>> = counts.into_iter().map(derivatives).collect();
    let mut element = Form::new();
    for (coefficient, factors) in terms {
        let powers = factors.iter().map(|own| (&derivatives[&own.function][own.derivative], own.exponent));
        // One factor 0 makes the term 0, however large the powers of the others.
        if powers.clone().all(|(form, exponent)| exponent == 0 || !form.is_empty()) {
            for (monomial, c) in algebra.product_of_powers(coefficient.clone(), powers) {
                add_term(&mut element, monomial, c);
            }
        }
    }
    let (action, vector) = algebra.module_of(&element);
    Ok(annihilator_of(&action_in(&action, ring), &vector, options.algorithm))
}
