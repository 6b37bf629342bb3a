//! The inner loops. Slices are worked on up to the shortest length.

use super::simd::{NOTHING, RUN, Simd, Wide};
use super::{LANES, Lanes, Moduli, Prime};

/// Points that one run of a program handles, so that they share an inversion.
pub(crate) const TILE: usize = 8;
pub(crate) type Tile = [Lanes; TILE];
/// The longest polynomial that is evaluated term by term rather than by a transform.
pub(crate) const SHORT: usize = RUN;
/// Sums kept in registers at once.
const GROUP: usize = 4;

/// One instruction of a straight-line program on an array of tiles.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// slot −= the sum of the next `count` products in the program's list.
    Eliminate { slot: u32, count: u32 },
    /// slot ·= by.
    Scale { slot: u32, by: u32 },
    /// slot = 1/slot.
    Invert { slot: u32 },
}

/// Montgomery's trick around one power. A zero makes its whole lane zero.
#[inline(always)]
fn invert(s: impl Simd, values: &mut [Lanes], prefixes: &mut [Lanes], one: Lanes) {
    let mut product = one;
    for (value, prefix) in values.iter().zip(prefixes.iter_mut()) {
        *prefix = product;
        product = s.mul(product, *value);
    }
    // p − 2, whose bits differ from lane to lane.
    let exponent = s.sub(Lanes::ZERO, Lanes([2; LANES]));
    let mut inverse = one;
    for bit in 0..30 {
        let mut factor = one;
        for lane in 0..LANES {
            factor.0[lane] = if exponent.0[lane] >> bit & 1 == 1 { product.0[lane] } else { one.0[lane] };
        }
        inverse = s.mul(inverse, factor);
        product = s.mul(product, product);
    }
    for (value, prefix) in values.iter_mut().zip(prefixes.iter()).rev() {
        (*value, inverse) = (s.mul(inverse, *prefix), s.mul(inverse, *value));
    }
}

#[inline(always)]
fn dot(s: impl Simd, a: &[Lanes], b: &[Lanes]) -> Lanes {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<RUN>(), b[..length].as_chunks::<RUN>());
    let mut sum = NOTHING;
    for (a, b) in a.iter().zip(b) {
        for i in 0..RUN {
            sum = s.accumulate(sum, a[i], b[i]);
        }
        sum = s.shrink(sum);
    }
    for (x, y) in a_rest.iter().zip(b_rest) {
        sum = s.accumulate(sum, *x, *y);
    }
    s.reduce(s.shrink(sum))
}

#[inline(always)]
fn products_at<const N: usize>(
    s: impl Simd,
    sums: &mut [Lanes; N],
    at: usize,
    pairs: &[(&[Lanes], &[Lanes])],
) {
    let mut wide = [NOTHING; N];
    for run in pairs.chunks(RUN) {
        for (a, b) in run {
            let (a, b) = (&a[at..at + N], &b[at..at + N]);
            for i in 0..N {
                wide[i] = s.accumulate(wide[i], a[i], b[i]);
            }
        }
        for sum in &mut wide {
            *sum = s.shrink(*sum);
        }
    }
    for (sum, wide) in sums.iter_mut().zip(wide) {
        *sum = s.reduce(wide);
    }
}

/// The sums of products left·right over pairs of places, at one group of a tile's points.
#[inline(always)]
fn tile_products(
    s: impl Simd,
    pairs: &[[u32; 2]],
    left: &[Tile],
    right: &[Tile],
    at: usize,
) -> [Wide; GROUP] {
    let mut wide = [NOTHING; GROUP];
    for run in pairs.chunks(RUN) {
        for &[a, b] in run {
            let (a, b) = (&left[a as usize], &right[b as usize]);
            for i in 0..GROUP {
                wide[i] = s.accumulate(wide[i], a[at + i], b[at + i]);
            }
        }
        for sum in &mut wide {
            *sum = s.shrink(*sum);
        }
    }
    wide
}

/// sums += (a few factors, highest power first)·long.
#[inline(always)]
fn convolve<const N: usize>(s: impl Simd, sums: &mut [Wide], factors: [Lanes; N], long: &[Lanes]) {
    let mut window = [Lanes::ZERO; N];
    let count = sums.len().min(long.len() + N - 1);
    for (power, sum) in sums[..count].iter_mut().enumerate() {
        let mut wide = *sum;
        for i in 0..N {
            window[i] = if i + 1 < N { window[i + 1] } else { *long.get(power).unwrap_or(&Lanes::ZERO) };
            wide = s.accumulate(wide, factors[i], window[i]);
        }
        *sum = s.shrink(wide);
    }
}

