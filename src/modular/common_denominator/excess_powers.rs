//! The powers of M's factors by which a determinant differs from a relation's denominator.
//!
//! On real input the determinant has several times the denominator's degree, and nearly always nothing else that the
//! denominator lacks. With those powers known, the denominator is interpolated and needs no Padé approximation.
//! The exponents are found from a few values alone: they enter the discrete logarithms linearly.

use crate::control;
use crate::factor;
use crate::modular::problem::system::{DENOMINATOR, System};
use crate::modular::problem::table::Table;
use crate::poly::Polynomial;
use crate::zp::{LANES, Lanes, Moduli, Points, Prime};

/// Exponents are found modulo 2 to this power.
const BITS: u32 = 16;
/// Each equation beyond the unknowns halves the chance that they are not determined.
const SPARE_EQUATIONS: usize = 12;

/// Polynomials in t, each with its exponent in the determinant less that in the denominator.
#[derive(Clone, Debug)]
pub(crate) struct ExcessPowers {
    factors: Vec<Polynomial>,
    exponents: Vec<i16>,
}

/// Whether factoring M costs less than a few Padé approximations from so many points.
pub(super) fn is_worth_factoring(system: &System, points: usize) -> bool {
    f64::from(system.polynomials[DENOMINATOR].degree(0)).powi(3) <= (points as f64).powi(2)
}

/// The irreducible factors of M, if t is the only generator and σ = id.
pub(super) fn known_factors(system: &System) -> Vec<Polynomial> {
    let (ring, denominator) = (system.ring(), &system.polynomials[DENOMINATOR]);
    if ring.is_twisted() || ring.field().generator_count() > 1 {
        return Vec::new();
    }
    let factors = factor::factors(&ring.field().element(denominator.clone()));
    factors.into_iter().map(|(factor, _)| factor.numerator().clone()).collect()
}

impl ExcessPowers {
    /// `sample` gives a random t, and there the determinant over the denominator. It is 0 in a lane that is lost.
    pub(super) fn learn(
        factors: &[Polynomial],
        m: &Moduli,
        mut sample: impl FnMut() -> [Lanes; 2],
    ) -> Option<Self> {
        let images = Some(Table::new(factors).images(m)).filter(|images| !images.is_empty())?;
        let longest = images.iter().map(Vec::len).max()?;
        let mut values = || -> Vec<Lanes> {
            let [t, quotient] = sample();
            let powers = m.powers(t, longest);
            images.iter().map(|image| m.dot(image, &powers)).chain([quotient]).collect()
        };
        // Dividing by the values at one point removes the constant factor.
        let (mut reciprocals, mut equations) = (values(), Vec::new());
        m.invert_all(&mut reciprocals, m.one);
        m.scale(&mut reciprocals, Lanes([1; LANES]));
        let logarithms: Vec<_> = (0..LANES).map(|lane| Logarithm::new(m.prime(lane))).collect();
        for _ in 0..(factors.len() + SPARE_EQUATIONS).div_ceil(LANES) {
            let mut ratios = values();
            m.multiply(&mut ratios, &reciprocals);
            let equation = |(lane, logarithm): (usize, &Option<Logarithm>)| {
                ratios.iter().map(|ratio| logarithm.as_ref()?.of(ratio.0[lane])).collect::<Option<Vec<u16>>>()
            };
            equations.extend(logarithms.iter().enumerate().filter_map(equation));
        }
        let exponents = solution(equations, factors.len())?.into_iter().map(u16::cast_signed).collect();
        Some(Self { factors: factors.to_vec(), exponents })
    }

    /// Divides a determinant's values by the powers: those at the first points, and last that at `t`.
    pub(super) fn divide(&self, values: &mut [Lanes], points: &Points, t: Lanes) {
        let (m, count) = (&points.moduli, values.len() - 1);
        let at_points = |image: &Vec<Lanes>| {
            let mut own = points.evaluate(image, count);
            own.push(m.dot(image, &m.powers(t, image.len())));
            own
        };
        let factors: Vec<_> =
            Table::new(&self.factors).images(m).iter().map(at_points).zip(&self.exponents).collect();
        let bits = self.exponents.iter().map(|e| u16::BITS - e.unsigned_abs().leading_zeros()).max();
        // The products with the positive and with the negative exponents, from the top bit down.
        let [mut divisors, multipliers] = [1, -1].map(|sign| {
            let mut product = vec![m.one; values.len()];
            for bit in (0..bits.unwrap_or(0)).rev() {
                control::tick(4 * values.len() * factors.len());
                let square = product.clone();
                m.multiply(&mut product, &square);
                let own =
                    factors.iter().filter(|(_, e)| e.signum() == sign && e.unsigned_abs() >> bit & 1 == 1);
                own.for_each(|(factor, _)| m.multiply(&mut product, factor));
            }
            product
        });
        m.invert_all(&mut divisors, m.one);
        m.multiply(values, &divisors);
        m.multiply(values, &multipliers);
    }
}

