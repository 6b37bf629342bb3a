//! Differential equations for algebraic functions, and for solutions composed with them.
//!
//! For a solution f of an operator of order r and a root y of a polynomial of degree d, the functions
//! yʲ·f⁽ⁱ⁾(y) with i < r and j < d are the basis of a module. The root itself is the case f = 1.

use super::convert::{converted, is_differential, sibling};
use super::module::{FirstOrder, action_in, annihilator_of, check_dimension, order_of};
use super::roots::Roots;
use super::symbols::Symbols;
use crate::ore::{Matrix, Operator, Ring, RingKind};
use crate::{Error, Options, RationalFunction, Result};

/// The monic operator of least order that annihilates every root of a polynomial.
///
/// The polynomial's field has `root` as a parameter, and only its numerator counts. It may have repeated or
/// distinct factors. The result lies in `ring`, less the parameter `root` if it has that.
///
/// # Errors
/// If the ring is not differential, the degree in `root` is 0 or exceeds
/// [`LARGEST_MODULE`](crate::LARGEST_MODULE), or a limit is reached.
pub fn algebraic(
    polynomial: &RationalFunction,
    root: &str,
    ring: &Ring,
    options: &Options,
) -> Result<Operator> {
    polynomial.field().require_rational("the equation of an algebraic function")?;
    options.run(|| {
        let names = [root];
        let symbols = differential_symbols(ring, &names)?;
        let roots = Roots::new(&symbols, root, polynomial, options.algorithm)?;
        let (ring, field) = (&symbols.ring, symbols.ring.field());
        let constants = Matrix::zero(&sibling(ring, RingKind::Diff), 1, 1)?;
        let mut vector = vec![field.zero(); roots.count()];
        match &mut vector[..] {
            [] => {}
            [only] => *only = roots.only_root(),
            [_, y, ..] => *y = field.one(),
        }
        Ok(with_constant(&pulled_back(&constants, &roots), vector, roots.has_nonzero_constant, ring, options))
    })
}

/// The monic operator of least order for f(y), for every solution f and every root y of a polynomial.
///
/// The values f(y), f′(y), … at different roots are taken as independent. The polynomial is given as for
/// [`algebraic`], and the result lies in the operator's ring, less the parameter `root`.
///
/// # Errors
/// If the ring is not differential, the operator is 0 or involves `root`, the polynomial does not, the order
/// times the degree in `root` exceeds [`LARGEST_MODULE`](crate::LARGEST_MODULE), or a limit is reached.
pub fn compose_algebraic(
    operator: &Operator,
    polynomial: &RationalFunction,
    root: &str,
    options: &Options,
) -> Result<Operator> {
    polynomial.field().require_rational("the equation of an algebraic function")?;
    options.run(|| {
        let (names, order) = ([root], order_of(operator)?);
        let symbols = differential_symbols(operator.ring(), &names)?;
        let (ring, plain) = (&symbols.ring, sibling(&symbols.ring, RingKind::Diff));
        let system = FirstOrder::with_low_poles(&plain, &[converted(&symbols.operator(operator)?, &plain)])?;
        let degree =
            polynomial.field().index_of(root).map_or(0, |index| polynomial.numerator().degree(index));
        check_dimension(order * degree as usize)?;
        let roots = Roots::new(&symbols, root, polynomial, options.algorithm)?;
        let vector = (0..order * roots.count()).map(|i| ring.field().integer(u8::from(i == 0))).collect();
        let has_constant = roots.has_constant && order > 0;
        Ok(with_constant(&pulled_back(&system.action, &roots), vector, has_constant, ring, options))
    })
}

fn differential_symbols<'a>(ring: &Ring, names: &'a [&'a str]) -> Result<Symbols<'a>> {
    if !is_differential(ring) {
        return Err(Error::invalid("algebraic functions need a differential ring, such as diff or euler"));
    }
    Symbols::new(ring, names)
}

/// The action of d/dt on the yʲ·eᵢ(y), in place i·d + j, given its action M on the eᵢ(t):
///
/// (yʲ·eᵢ(y))′ = j·yʲ⁻¹·y′·eᵢ(y) + Σ yʲ·y′·Mᵢₖ(y)·eₖ(y).
fn pulled_back(action: &Matrix, roots: &Roots) -> Matrix {
    let (ring, field, order, count) =
        (action.ring(), action.ring().field(), action.row_count(), roots.count());
    if order * count == 0 {
        return action.block(0..0, 0..0);
    }
    let mut distinct = vec![field.one()];
    let mut place_of = |entry: &Operator| {
        let own = entry.leading_coefficient()?;
        distinct.extend((!distinct.contains(own)).then(|| own.clone()));
        distinct.iter().position(|known| known == own)
    };
    let places: Vec<Option<usize>> = action.entries().iter().map(&mut place_of).collect();
    let (denominator, numerators) =
        RationalFunction::clear_denominators(field, &distinct.iter().collect::<Vec<_>>());
    let numerators: Vec<Operator> = numerators.iter().map(|p| roots.at_root(p)).collect();
    let multiples = roots.derivative_times(&numerators, &roots.at_root(&denominator));
    Matrix::from_fn(ring, order * count, order * count, |row, column| {
        let ((i, j), (k, power)) = ((row / count, row % count), (column / count, column % count));
        let entry =
            places[i * order + k].map_or_else(|| field.zero(), |own| multiples[own][j].coefficient(power));
        if i != k || j == 0 {
            return ring.scalar(entry);
        }
        ring.scalar(&entry + &(&field.integer(j) * &multiples[0][j - 1].coefficient(power)))
    })
}

/// The annihilator in `ring` of a vector, and of the constants too if asked.
fn with_constant(
    action: &Matrix,
    mut vector: Vec<RationalFunction>,
    has_constant: bool,
    ring: &Ring,
    options: &Options,
) -> Operator {
    vector.extend(has_constant.then(|| ring.field().one()));
    annihilator_of(&action_in(&action.padded(vector.len(), vector.len()), ring), &vector, options.algorithm)
}
