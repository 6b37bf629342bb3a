//! Recovers a relation's common denominator and numerators from their values, in eight lanes at once.
//!
//! Lanes move in lockstep. One whose degrees fall short of the others' is unlucky, and is dropped.
//! Points come in cosets of roots of unity, on which a symmetric function can look simpler than it
//! is, so every guess is tested at one random point besides.

use super::excess_powers::ExcessPowers;
use super::solve::RelationValues;
use crate::control;
use crate::zp::{HALF_GCD_DEGREE, LANES, Lanes, Moduli, Points};

/// The combinations of a relation's coefficients in [`Method::Simultaneous`]. More would save few points.
const COMBINATIONS: usize = 4;
/// A count of points that is a multiple of this has a sparse vanishing polynomial.
const ROUND_COUNT: usize = 16;

/// Where a denominator comes from.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    /// The previous relation's, times a factor found by Padé approximation, which then ends early.
    Previous,
    /// The determinant, which needs half the points and half the primes of a Padé approximation.
    Determinant,
    /// The determinant without the factor it shares with all numerators.
    ReducedDeterminant,
    /// The determinant without known powers of the factors of M.
    WithoutExcess(ExcessPowers),
    Pade,
    /// Padé approximation of several combinations at once, when the length of their numerators and the degree
    /// of the denominator are known.
    Simultaneous {
        length: usize,
        degree: usize,
    },
}

/// One relation's values, with those at the test point.
pub(crate) struct Fraction<'a> {
    points: &'a Points,
    values: &'a RelationValues,
    test: &'a RelationValues,
    /// The powers of the test point.
    powers: &'a [Lanes],
    weights: &'a [Lanes],
    /// A random combination of the coefficients, whose denominator is that of all.
    combined: Vec<Lanes>,
    expected: Lanes,
    pub alive: u8,
}

/// A denominator, and the number of points that it and the numerators take.
pub(crate) struct Denominator {
    pub polynomial: Vec<Lanes>,
    pub points: usize,
}

/// The first values of a combination of the coefficients.
fn combine(m: &Moduli, values: &RelationValues, weights: &[Lanes], count: usize) -> Vec<Lanes> {
    control::tick(4 * count * values.terms.len());
    let mut sum = vec![Lanes::ZERO; count];
    values.terms.iter().zip(weights).for_each(|(list, &weight)| m.add_multiple(&mut sum, weight, list));
    m.multiply(&mut sum, &values.factor);
    sum
}

impl<'a> Fraction<'a> {
    /// Uses the first `count` values.
    pub fn new(
        points: &'a Points,
        [values, test]: [&'a RelationValues; 2],
        powers: &'a [Lanes],
        weights: &'a [Lanes],
        count: usize,
        alive: u8,
    ) -> Self {
        let m = &points.moduli;
        Self {
            points,
            values,
            test,
            powers,
            weights,
            combined: combine(m, values, weights, count),
            expected: combine(m, test, weights, 1)[0],
            alive,
        }
    }

    fn m(&self) -> &'a Moduli {
        &self.points.moduli
    }

    fn is_zero(&self, value: Lanes) -> bool {
        value.nonzero() & self.alive == 0
    }

    fn trim(&self, polynomial: &mut Vec<Lanes>) {
        while polynomial.pop_if(|c| self.is_zero(*c)).is_some() {}
    }

    fn at_test(&self, polynomial: &[Lanes]) -> Lanes {
        self.m().dot(polynomial, self.powers)
    }

    /// The polynomial through the products of the values.
    fn through(&self, values: &[Lanes], factors: &[Lanes]) -> Vec<Lanes> {
        let mut polynomial = values.to_vec();
        self.m().multiply(&mut polynomial, factors);
        self.points.interpolate(&mut polynomial);
        self.trim(&mut polynomial);
        polynomial
    }

    /// The denominator by this method, if the points suffice.
    pub fn denominator(&mut self, method: &Method, previous: &[Lanes]) -> Option<Denominator> {
        let (m, count) = (self.m(), self.combined.len());
        match *method {
            Method::Previous => self.pade(previous, count),
            Method::Pade => self.pade(&[m.one], count),
            Method::Simultaneous { length, degree } => Some(self.simultaneous(length, degree, count)),
            Method::Determinant | Method::ReducedDeterminant => {
                let is_reduced = matches!(method, Method::ReducedDeterminant);
                self.determinant(&self.values.determinant[..count], self.test.determinant[0], is_reduced)
            }
            Method::WithoutExcess(ref excess) => {
                let mut values = [&self.values.determinant[..count], &self.test.determinant[..1]].concat();
                excess.divide(&mut values, self.points, self.powers[1]);
                self.alive &= values[count].nonzero();
                self.determinant(&values[..count], values[count], false)
            }
        }
    }

