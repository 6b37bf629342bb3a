//! The levels of a transform, two at a time, with Harvey's lazy reduction.
//!
//! Block j of a level is split by root j into blocks 2j and 2j + 1 of the next.

use super::simd::{Simd, Twiddle};
use super::{Lanes, Moduli, TILE, Tile};

/// (x + w·y, x − w·y), on values below 4p.
#[inline(always)]
fn split(s: impl Simd, x: Lanes, y: Lanes, w: Twiddle) -> (Lanes, Lanes) {
    s.sum_and_difference(s.narrow(x), s.twiddle(y, w))
}

/// (x + y, w·(x − y)), on values below 2p.
#[inline(always)]
fn merge(s: impl Simd, x: Lanes, y: Lanes, w: Twiddle) -> (Lanes, Lanes) {
    let (sum, difference) = s.sum_and_difference(x, y);
    (s.narrow(sum), s.twiddle(difference, w))
}

#[inline(always)]
fn split_four(s: impl Simd, [a, b, c, d]: [Lanes; 4], outer: Twiddle, inner: &[Twiddle]) -> [Lanes; 4] {
    let ((a, c), (b, d)) = (split(s, a, c, outer), split(s, b, d, outer));
    let ((a, b), (c, d)) = (split(s, a, b, inner[0]), split(s, c, d, inner[1]));
    [a, b, c, d]
}

#[inline(always)]
fn merge_four(s: impl Simd, [a, b, c, d]: [Lanes; 4], outer: Twiddle, inner: &[Twiddle]) -> [Lanes; 4] {
    let ((a, b), (c, d)) = (merge(s, a, b, inner[0]), merge(s, c, d, inner[1]));
    let ((a, c), (b, d)) = (merge(s, a, c, outer), merge(s, b, d, outer));
    [a, b, c, d]
}

#[inline(always)]
fn settle(s: impl Simd, value: Lanes) -> Lanes {
    s.add(s.narrow(value), Lanes::ZERO)
}

/// One level on blocks of this size, the first of which has this index.
#[inline(always)]
fn one_level<const FORWARD: bool>(
    s: impl Simd,
    values: &mut [Lanes],
    size: usize,
    first: usize,
    roots: &[Twiddle],
) {
    for (block, &root) in values.chunks_exact_mut(size).zip(&roots[first..]) {
        let (low, high) = block.split_at_mut(size / 2);
        for (x, y) in low.iter_mut().zip(high) {
            (*x, *y) = if FORWARD { split(s, *x, *y, root) } else { merge(s, *x, *y, root) };
        }
    }
}

#[inline(always)]
fn two_levels<const FORWARD: bool>(
    s: impl Simd,
    values: &mut [Lanes],
    size: usize,
    first: usize,
    roots: &[Twiddle],
) {
    let roots = roots[first..].iter().zip(roots[2 * first..].chunks_exact(2));
    if size == 4 {
        for (block, (&outer, inner)) in values.as_chunks_mut::<4>().0.iter_mut().zip(roots) {
            if FORWARD {
                let [a, b, c, d] = split_four(s, *block, outer, inner);
                *block = [settle(s, a), settle(s, b), settle(s, c), settle(s, d)];
            } else {
                *block = merge_four(s, *block, outer, inner);
            }
        }
        return;
    }
    for (block, (&outer, inner)) in values.chunks_exact_mut(size).zip(roots) {
        let (low, high) = block.split_at_mut(size / 2);
        let ((a, b), (c, d)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
        for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
            let old = [*a, *b, *c, *d];
            [*a, *b, *c, *d] =
                if FORWARD { split_four(s, old, outer, inner) } else { merge_four(s, old, outer, inner) };
        }
    }
}

