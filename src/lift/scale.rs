//! Finds the rational number that makes a vector of residues a vector of small integers.
//!
//! Only a few probes, random combinations of the entries, are lifted until that number is known.

use super::crt::Crt;
use crate::control::{self, Charge, Phase};
use crate::poly::{self, Integer};
use crate::zp::Prime;

const PROBES: usize = 4;
/// Entries that are lifted before the probes. Those near the lead are small, and show most of its factors.
const STEPS: usize = 3;
const SAMPLES: usize = STEPS + PROBES + 1;
const LONG_VECTOR: usize = 2048;
/// A lift counts as settled when it is this many bits below the modulus.
const SPARE_BITS: usize = 20;

/// One vector modulo more and more primes.
pub(crate) struct Residues {
    lead: usize,
    natural: bool,
    seed: u64,
    weights: Vec<Vec<u32>>,
    primes: Vec<Prime>,
    vectors: Vec<Vec<u32>>,
    /// For each prime: entries further and further before the lead, the probes, and the lead.
    probes: Vec<[u32; SAMPLES]>,
    charge: Charge,
}

/// The scalar: `numerator/denominator`, over the leading entry if `monic`.
struct Scale {
    monic: bool,
    numerator: Integer,
    denominator: Integer,
    /// The size of the largest probe.
    bits: usize,
}

/// Takes out the vectors that have settled, and gives what `finish` makes of each index and its integers.
pub(crate) fn settle<T: Send>(
    pending: &mut [Option<Residues>],
    report: bool,
    finish: impl Fn(usize, Vec<Integer>) -> T + Sync,
) -> Vec<T> {
    let Some(first) = pending.iter().flatten().next() else { return Vec::new() };
    let crt = Crt::new(&first.primes);
    let with_scale = |(index, slot): (usize, &Option<Residues>)| {
        let residues = slot.as_ref()?;
        let mut scales = [false, true].into_iter().filter(|&monic| monic || residues.natural);
        Some(scales.find_map(|monic| residues.scale(&crt, monic)).map(|scale| (index, scale)))
    };
    // Vectors are mostly of like size, so the first to fail spares the others the test.
    let ready: Vec<(usize, Scale)> =
        pending.iter().enumerate().filter_map(with_scale).map_while(|ready| ready).collect();
    if report && !ready.is_empty() {
        control::report(Phase::Lifting, 0, None);
    }
    let work = ready
        .iter()
        .filter_map(|&(index, _)| pending[index].as_ref())
        .map(|residues| 4 * residues.charge.bytes())
        .sum();
    let lift = |(index, scale): (usize, Scale)| {
        Some((index, finish(index, pending[index].as_ref()?.integers(&crt, scale)?)))
    };
    let settled = control::parallel_map(ready, work, lift);
    let take = |(index, finished): (usize, T)| {
        pending[index] = None;
        finished
    };
    settled.into_iter().flatten().map(take).collect()
}

impl Residues {
    pub fn new(lead: usize, natural: bool, seed: u64) -> Self {
        Self {
            lead,
            natural,
            seed,
            weights: Vec::new(),
            primes: Vec::new(),
            vectors: Vec::new(),
            probes: Vec::new(),
            charge: Charge::default(),
        }
    }

    pub fn push(&mut self, prime: Prime, vector: Vec<u32>) {
        self.charge.grow(4 * vector.len());
        // The probes share a long vector between them.
        let is_long = vector.len() >= LONG_VECTOR;
        let (span, step) = if is_long { (vector.len().div_ceil(PROBES), 1) } else { (vector.len(), 0) };
        if self.weights.is_empty() {
            let mut random = fastrand::Rng::with_seed(self.seed);
            self.weights = (0..PROBES).map(|_| (0..span).map(|_| random.u32(..) >> 26).collect()).collect();
        }
        let distances: [usize; STEPS] = [1, self.lead / 16, self.lead / 3];
        let probe = |index: usize| match index.checked_sub(STEPS) {
            None => vector[self.lead.saturating_sub(distances[index])],
            Some(PROBES) => vector[self.lead],
            Some(probe) => prime.dot(&vector[probe * step * span..], &self.weights[probe]),
        };
        self.probes.push(std::array::from_fn(probe));
        self.primes.push(prime);
        self.vectors.push(vector);
    }

    fn multipliers(&self, scale: &Scale) -> Vec<u32> {
        let multiplier = |(p, probes): (&Prime, &[u32; SAMPLES])| {
            let divisor =
                p.mul(p.residue(&scale.denominator), if scale.monic { probes[SAMPLES - 1] } else { 1 });
            p.mul(p.residue(&scale.numerator), p.inverse(divisor))
        };
        self.primes.iter().zip(&self.probes).map(multiplier).collect()
    }

    fn scale(&self, crt: &Crt, monic: bool) -> Option<Scale> {
        let mut scale = Scale { monic, numerator: Integer::ONE, denominator: Integer::ONE, bits: 0 };
        let (mut multipliers, mut content) = (self.multipliers(&scale), Integer::ZERO);
        for index in 0..SAMPLES {
            let residues = self
                .primes
                .iter()
                .zip(&self.probes)
                .zip(&multipliers)
                .map(|((p, probes), &m)| p.mul(probes[index], m));
            let (numerator, denominator) =
                poly::small_fraction(&crt.single(residues), &crt.modulus, SPARE_BITS)?;
            if !denominator.is_one() {
                scale.numerator *= &denominator;
                scale.bits += poly::bits(&denominator);
                content *= denominator;
                multipliers = self.multipliers(&scale);
            }
            scale.bits = scale.bits.max(poly::bits(&numerator));
            content = poly::integer_gcd(&content, &numerator);
        }
        if self.primes.iter().all(|p| p.residue(&content) != 0) {
            scale.bits -= poly::bits(&content) - 1;
            scale.denominator = content;
        }
        (scale.bits + SPARE_BITS <= poly::bits(&crt.modulus)).then_some(scale)
    }

    /// All entries. A factor of the scale that the probes missed shows in an entry that stays large.
    fn integers(&self, crt: &Crt, mut scale: Scale) -> Option<Vec<Integer>> {
        for _ in 0..8 {
            let mut bits = 0;
            let needed = self.primes.iter().take_while(|p| {
                let short = bits < scale.bits + 2 * SPARE_BITS;
                bits += p.0.ilog2() as usize;
                short
            });
            let count = needed.count();
            let fewer = (count < self.primes.len()).then(|| Crt::new(&self.primes[..count]));
            let multipliers = self.multipliers(&scale);
            let large = match fewer.as_ref().unwrap_or(crt).all(&self.vectors, &multipliers, SPARE_BITS) {
                Ok(integers) => return Some(integers),
                Err(index) => index,
            };
            let residues = self
                .primes
                .iter()
                .zip(&self.vectors)
                .zip(&multipliers)
                .map(|((p, vector), &m)| p.mul(vector[large], m));
            let (numerator, denominator) =
                poly::small_fraction(&crt.single(residues), &crt.modulus, SPARE_BITS)?;
            scale.bits = poly::bits(&numerator).max(scale.bits + poly::bits(&denominator));
            scale.numerator *= denominator;
        }
        None
    }
}