    /// The polynomial with these values, if it clears the denominators.
    fn determinant(&mut self, values: &[Lanes], at_test: Lanes, is_reduced: bool) -> Option<Denominator> {
        let (m, mut polynomial) = (self.m(), self.through(values, &[]));
        if !self.is_zero(m.sub(self.at_test(&polynomial), at_test)) {
            return None;
        }
        let numerator = self.through(values, &self.combined);
        if !self.is_zero(m.sub(self.at_test(&numerator), m.mul(at_test, self.expected))) {
            return None;
        }
        let (points, lead) = (polynomial.len().max(numerator.len()), *polynomial.last()?);
        if is_reduced {
            polynomial = self.lowest_denominator(polynomial, numerator)?;
            self.set_lead(&mut polynomial, lead);
        }
        self.alive &= polynomial.last()?.nonzero();
        Some(Denominator { polynomial, points })
    }

    fn set_lead(&self, polynomial: &mut [Lanes], lead: Lanes) {
        let m = self.m();
        m.scale(polynomial, m.mul(lead, m.inverse(polynomial[polynomial.len() - 1])));
    }

    /// `known` times the monic denominator of what remains. The search may stop once that is longer than `most`.
    pub fn pade(&mut self, known: &[Lanes], most: usize) -> Option<Denominator> {
        let (m, count) = (self.m(), self.combined.len());
        if known.is_empty() || known.len() > count {
            return None;
        }
        let through = self.through(
            &self.combined,
            &if known == [m.one] { Vec::new() } else { self.points.evaluate(known, count) },
        );
        let vanishing = self.points.vanishing(count);
        let errors = [
            self.at_test(&vanishing),
            m.sub(self.at_test(&through), m.mul(self.expected, self.at_test(known))),
        ];
        let (length, mut extra) = self.euclid([vanishing, through], errors, most)?;
        self.set_lead(&mut extra, m.one);
        self.alive &= extra[extra.len() - 1].nonzero();
        let polynomial = m.convolutions(known.len() + extra.len() - 1, &[(known, &extra)]);
        Some(Denominator { polynomial, points: (length.max(1) + extra.len() - 1).max(known.len()) })
    }

    fn simultaneous(&mut self, length: usize, degree: usize, points: usize) -> Denominator {
        let (m, vanishing, mut weights) = (self.m(), self.points.vanishing(points), self.weights.to_vec());
        let sequence = |_| {
            let through = self.through(&combine(m, self.values, &weights, points), &[]);
            m.multiply(&mut weights, self.weights);
            m.expansion(&through, &vanishing, points - length + degree)
        };
        let sequences: Vec<_> = (0..COMBINATIONS.min(self.values.terms.len())).map(sequence).collect();
        Denominator { polynomial: m.shortest_recurrence(&sequences, &mut self.alive), points }
    }

    /// The method and the points with which [`Method::Simultaneous`] finds what [`Method::Pade`] has found, if
    /// that saves a fifth of the points.
    pub fn with_fewer_points(&mut self, found: &Denominator) -> Option<(Method, usize)> {
        let (degree, combinations) = (found.polynomial.len() - 1, COMBINATIONS.min(self.values.terms.len()));
        let length = found.points - degree;
        let points =
            (length + degree.checked_div(combinations)? + 2).max(degree + 1).next_multiple_of(ROUND_COUNT);
        if 5 * points > 4 * found.points || points > self.combined.len() {
            return None;
        }
        let again = self.simultaneous(length, degree, points).polynomial;
        let agrees = |(&a, &b): (&Lanes, &Lanes)| self.is_zero(self.m().sub(a, b));
        let is_same = again.len() == degree + 1 && again.iter().zip(&found.polynomial).all(agrees);
        is_same.then_some((Method::Simultaneous { length, degree }, points))
    }

    fn lowest_denominator(&mut self, denominator: Vec<Lanes>, numerator: Vec<Lanes>) -> Option<Vec<Lanes>> {
        let errors = [self.at_test(&denominator), self.at_test(&numerator)];
        Some(self.euclid([denominator, numerator], errors, usize::MAX)?.1)
    }

