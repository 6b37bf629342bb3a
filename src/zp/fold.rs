//! Remainders modulo xⁿ − root, with which the transform of a short block of points begins.

use super::simd::{NOTHING, RUN, Simd};
use super::{Lanes, Moduli};

/// values = `start`, or else the old values, plus a combination of N rows that lie `stride` apart.
#[inline(always)]
fn add_rows<const N: usize>(
    s: impl Simd,
    values: &mut [Lanes],
    start: Option<&[Lanes]>,
    (rows, stride): (&[Lanes], usize),
    factors: &[Lanes; RUN],
) {
    let rows: [&[Lanes]; N] = std::array::from_fn(|i| &rows[i * stride..][..values.len()]);
    for (place, value) in values.iter_mut().enumerate() {
        let mut sum = NOTHING;
        for i in 0..N {
            sum = s.accumulate(sum, rows[i][place], factors[i]);
        }
        let term = if N <= RUN / 2 { s.reduce_small(sum) } else { s.reduce(sum) };
        *value = s.add(start.map_or(*value, |start| start[place]), term);
    }
}

lane_kernels! {
    /// The remainder of a longer polynomial modulo xⁿ − root, where n is the length of `remainder`.
    fn fold(s, remainder: &mut [Lanes], polynomial: &[Lanes], root: Lanes) {
        let (size, mut factors) = (remainder.len(), [root; RUN]);
        for (index, run) in polynomial[size..].chunks(RUN * size).enumerate() {
            if index > 0 {
                factors[0] = s.mul(factors[RUN - 1], root);
            }
            for i in 1..run.len().div_ceil(size) {
                factors[i] = s.mul(factors[i - 1], root);
            }
            let (whole, rest) = (run.len() / size, run.len() % size);
            for (range, count) in [(0..rest, whole + 1), (rest..size, whole)] {
                let start = (index == 0).then(|| &polynomial[range.clone()]);
                let (rows, values) = ((&run[range.start..], size), &mut remainder[range]);
                match if values.is_empty() { 0 } else { count } {
                    0 => start.iter().for_each(|start| values.copy_from_slice(start)),
                    1 => add_rows::<1>(s, values, start, rows, &factors),
                    2 => add_rows::<2>(s, values, start, rows, &factors),
                    3 => add_rows::<3>(s, values, start, rows, &factors),
                    4 => add_rows::<4>(s, values, start, rows, &factors),
                    5 => add_rows::<5>(s, values, start, rows, &factors),
                    6 => add_rows::<6>(s, values, start, rows, &factors),
                    7 => add_rows::<7>(s, values, start, rows, &factors),
                    _ => add_rows::<RUN>(s, values, start, rows, &factors),
                }
            }
        }
    }
}
