//! The values of integer polynomials of high degree at many small integers, by dot products modulo primes.

use std::ops::Range;

use crate::control::{self, Charge};
use crate::lift::Crt;
use crate::poly::{Integer, bits, words};
use crate::zp::{LANES, Lanes, Moduli, Prime, Primes};

/// Differences are faster for fewer coefficients than this, and for values with more bits for each coefficient.
const LEAST_LENGTH: usize = 24;
const MOST_BITS_EACH: usize = 100;
/// The primes exceed the bound on the values by so many bits.
const SPARE_BITS: usize = 4;

/// For each polynomial, its values at the indices; `None` where this way is not the faster.
pub(super) fn values_modulo_primes(dense: &[Vec<Integer>], indices: Range<i64>) -> Option<Vec<Vec<Integer>>> {
    let length = dense.iter().map(Vec::len).max().filter(|&length| length >= LEAST_LENGTH)?;
    let coefficients = || dense.iter().flatten();
    let largest = indices.start.unsigned_abs().max(indices.end.unsigned_abs()) + 1;
    let bound = coefficients().map(bits).max()? as f64 + length as f64 * (largest as f64).log2();
    if bound > (MOST_BITS_EACH * length) as f64 {
        return None;
    }
    let (mut sequence, mut primes, mut reached) = (Primes::new(None), Vec::<Prime>::new(), 0.0);
    while reached < bound + (2 * SPARE_BITS) as f64 || !primes.len().is_multiple_of(LANES) {
        primes.push(sequence.draw().0);
        reached += primes[primes.len() - 1].log_below();
    }
    let (count, longest) = (indices.clone().count(), coefficients().map(|c| words(c).len()).max()?);
    let _charge = Charge::of::<u32>(2 * primes.len() * count * dense.len());
    let residues = |own: &[Prime; LANES]| {
        let moduli = Moduli::new(*own);
        let weights = moduli.digit_weights(longest);
        let images: Vec<Vec<Lanes>> = dense.iter().map(|own| moduli.residues(own, &weights)).collect();
        let mut vectors = vec![vec![0; count * dense.len()]; LANES];
        for (place, index) in indices.clone().enumerate() {
            control::tick(2 * length * dense.len());
            let node = Lanes::from_fn(|lane| index.rem_euclid(i64::from(own[lane].0)) as u32);
            let powers = moduli.powers(moduli.encode(node), length);
            for (i, image) in images.iter().enumerate() {
                let value = moduli.dot(image, &powers);
                vectors
                    .iter_mut()
                    .zip(value.0)
                    .for_each(|(vector, residue)| vector[i * count + place] = residue);
            }
        }
        vectors
    };
    let work = primes.len() * count * dense.len() * length / 4;
    let vectors = control::parallel_map(primes.as_chunks().0, work, residues).concat();
    let decoding: Vec<u32> = primes.iter().map(|p| p.inverse(p.reduce(1 << 32))).collect();
    let mut values =
        Crt::new(&primes).all(&vectors, &decoding, SPARE_BITS).expect("the bound holds").into_iter();
    Some(dense.iter().map(|_| values.by_ref().take(count).collect()).collect())
}