/// Discrete logarithms modulo 2^[`BITS`], after Pohlig and Hellman.
struct Logarithm {
    p: Prime,
    /// The reciprocal of a root of unity of that order, its square, and so on.
    squares: Vec<u32>,
}

impl Logarithm {
    fn new(p: Prime) -> Option<Self> {
        let root = (p.two_adicity() >= BITS).then(|| p.inverse(p.root_of_unity(BITS)));
        let squares = std::iter::successors(Some(root?), |&x| Some(p.mul(x, x)));
        Some(Self { p, squares: squares.take(BITS as usize).collect() })
    }

    fn of(&self, value: u32) -> Option<u16> {
        let p = self.p;
        let (mut rest, mut logarithm) = (p.pow(value, (p.0 - 1) >> BITS), 0);
        for (bit, &square) in (0..BITS).zip(&self.squares) {
            if (bit + 1..BITS).fold(rest, |x, _| p.mul(x, x)) != 1 {
                (rest, logarithm) = (p.mul(rest, square), logarithm | 1 << bit);
            }
        }
        (rest == 1).then_some(logarithm)
    }
}

/// The one solution modulo 2^[`BITS`] of linear equations whose right sides come last.
fn solution(mut equations: Vec<Vec<u16>>, unknowns: usize) -> Option<Vec<u16>> {
    for column in 0..unknowns {
        control::tick(unknowns * equations.len());
        let found = (column..equations.len()).find(|&row| equations[row][column] % 2 == 1)?;
        equations.swap(column, found);
        // The odd residues form a group of order 2^(BITS − 1).
        let inverse = equations[column][column].wrapping_pow((1 << (BITS - 1)) - 1);
        let pivot: Vec<u16> = equations[column].iter().map(|x| x.wrapping_mul(inverse)).collect();
        for equation in &mut equations {
            let factor = equation[column];
            equation.iter_mut().zip(&pivot).for_each(|(x, y)| *x = x.wrapping_sub(y.wrapping_mul(factor)));
        }
        equations[column] = pivot;
    }
    let (solved, spare) = equations.split_at(unknowns);
    spare.iter().all(|row| row[unknowns] == 0).then(|| solved.iter().map(|row| row[unknowns]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Field;
    use crate::text::parse_function;
    use crate::zp::Primes;

    #[test]
    fn exponents_come_from_values_and_an_unknown_factor_is_noticed() {
        let (mut primes, mut random) = (Primes::new(None), fastrand::Rng::with_seed(1));
        let m = Moduli::new(std::array::from_fn(|_| primes.draw().0));
        let factors = ["t", "3*t + 4", "t^2 + 1", "t^3 - 2"]
            .map(|text| parse_function(text, &Field::default()).unwrap().numerator().clone());
        let exponents = [5000, -3, 0, 1];
        let quotient = |t: Lanes| {
            let power = |(image, &e): (&Vec<Lanes>, &i16)| {
                let value = m.dot(image, &m.powers(t, 4));
                let value = if e < 0 { m.inverse(value) } else { value };
                *m.powers(value, usize::from(e.unsigned_abs()) + 1).last().unwrap()
            };
            Table::new(&factors)
                .images(&m)
                .iter()
                .zip(&exponents)
                .map(power)
                .fold(m.small(7), |a, b| m.mul(a, b))
        };
        let mut sample = || {
            let t = m.random(&mut random);
            [t, quotient(t)]
        };
        let excess = ExcessPowers::learn(&factors, &m, &mut sample).unwrap();
        assert_eq!(excess.exponents, exponents);
        assert!(ExcessPowers::learn(&factors[..3], &m, &mut sample).is_none());

        let (points, t) = (Points::new(&m, m.small(5), 8), m.small(11));
        let nodes = points.evaluate(&[Lanes::ZERO, m.one], 5).into_iter().chain([t]);
        let mut values: Vec<Lanes> = nodes.map(quotient).collect();
        excess.divide(&mut values, &points, t);
        assert_eq!(values, [m.small(7); 6]);
    }
}
