//! Estimates of what a product or a power grows to, so that a short text cannot ask for endless work.

use crate::text::read::Limits;
use crate::text::read::source::{Outcome, within};
use crate::{Polynomial, RationalFunction, Ring};

const TERM_BYTES: f64 = 32.0;
const BITS_PER_DIGIT: f64 = std::f64::consts::LOG2_10;

/// Refuses to put `value` into a polynomial of this degree, if the result would be too large.
pub(crate) fn check_substitution(degree: u32, value: &RationalFunction, limits: &Limits) -> Outcome<()> {
    Size::of_functions(0, [value].into_iter()).check_power(degree.max(1), None, limits)
}

/// Bounds on a set of polynomials.
#[derive(Clone, Default)]
struct Bounds {
    terms: f64,
    /// The logarithm of the sum of the absolute coefficients.
    bits: f64,
    degrees: Vec<f64>,
}

impl Bounds {
    fn of<'a>(polynomials: impl Iterator<Item = &'a Polynomial>) -> Self {
        let mut bounds = Self::default();
        for polynomial in polynomials.filter(|polynomial| !polynomial.is_zero()) {
            let terms = polynomial.term_count() as f64;
            let height = if polynomial.bits() == 1 { 0.0 } else { polynomial.bits() as f64 };
            bounds.terms = bounds.terms.max(terms);
            bounds.bits = bounds.bits.max(height + terms.log2());
            bounds.degrees.resize(polynomial.variable_count(), 0.0);
            for (index, degree) in bounds.degrees.iter_mut().enumerate() {
                *degree = degree.max(f64::from(polynomial.degree(index)));
            }
        }
        bounds
    }

    /// No polynomial has more terms than its degrees leave room for.
    fn capped(self) -> Self {
        Self { terms: self.terms.min(self.degrees.iter().map(|degree| degree + 1.0).product()), ..self }
    }

    fn times(&self, other: &Self) -> Self {
        let degrees = self.degrees.iter().zip(&other.degrees).map(|(a, b)| a + b).collect();
        Self { terms: self.terms * other.terms, bits: self.bits + other.bits, degrees }.capped()
    }

    fn pow(&self, exponent: f64) -> Self {
        // The number of ways to choose `exponent` terms with repetition.
        let (few, many) = (exponent.min(self.terms - 1.0), exponent.max(self.terms - 1.0));
        let terms = (1..=(few as usize).min(64)).map(|k| (many + k as f64) / k as f64).product();
        let degrees = self.degrees.iter().map(|degree| degree * exponent).collect();
        Self { terms, bits: self.bits * exponent, degrees }.capped()
    }

    fn bytes(&self) -> f64 {
        self.terms * (TERM_BYTES + self.bits / 8.0)
    }

    fn degree(&self) -> f64 {
        self.degrees.iter().copied().fold(0.0, f64::max)
    }
}

/// Bounds on an operator.
#[derive(Clone)]
pub(super) struct Size {
    order: f64,
    coefficients: f64,
    numerators: Bounds,
    denominators: Bounds,
}

impl Size {
    pub fn of(sparse: &[(usize, RationalFunction)]) -> Self {
        let order = sparse.last().map_or(0, |&(order, _)| order);
        Self::of_functions(order, sparse.iter().map(|(_, function)| function))
    }

