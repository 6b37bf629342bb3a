//! Evaluation and interpolation at any number of points, by truncated Fourier transforms.
//!
//! Point i is g·wᵢ for a coset g, where w₀ = 1, w₂ᵢ² = wᵢ and w₂ᵢ₊₁ = −w₂ᵢ. The 2^k points from
//! index j·2^k on are thus the roots of (t/g)^(2^k) − wⱼ, and every prefix costs what it holds.

use super::simd::Twiddle;
use super::{Lanes, Moduli, TILE, Tiles};
use crate::control::{self, Charge};
use crate::{Error, ErrorKind};

/// Blocks up to this length stay in the first-level cache, and are done level by level.
const CACHED_LENGTH: usize = 512;

pub(crate) struct Points {
    pub moduli: Moduli,
    coset: Lanes,
    /// w₂ⱼ, which splits block j, and its reciprocal.
    roots: Vec<Lanes>,
    inverse_roots: Vec<Lanes>,
    twiddles: Vec<Twiddle>,
    inverse_twiddles: Vec<Twiddle>,
    coset_powers: Vec<Lanes>,
    inverse_coset_powers: Vec<Lanes>,
    /// 1, 1/2, 1/4, ….
    halves: Vec<Lanes>,
    _charge: Charge,
}

impl Points {
    /// At least `count` points on the given nonzero coset.
    pub fn new(moduli: &Moduli, coset: Lanes, count: usize) -> Self {
        let size = count.max(2).next_power_of_two();
        if (0..super::LANES).any(|lane| moduli.prime(lane).two_adicity() < size.ilog2()) {
            control::stop(Error::new(
                ErrorKind::SizeLimit,
                format!("too few word-size primes have {size} roots of unity"),
            ));
        }
        let charge = Charge::of::<Lanes>(5 * size);
        let table = |root: Lanes| {
            let powers = moduli.powers(root, size / 2);
            (0..size / 2)
                .map(|j| powers[(2 * j).reverse_bits() >> (usize::BITS - size.ilog2())])
                .collect::<Vec<_>>()
        };
        let same_as_first = |lane: usize| lane > 0 && moduli.prime(lane) == moduli.prime(0);
        let first = moduli.prime(0).root_of_unity(size.ilog2());
        let root = moduli.encode(Lanes::from_fn(|lane| {
            if lane == 0 || same_as_first(lane) {
                first
            } else {
                moduli.prime(lane).root_of_unity(size.ilog2())
            }
        }));
        let mut inverses = [root, coset, moduli.small(2)];
        moduli.invert_all(&mut inverses, moduli.one);
        let (roots, inverse_roots) = (table(root), table(inverses[0]));
        Self {
            moduli: moduli.clone(),
            coset,
            twiddles: moduli.twiddles(&roots),
            inverse_twiddles: moduli.twiddles(&inverse_roots),
            roots,
            inverse_roots,
            coset_powers: moduli.powers(coset, size + 1),
            inverse_coset_powers: moduli.powers(inverses[1], size),
            halves: moduli.powers(inverses[2], size.ilog2() as usize + 2),
            _charge: charge,
        }
    }

    pub fn capacity(&self) -> usize {
        2 * self.roots.len()
    }

    /// Makes room for `count` points. The points already there stay.
    pub fn reserve(&mut self, count: usize) {
        if count > self.capacity() {
            *self = Self::new(&self.moduli, self.coset, count);
        }
    }

    /// wᵢ, the point before the coset is applied.
    pub fn root(&self, index: usize) -> Lanes {
        if index.is_multiple_of(2) {
            self.roots[index / 2]
        } else {
            self.moduli.negate(self.roots[index / 2])
        }
    }

    pub fn coset(&self) -> Lanes {
        self.coset
    }

    /// Turns p(t) into p(g·t), the form that [`evaluate_block`](Self::evaluate_block) takes.
    pub fn twist(&self, polynomial: &mut [Lanes]) {
        assert!(polynomial.len() <= self.coset_powers.len(), "points are reserved for the degree");
        if self.coset != self.moduli.one {
            self.moduli.multiply(polynomial, &self.coset_powers);
        }
    }

    /// The values of a polynomial at the first `count` points.
    pub fn evaluate(&self, polynomial: &[Lanes], count: usize) -> Vec<Lanes> {
        let size = count.next_power_of_two();
        let mut values = Vec::with_capacity(size.max(polynomial.len()));
        values.extend_from_slice(polynomial);
        self.twist(&mut values);
        if polynomial.len() > size {
            let twisted = std::mem::replace(&mut values, vec![Lanes::ZERO; size]);
            self.evaluate_block(&twisted, 0, &mut values, count);
        } else {
            values.resize(size, Lanes::ZERO);
            self.transform(&mut values, polynomial.len(), 0, count);
        }
        values.truncate(count);
        values
    }