lane_kernels! {
    /// The top level of the transform of one block. Values stay below 4p.
    fn split_once(s, values: &mut [Lanes], index: usize, roots: &[Twiddle]) {
        one_level::<true>(s, values, values.len(), index, roots);
    }

    /// Twice the inverse of `split_once`, given the reciprocal roots. Values stay below 2p.
    fn merge_once(s, values: &mut [Lanes], index: usize, roots: &[Twiddle]) {
        one_level::<false>(s, values, values.len(), index, roots);
    }

    /// All levels on consecutive blocks of this size, from values below 4p to residues.
    fn split_fully(s, values: &mut [Lanes], size: usize, first: usize, roots: &[Twiddle]) {
        let odd = size.ilog2() % 2;
        if odd == 1 {
            one_level::<true>(s, values, size, first, roots);
        }
        for level in (odd..size.ilog2()).step_by(2) {
            two_levels::<true>(s, values, size >> level, first << level, roots);
        }
        if size < 4 {
            for value in values {
                *value = settle(s, *value);
            }
        }
    }

    /// The same for one block as long as `room`, from a polynomial that fills at least half of it to tiles that lie
    /// `stride` apart. Reading and writing are part of the first and the last level, and so cost no time of their own.
    fn split_onto(
        s, polynomial: &[Lanes], room: &mut [Lanes], index: usize, roots: &[Twiddle],
        tiles: &mut [Tile], stride: usize,
    ) {
        let half = room.len() / 2;
        let ((below, above), (low, high)) = (polynomial.split_at(half), room.split_at_mut(half));
        for (((x, y), a), b) in low.iter_mut().zip(&mut *high).zip(below).zip(above) {
            (*x, *y) = s.sum_and_difference(*a, s.twiddle(*b, roots[index]));
        }
        let paired = above.len();
        for ((x, y), a) in low[paired..].iter_mut().zip(&mut high[paired..]).zip(&below[paired..]) {
            (*x, *y) = (*a, *a);
        }
        let (odd, last) = (half.ilog2() % 2, half.ilog2() - 2);
        if odd == 1 {
            one_level::<true>(s, room, half, 2 * index, roots);
        }
        for level in (odd..last).step_by(2) {
            two_levels::<true>(s, room, half >> level, (2 * index) << level, roots);
        }
        let first = (2 * index) << last;
        let roots = roots[first..].chunks_exact(2).zip(roots[2 * first..].chunks_exact(4));
        let places = room.as_chunks::<TILE>().0.iter().zip(tiles.iter_mut().step_by(stride));
        for ((values, tile), (outer, inner)) in places.zip(roots) {
            for i in 0..2 {
                let four = split_four(s, values.as_chunks().0[i], outer[i], &inner[2 * i..]);
                for k in 0..4 {
                    tile[4 * i + k] = settle(s, four[k]);
                }
            }
        }
    }

    /// The length times the inverse of `split_fully` on one block. Values stay below 2p.
    fn merge_fully(s, values: &mut [Lanes], index: usize, roots: &[Twiddle]) {
        let (size, odd) = (values.len(), values.len().ilog2() % 2);
        for level in (odd..size.ilog2()).step_by(2).rev() {
            two_levels::<false>(s, values, size >> level, index << level, roots);
        }
        if odd == 1 {
            one_level::<false>(s, values, size, index, roots);
        }
    }
}

impl Moduli {
    /// Constants in Montgomery form, prepared for Shoup's product.
    pub(super) fn twiddles(&self, constants: &[Lanes]) -> Vec<Twiddle> {
        let mut plain = constants.to_vec();
        self.scale(&mut plain, Lanes([1; super::LANES]));
        // w·2^32 = quotient·p + (w in Montgomery form), and the quotient fits 32 bits.
        let quotient =
            |w: &Lanes| Lanes::from_fn(|i| w.0[i].wrapping_neg().wrapping_mul(self.constants.inverses.0[i]));
        plain.into_iter().zip(constants).map(|(plain, w)| Twiddle { plain, quotient: quotient(w) }).collect()
    }
}
