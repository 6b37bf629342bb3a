//! The lowest terms of a local right factor, which determine all of it.

use super::newton::{Slope, edges};
use super::point::Point;
use crate::coeff::RationalFunction;
use crate::factor::factors;
use crate::ore::Operator;

/// A monic right factor whose coefficients are Laurent series in z.
#[derive(Clone)]
pub(super) struct Seed {
    pub point: Point,
    /// The operator that it divides, as [`Point::localised`] gives it.
    pub operator: Operator,
    pub slope: Slope,
    /// Its terms of least weight, as a polynomial in z^(rise/run) times the generator.
    pub lowest: RationalFunction,
    /// For a factor of order 1 that this does not determine: the first terms of its solution over its leading power of z.
    pub solution: Vec<RationalFunction>,
}

impl Seed {
    /// For the solution that starts with z to a root of an irreducible polynomial.
    /// Its first terms must reach the highest exponent that lies an integer above that.
    pub fn of_series(
        point: &Point,
        localised: &Operator,
        exponent: RationalFunction,
        first_terms: Vec<RationalFunction>,
    ) -> Self {
        let slope = Slope { rise: 0, run: 1 };
        Self {
            point: point.clone(),
            operator: localised.clone(),
            slope,
            lowest: exponent,
            solution: first_terms,
        }
    }

    /// One for the power of each irreducible factor in the polynomial of each edge, with the exponent of that power.
    pub fn of_edges(point: &Point, localised: &Operator) -> Vec<(Self, usize)> {
        let (t, mut seeds) = (localised.ring().field().variable(), Vec::new());
        for edge in edges(localised) {
            for (factor, multiplicity) in factors(&edge.polynomial) {
                let lowest = factor.at(&t.pow(edge.slope.run as u32)).pow(multiplicity as u32);
                let seed = Self {
                    point: point.clone(),
                    operator: localised.clone(),
                    slope: edge.slope,
                    lowest,
                    solution: Vec::new(),
                };
                seeds.push((seed, multiplicity));
            }
        }
        seeds
    }

    pub fn order(&self) -> usize {
        self.lowest.degree()
    }
}
