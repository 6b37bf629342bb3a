//! The solutions of L(y) = Σ cⱼ·fⱼ within given bounds, modulo a prime.
//!
//! From an ordinary point x, initial values and the cⱼ determine a power series, or a sequence at x, x + 1, ….
//! Times the bound's denominator it is expanded in Newton's basis, and must end at the bound's degree.
//! The image of every solution over F passes that test, so there are no fewer solutions here than there.

use super::bounds::{Bounds, Run};
use crate::coeff::RationalFunction;
use crate::control::{self, Charge};
use crate::factor::{full_image, image, shifted, trimmed};
use crate::lift::Site;
use crate::ore::Operator;
use crate::zp::Prime;

/// The reduced echelon basis at a site, each as its monic denominator, its numerator, and the cⱼ. `None` if the site is unlucky.
pub(super) fn solutions_at(
    operator: &Operator,
    right_sides: &[RationalFunction],
    bounds: &Bounds,
    site: &Site,
) -> Option<Vec<Vec<Vec<u32>>>> {
    let (p, is_recurrence, count) = (site.prime, operator.ring().is_twisted(), right_sides.len());
    let (order, kept) = (operator.coefficients().len() - 1, bounds.degree + 1);
    // A space of functions has as many independent first terms at a general point as its dimension.
    let length = kept + order + count + 2;
    let _charge = Charge::of::<u32>(length * (4 * (order + count) + 8));
    let frame = Frame::new(site, length);
    let images = |all: &[RationalFunction]| all.iter().map(|f| image(f, site)).collect::<Option<Vec<_>>>();
    let (coefficients, right_sides) = (images(operator.coefficients())?, images(right_sides)?);
    let factors = bounds.denominator.iter().map(|run| Some((p.monic(full_image(&run.factor, site)?), run)));
    let factors: Vec<_> = factors.collect::<Option<_>>()?;
    let denominator = frame.expanded(&factors);
    let expansions = if is_recurrence {
        frame.differences(frame.sequences(&coefficients, &right_sides)?, &factors)?
    } else {
        frame.series(&coefficients, &right_sides, &denominator)?
    };
    let row = |(index, mut expansion): (usize, Vec<u32>)| {
        expansion.reverse();
        expansion.splice(length - kept..length - kept, (0..count).map(|j| u32::from(index == order + j)));
        expansion
    };
    let mut rows = reduced_echelon(p, expansions.into_iter().enumerate().map(row).collect());
    rows.retain(|row| row[..length - kept].iter().all(|&c| c == 0));
    let in_powers = |row: Vec<u32>| {
        let (multipliers, newton) = row[length - kept..].split_at(count);
        [multipliers, &frame.in_powers(newton, u32::from(is_recurrence))].concat()
    };
    let rows = reduced_echelon(p, rows.into_iter().map(in_powers).collect());
    let numerator = |row: &[u32]| trimmed(row[count..].iter().rev().copied().collect());
    let in_lowest_terms = |row: Vec<u32>| {
        let common = p.gcd(denominator.clone(), numerator(&row));
        let parts = [denominator.clone(), numerator(&row)].map(|part| p.div_rem(part, &common).0);
        parts.into_iter().chain(row[..count].iter().map(|&c| vec![c])).collect()
    };
    Some(rows.into_iter().map(in_lowest_terms).collect())
}

/// The first terms of a basis of the solutions of L(y) = 0 at an ordinary point, modulo a prime.
pub(crate) struct Germs {
    frame: Frame,
    is_recurrence: bool,
    basis: Vec<Vec<u32>>,
    _charge: Charge,
}

impl Germs {
    /// Enough terms for polynomials up to this degree; `None` if the site is unlucky.
    pub fn new(operator: &Operator, degree: usize, site: &Site) -> Option<Self> {
        let coefficients =
            operator.coefficients().iter().map(|c| image(c, site)).collect::<Option<Vec<_>>>()?;
        let (length, is_recurrence) = (degree + coefficients.len() + 2, operator.ring().is_twisted());
        let _charge = Charge::of::<u32>(length * (2 * coefficients.len() + 8));
        let frame = Frame::new(site, length);
        let basis = if is_recurrence {
            frame.sequences(&coefficients, &[])
        } else {
            frame.series(&coefficients, &[], &[1])
        }?;
        Some(Self { frame, is_recurrence, basis, _charge })
    }

