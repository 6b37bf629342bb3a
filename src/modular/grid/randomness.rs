//! The primes and points of one guess.

use crate::zp::{LANES, Lanes, Moduli, Prime, Primes};

pub(crate) struct Randomness {
    pub primes: Primes<'static>,
    pub random: fastrand::Rng,
}

impl Randomness {
    /// The primes start afresh, since the first have the longest transforms, but further on after each failure.
    pub fn new(failures: usize, seed: u64) -> Self {
        let mut randomness = Self { primes: Primes::new(None), random: fastrand::Rng::with_seed(seed) };
        randomness.draw(failures * LANES);
        randomness
    }

    pub(super) fn draw(&mut self, count: usize) -> Vec<Prime> {
        (0..count).map(|_| self.primes.draw().0).collect()
    }

    /// Eight primes, and a point modulo each.
    pub(super) fn point(&mut self, variables: usize) -> (Moduli, Vec<Lanes>) {
        let m = Moduli::new(std::array::from_fn(|_| self.primes.draw().0));
        let point = (0..variables).map(|_| m.random(&mut self.random)).collect();
        (m, point)
    }
}
