//! The arithmetic of K(t).

use crate::coeff::{Field, Radical, RationalFunction};
use crate::expression::Expression;
use crate::ore::{Operator, Ring};
use crate::poly::{Integer, Polynomial};

/// A ring of operators over K(t).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Extension {
    ring: Ring,
    roots: Vec<Root>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Root {
    /// Its number among the generators of the field.
    index: usize,
    /// The coefficients of its polynomial, from the constant up to below the leading 1.
    lower: Vec<RationalFunction>,
    /// The traces of its powers over the earlier roots.
    traces: Vec<RationalFunction>,
}

impl Extension {
    /// F itself.
    pub fn new(ring: &Ring) -> Self {
        Self { ring: ring.clone(), roots: Vec::new() }
    }

    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    pub fn field(&self) -> &Field {
        self.ring.field()
    }

    /// The dimension over F.
    pub fn degree(&self) -> usize {
        self.roots.iter().map(|root| root.lower.len()).product()
    }

    /// The number of roots.
    pub fn height(&self) -> usize {
        self.roots.len()
    }

    /// The root at this level, from 0.
    pub fn root(&self, level: usize) -> RationalFunction {
        self.field().element(Polynomial::monomial(self.field().generator_count(), self.roots[level].index, 1))
    }

    /// The name of the root at this level.
    pub fn name(&self, level: usize) -> &str {
        &self.field().names()[self.roots[level].index]
    }

    /// The monic polynomial in t of the root at this level.
    pub fn polynomial(&self, level: usize) -> RationalFunction {
        let (lower, t) = (&self.roots[level].lower, self.field().variable());
        &t.pow(lower.len() as u32) + &combination(lower, &t)
    }

    /// The name of each root, and its polynomial in that name and the earlier ones.
    pub fn roots(&self) -> impl Iterator<Item = (&str, RationalFunction)> {
        (0..self.height()).map(|level| (self.name(level), self.polynomial(level).at(&self.root(level))))
    }

    /// The square of the root at this level, if it is a square root. Every root of degree 2 is one.
    pub fn radicand(&self, level: usize) -> Option<RationalFunction> {
        let lower = &self.roots[level].lower;
        (lower.len() == 2).then(|| -&lower[0])
    }

    /// Whether the root at this level occurs in an element.
    pub fn occurs(&self, level: usize, f: &RationalFunction) -> bool {
        f.involves(self.roots[level].index)
    }

    /// Whether an element lies in F(t).
    pub fn is_plain(&self, f: &RationalFunction) -> bool {
        self.roots.iter().all(|root| !f.involves(root.index))
    }

    /// An element of a smaller extension, or one of a larger extension that lies in this.
    pub fn lift(&self, f: &RationalFunction) -> RationalFunction {
        f.to_field(self.field()).expect("the element lies in this extension")
    }

    /// The same for an operator.
    pub fn lift_operator(&self, operator: &Operator) -> Operator {
        Operator::from_coefficients(
            &self.ring,
            operator.coefficients().iter().map(|c| self.lift(c)).collect(),
        )
    }

    /// An element with its square roots written as such. The leaves still lie in this field.
    pub fn expression(&self, f: &RationalFunction) -> Expression {
        let mut square_roots =
            (0..self.height()).rev().filter_map(|level| Some((level, self.radicand(level)?)));
        let Some((level, radicand)) = square_roots.find(|&(level, _)| self.occurs(level, f)) else {
            return f.clone().into();
        };
        let parts = self.coordinates(level, f);
        self.expression(&parts[0]) + self.expression(&parts[1]) * self.expression(&radicand).sqrt()
    }

    /// A larger extension, and in it a root of a monic irreducible polynomial in t.
    pub fn with_root(&self, polynomial: &RationalFunction) -> (Self, RationalFunction) {
        let field = self.field();
        match polynomial.degree() {
            1 => (self.clone(), polynomial.root()),
            2 => {
                let centre = polynomial.mean_root();
                let (factor, radicand) = without_squares(&-&self.reduce(&polynomial.at(&centre)));
                let larger = self.with_generator(vec![-&radicand, field.zero()]);
                let offset = &larger.lift(&factor) * &larger.root(self.height());
                let root = &larger.lift(&centre) + &offset;
                (larger, root)
            }
            degree => {
                let larger = self.with_generator((0..degree).map(|k| polynomial.coefficient(k)).collect());
                let root = larger.root(self.height());
                (larger, root)
            }
        }
    }

