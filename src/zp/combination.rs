//! Linear combinations of long vectors of plain residues, reduced once for many products.
//!
//! These are for [`Moduli`] with one prime in all lanes, which then hold eight neighbours in a vector.

use super::simd::{NOTHING, RUN, Simd};
use super::{LANES, Lanes, Moduli, Prime};
use crate::control;

/// Sums kept in registers at once.
const GROUP: usize = 4;

impl Prime {
    /// This prime in all lanes.
    pub fn moduli(self) -> Moduli {
        Moduli::new([self; LANES])
    }

    /// The residues times 2^32, as [`Moduli::scale_by_differences`] takes them.
    pub fn encoded(self, residues: &[u32]) -> Vec<u32> {
        self.scaled(self.reduce(1 << 32), residues)
    }
}

impl Moduli {
    /// target += Σ factor·source. No source is shorter than the target.
    pub fn add_combination(&self, target: &mut [u32], terms: &[(u32, &[u32])]) {
        control::tick(target.len() * terms.len() / 4 + 16);
        if target.len() < LANES {
            terms.iter().for_each(|&(factor, source)| self.prime(0).add_multiple(target, factor, source));
        } else if !terms.is_empty() {
            self.combine_plain(target, terms, self.radix);
        }
    }

    /// targetᵢ = sourceᵢ·(xᵢ − x₀), for [encoded](Prime::encoded) nodes x. All three are equally long, and not empty.
    pub fn scale_by_differences(&self, target: &mut [u32], source: &[u32], nodes: &[u32]) {
        control::tick(target.len());
        self.scale_plain(target, source, nodes);
    }
}

/// Σ factor·source at `N` times eight places from `at` on.
#[inline(always)]
fn sums_at<const N: usize>(s: impl Simd, terms: &[(u32, &[u32])], at: usize, radix: Lanes) -> [Lanes; N] {
    let mut wide = [NOTHING; N];
    for run in terms.chunks(RUN) {
        for &(factor, source) in run {
            let (factor, (source, _)) = (Lanes([factor; LANES]), source[at..at + N * LANES].as_chunks());
            for i in 0..N {
                wide[i] = s.accumulate(wide[i], factor, Lanes(source[i]));
            }
        }
        for sum in &mut wide {
            *sum = s.shrink(*sum);
        }
    }
    let mut sums = [Lanes::ZERO; N];
    for i in 0..N {
        sums[i] = s.mul(s.reduce(wide[i]), radix);
    }
    sums
}

/// Up to eight residues, with zeros after them.
#[inline(always)]
fn padded(residues: &[u32]) -> Lanes {
    let mut lanes = Lanes::ZERO;
    lanes.0[..residues.len()].copy_from_slice(residues);
    lanes
}

lane_kernels! {
    /// For a target of at least eight places.
    fn combine_plain(s, target: &mut [u32], terms: &[(u32, &[u32])], radix: Lanes) {
        let (length, mut at) = (target.len(), 0);
        let (whole, rest) = target.as_chunks_mut::<LANES>();
        let (groups, single) = whole.as_chunks_mut::<GROUP>();
        for group in groups {
            let sums = sums_at::<GROUP>(s, terms, at, radix);
            for i in 0..GROUP {
                group[i] = s.add(Lanes(group[i]), sums[i]).0;
            }
            at += GROUP * LANES;
        }
        for own in single {
            *own = s.add(Lanes(*own), sums_at::<1>(s, terms, at, radix)[0]).0;
            at += LANES;
        }
        if !rest.is_empty() {
            let [last] = sums_at::<1>(s, terms, length - LANES, radix);
            let sum = s.add(padded(rest), padded(&last.0[LANES - rest.len()..]));
            rest.copy_from_slice(&sum.0[..length - at]);
        }
    }

    fn scale_plain(s, target: &mut [u32], source: &[u32], nodes: &[u32]) {
        let first = Lanes([nodes[0]; LANES]);
        let (target, rest) = target.as_chunks_mut();
        let ((source, last_source), (nodes, last_nodes)) = (source.as_chunks(), nodes.as_chunks());
        for ((x, y), node) in target.iter_mut().zip(source).zip(nodes) {
            *x = s.mul(Lanes(*y), s.sub(Lanes(*node), first)).0;
        }
        let last = s.mul(padded(last_source), s.sub(padded(last_nodes), first));
        rest.copy_from_slice(&last.0[..last_source.len()]);
    }
}