    /// The first `count` values of a twisted polynomial on block `index`, a power of two as long as `values`.
    pub fn evaluate_block(&self, twisted: &[Lanes], index: usize, values: &mut [Lanes], count: usize) {
        let size = values.len();
        control::tick(twisted.len());
        let used = twisted.len().min(size);
        if twisted.len() > size {
            self.moduli.fold(values, twisted, self.root(index));
        } else {
            values[..used].copy_from_slice(twisted);
        }
        self.transform(values, used, index, count);
    }

    /// The same as one list of tiles, for whole tiles of points. `room` is twice as long as the block.
    pub fn evaluate_onto(
        &self,
        twisted: &[Lanes],
        index: usize,
        room: &mut [Lanes],
        count: usize,
        (tiles, list): (&mut Tiles, usize),
    ) {
        let (folded, room) = room.split_at_mut(room.len() / 2);
        let (size, short) = (room.len(), twisted.len().next_power_of_two().min(room.len()));
        // Only whole transforms that stay in the cache go straight to the tiles.
        if !(TILE..=CACHED_LENGTH).contains(&short) || 4 * count < 3 * count.next_multiple_of(short) {
            self.evaluate_block(twisted, index, room, count);
            return tiles.store(list, &room[..count]);
        }
        control::tick(twisted.len() + 8 * count);
        let polynomial = if twisted.len() > size {
            self.moduli.fold(folded, twisted, self.root(index));
            folded
        } else {
            twisted
        };
        for part in 0..count.div_ceil(short) {
            let (own, first) =
                (&mut tiles.tiles[list + part * short / TILE * tiles.stride..], index * (size / short));
            self.moduli.split_onto(
                polynomial,
                &mut room[..short],
                first + part,
                &self.twiddles,
                own,
                tiles.stride,
            );
        }
    }

    /// The same in place, from the first `used` entries as coefficients.
    fn transform(&self, values: &mut [Lanes], used: usize, index: usize, count: usize) {
        let size = values.len();
        control::tick(8 * size);
        // Levels above the degree only copy.
        let short = used.next_power_of_two();
        values[used..short].fill(Lanes::ZERO);
        let copies = count.div_ceil(short);
        (1..copies).for_each(|copy| values.copy_within(..short, copy * short));
        let (whole, first) = (count / short, index * (size / short));
        self.forward_blocks(&mut values[..whole * short], short, first);
        if whole < copies {
            self.forward(&mut values[whole * short..][..short], first + whole, count - whole * short);
        }
    }

    fn forward_blocks(&self, values: &mut [Lanes], size: usize, first: usize) {
        if values.len() > size && values.len() > CACHED_LENGTH {
            let blocks = (CACHED_LENGTH / size).max(1);
            for (i, part) in values.chunks_mut(blocks * size).enumerate() {
                self.forward_blocks(part, size, first + i * blocks);
            }
        } else if values.len() > CACHED_LENGTH {
            self.moduli.split_once(values, first, &self.twiddles);
            self.forward_blocks(values, size / 2, 2 * first);
        } else if !values.is_empty() {
            self.moduli.split_fully(values, size, first, &self.twiddles);
        }
    }

    fn forward(&self, values: &mut [Lanes], index: usize, count: usize) {
        let half = values.len() / 2;
        // Whole blocks this small cost less than the calls that would trim them.
        if values.len() - count < 8 {
            return self.forward_blocks(values, values.len(), index);
        }
        self.moduli.split_once(values, index, &self.twiddles);
        if count <= half {
            return self.forward(&mut values[..half], 2 * index, count);
        }
        self.forward_blocks(&mut values[..half], half, 2 * index);
        self.forward(&mut values[half..], 2 * index + 1, count - half);
    }

    /// The length times the inverse transform of a whole block.
    fn backward(&self, values: &mut [Lanes], index: usize) {
        let size = values.len();
        if size > CACHED_LENGTH {
            values.chunks_mut(size / 2).enumerate().for_each(|(i, half)| self.backward(half, 2 * index + i));
            return self.moduli.merge_once(values, index, &self.inverse_twiddles);
        }
        self.moduli.merge_fully(values, index, &self.inverse_twiddles);
    }

    /// For each piece of a polynomial, its values at all roots of unity of order `size`, off the coset.
    pub fn evaluate_cyclic(&self, polynomial: &[Lanes], piece: usize, size: usize) -> Vec<Lanes> {
        let mut values = Vec::with_capacity(polynomial.len().div_ceil(piece) * size);
        for piece in polynomial.chunks(piece) {
            let start = values.len();
            values.extend_from_slice(piece);
            values.resize(start + size, Lanes::ZERO);
            self.transform(&mut values[start..], piece.len(), 0, size);
        }
        values
    }