    pub fn of_functions<'a>(
        order: usize,
        functions: impl Iterator<Item = &'a RationalFunction> + Clone,
    ) -> Self {
        Self {
            order: order as f64,
            coefficients: functions.clone().count() as f64,
            numerators: Bounds::of(functions.clone().map(RationalFunction::numerator)),
            denominators: Bounds::of(functions.map(RationalFunction::denominator)),
        }
    }

    fn bytes(&self) -> f64 {
        self.coefficients * (self.numerators.bytes() + self.denominators.bytes())
    }

    /// After D has been moved past this `steps` times.
    fn crossed(&self, steps: f64, ring: &Ring) -> Self {
        let twist = Self::of_functions(0, [ring.sigma_t(), ring.delta_t()].into_iter());
        let (mut size, has_delta) = (self.clone(), !ring.delta_t().is_zero());
        let degree =
            self.numerators.degrees.first().into_iter().chain(self.denominators.degrees.first()).sum::<f64>();
        if has_delta && self.denominators.degrees.first() > Some(&0.0) {
            size.numerators = self.numerators.times(&self.denominators.pow(steps));
            size.denominators = self.denominators.pow(steps + 1.0);
        }
        let (slope, offset) = ring.sigma_coefficients();
        let scale = Self::of_functions(0, [&slope].into_iter());
        let is_steep = ring.delta_t().numerator().degree(0) > 1 || ring.delta_t().denominator().degree(0) > 0;
        for bounds in [&mut size.numerators, &mut size.denominators] {
            if is_steep {
                *bounds = bounds.times(&twist.numerators.times(&twist.denominators).pow(steps));
            }
            if !offset.is_zero() {
                bounds.terms *= degree + 1.0;
                bounds.bits +=
                    degree * ((steps + 1.0).log2() + twist.numerators.bits + twist.denominators.bits);
            }
            bounds.bits += steps * degree * (scale.numerators.bits + scale.denominators.bits);
            bounds.bits += if has_delta { steps * (degree + 1.0).log2() } else { 0.0 };
            *bounds = std::mem::take(bounds).capped();
        }
        let is_polynomial = self.denominators.degrees.first() == Some(&0.0) && ring.delta_t().is_constant();
        size.coefficients += if !has_delta {
            0.0
        } else if is_polynomial {
            steps.min(degree)
        } else {
            steps
        };
        size
    }

    /// Refuses a result of this size, made by `work` bytes of arithmetic from `given` bytes.
    fn check(&self, work: f64, given: f64, what: &str, limits: &Limits) -> Outcome<()> {
        within(self.order as usize, limits.order.min(u32::MAX as usize), "order", "the order")?;
        let degree = self.numerators.degree().max(self.denominators.degree());
        within(degree as usize, limits.exponent, "exponent", "the degree")?;
        // An estimate may be too large by a third, as that of a power of 4 is.
        let digits = self.numerators.bits.max(self.denominators.bits) / BITS_PER_DIGIT / 2.0;
        within(digits as usize, limits.digits, "digits", "the length of a number")?;
        within((work - 4.0 * given) as usize, limits.expansion, "expansion", what)
    }

    /// `ring` is given where D must be moved past the right factor.
    pub fn check_product(&self, right: &Self, ring: Option<&Ring>, limits: &Limits) -> Outcome<()> {
        let moved = ring.map_or_else(|| right.clone(), |ring| right.crossed(self.order, ring));
        let (order, pairs) = (self.order + right.order, self.coefficients * moved.coefficients);
        let product = Self {
            order,
            coefficients: pairs.min(order + 1.0),
            numerators: self.numerators.times(&moved.numerators),
            denominators: self.denominators.times(&moved.denominators),
        };
        let work = product.bytes().max(pairs * TERM_BYTES);
        product.check(work, self.bytes() + right.bytes(), "the size of this product in bytes", limits)
    }

    pub fn check_power(&self, exponent: u32, ring: Option<&Ring>, limits: &Limits) -> Outcome<()> {
        let n = f64::from(exponent);
        let is_repeated = ring.is_some() || self.coefficients > 1.0;
        let mut base = self.clone();
        if is_repeated {
            // Terms of different orders meet in one coefficient of the power.
            base.numerators.terms *= self.coefficients + f64::from(u8::from(ring.is_some()));
            base.numerators.bits += self.coefficients.log2() + ring.map_or(0.0, |_| self.order * n.log2());
            if ring.is_some() && self.denominators.degree() > 0.0 {
                base.numerators = base.numerators.times(&self.denominators.pow(self.order + 1.0));
            }
        }
        let power = Self {
            order: self.order * n,
            coefficients: if is_repeated { self.order * n + 1.0 } else { 1.0 },
            numerators: base.numerators.pow(n),
            denominators: base.denominators.pow(n),
        };
        let rounds = if is_repeated { (n / 8.0).max(1.0) } else { 1.0 };
        power.check(rounds * power.bytes(), self.bytes(), "the size of this power in bytes", limits)
    }
}
