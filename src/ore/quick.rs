//! Elimination's arithmetic on factored fractions, for small coefficients.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Arithmetic, Matrix, Operator, Ring};
use crate::coeff::{Factored, Fractions, RationalFunction, Substitution};

/// A coefficient of the input is converted when it is first computed with, and never back.
pub(crate) struct Coefficient {
    given: Option<RationalFunction>,
    factored: OnceCell<Factored>,
}

fn given(f: &RationalFunction) -> Rc<Coefficient> {
    Rc::new(Coefficient { given: Some(f.clone()), factored: OnceCell::new() })
}

fn computed(f: Factored) -> Rc<Coefficient> {
    Rc::new(Coefficient { given: None, factored: f.into() })
}

pub(crate) struct Quick {
    ring: Ring,
    fractions: Fractions,
    /// Both are made at their first use.
    sigma: Option<Substitution>,
    delta_factor: Option<Rc<Coefficient>>,
}

impl Quick {
    pub fn new(input: &Matrix) -> Self {
        let ring = input.ring().clone();
        let fractions = Fractions::new(ring.field(), input.entries().iter().flat_map(Operator::coefficients));
        Self { ring, fractions, sigma: None, delta_factor: None }
    }

    fn factored<'c>(&mut self, f: &'c Coefficient) -> &'c Factored {
        f.factored
            .get_or_init(|| self.fractions.import(f.given.as_ref().expect("it has one of the two forms")))
    }
}

impl Arithmetic for Quick {
    type Element = Rc<Coefficient>;

    fn ring(&self) -> &Ring {
        &self.ring
    }

    fn import(&mut self, f: &RationalFunction) -> Self::Element {
        given(f)
    }

    fn export(&mut self, f: &Self::Element) -> RationalFunction {
        f.given.clone().unwrap_or_else(|| {
            let f = self.factored(f);
            self.fractions.export(f)
        })
    }

    fn is_one(f: &Self::Element) -> bool {
        f.given
            .as_ref()
            .map_or_else(|| f.factored.get().is_some_and(Factored::is_one), RationalFunction::is_one)
    }

    fn size(f: &Self::Element) -> usize {
        4 + Self::terms(f)
    }

    fn terms(f: &Self::Element) -> usize {
        let given = || f.given.as_ref().map_or(0, |f| f.numerator().term_count());
        f.factored.get().map_or_else(given, |f| f.numerator().term_count())
    }

    fn degree(&self, f: &Self::Element) -> u32 {
        let given = || f.given.as_ref().map_or(0, RationalFunction::total_degree);
        f.factored.get().map_or_else(given, |f| self.fractions.degree(f))
    }

    fn inverse(&mut self, f: &Self::Element) -> Self::Element {
        let f = self.factored(f);
        computed(self.fractions.inverse(f))
    }

    fn negative(&mut self, f: &Self::Element) -> Self::Element {
        computed(self.factored(f).negated())
    }

    fn product(&mut self, f: &Self::Element, g: &Self::Element) -> Self::Element {
        if Self::is_one(f) {
            return g.clone();
        }
        if Self::is_one(g) {
            return f.clone();
        }
        let (f, g) = (self.factored(f), self.factored(g));
        computed(self.fractions.product(f, g))
    }

    fn sum(&mut self, f: &Self::Element, g: &Self::Element) -> Option<Self::Element> {
        let (f, g) = (self.factored(f), self.factored(g));
        self.fractions.sum(f, g, false).map(computed)
    }

    fn sigma_and_delta(&mut self, f: &Self::Element) -> (Self::Element, Option<Self::Element>) {
        if self.degree(f) == 0 {
            return (f.clone(), None);
        }
        let own = self.factored(f);
        let moved = self.ring.is_twisted().then(|| {
            let sigma = self.sigma.get_or_insert_with(|| self.fractions.substitution(self.ring.sigma_t()));
            self.fractions.substitute(own, sigma)
        });
        let change = match &moved {
            _ if self.ring.delta_t().is_zero() => None,
            Some(moved) => self.fractions.sum(moved, own, true),
            None => self.fractions.derivative(own),
        };
        let derived = change.map(|change| {
            let factor = self.delta_factor.get_or_insert_with(|| given(self.ring.delta_factor())).clone();
            self.product(&factor, &computed(change))
        });
        (moved.map_or_else(|| f.clone(), computed), derived)
    }
}
