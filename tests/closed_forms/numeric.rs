//! The values of expressions in floating point, which owe nothing to the library's reasoning.

use std::collections::HashMap;
use std::ops::{Add, Div, Mul, Sub};

use oreform::{Expression, Polynomial, RationalFunction};

#[derive(Clone, Copy, Debug, Default)]
pub struct Complex(pub f64, pub f64);

impl Complex {
    pub fn real(value: f64) -> Self {
        Self(value, 0.0)
    }

    pub fn size(self) -> f64 {
        self.0.hypot(self.1)
    }

    fn exp(self) -> Self {
        Self(self.0.exp() * self.1.cos(), self.0.exp() * self.1.sin())
    }

    /// Adding 0 turns −0 into +0, so that a negative number has one logarithm.
    fn log(self) -> Self {
        Self(self.size().ln(), (self.1 + 0.0).atan2(self.0))
    }

    /// Stirling's series, forty steps to the right.
    fn gamma(self) -> Self {
        let (real, far) = (Self::real, self + Self::real(40.0));
        let series =
            (real(1.0 / 12.0) - (real(1.0 / 360.0) - real(1.0 / 1260.0) / (far * far)) / (far * far)) / far;
        let log = (far - real(0.5)) * far.log() - far + real(std::f64::consts::TAU.ln() / 2.0) + series;
        (0..40).fold(log.exp(), |value, k| value / (self + real(f64::from(k))))
    }
}

impl Add for Complex {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Complex {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul for Complex {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

impl Div for Complex {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let size = other.size();
        let product = self * Self(other.0 / size, -other.1 / size);
        Self(product.0 / size, product.1 / size)
    }
}

const LENGTH: usize = 8;

/// The first Taylor coefficients of a function.
#[derive(Clone, Copy)]
pub struct Jet(pub [Complex; LENGTH]);

impl Jet {
    fn constant(value: Complex) -> Self {
        Self(std::array::from_fn(|k| if k == 0 { value } else { Complex::default() }))
    }

    fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + other.0[k]))
    }

    fn times(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| {
            (0..=k).fold(Complex::default(), |sum, j| sum + self.0[j] * other.0[k - j])
        }))
    }

    fn scaled(self, factor: Complex) -> Self {
        Self(self.0.map(|c| c * factor))
    }

    fn over(self, other: Self) -> Self {
        let mut quotient = self;
        for k in 0..LENGTH {
            quotient.0[k] =
                (0..k).fold(self.0[k], |rest, j| rest - quotient.0[j] * other.0[k - j]) / other.0[0];
        }
        quotient
    }

    pub fn derivative(self) -> Self {
        Self(std::array::from_fn(|k| {
            self.0.get(k + 1).map_or(Complex::default(), |&c| c * Complex::real(k as f64 + 1.0))
        }))
    }

    fn integral(self, start: Complex) -> Self {
        Self(std::array::from_fn(|k| if k == 0 { start } else { self.0[k - 1] / Complex::real(k as f64) }))
    }

    fn log(self) -> Self {
        self.derivative().over(self).integral(self.0[0].log())
    }

    /// Picard's iteration.
    fn exp(self) -> Self {
        let start = self.0[0].exp();
        (0..LENGTH).fold(Self::constant(start), |y, _| y.times(self.derivative()).integral(start))
    }
}

/// A value for each name but the variable.
pub type Names = HashMap<String, Complex>;

fn polynomial(p: &Polynomial, generators: &[Jet]) -> Jet {
    p.terms().fold(Jet::constant(Complex::default()), |sum, (exponents, c)| {
        let powers =
            generators.iter().zip(exponents).flat_map(|(&base, &e)| std::iter::repeat_n(base, e as usize));
        sum.plus(powers.fold(Jet::constant(Complex::real(c.to_string().parse().unwrap())), Jet::times))
    })
}

pub fn rational(f: &RationalFunction, names: &Names, t: Complex) -> Jet {
    let value = |name: &String| Jet::constant(names.get(name).copied().unwrap_or(Complex::real(f64::NAN)));
    let variable = Jet::constant(Complex::real(1.0)).integral(t);
    let generators: Vec<Jet> =
        std::iter::once(variable).chain(f.field().names()[1..].iter().map(value)).collect();
    polynomial(f.numerator(), &generators).over(polynomial(f.denominator(), &generators))
}