    /// Adds the polynomial with such values to `sum`, up to its length.
    pub fn add_cyclic(&self, sum: &mut [Lanes], values: &mut [Lanes]) {
        control::tick(16 * values.len());
        self.backward(values, 0);
        self.moduli.add_multiple(sum, self.halves[values.len().ilog2() as usize], values);
    }

    /// Turns the values at the first points into the coefficients of a polynomial that long.
    pub fn interpolate(&self, values: &mut [Lanes]) {
        control::tick(16 * values.len());
        self.interpolate_from(values, 0);
        if self.coset != self.moduli.one {
            self.moduli.multiply(values, &self.inverse_coset_powers);
        }
    }

    /// Interpolates from point `start` on, a multiple of a power of two above the length.
    ///
    /// With the first h points the roots of x^h − w, and the rest among those of x^h + w, the
    /// polynomial is a + (x^h − w)·b, where a fits the first values and b = (a − values)/2w on the rest.
    fn interpolate_from(&self, values: &mut [Lanes], start: usize) {
        let Some(log) = values.len().checked_ilog2() else { return };
        let (size, index, m) = (1 << log, start >> log, &self.moduli);
        let (head, rest) = values.split_at_mut(size);
        self.backward(head, index);
        m.scale(head, self.halves[log as usize]);
        if rest.is_empty() {
            return;
        }
        let mut known = vec![Lanes::ZERO; rest.len().next_power_of_two()];
        self.evaluate_block(head, (start + size) / known.len(), &mut known, rest.len());
        let factor = m.mul(self.halves[1], self.inverse_roots[index / 2]);
        m.combine(rest, [m.negate(factor), factor, Lanes::ZERO], &known, &known);
        self.interpolate_from(rest, start + size);
        m.add_multiple(head, m.negate(self.roots[index / 2]), rest);
    }

    /// The monic polynomial whose roots are the first `count` points.
    pub fn vanishing(&self, count: usize) -> Vec<Lanes> {
        let (mut product, mut start) = (vec![self.moduli.one], 0);
        while start < count {
            let size = 1 << (count - start).ilog2();
            let constant =
                self.moduli.negate(self.moduli.mul(self.root(start / size), self.coset_powers[size]));
            let mut next = [&vec![Lanes::ZERO; size][..], &product].concat();
            self.moduli.add_multiple(&mut next, constant, &product);
            (product, start) = (next, start + size);
        }
        product
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Primes, simd::FORCE_PORTABLE};
    use super::*;

    #[test]
    fn tiles_get_the_values_of_their_block_on_both_paths() {
        let (mut primes, mut random) = (Primes::new(None), fastrand::Rng::with_seed(2));
        let m = Moduli::new(std::array::from_fn(|_| primes.draw().0));
        let points = Points::new(&m, m.one, 4096);
        for round in 0..200 {
            FORCE_PORTABLE.set(round % 2 == 0);
            let (size, index, most) = (TILE << random.usize(..8), random.usize(..4), 2 << random.usize(..11));
            let polynomial: Vec<_> = (0..random.usize(..=most)).map(|_| m.random(&mut random)).collect();
            let count = size.min(TILE * random.usize(1..=size / 4));
            let mut tiles = Tiles::new(3, size);
            points.evaluate_onto(&polynomial, index, &mut vec![m.one; 2 * size], count, (&mut tiles, 1));
            let expected = points.evaluate(&polynomial, index * size + count);
            assert!(tiles.list(1).take(count).eq(expected[index * size..].iter().copied()));
            assert!(tiles.list(0).chain(tiles.list(2)).all(|value| value == Lanes::ZERO));
        }
    }

    #[test]
    fn transforms_agree_with_horner_on_both_paths() {
        for portable in [false, true] {
            FORCE_PORTABLE.set(portable);
            let (mut primes, mut random) = (Primes::new(None), fastrand::Rng::with_seed(1));
            let m = Moduli::new(std::array::from_fn(|_| primes.draw().0));
            let points = Points::new(&m, m.random(&mut random), 2048);
            for count in (1..40).chain([511, 512, 513, 1100]) {
                let nodes = points.evaluate(&[Lanes::ZERO, m.one], count);
                for length in [1, count / 3 + 1, count, count + 9] {
                    let polynomial: Vec<_> = (0..length).map(|_| m.random(&mut random)).collect();
                    let mut values = points.evaluate(&polynomial, count);
                    for (&x, &value) in nodes.iter().zip(&values).step_by(1 + count / 40) {
                        assert_eq!(
                            value,
                            polynomial.iter().rev().fold(Lanes::ZERO, |sum, &c| m.add(m.mul(sum, x), c))
                        );
                    }
                    if length == count {
                        points.interpolate(&mut values);
                        assert_eq!(values, polynomial);
                    }
                }
                assert!(points.evaluate(&points.vanishing(count), count).iter().all(|&v| v == Lanes::ZERO));
            }
        }
    }
}