    /// The degree of the factor that `denominator` has beyond the least one. One lane tells well enough.
    pub fn common_factor_degree(&self, denominator: &[Lanes]) -> Option<usize> {
        let lane = Some(self.alive.trailing_zeros() as usize).filter(|&lane| lane < LANES)?;
        if denominator.len() == 1 {
            return Some(0);
        }
        let numerator = self.through(&self.combined, &self.points.evaluate(denominator, self.combined.len()));
        let [a, b] =
            [denominator, &numerator].map(|polynomial| polynomial.iter().map(|c| c.0[lane]).collect());
        self.m().prime(lane).gcd(a, b).len().checked_sub(1)
    }

    /// Euclid without inversions on the remainders r and the cofactors s of the second.
    ///
    /// `errors` are combined as the remainders are. When the second is zero, gives the length of r, and s.
    fn euclid(
        &mut self,
        [mut r0, mut r1]: [Vec<Lanes>; 2],
        [mut e0, mut e1]: [Lanes; 2],
        most: usize,
    ) -> Option<(usize, Vec<Lanes>)> {
        let m = self.m();
        let (mut s0, mut s1, point) = (Vec::new(), vec![m.one], self.powers[1]);
        while !self.is_zero(e1) {
            let lead = *r1.last().filter(|_| s1.len() <= most)?;
            self.alive &= lead.nonzero();
            // Most searches with a known factor end within a few steps.
            if r1.len() > HALF_GCD_DEGREE && s1.len() > 64 && most > HALF_GCD_DEGREE / 4 {
                return m.euclid_by_halves([[&r0, &r1], [&s0, &s1]], ([e0, e1], point), &mut self.alive);
            }
            while r0.len() >= r1.len() {
                control::tick(4 * (r0.len() + s1.len()));
                let (shift, n) = (r0.len() - r1.len(), r1.len());
                let top = m.negate(r0[r0.len() - 1]);
                s0.resize(s0.len().max(s1.len() + shift), Lanes::ZERO);
                if shift == 1 && n > 1 {
                    // The usual step: both terms of the quotient in one pass.
                    let low = m.negate(m.dot(&[top, lead], &[r1[n - 2], r0[n - 1]]));
                    let factors = [m.mul(lead, lead), m.mul(lead, top), low];
                    r0.truncate(n - 1);
                    s1.resize(s0.len(), Lanes::ZERO);
                    for (target, source) in [(&mut r0, &r1), (&mut s0, &s1)] {
                        target[0] = m.dot(&factors, &[target[0], Lanes::ZERO, source[0]]);
                        m.combine(&mut target[1..], factors, source, &source[1..]);
                    }
                    self.trim(&mut s1);
                    e0 = m.dot(&factors, &[e0, m.mul(point, e1), e1]);
                } else {
                    for (target, source) in [(&mut r0, &r1), (&mut s0, &s1)] {
                        m.scale(target, lead);
                        m.add_multiple(&mut target[shift..], top, source);
                    }
                    r0.pop();
                    e0 = m.dot(&[lead, top], &[e0, m.mul(self.powers[shift], e1)]);
                }
                self.trim(&mut r0);
            }
            (r0, r1, s0, s1, e0, e1) = (r1, r0, s1, s0, e1, e0);
        }
        self.trim(&mut s1);
        (!s1.is_empty()).then_some((r1.len(), s1))
    }

    /// Whether the outcome of [`polynomials`](Self::polynomials) is right at the test point.
    pub fn confirms(&self, polynomials: &[Vec<Lanes>], weights: &[Lanes]) -> bool {
        let values: Vec<Lanes> = polynomials.iter().map(|polynomial| self.at_test(polynomial)).collect();
        self.is_zero(
            self.m().sub(self.m().dot(&values[1..], weights), self.m().mul(values[0], self.expected)),
        )
    }

    /// The denominator and then the numerators, as plain residues, from the first `count` points.
    pub fn polynomials(&self, denominator: &[Lanes], count: usize) -> Vec<Vec<Lanes>> {
        let mut plain = denominator.to_vec();
        self.m().scale(&mut plain, Lanes([1; LANES]));
        let mut factors = self.points.evaluate(&plain, count);
        self.m().multiply(&mut factors, &self.values.factor);
        let numerators =
            control::parallel_map(&self.values.terms, 64 * count * self.values.terms.len(), |list| {
                self.through(&list[..count], &factors)
            });
        std::iter::once(plain).chain(numerators).collect()
    }
}