    /// Whether this proves that no solution is h times a nonzero polynomial of at most this degree.
    /// The fraction is the image of h′/h, or of h(t + 1)/h(t).
    pub fn exclude(&self, fraction: [&[u32]; 2], degree: usize) -> bool {
        let (p, length) = (self.frame.p, degree + self.basis.len() + 3);
        let Some(mut reciprocal) = self.reciprocal(fraction, length) else { return false };
        // The terms of y/h beyond the degree are a convolution in both rings.
        let backwards = if self.is_recurrence {
            reciprocal.iter_mut().zip(&self.frame.inverse_factorials).for_each(|(g, &c)| *g = p.mul(*g, c));
            self.frame.alternating()
        } else {
            reciprocal.iter().rev().copied().collect()
        };
        let excess = |y: &Vec<u32>| {
            let weighted = || y.iter().zip(&reciprocal).map(|(&y, &g)| p.mul(y, g)).collect();
            let terms: Vec<u32> = if self.is_recurrence { weighted() } else { y[..length].to_vec() };
            (degree + 1..length).map(|n| p.dot(&terms[..=n], &backwards[backwards.len() - 1 - n..])).collect()
        };
        reduced_echelon(p, self.basis.iter().map(excess).collect()).len() == self.basis.len()
    }

    /// The first values or Taylor coefficients of 1/h, unless it is singular there.
    fn reciprocal(&self, [top, bottom]: [&[u32]; 2], length: usize) -> Option<Vec<u32>> {
        let (frame, p) = (&self.frame, self.frame.p);
        if self.is_recurrence {
            let mut values = vec![1];
            for n in 0..length - 1 {
                let step =
                    frame.over(frame.value(bottom, n), frame.value(top, n)).filter(|&step| step != 0)?;
                values.push(p.mul(values[n], step));
            }
            return Some(values);
        }
        Frame { length, ..frame.clone() }.series(&[top.to_vec(), bottom.to_vec()], &[], &[1])?.pop()
    }
}

/// The nonzero rows of the reduced row echelon form.
pub(crate) fn reduced_echelon(p: Prime, rows: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
    let mut echelon: Vec<(usize, Vec<u32>)> = Vec::new();
    let clear = |row: &mut [u32], pivot: usize, by: &[u32]| p.add_multiple(row, p.sub(0, row[pivot]), by);
    for mut row in rows {
        echelon.iter().for_each(|(pivot, by)| clear(&mut row, *pivot, by));
        if let Some(pivot) = row.iter().position(|&c| c != 0) {
            let row = p.scaled(p.inverse(row[pivot]), &row);
            echelon.iter_mut().for_each(|(_, other)| clear(other, pivot, &row));
            echelon.push((pivot, row));
        }
    }
    echelon.sort_unstable();
    echelon.into_iter().map(|(_, row)| row).collect()
}

/// A prime, a starting point, and how many terms are taken.
#[derive(Clone)]
struct Frame {
    p: Prime,
    start: u32,
    length: usize,
    factorials: Vec<u32>,
    inverse_factorials: Vec<u32>,
}

impl Frame {
    fn new(site: &Site, length: usize) -> Self {
        let p = site.prime;
        let seed =
            site.values.iter().fold(u64::from(p.0), |seed, &value| seed.rotate_left(17) ^ u64::from(value));
        let start = p.random(&mut fastrand::Rng::with_seed(seed));
        let mut factorials = vec![1; length];
        (1..length).for_each(|n| factorials[n] = p.mul(factorials[n - 1], n as u32));
        let mut inverse_factorials = vec![p.inverse(factorials[length - 1]); length];
        (1..length).rev().for_each(|n| inverse_factorials[n - 1] = p.mul(inverse_factorials[n], n as u32));
        Self { p, start, length, factorials, inverse_factorials }
    }

    /// Σ cₖ·(t − x₀)⋯(t − xₖ₋₁) by Horner's rule, where xₖ is `node(k)`. Both lists start with the highest term.
    fn horner(&self, highest_first: &[u32], node: impl Fn(u32) -> u32) -> Vec<u32> {
        let (p, mut sum, mut earlier) = (self.p, highest_first.to_vec(), Vec::new());
        let zeros = sum.iter().take_while(|&&c| c == 0).count();
        for done in zeros + 1..sum.len() {
            earlier.clear();
            earlier.extend_from_slice(&sum[zeros..done]);
            let root = node((sum.len() - 1 - done) as u32);
            p.add_multiple(&mut sum[zeros + 1..], p.sub(0, root), &earlier);
        }
        sum
    }

    /// The powers of t from Newton's basis at the start and on in these steps.
    fn in_powers(&self, highest_first: &[u32], step: u32) -> Vec<u32> {
        self.horner(highest_first, |k| self.p.add(self.start, k * step))
    }

    /// The product of the runs.
    fn expanded(&self, factors: &[(Vec<u32>, &Run)]) -> Vec<u32> {
        let mut product = vec![1];
        for (factor, run) in factors {
            for step in 0..run.length {
                let moved = shifted(self.p, factor, step as u32);
                (0..run.exponent).for_each(|_| product = self.p.product(&moved, &product));
            }
        }
        product
    }