/// The values of a name at which a polynomial vanishes, by Durand and Kerner's iteration.
pub fn roots(polynomial: &RationalFunction, name: &str, names: &Names) -> Vec<Names> {
    let index = polynomial.field().names().iter().position(|own| own == name).unwrap();
    let with = |z: Complex| names.clone().into_iter().chain([(name.to_string(), z)]).collect::<Names>();
    let at = |z: Complex| rational(polynomial, &with(z), Complex::default()).0[0];
    let degree = polynomial.numerator().degree(index);
    let mut all: Vec<Complex> = (0..degree).map(|k| Complex(0.5, 0.9 * f64::from(k) + 0.4).exp()).collect();
    let others = |all: &[Complex], i: usize| {
        (0..all.len()).filter(|&j| j != i).fold(Complex::real(1.0), |product, j| product * (all[i] - all[j]))
    };
    // The leading coefficient is a divided difference.
    let extended = [&all[..], &[Complex::default()]].concat();
    let lead =
        (0..extended.len()).fold(Complex::default(), |sum, i| sum + at(extended[i]) / others(&extended, i));
    for i in (0..all.len()).cycle().take(60 * all.len()) {
        all[i] = all[i] - at(all[i]) / lead / others(&all, i);
    }
    all.into_iter().map(with).collect()
}

/// Only the value is right where Γ, sums or products occur. Every unspecified function is 1/(x + 7).
pub fn jet(expression: &Expression, names: &Names, t: Complex) -> Jet {
    let (own, real) =
        (|operand: &Expression| jet(operand, names, t), |value: f64| Jet::constant(Complex::real(value)));
    let range = |start: &oreform::Integer| {
        (i32::try_from(start).unwrap()..t.0 as i32).map(|k| Complex::real(f64::from(k)))
    };
    match expression {
        Expression::Rational(f) => rational(f, names, t),
        Expression::Sum(terms) => terms.iter().map(own).fold(real(0.0), Jet::plus),
        Expression::Product(factors) => factors.iter().map(own).fold(real(1.0), Jet::times),
        Expression::Power(base, exponent) => own(base).log().times(own(exponent)).exp(),
        Expression::Call(function, arguments) => {
            call(function, &arguments.iter().map(own).collect::<Vec<_>>())
        }
        Expression::Unspecified(_, arguments) => real(1.0).over(own(&arguments[0]).plus(real(7.0))),
        Expression::Derivative(operand, order) => (0..*order).fold(own(operand), |y, _| y.derivative()),
        Expression::Integral(integrand) => own(integrand).integral(Complex::default()),
        Expression::PartialSum(term, start) => {
            range(start).map(|k| jet(term, names, k)).fold(real(0.0), Jet::plus)
        }
        Expression::PartialProduct(factor, start) => {
            range(start).map(|k| jet(factor, names, k)).fold(real(1.0), Jet::times)
        }
        Expression::RootSum(polynomial, term, name) => {
            let all = roots(polynomial.as_rational().unwrap(), name, names);
            all.iter().map(|names| jet(term, names, t)).fold(real(0.0), Jet::plus)
        }
        _ => panic!("{expression} is of an unknown kind"),
    }
}

fn call(function: &str, arguments: &[Jet]) -> Jet {
    let (x, one, i) = (arguments[0], Complex::real(1.0), Complex(0.0, 1.0));
    let cosh = |x: Jet| x.exp().plus(x.scaled(i * i).exp()).scaled(Complex::real(0.5));
    let sinh = |x: Jet| x.exp().plus(cosh(x).scaled(i * i));
    let atanh = |x: Jet| {
        Jet::constant(one)
            .plus(x)
            .over(Jet::constant(one).plus(x.scaled(i * i)))
            .log()
            .scaled(Complex::real(0.5))
    };
    let factorial = |x: Complex| (x + one).gamma();
    match function {
        "exp" => x.exp(),
        "log" => x.log(),
        "cosh" => cosh(x),
        "sinh" => sinh(x),
        "cos" => cosh(x.scaled(i)),
        "sin" => sinh(x.scaled(i)).scaled(one / i),
        "tan" => call("sin", arguments).over(call("cos", arguments)),
        "atanh" => atanh(x),
        "atan" => atanh(x.scaled(i)).scaled(one / i),
        "gamma" => Jet::constant(x.0[0].gamma()),
        "factorial" => Jet::constant(factorial(x.0[0])),
        "binomial" => Jet::constant(
            factorial(x.0[0]) / factorial(arguments[1].0[0]) / factorial(x.0[0] - arguments[1].0[0]),
        ),
        _ => panic!("{function} is an unknown function"),
    }
}
