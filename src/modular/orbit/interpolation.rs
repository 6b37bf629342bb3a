//! Fractions over one denominator from their values at arbitrary points, in eight lanes at once.

use crate::control::{self, Charge};
use crate::zp::{LANES, Lagrange, Lanes, Moduli};

/// The combinations of the fractions whose denominator is sought at once. More would save few points.
const COMBINATIONS: usize = 4;
/// Points beyond those that determine the fractions.
const SPARE_POINTS: usize = 2;

/// The degrees of the fractions of one relation, and the points that they take.
#[derive(Clone, Copy)]
pub(super) struct Degrees {
    /// The coefficients of the longest numerator.
    pub length: usize,
    /// Of the denominator.
    pub degree: usize,
    pub points: usize,
}

/// Σ weightᵏ·listₖ at the first points.
fn combination(m: &Moduli, lists: &[Vec<Lanes>], weight: Lanes, count: usize) -> Vec<Lanes> {
    control::tick(2 * count * lists.len());
    let mut sum = vec![Lanes::ZERO; count];
    lists
        .iter()
        .zip(m.powers(weight, lists.len()))
        .for_each(|(list, power)| m.add_multiple(&mut sum, power, list));
    sum
}

impl Degrees {
    /// Those that one lane shows, if there are enough points.
    pub fn in_lane(
        m: &Moduli,
        lane: usize,
        points: &[Lanes],
        lists: &[Vec<Lanes>],
        weight: Lanes,
    ) -> Option<Self> {
        let p = m.prime(lane);
        let plain = |values: &[Lanes]| {
            values.iter().map(|&x| m.mul(x, Lanes([1; LANES])).0[lane]).collect::<Vec<u32>>()
        };
        let (basis, values) =
            (Lagrange::new(p, plain(points))?, plain(&combination(m, lists, weight, points.len())));
        let denominator = p.denominator_of(&basis, &values, SPARE_POINTS)?;
        let cleared = basis.nodes.iter().zip(values).map(|(&x, y)| p.mul(y, p.evaluate(&denominator, x)));
        let numerator = basis.interpolate(&[cleared.collect::<Vec<u32>>()]).remove(0);
        let (length, degree) =
            (numerator.iter().rposition(|&c| c != 0).unwrap_or(0) + 1, denominator.len() - 1);
        Some(Self { length, degree, points: (length + degree + SPARE_POINTS).min(points.len()) })
    }

    /// The same with as few points as several combinations of so many fractions need, if they are unrelated.
    pub fn with_fewer_points(self, fractions: usize) -> Self {
        let points = self.length + self.degree.div_ceil(fractions.clamp(1, COMBINATIONS)) + SPARE_POINTS;
        Self { points: points.min(self.points), ..self }
    }
}

/// The monic polynomial V with these roots, constant term first, and 1/V′ at each of them.
fn vanishing(m: &Moduli, points: &[Lanes]) -> (Vec<Lanes>, Vec<Lanes>) {
    let (mut polynomial, mut slopes) = (vec![m.one], vec![m.one; points.len()]);
    for (index, &point) in points.iter().enumerate() {
        control::tick(6 * points.len());
        let lower = polynomial.clone();
        polynomial.insert(0, Lanes::ZERO);
        m.add_multiple(&mut polynomial, m.negate(point), &lower);
        let mut gaps = vec![m.negate(point); points.len()];
        m.add_all(&mut gaps, points);
        gaps[index] = m.one;
        m.multiply(&mut slopes, &gaps);
    }
    m.invert_all(&mut slopes, m.one);
    (polynomial, slopes)
}

/// The monic denominator and the numerators of minus these fractions. Lanes that show other degrees leave `alive`.
pub(super) fn fractions(
    m: &Moduli,
    points: &[Lanes],
    lists: &[Vec<Lanes>],
    degrees: Degrees,
    (alive, random): (&mut u8, &mut fastrand::Rng),
) -> Option<Vec<Vec<Lanes>>> {
    let (points, length) = (&points[..degrees.points], degrees.length);
    let _charge = Charge::of::<Lanes>(2 * length * lists.len());
    // The denominator is the characteristic polynomial of the sums Σ f(t)·tᵏ/V′(t) over the points.
    let (_, weights) = vanishing(m, points);
    *alive &= weights[0].nonzero();
    let mut combinations: Vec<Vec<Lanes>> = (0..lists.len().clamp(1, COMBINATIONS))
        .map(|_| combination(m, lists, m.random(random), points.len()))
        .collect();
    combinations.iter_mut().for_each(|values| m.multiply(values, &weights));
    let (mut sequences, mut powers) = (vec![Vec::new(); combinations.len()], vec![m.one; points.len()]);
    for _ in 0..points.len() - length + degrees.degree {
        control::tick(6 * points.len());
        sequences.iter_mut().zip(&combinations).for_each(|(sums, values)| sums.push(m.dot(values, &powers)));
        m.multiply(&mut powers, points);
    }
    let denominator = m.shortest_recurrence(&sequences, alive);
    if denominator.len() != degrees.degree + 1 {
        return None;
    }

    // Lagrange's formula, with the quotients of V by all t − point found together, from the top coefficient down.
    let points = &points[..length];
    let (polynomial, mut weights) = vanishing(m, points);
    let at_points: Vec<Lanes> = points
        .iter()
        .map(|&point| m.negate(m.dot(&denominator, &m.powers(point, denominator.len()))))
        .collect();
    m.multiply(&mut weights, &at_points);
    let (mut numerators, mut quotients) = (vec![vec![Lanes::ZERO; length]; lists.len()], weights.clone());
    for power in (0..length).rev() {
        control::tick(length * (lists.len() + 4));
        numerators
            .iter_mut()
            .zip(lists)
            .for_each(|(numerator, list)| numerator[power] = m.dot(&quotients, list));
        m.multiply(&mut quotients, points);
        m.add_multiple(&mut quotients, polynomial[power], &weights);
    }
    Some(std::iter::once(denominator).chain(numerators).collect())
}
