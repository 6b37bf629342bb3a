//! Linear combinations of long vectors over one prime field, reduced once for many products.

use super::Prime;
use crate::control;

/// Products that fit in 64 bits on top of a sum that was folded below 2^62.
const RUN: usize = 12;

impl Prime {
    /// target += Σ factor·source. No source is shorter than the target.
    pub fn add_combination(self, target: &mut [u32], terms: &[(u32, &[u32])]) {
        control::tick(target.len() * terms.len() / 4 + 16);
        if !terms.is_empty() {
            add_combination(self, target, terms);
        }
    }

    /// The residues times 2^32, as [`scale_by_differences`](Self::scale_by_differences) takes them.
    pub fn encoded(self, residues: &[u32]) -> Vec<u32> {
        self.scaled(self.reduce(1 << 32), residues)
    }

    /// targetᵢ = sourceᵢ·(xᵢ − x₀), for encoded nodes x.
    pub fn scale_by_differences(self, target: &mut [u32], source: &[u32], nodes: &[u32]) {
        control::tick(target.len());
        scale_by_differences(self, target, source, nodes);
    }
}

/// sum/2^32 modulo p, for a sum below 2p·2^32.
#[inline(always)]
fn montgomery_reduce(p: Prime, inverse: u32, sum: u64) -> u32 {
    let multiple = u64::from((sum as u32).wrapping_mul(inverse)) * u64::from(p.0);
    p.sub(p.add((sum >> 32) as u32, 0), (multiple >> 32) as u32)
}

/// Does whole groups of `N` places from `at` on, and returns the first place that is left.
#[inline(always)]
fn combine_groups<const N: usize>(
    p: Prime,
    [inverse, radix, square]: [u32; 3],
    target: &mut [u32],
    terms: &[(u32, &[u32])],
    mut at: usize,
) -> usize {
    for group in target[at..].as_chunks_mut::<N>().0 {
        let mut sums = [0u64; N];
        for run in terms.chunks(RUN) {
            for sum in &mut sums {
                *sum = ((*sum >> 32) * u64::from(radix)).wrapping_add(*sum & u64::from(u32::MAX));
            }
            for &(factor, source) in run {
                let source = &source[at..at + N];
                for i in 0..N {
                    sums[i] = sums[i].wrapping_add(u64::from(factor) * u64::from(source[i]));
                }
            }
        }
        for i in 0..N {
            let (high, low) = (sums[i] >> 32, sums[i] & u64::from(u32::MAX));
            let raised = (high * u64::from(square)).wrapping_add(low * u64::from(radix));
            group[i] = p.add(group[i], montgomery_reduce(p, inverse, raised));
        }
        at += N;
    }
    at
}

loop_kernels! {
    fn add_combination(p: Prime, target: &mut [u32], terms: &[(u32, &[u32])]) {
        let radix = p.reduce(1 << 32);
        let constants = [p.montgomery_inverse(), radix, p.mul(radix, radix)];
        let at = combine_groups::<32>(p, constants, target, terms, 0);
        let at = combine_groups::<8>(p, constants, target, terms, at);
        combine_groups::<1>(p, constants, target, terms, at);
    }

    fn scale_by_differences(p: Prime, target: &mut [u32], source: &[u32], nodes: &[u32]) {
        let (inverse, first) = (p.montgomery_inverse(), nodes[0]);
        for ((x, &y), &node) in target.iter_mut().zip(source).zip(nodes) {
            *x = montgomery_reduce(p, inverse, u64::from(y) * u64::from(p.sub(node, first)));
        }
    }
}
