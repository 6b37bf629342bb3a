//! Equations for f(g(t)), where f is any solution of an operator and g is a rational function.

use super::convert::{converted, is_differential, sibling, substitution_ring};
use super::gauge::system_matrix;
use super::module::{
    FirstOrder, LARGEST_MODULE, action_in, annihilator_of, chain, check_dimension, order_of,
};
use crate::ore::{Matrix, Operator, Ring, RingKind};
use crate::{Error, ErrorKind, Integer, Options, RationalFunction, Result};

/// The monic operator of least order for f(g(t)), for every solution f.
///
/// In a differential ring g is any rational function. Otherwise one step of t must move g by a rational number of
/// steps: g is a·t + b with rational a for shifts and differences, and c·tᵃ with an integer a for q-shifts.
/// For a = p/q the result relates values that lie q steps apart. For a < 0 the operator must hold in both directions.
/// For a constant g it is the equation of all constants, even if every solution vanishes at g.
///
/// # Errors
/// If the operator is 0, g lies in another field or is not of that form, |p| or q times the order exceeds
/// [`LARGEST_MODULE`], or a limit is reached.
pub fn compose(operator: &Operator, inner: &RationalFunction, options: &Options) -> Result<Operator> {
    let (ring, order) = (operator.ring(), order_of(operator)?);
    ring.field().require_rational("a composition")?;
    if inner.field() != ring.field() {
        return Err(Error::mismatch("the inner function lies in another field than the ring's"));
    }
    if ring.kind() == RingKind::Commutative {
        return Err(Error::invalid("operators of the commutative ring have no functions to compose"));
    }
    options.run(|| {
        if order == 0 {
            Ok(ring.one())
        } else if inner.is_constant() {
            Ok(&ring.generator() - &ring.scalar(ring.generator().apply(&ring.field().one())?))
        } else if is_differential(ring) {
            by_chain_rule(operator, inner, options)
        } else {
            by_steps(operator, inner, options)
        }
    })
}

/// The M of the system D·Z = M·Z for Z(t) = Y(g(t)), where Y solves the first-order system A·Y = 0.
///
/// For Y′ = N·Y, pass [`Matrix::first_order_system`] of N. Then M = g′·N(g).
///
/// # Errors
/// If the ring is not differential, the coefficients are not rational, A is not a first-order system, g is constant or
/// lies in another field, or a limit is reached.
pub fn compose_system(a: &Matrix, inner: &RationalFunction, options: &Options) -> Result<Matrix> {
    let (ring, what) = (a.ring(), "a change of variable");
    ring.field().require_rational(what)?;
    if inner.field() != ring.field() {
        return Err(Error::mismatch("the inner function lies in another field than the ring's"));
    }
    if !is_differential(ring) {
        return Err(Error::new(
            ErrorKind::Unsupported,
            "the variable of a system changes only in a differential ring",
        ));
    }
    if inner.is_constant() {
        let variable = ring.field().variable_name();
        return Err(Error::invalid(format!("the inner function is constant: the variable is {variable}")));
    }
    options.run(|| {
        let slope = ring.delta(inner).quotient(&at(ring.delta_t(), inner));
        Ok(system_matrix(a, what, options)?.map_entries(ring, |entry| entry.map(|c| &slope * &at(c, inner))))
    })
}

/// f(value) for a value that is not constant.
fn at(f: &RationalFunction, value: &RationalFunction) -> RationalFunction {
    f.substitute(f.field().variable_name(), value).expect("only a constant can be a pole")
}

/// If Z′ = M·Z, then Z(g)′ = g′·M(g)·Z(g).
fn by_chain_rule(operator: &Operator, inner: &RationalFunction, options: &Options) -> Result<Operator> {
    let (ring, plain) = (operator.ring(), sibling(operator.ring(), RingKind::Diff));
    let (system, slope) =
        (FirstOrder::with_low_poles(&plain, &[converted(operator, &plain)])?, inner.derivative());
    let action = system.action.map_entries(&plain, |entry| entry.map(|c| &slope * &at(c, inner)));
    Ok(annihilator_of(&action_in(&action, ring), &system.unknown(0), options.algorithm))
}

/// If q steps of t move g by p steps, an equation for f in Sᵖ is one for f(g) in S^q.
fn by_steps(operator: &Operator, inner: &RationalFunction, options: &Options) -> Result<Operator> {
    let (ring, shifts) = (operator.ring(), substitution_ring(operator.ring(), operator.ring().sigma_t()));
    let (p, q) = steps(ring, inner)?;
    check_dimension(q.saturating_mul(order_of(operator)?))?;
    let (forward, length) = (converted(operator, &shifts), p.unsigned_abs());
    let directed = if p > 0 { forward } else { reversed(&forward) };
    let system = FirstOrder::of_operators(directed.ring(), std::slice::from_ref(&directed))?;
    let (size, strides) =
        (system.action.row_count(), substitution_ring(ring, &iterate(directed.ring(), length)));
    let images: Vec<_> = chain(&system.action, system.unknown(0)).skip(length).take(size).collect();
    let action = Matrix::from_fn(&strides, size, size, |i, j| strides.scalar(images[i][j].clone()));
    let found = annihilator_of(&action, &system.unknown(0), options.algorithm);
    let spread = (0..q * found.coefficients().len())
        .map(|k| if k % q == 0 { at(&found.coefficient(k / q), inner) } else { ring.field().zero() });
    let spread = Operator::from_coefficients(&shifts, spread.collect());
    Ok(if shifts == *ring { spread } else { converted(&spread.primitive(), ring).monic() })
}

/// σᵏ(t).
fn iterate(ring: &Ring, count: usize) -> RationalFunction {
    (0..count).fold(ring.field().variable(), |image, _| ring.sigma(&image))
}

/// S⁻ʳ times an operator of order r in S, as an operator in S⁻¹.
fn reversed(operator: &Operator) -> Operator {
    let backward = operator.ring().adjoint();
    let image = iterate(&backward, operator.order().unwrap_or(0));
    Operator::from_coefficients(
        &backward,
        operator.coefficients().iter().rev().map(|c| at(c, &image)).collect(),
    )
}

/// The coprime p and q > 0 with g(σ^q(t)) = σᵖ(g(t)).
fn steps(ring: &Ring, inner: &RationalFunction) -> Result<(isize, usize)> {
    let (field, (slope, offset)) = (ring.field(), ring.sigma_coefficients());
    let t = field.variable_name();
    // The ratio p/q is the derivative of g or, about the fixed point of σ, its logarithmic derivative.
    let (ratio, form) = match offset.checked_div(&(&field.one() - &slope)) {
        Err(_) => (inner.derivative(), format!("a*{t} + b with a rational number a")),
        Ok(fixed) => (
            (&inner.derivative() * &(&field.variable() - &fixed)).quotient(&(inner - &fixed)),
            format!("c*{t}^a with an integer a, about the fixed point of the shift"),
        ),
    };
    if !ratio.numerator().is_constant() || !ratio.denominator().is_constant() {
        return Err(Error::invalid(format!("in this ring the inner function must be {form}")));
    }
    let small =
        |number: &Integer| isize::try_from(number).ok().filter(|n| n.unsigned_abs() <= LARGEST_MODULE);
    let [p, q] = [ratio.numerator(), ratio.denominator()].map(|part| small(&part.coefficients()[0]));
    p.zip(q.map(isize::unsigned_abs)).ok_or_else(|| {
        let message =
            format!("the inner function takes more steps at once than the limit of {LARGEST_MODULE}");
        Error::new(ErrorKind::SizeLimit, message)
    })
}
