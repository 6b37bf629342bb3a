//! The common denominator of several fractions, from fewer values than one of them would need.
//!
//! Let uᵢ interpolate the i-th fraction at the roots of V. Then Q·uᵢ is congruent to a numerator modulo V, so the
//! first coefficients of uᵢ/V at infinity obey the recurrence whose characteristic polynomial is Q. Each point beyond
//! the numerators' length gives one condition for each fraction.

use super::{Lanes, Moduli};
use crate::control;

/// The recurrence as it was when a sequence last made it longer.
#[derive(Clone)]
struct Earlier {
    polynomial: Vec<Lanes>,
    /// The number of terms seen then, and −1 over the error in the last of them.
    seen: usize,
    factor: Lanes,
}

impl Moduli {
    /// The first coefficients of u/V at infinity, for a monic V of higher degree. It is fast if V is sparse.
    pub fn expansion(&self, u: &[Lanes], vanishing: &[Lanes], length: usize) -> Vec<Lanes> {
        let degree = vanishing.len() - 1;
        let terms = (1..=degree).map(|gap| (gap, self.negate(vanishing[degree - gap])));
        let terms: Vec<_> = terms.filter(|&(_, c)| c != Lanes::ZERO).collect();
        let coefficient = |k: usize| degree.checked_sub(k + 1).and_then(|power| u.get(power)).copied();
        let mut series: Vec<Lanes> = (0..length).map(|k| coefficient(k).unwrap_or(Lanes::ZERO)).collect();
        let step = terms.first().map_or(length, |&(gap, _)| gap);
        for start in (0..length).step_by(step) {
            control::tick(4 * step * terms.len());
            for &(gap, c) in terms.iter().take_while(|&&(gap, _)| start + gap < length) {
                let (known, later) = series.split_at_mut(start + gap);
                let count = step.min(later.len());
                self.add_multiple(&mut later[..count], c, &known[start..start + count]);
            }
        }
        series
    }

    /// The monic characteristic polynomial of a shortest recurrence of all the sequences, which have one length.
    ///
    /// This is Berlekamp and Massey's algorithm for several sequences. Lanes that fall out of step leave `alive`.
    pub fn shortest_recurrence(&self, sequences: &[Vec<Lanes>], alive: &mut u8) -> Vec<Lanes> {
        let mut polynomial = vec![self.one];
        let mut earlier = vec![
            Earlier { polynomial: vec![self.one], seen: 0, factor: self.negate(self.one) };
            sequences.len()
        ];
        for seen in 1..=sequences[0].len() {
            for (sequence, own) in sequences.iter().zip(&mut earlier) {
                control::tick(8 * polynomial.len());
                let Some(first) = seen.checked_sub(polynomial.len()) else { break };
                let error = self.dot(&polynomial, &sequence[first..seen]);
                if error.nonzero() & *alive == 0 {
                    continue;
                }
                let (factor, needed) = (self.mul(error, own.factor), own.polynomial.len() + seen - own.seen);
                if let Some(offset) = polynomial.len().checked_sub(needed) {
                    self.add_multiple(&mut polynomial[offset..], factor, &own.polynomial);
                    continue;
                }
                let mut longer = vec![Lanes::ZERO; needed - polynomial.len()];
                longer.extend_from_slice(&polynomial);
                self.add_multiple(&mut longer, factor, &own.polynomial);
                *alive &= error.nonzero();
                let polynomial = std::mem::replace(&mut polynomial, longer);
                *own = Earlier { polynomial, seen, factor: self.negate(self.inverse(error)) };
            }
        }
        polynomial
    }
}
