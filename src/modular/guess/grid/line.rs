//! Polynomials on one line, modulo one prime. Constant terms come first.

use crate::modular::problem::factored::base::main_variable;
use crate::modular::problem::factored::size::Operand;
use crate::modular::problem::factored::slice::Slice;
use crate::zp::Lanes;

/// One lane of a polynomial, up to a scalar and without leading zeros.
pub(super) fn in_lane(polynomial: &[Lanes], lane: usize) -> Vec<u32> {
    let length = polynomial.iter().rposition(|c| c.0[lane] != 0).map_or(0, |top| top + 1);
    polynomial[..length].iter().map(|c| c.0[lane]).collect()
}

/// The places and images of the factors whose first variable is that of the line.
pub(super) fn own_factors(
    factors: &[Operand],
    main: usize,
    line: &Slice,
    lane: usize,
) -> Vec<(usize, Vec<u32>)> {
    let own = (0..factors.len()).filter(|&place| main_variable(&factors[place]) == Some(main));
    own.map(|place| (place, in_lane(line.get(place), lane))).filter(|(_, image)| image.len() > 1).collect()
}
