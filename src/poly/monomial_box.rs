//! Dense storage for polynomials of bounded degrees.

use super::{Integer, Polynomial, Terms};

/// The monomials below given degrees, numbered in lexicographic order.
pub(crate) struct MonomialBox {
    sides: Vec<usize>,
    pub size: usize,
}

impl MonomialBox {
    /// The box, unless it has more than `limit` cells.
    pub fn new(degrees: impl Iterator<Item = u32>, limit: usize) -> Option<Self> {
        let sides: Vec<usize> = degrees.map(|degree| degree as usize + 1).collect();
        let size = sides.iter().try_fold(1usize, |size, &side| size.checked_mul(side))?;
        (size <= limit).then_some(Self { sides, size })
    }

    pub fn index(&self, monomial: &[u32]) -> usize {
        monomial.iter().zip(&self.sides).fold(0, |index, (&e, side)| index * side + e as usize)
    }

    pub fn indices(&self, polynomial: &Polynomial) -> Vec<usize> {
        polynomial.terms().map(|(monomial, _)| self.index(monomial)).collect()
    }

    pub fn monomial(&self, mut index: usize, monomial: &mut [u32]) {
        for (exponent, side) in monomial.iter_mut().zip(&self.sides).skip(1).rev() {
            *exponent = (index % side) as u32;
            index /= side;
        }
        monomial[0] = index as u32;
    }

    /// The polynomial with these coefficients, that of 1 first.
    pub fn collect(&self, cells: impl DoubleEndedIterator<Item = Integer> + ExactSizeIterator) -> Polynomial {
        let mut terms =
            Terms::with_capacity(self.sides.len(), if self.sides.len() == 1 { self.size } else { 0 });
        let mut monomial = vec![0; self.sides.len()];
        for (index, coefficient) in cells.enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            self.monomial(index, &mut monomial);
            terms.push(&monomial, coefficient);
        }
        terms.finish()
    }
}