lane_kernels! {
    fn add(s, a: Lanes, b: Lanes) -> Lanes { s.add(a, b) }
    fn sub(s, a: Lanes, b: Lanes) -> Lanes { s.sub(a, b) }
    fn mul(s, a: Lanes, b: Lanes) -> Lanes { s.mul(a, b) }

    /// values ·= factor.
    fn scale(s, values: &mut [Lanes], factor: Lanes) {
        for value in values {
            *value = s.mul(*value, factor);
        }
    }

    /// valuesᵢ ·= factorsᵢ.
    fn multiply(s, values: &mut [Lanes], factors: &[Lanes]) {
        for (value, factor) in values.iter_mut().zip(factors) {
            *value = s.mul(*value, *factor);
        }
    }

    /// target += source.
    fn add_all(s, target: &mut [Lanes], source: &[Lanes]) {
        for (x, y) in target.iter_mut().zip(source) {
            *x = s.add(*x, *y);
        }
    }

    /// target += factor·source.
    fn add_multiple(s, target: &mut [Lanes], factor: Lanes, source: &[Lanes]) {
        for (x, y) in target.iter_mut().zip(source) {
            *x = s.add(*x, s.mul(factor, *y));
        }
    }

    /// targetᵢ = f₀·targetᵢ + f₁·firstᵢ + f₂·secondᵢ.
    fn combine(s, target: &mut [Lanes], factors: [Lanes; 3], first: &[Lanes], second: &[Lanes]) {
        for ((x, y), z) in target.iter_mut().zip(first).zip(second) {
            let sum = s.accumulate(s.accumulate(NOTHING, factors[0], *x), factors[1], *y);
            *x = s.reduce_small(s.accumulate(sum, factors[2], *z));
        }
    }

    /// Σ aᵢ·bᵢ.
    fn dot(s, a: &[Lanes], b: &[Lanes]) -> Lanes { dot(s, a, b) }

    /// Turns a polynomial into its remainder followed by its quotient. The divisor is monic, and its other
    /// coefficients descend in `tail`.
    fn long_division(s, dividend: &mut [Lanes], tail: &[Lanes]) {
        for power in (0..dividend.len()).rev() {
            let first = (power + 1).max(tail.len());
            let known = dot(s, &tail[first - power - 1..], dividend.get(first..).unwrap_or(&[]));
            dividend[power] = s.sub(dividend[power], known);
        }
    }

    /// Σ aᵢ·table\[placesᵢ\].
    fn dot_at(s, a: &[Lanes], places: &[u32], table: &[Lanes]) -> Lanes {
        let mut sum = NOTHING;
        for (a, places) in a.chunks(RUN).zip(places.chunks(RUN)) {
            for (x, &place) in a.iter().zip(places) {
                sum = s.accumulate(sum, *x, table[place as usize]);
            }
            sum = s.shrink(sum);
        }
        s.reduce(sum)
    }

    /// The values of a polynomial of at most `SHORT` coefficients, given the powers of a tile of points.
    fn evaluate_tile(s, values: &mut Tile, polynomial: &[Lanes], powers: &[Tile; SHORT]) {
        for at in [0, GROUP] {
            let mut wide = [NOTHING; GROUP];
            for (coefficient, powers) in polynomial.iter().zip(powers) {
                for i in 0..GROUP {
                    wide[i] = s.accumulate(wide[i], *coefficient, powers[at + i]);
                }
            }
            for i in 0..GROUP {
                values[at + i] = s.reduce(wide[i]);
            }
        }
    }

    /// sumsᵢ = Σ aᵢ·bᵢ over the pairs, which must be as long as `sums`.
    fn sum_products(s, sums: &mut [Lanes], pairs: &[(&[Lanes], &[Lanes])]) {
        let (groups, rest) = sums.as_chunks_mut::<GROUP>();
        for (index, group) in groups.iter_mut().enumerate() {
            products_at(s, group, GROUP * index, pairs);
        }
        for (index, sum) in rest.iter_mut().enumerate() {
            products_at(s, std::array::from_mut(sum), GROUP * groups.len() + index, pairs);
        }
    }

    /// Σ a·b over pairs of polynomials, up to this length.
    fn convolutions(s, length: usize, pairs: &[(&[Lanes], &[Lanes])]) -> Vec<Lanes> {
        let mut wide = vec![NOTHING; length];
        for &(a, b) in pairs {
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            // Passes are as few as five factors in registers allow, and equally long.
            let step = short.len().div_ceil(short.len().div_ceil(5).max(1)).max(1);
            for (index, factors) in short[..short.len().min(length)].chunks(step).enumerate() {
                let wide = &mut wide[step * index..];
                match *factors {
                    [a, b, c, d, e] => convolve(s, wide, [e, d, c, b, a], long),
                    [a, b, c, d] => convolve(s, wide, [d, c, b, a], long),
                    [a, b, c] => convolve(s, wide, [c, b, a], long),
                    [a, b] => convolve(s, wide, [b, a], long),
                    _ => convolve(s, wide, [factors[0]], long),
                }
            }
        }
        let mut sum = vec![Lanes::ZERO; length];
        for (slot, wide) in sum.iter_mut().zip(wide) {
            *slot = s.reduce(wide);
        }
        sum
    }

    /// A bit for each lane in which some sum of products left·right is not zero at some point of the tile.
    /// Each sum takes the next so many pairs of places.
    fn nonzero_sums(s, counts: &[u32], products: &[[u32; 2]], left: &[Tile], right: &[Tile]) -> u8 {
        let (mut products, mut any) = (products, Lanes::ZERO);
        for &count in counts {
            let own;
            (own, products) = products.split_at(count as usize);
            for at in [0, GROUP] {
                for sum in tile_products(s, own, left, right, at) {
                    let value = s.reduce(sum);
                    for lane in 0..LANES {
                        any.0[lane] |= value.0[lane];
                    }
                }
            }
        }
        any.nonzero()
    }

    /// Replaces each value by its reciprocal. A zero makes its whole lane zero.
    fn invert_all(s, values: &mut [Lanes], one: Lanes) {
        invert(s, values, &mut vec![one; values.len()], one);
    }

    /// Runs a program, and gives a bit for each lane in which nothing inverted was zero.
    fn run(s, steps: &[Step], products: &[[u32; 2]], slots: &mut [Tile], one: Lanes) -> u8 {
        let (mut products, mut sound) = (products, u8::MAX);
        for step in steps {
            match *step {
                Step::Eliminate { slot, count } => {
                    let own;
                    (own, products) = products.split_at(count as usize);
                    for at in [0, GROUP] {
                        let wide = tile_products(s, own, slots, slots, at);
                        for (value, sum) in slots[slot as usize][at..].iter_mut().zip(wide) {
                            *value = s.sub(*value, s.reduce(sum));
                        }
                    }
                }
                Step::Scale { slot, by } => {
                    let factors = slots[by as usize];
                    for (value, factor) in slots[slot as usize].iter_mut().zip(factors) {
                        *value = s.mul(*value, factor);
                    }
                }
                Step::Invert { slot } => {
                    invert(s, &mut slots[slot as usize], &mut [one; TILE], one);
                    sound &= slots[slot as usize][0].nonzero();
                }
            }
        }
        sound
    }
}