    fn with_generator(&self, lower: Vec<RationalFunction>) -> Self {
        let (old, degree) = (self.field(), lower.len());
        let mut name = format!("r{}", self.height() + 1);
        while old.index_of(&name).is_some() || name == self.ring.operator_name() {
            name.insert(0, 'r');
        }
        // Newton's identities.
        let mut traces = vec![old.integer(degree)];
        for k in 1..degree {
            let own = &old.integer(k) * &lower[degree - k];
            let sum = (1..k).fold(own, |sum, j| &sum + &(&lower[degree - j] * &traces[k - j]));
            traces.push(-&self.reduce(&sum));
        }
        let field = old.with_parameter(&name).expect("the name is new");
        let moved = |f: &RationalFunction| f.to_field(&field).expect("the field has only grown");
        let all = |list: &[RationalFunction]| list.iter().map(moved).collect();
        let newest = Root { index: old.free_count(), lower, traces };
        let roots = self.roots.iter().chain([&newest]);
        let roots =
            roots.map(|root| Root { index: root.index, lower: all(&root.lower), traces: all(&root.traces) });
        let ring =
            Ring::new(self.ring.operator_name(), moved(self.ring.sigma_t()), moved(self.ring.delta_t()));
        Self { ring: ring.expect("the name is new"), roots: roots.collect() }
    }

    /// The reduced form of an element whose denominator is free of the roots.
    pub fn reduce(&self, f: &RationalFunction) -> RationalFunction {
        let exceeds =
            |f: &RationalFunction, root: &Root| f.numerator().degree(root.index) as usize >= root.lower.len();
        if !self.roots.iter().any(|root| exceeds(f, root)) {
            return f.clone();
        }
        let [mut top, bottom] = f.parts();
        for (level, root) in self.roots.iter().enumerate().rev() {
            if !exceeds(&top, root) {
                continue;
            }
            let mut powers = self.coordinates(level, &top);
            while powers.len() > root.lower.len() {
                let lead = powers.pop().expect("there are more powers than the degree");
                let start = powers.len() - root.lower.len();
                for (own, c) in powers[start..].iter_mut().zip(&root.lower) {
                    *own = &*own - &(&lead * c);
                }
            }
            top = combination(&powers, &self.root(level));
        }
        top.quotient(&bottom)
    }

    /// The coefficients of the powers of the root at this level, at least as many as its degree.
    pub fn coordinates(&self, level: usize, f: &RationalFunction) -> Vec<RationalFunction> {
        let (field, root) = (self.field(), &self.roots[level]);
        let length = root.lower.len().max(f.numerator().degree(root.index) as usize + 1);
        let mut all = vec![field.zero(); length];
        for (power, slice) in f.numerator().slices(root.index) {
            all[power as usize] = RationalFunction::normalised(field, slice, f.denominator().clone());
        }
        all
    }

    pub fn product(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        self.reduce(&(a * b))
    }

    pub fn power(&self, base: &RationalFunction, exponent: usize) -> RationalFunction {
        if self.is_plain(base) {
            return base.pow(exponent as u32);
        }
        (0..exponent).fold(self.field().one(), |power, _| self.product(&power, base))
    }

    /// The trace from this level to the one below, of an element without later roots that depend on it.
    pub fn trace(&self, level: usize, f: &RationalFunction) -> RationalFunction {
        let terms = self.coordinates(level, f).into_iter().zip(&self.roots[level].traces);
        self.reduce(&terms.fold(self.field().zero(), |sum, (c, trace)| &sum + &(&c * trace)))
    }

    /// The mean of the conjugates over a smaller extension, as an element of that.
    pub fn mean(&self, f: &RationalFunction, below: &Self) -> RationalFunction {
        let trace = (below.height()..self.height()).rev().fold(f.clone(), |f, level| self.trace(level, &f));
        below.lift(&trace.quotient(&self.field().integer(self.degree() / below.degree())))
    }

    /// A multiple of `f` that is ± its norm from this level, and the multiplier, by Faddeev and LeVerrier's method.
    fn norm_from(&self, level: usize, f: &RationalFunction) -> [RationalFunction; 2] {
        let (mut multiple, mut multiplier) = (f.clone(), self.field().one());
        for k in 1..self.roots[level].lower.len() {
            multiplier = &multiple - &self.trace(level, &multiple).quotient(&self.field().integer(k));
            multiple = self.product(f, &multiplier);
        }
        [multiple, multiplier]
    }

