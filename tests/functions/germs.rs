//! An independent model in floating point: a function is its Taylor series at a point, or its values there and
//! at the following shifts. It shares no arithmetic with the library.

use oreform::{Expression, Matrix, Operator, Polynomial, RationalFunction, Ring, RingKind};

pub const LENGTH: usize = 14;
const POINT: f64 = 0.734;
/// Shifts to the left leave t positive there.
const START: f64 = 8.734;

pub type Germ = Vec<f64>;

#[derive(Clone, Copy)]
pub struct Model {
    pub is_shift: bool,
}

fn gamma(x: f64) -> f64 {
    if x < 40.0 {
        return gamma(x + 1.0) / x;
    }
    let correction = 1.0 / (12.0 * x) - 1.0 / (360.0 * x.powi(3)) + 1.0 / (1260.0 * x.powi(5));
    ((x - 0.5) * x.ln() - x + 0.5 * std::f64::consts::TAU.ln() + correction).exp()
}

pub fn sum(a: &Germ, b: &Germ) -> Germ {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn scaled(factor: f64, a: &Germ) -> Germ {
    a.iter().map(|own| factor * own).collect()
}

impl Model {
    pub fn of(ring: &Ring) -> Self {
        Self { is_shift: ring.kind() == RingKind::Shift }
    }

    pub fn constant(self, value: f64) -> Germ {
        (0..LENGTH).map(|k| if self.is_shift || k == 0 { value } else { 0.0 }).collect()
    }

    fn variable(self) -> Germ {
        (0..LENGTH)
            .map(|k| if self.is_shift { START + k as f64 } else { [POINT, 1.0, 0.0][k.min(2)] })
            .collect()
    }

    pub fn product(self, a: &Germ, b: &Germ) -> Germ {
        let entry =
            |k: usize| if self.is_shift { a[k] * b[k] } else { (0..=k).map(|i| a[i] * b[k - i]).sum() };
        (0..a.len().min(b.len())).map(entry).collect()
    }

    /// f(x), where `derivative(k, v)` is the k-th derivative of f at v.
    fn composed(self, x: &Germ, derivative: impl Fn(usize, f64) -> f64) -> Germ {
        if self.is_shift {
            return x.iter().map(|&own| derivative(0, own)).collect();
        }
        let step = sum(x, &self.constant(-x[0]));
        let horner = |rest: Germ, k: usize| {
            sum(
                &self.constant(derivative(k, x[0])),
                &scaled(1.0 / (k + 1) as f64, &self.product(&step, &rest)),
            )
        };
        (0..LENGTH).rfold(self.constant(0.0), horner)
    }

    fn power(self, x: &Germ, exponent: f64) -> Germ {
        self.composed(x, |k, v| {
            (0..k).map(|i| exponent - i as f64).product::<f64>() * v.powf(exponent - k as f64)
        })
    }

    /// D applied, which loses one entry.
    pub fn raised(self, x: &Germ) -> Germ {
        (1..x.len()).map(|k| if self.is_shift { x[k] } else { k as f64 * x[k] }).collect()
    }

    fn call(self, name: &str, x: &Germ) -> Germ {
        let quarter = std::f64::consts::FRAC_PI_2;
        let hyperbolic = |k: usize, v: f64| if k.is_multiple_of(2) { v.sinh() } else { v.cosh() };
        let quotient =
            |top, bottom| self.product(&self.call(top, x), &self.power(&self.call(bottom, x), -1.0));
        match name {
            "exp" => self.composed(x, |_, v| v.exp()),
            "log" => self.composed(x, |k, v| {
                if k == 0 { v.ln() } else { (1..k).fold(1.0 / v, |own, i| -own * i as f64 / v) }
            }),
            "sqrt" => self.power(x, 0.5),
            "sin" => self.composed(x, |k, v| (v + quarter * k as f64).sin()),
            "cos" => self.composed(x, |k, v| (v + quarter * k as f64).cos()),
            "sinh" => self.composed(x, hyperbolic),
            "cosh" => self.composed(x, |k, v| hyperbolic(k + 1, v)),
            "tan" => quotient("sin", "cos"),
            "tanh" => quotient("sinh", "cosh"),
            "gamma" => x.iter().map(|&own| gamma(own)).collect(),
            "factorial" => x.iter().map(|&own| gamma(own + 1.0)).collect(),
            _ => panic!("the model has no {name}"),
        }
    }

    /// A function with no relation to the others, for each seed.
    pub fn general(self, seed: usize, x: &Germ) -> Germ {
        let rate = 1.0 / (seed as f64 + 1.7).sqrt();
        sum(&self.call("sin", &scaled(rate, &self.product(x, x))), &self.constant(1.3 + rate))
    }

    fn polynomial(self, polynomial: &Polynomial) -> Germ {
        let mut total = self.constant(0.0);
        for (monomial, coefficient) in polynomial.terms() {
            let constants =
                monomial.iter().enumerate().skip(1).map(|(v, &k)| (0.29 + 0.57 * v as f64).powi(k as i32));
            let start =
                self.constant(coefficient.to_string().parse::<f64>().unwrap() * constants.product::<f64>());
            total = sum(&total, &(0..monomial[0]).fold(start, |own, _| self.product(&own, &self.variable())));
        }
        total
    }

    pub fn tree(self, function: &Expression) -> Germ {
        match function {
            Expression::Rational(f) => self.product(
                &self.polynomial(f.numerator()),
                &self.power(&self.polynomial(f.denominator()), -1.0),
            ),
            Expression::Sum(terms) => {
                terms.iter().fold(self.constant(0.0), |all, own| sum(&all, &self.tree(own)))
            }
            Expression::Product(all) => {
                all.iter().fold(self.constant(1.0), |all, own| self.product(&all, &self.tree(own)))
            }
            Expression::Power(base, exponent) => {
                let (base, own) = (self.tree(base), self.tree(exponent));
                match exponent.as_rational().is_some_and(RationalFunction::is_constant) {
                    true if own[0] >= 0.0 && own[0].fract() == 0.0 => {
                        (0..own[0] as usize).fold(self.constant(1.0), |all, _| self.product(&all, &base))
                    }
                    true => self.power(&base, own[0]),
                    false => self.call("exp", &self.product(&own, &self.call("log", &base))),
                }
            }
            Expression::Call(name, arguments) => self.call(name, &self.tree(&arguments[0])),
            Expression::Unspecified(name, arguments) => {
                self.general(name.as_bytes()[0] as usize % 8, &self.tree(&arguments[0]))
            }
            Expression::Derivative(operand, order) => {
                (0..*order).fold(self.tree(operand), |own, _| self.raised(&own))
            }
            other => panic!("the model has no {other}"),
        }
    }

    pub fn value(self, f: &RationalFunction) -> Germ {
        self.tree(&f.to_expression())
    }

    /// The terms cₖ·Dᵏ·y.
    pub fn terms(self, operator: &Operator, y: &Germ) -> Vec<Germ> {
        let images = std::iter::successors(Some(y.clone()), |own| Some(self.raised(own)));
        let nonzero = operator.coefficients().iter().zip(images).filter(|(c, _)| !c.is_zero());
        nonzero.map(|(c, image)| self.product(&self.value(c), &image)).collect()
    }

    /// For each row, the terms of A·y.
    pub fn rows(self, a: &Matrix, y: &[Germ]) -> Vec<Vec<Germ>> {
        a.rows()
            .map(|row| row.iter().zip(y).flat_map(|(entry, own)| self.terms(entry, own)).collect())
            .collect()
    }

    pub fn applied(self, a: &Matrix, y: &[Germ]) -> Vec<Germ> {
        self.rows(a, y)
            .iter()
            .map(|terms| terms.iter().fold(self.constant(0.0), |all, own| sum(&all, own)))
            .collect()
    }
}

/// Whether the first values of two sums agree, to the precision that their terms allow.
pub fn agree(left: &[Germ], right: &[Germ]) -> bool {
    let total = |terms: &[Germ]| terms.iter().map(|own| own[0]).sum::<f64>();
    let size: f64 = left.iter().chain(right).map(|own| own[0].abs()).sum();
    (total(left) - total(right)).abs() <= 1e-7 * size + 1e-9
}