loop_kernels! {
    /// The sums of the high and of the low halves of the products aᵢ·bᵢ.
    fn plain_dot(a: &[u32], b: &[u32]) -> (u64, u64) {
        let (mut high, mut total) = (0u64, 0u64);
        for (&x, &y) in a.iter().zip(b) {
            let product = u64::from(x) * u64::from(y);
            (high, total) = (high.wrapping_add(product >> 32), total.wrapping_add(product));
        }
        (high, total.wrapping_sub(high << 32))
    }

    /// target += factor·source, by Shoup's precomputed quotient.
    fn add_multiple(p: Prime, target: &mut [u32], factor: u32, source: &[u32]) {
        let scaled = u64::from(((u64::from(factor) << 32) / u64::from(p.0)) as u32);
        for (x, &y) in target.iter_mut().zip(source) {
            let quotient = ((u64::from(y) * scaled) >> 32) as u32;
            let product = y.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(p.0));
            *x = p.add(*x, p.add(product, 0));
        }
    }

    /// aᵢ = (f₀·aᵢ + f₁·bᵢ₋₁ + f₂·bᵢ)/2^32.
    fn euclid_step(p: Prime, a: &mut [u32], factors: [u32; 3], b: &[u32]) {
        let inverse = p.montgomery_inverse();
        let [f0, f1, f2] = factors.map(u64::from);
        let reduce = |sum: u64| {
            let multiple = u64::from((sum as u32).wrapping_mul(inverse)) * u64::from(p.0);
            p.sub((sum >> 32) as u32, (multiple >> 32) as u32)
        };
        a[0] = reduce(f0 * u64::from(a[0]) + f2 * u64::from(b[0]));
        for ((x, &y), &z) in a[1..].iter_mut().zip(b).zip(&b[1..]) {
            *x = reduce((f0 * u64::from(*x)).wrapping_add(f1 * u64::from(y)).wrapping_add(f2 * u64::from(z)));
        }
    }
}
