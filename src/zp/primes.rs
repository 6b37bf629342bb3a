//! The sequence of primes that all algorithms draw from.

use std::sync::atomic::{AtomicU32, Ordering};

use super::{Prime, Splitting};

/// What is passed over is then a small part of the primes that would serve.
const SPARE_ADICITY: u32 = 5;
/// Thousands of primes have this 2-adicity.
const LEAST_ADICITY: u32 = 14;

/// Distinct primes, each with the values there of the algebraic number: `[0]` if there is none.
#[derive(Clone)]
pub(crate) struct Primes<'a> {
    splitting: Option<&'a Splitting>,
    taken: usize,
    last: Option<Prime>,
    /// The highest 2-adicity of the primes to come, once that is limited.
    adicity: Option<u32>,
}

impl<'a> Primes<'a> {
    pub fn new(splitting: Option<&'a Splitting>) -> Self {
        Self { splitting, taken: 0, last: None, adicity: None }
    }

    /// The later primes, without those that have far longer transforms than this. Those are few, and so smaller.
    pub fn larger(&self, length: usize) -> Self {
        Self { adicity: Some((length.max(1).ilog2() + SPARE_ADICITY).max(LEAST_ADICITY)), ..self.clone() }
    }

    pub fn draw(&mut self) -> (Prime, Vec<u32>) {
        static KNOWN: [AtomicU32; 512] = [const { AtomicU32::new(0) }; 512];
        let index = self.taken;
        self.taken += 1;
        if let Some(splitting) = self.splitting {
            return splitting.nth(index);
        }
        let slot = KNOWN.get(index).filter(|_| self.adicity.is_none());
        let known = slot.map(|slot| slot.load(Ordering::Relaxed)).filter(|&p| p != 0);
        let prime = known.map_or_else(|| Prime::after(self.last, self.adicity.unwrap_or(u32::MAX)), Prime);
        if let Some(slot) = slot.filter(|_| known.is_none()) {
            slot.store(prime.0, Ordering::Relaxed);
        }
        self.last = Some(prime);
        (prime, vec![0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn larger_primes_are_still_distinct_and_long_enough() {
        for (before, length) in [(0, 1), (8, 1000), (8, 40_000), (8, 1 << 19), (400, 1 << 13)] {
            let mut primes = Primes::new(None);
            let mut drawn: Vec<Prime> = (0..before).map(|_| primes.draw().0).collect();
            primes = primes.larger(length);
            drawn.extend((0..64).map(|_| primes.draw().0));
            assert!(drawn.iter().all(|p| 1 << p.two_adicity() >= 2 * length));
            assert!(length > 1000 || drawn[before..].iter().all(|p| p.log_below() > 29.9));
            assert_eq!(
                drawn.iter().map(|p| p.0).collect::<std::collections::HashSet<_>>().len(),
                before + 64
            );
        }
    }
}