    /// The Taylor coefficients of denominator·y for each initial value, and then for each right side.
    fn series(
        &self,
        coefficients: &[Vec<u32>],
        right_sides: &[Vec<u32>],
        denominator: &[u32],
    ) -> Option<Vec<Vec<u32>>> {
        let (p, order, length) = (self.p, coefficients.len() - 1, self.length);
        let local = |all: &[Vec<u32>]| all.iter().map(|f| shifted(self.p, f, self.start)).collect::<Vec<_>>();
        let (coefficients, right_sides) = (local(coefficients), local(right_sides));
        let inverse = p.inverse(*coefficients[order].first().filter(|&&lead| lead != 0)?);
        let denominator = shifted(self.p, denominator, self.start);
        let solution = |index: usize| {
            // Row i holds the series of the i-th derivative backwards, so that a product's term is a dot product.
            let mut derivatives = vec![vec![0; length]; order + 1];
            for m in 0..length {
                control::tick(16 * order + 16);
                let value = m.checked_sub(order).map_or(u32::from(m == index), |n| {
                    let given =
                        index.checked_sub(order).and_then(|j| right_sides[j].get(n)).copied().unwrap_or(0);
                    let terms =
                        coefficients.iter().zip(&derivatives).map(|(a, y)| p.dot(a, &y[length - 1 - n..]));
                    p.mul(
                        terms.fold(given, |rest, term| p.sub(rest, term)),
                        p.mul(inverse, self.factorials[n]),
                    )
                });
                for (i, series) in derivatives.iter_mut().enumerate().take(m + 1) {
                    series[length - 1 - (m - i)] = p.mul(value, self.inverse_factorials[m - i]);
                }
            }
            (0..length).map(|n| p.dot(&denominator, &derivatives[0][length - 1 - n..])).collect()
        };
        Some((0..order + right_sides.len()).map(solution).collect())
    }

    /// The polynomial at this many steps from the start.
    fn value(&self, polynomial: &[u32], steps: usize) -> u32 {
        self.p.evaluate(polynomial, self.p.add(self.start, steps as u32))
    }

    fn over(&self, a: u32, b: u32) -> Option<u32> {
        (b != 0).then(|| self.p.mul(a, self.p.inverse(b)))
    }

    /// The values of y from the start on, for each initial value of a recurrence, and then for each right side.
    fn sequences(&self, coefficients: &[Vec<u32>], right_sides: &[Vec<u32>]) -> Option<Vec<Vec<u32>>> {
        let (p, order, length) = (self.p, coefficients.len() - 1, self.length);
        let unit = |index: usize| (0..order).map(|n| u32::from(n == index)).collect();
        let mut all: Vec<Vec<u32>> = (0..order + right_sides.len()).map(unit).collect();
        for n in 0..length - order {
            let own: Vec<u32> = coefficients.iter().map(|a| self.value(a, n)).collect();
            let inverse = self.over(1, own[order])?;
            for (index, sequence) in all.iter_mut().enumerate() {
                let given = index.checked_sub(order).map_or(0, |j| self.value(&right_sides[j], n));
                sequence.push(p.mul(inverse, p.sub(given, p.dot(&own, &sequence[n..]))));
            }
        }
        Some(all)
    }

    /// The divided difference of order n is Σ vₖ/k!·(−1)ⁿ⁻ᵏ/(n − k)!. These are the second factors, backwards.
    fn alternating(&self) -> Vec<u32> {
        let signed = |(n, &c): (usize, &u32)| if n % 2 == 1 { self.p.sub(0, c) } else { c };
        self.inverse_factorials.iter().enumerate().rev().map(signed).collect()
    }

    /// The coefficients in Newton's basis of each sequence times the product of the runs.
    fn differences(&self, all: Vec<Vec<u32>>, factors: &[(Vec<u32>, &Run)]) -> Option<Vec<Vec<u32>>> {
        let (p, length) = (self.p, self.length);
        // The denominator's values over n!. From one point to the next, each run gains a factor and loses one.
        let mut weights = self.inverse_factorials.clone();
        for (factor, run) in factors {
            let mut product = (0..run.length).fold(1, |product, k| p.mul(product, self.value(factor, k)));
            for (n, weight) in weights.iter_mut().enumerate() {
                // At a zero of the denominator a solution need not have a value.
                if product == 0 {
                    return None;
                }
                *weight = p.mul(*weight, p.pow(product, run.exponent as u32));
                product =
                    self.over(p.mul(product, self.value(factor, n + run.length)), self.value(factor, n))?;
            }
        }
        let backwards = self.alternating();
        let differences = |sequence: Vec<u32>| {
            let values: Vec<u32> =
                sequence.into_iter().zip(&weights).map(|(y, &weight)| p.mul(y, weight)).collect();
            (0..length).map(|n| p.dot(&values[..=n], &backwards[length - 1 - n..])).collect()
        };
        Some(all.into_iter().map(differences).collect())
    }
}