    /// The norm to F(t), up to its sign.
    pub fn norm(&self, f: &RationalFunction) -> RationalFunction {
        (0..self.height()).rev().fold(f.clone(), |f, level| {
            let [norm, _] = self.norm_from(level, &f);
            norm
        })
    }

    /// The reciprocal, if there is one.
    pub fn checked_inverse(&self, f: &RationalFunction) -> Option<RationalFunction> {
        let [mut top, mut inverse] = f.parts();
        for level in (0..self.height()).rev() {
            if self.occurs(level, &top) {
                let [norm, multiplier] = self.norm_from(level, &top);
                (top, inverse) = (norm, self.product(&inverse, &multiplier));
            }
        }
        inverse.checked_div(&top).ok()
    }

    /// The reciprocal of a nonzero element.
    pub fn inverse(&self, f: &RationalFunction) -> RationalFunction {
        self.checked_inverse(f).expect("a nonzero element of a field")
    }

    /// The quotient by a nonzero element.
    pub fn quotient(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        self.product(a, &self.inverse(b))
    }

    /// The monic multiple of a nonzero polynomial in t.
    pub fn monic(&self, f: &RationalFunction) -> RationalFunction {
        self.quotient(f, &f.lead())
    }

    /// The quotient and the remainder of a polynomial in t by a monic one.
    pub fn div_rem(&self, f: &RationalFunction, divisor: &RationalFunction) -> [RationalFunction; 2] {
        let (mut quotient, mut rest) = (self.field().zero(), f.clone());
        while !rest.is_zero() && rest.degree() >= divisor.degree() {
            let term = &rest.lead() * &self.field().variable().pow((rest.degree() - divisor.degree()) as u32);
            rest = &rest - &self.product(&term, divisor);
            quotient = &quotient + &term;
        }
        [quotient, rest]
    }

    /// How often a monic polynomial of positive degree divides a nonzero one, and what is left.
    pub fn without_factor(
        &self,
        f: &RationalFunction,
        factor: &RationalFunction,
    ) -> (usize, RationalFunction) {
        let (mut count, mut rest) = (0, f.clone());
        loop {
            let [quotient, remainder] = self.div_rem(&rest, factor);
            if !remainder.is_zero() {
                return (count, rest);
            }
            (count, rest) = (count + 1, quotient);
        }
    }
}

impl RationalFunction {
    /// The mean of the roots of a polynomial of positive degree, whose leading coefficient lies in F.
    pub(crate) fn mean_root(&self) -> Self {
        let degree = self.degree();
        -&self.coefficient(degree - 1).quotient(&(&self.lead() * &self.field().integer(degree)))
    }
}

/// Σ cₖ·xᵏ, for at least one coefficient.
pub(crate) fn combination(coefficients: &[RationalFunction], x: &RationalFunction) -> RationalFunction {
    coefficients.iter().rev().fold(x.field().zero(), |sum, c| &(&sum * x) + c)
}

/// The f and the polynomial g with f²·g equal to a nonzero constant, and no evident square in g.
pub(crate) fn without_squares(constant: &RationalFunction) -> (RationalFunction, RationalFunction) {
    let (field, [top, bottom]) = (constant.field(), constant.parts());
    let (mut factor, mut rest) = (field.one(), &top * &bottom);
    for (index, name) in field.parameter_names().iter().enumerate() {
        if rest.numerator().degree(index + 1) < 2 {
            continue;
        }
        let in_t = rest.substitute(name, &field.variable()).expect("a polynomial has no pole");
        let parameter = field.generator(name).expect("a parameter is a generator");
        for (part, count) in in_t.squarefree_parts() {
            let root = part.at(&parameter).pow(count as u32 / 2);
            (factor, rest) = (&factor * &root, rest.quotient(&root.pow(2)));
        }
    }
    if let Ok((root, _)) = Radical::root(rest.numerator().content_with(Integer::ZERO), 2) {
        let root = field.integer(root);
        (factor, rest) = (&factor * &root, rest.quotient(&root.pow(2)));
    }
    (factor.quotient(&bottom), rest)
}
