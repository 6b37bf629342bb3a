//! Polynomials modulo a prime and a polynomial. Constant terms come first, and 0 has no terms.

use crate::zp::Prime;

pub(crate) fn trimmed(mut polynomial: Vec<u32>) -> Vec<u32> {
    while polynomial.pop_if(|c| *c == 0).is_some() {}
    polynomial
}

/// a − b.
pub(crate) fn subtract(p: Prime, mut a: Vec<u32>, b: &[u32]) -> Vec<u32> {
    a.resize(a.len().max(b.len()), 0);
    p.add_multiple(&mut a, p.0 - 1, b);
    trimmed(a)
}

/// The polynomial at t + `step`.
pub(crate) fn shifted(p: Prime, polynomial: &[u32], step: u32) -> Vec<u32> {
    // Horner's rule, with the sum so far at the end of the list.
    let (mut sum, mut earlier) = (polynomial.to_vec(), Vec::new());
    for start in (1..sum.len()).rev() {
        earlier.clear();
        earlier.extend_from_slice(&sum[start..]);
        p.add_multiple(&mut sum[start - 1..], step, &earlier);
    }
    sum
}

/// The ring of residues modulo a polynomial of positive degree.
pub(crate) struct Residues {
    prime: Prime,
    modulus: Vec<u32>,
}

impl Residues {
    pub fn new(prime: Prime, modulus: Vec<u32>) -> Self {
        Self { prime, modulus: prime.monic(modulus) }
    }

    pub fn reduce(&self, polynomial: Vec<u32>) -> Vec<u32> {
        let is_reduced = polynomial.len() < self.modulus.len();
        trimmed(if is_reduced { polynomial } else { self.prime.div_rem(polynomial, &self.modulus).1 })
    }

    pub fn product(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        if a.is_empty() || b.is_empty() { Vec::new() } else { self.reduce(self.prime.product(a, b)) }
    }

    /// The reciprocal of a residue, if it has one.
    pub fn inverse(&self, residue: &[u32]) -> Option<Vec<u32>> {
        let p = self.prime;
        let (mut r0, mut r1, mut s0, mut s1) = (self.modulus.clone(), residue.to_vec(), Vec::new(), vec![1]);
        while r1.len() > 1 {
            let (quotient, remainder) = p.div_rem(r0, &r1);
            let next = subtract(p, s0, &p.product(&quotient, &s1));
            (r0, r1, s0, s1) = (r1, trimmed(remainder), s1, next);
        }
        r1.first().map(|&last| p.scaled(p.inverse(last), &s1))
    }
}
