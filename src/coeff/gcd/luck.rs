//! The supply of primes and points for one gcd.

use crate::control;
use crate::poly::Polynomial;
use crate::zp::Primes;

pub(crate) struct Luck<'a> {
    pub primes: Primes<'a>,
    pub random: fastrand::Rng,
    failures: u32,
}

impl<'a> Luck<'a> {
    /// The seed is fixed, so that a run can be repeated. It affects the time only.
    pub fn new(primes: Primes<'a>) -> Self {
        Self { primes, random: fastrand::Rng::with_seed(1), failures: 0 }
    }

    /// Counts a failure. Only finitely many primes are unlucky, so there is an end.
    ///
    /// Long coefficients can make a whole run of primes unlucky, so ever more primes are passed over.
    pub fn fail(&mut self, pair: [&Polynomial; 2]) {
        self.failures += 1;
        for _ in 0..2usize.saturating_pow(self.failures).min(pair[0].longest() + pair[1].longest()) {
            control::tick(5000);
            self.primes.draw();
        }
    }
}
