//! Changes of the operator D that make a problem easier.
//!
//! The engine needs δ(t) to be a polynomial, so it takes c·D for the denominator c of δ(t). If σ ≠ id, then D + φ with
//! φ = δ(t)/(σt − t) has δ = 0. Orders of terms do not change, so a reduced basis stays one up to the scaling of its rows.

use std::borrow::Cow;

use crate::coeff::RationalFunction;
use crate::ore::{Matrix, Operator, Ring, TermOrder};

pub(crate) struct Rescaled {
    /// The old D in the new ring, and the new one in the old; `None` if D stays.
    generators: Option<[Operator; 2]>,
}

/// The matrix with this operator of order 1 in place of its own D.
fn substitute(a: &Matrix, generator: &Operator) -> Matrix {
    let ring = generator.ring();
    let powers = std::iter::successors(Some(ring.one()), |power| Some(generator * power));
    let powers: Vec<Operator> = powers.take(a.order().map_or(0, |order| order + 1)).collect();
    a.map_entries(ring, |entry| {
        entry.coefficients().iter().zip(&powers).fold(ring.zero(), |sum, (c, power)| &sum + &power.scaled(c))
    })
}

/// Each row times its denominator, so that sums of its coefficients need no gcd.
fn cleared(a: &Matrix) -> Matrix {
    let (ring, field) = (a.ring(), a.ring().field());
    let row = |row: &[Operator]| {
        let coefficients: Vec<_> = row.iter().flat_map(Operator::coefficients).collect();
        let numerators = RationalFunction::clear_denominators(field, &coefficients).1;
        let mut numerators = numerators.into_iter().map(|numerator| field.element(numerator));
        let entry = |entry: &Operator| {
            Operator::from_coefficients(ring, numerators.by_ref().take(entry.coefficients().len()).collect())
        };
        row.iter().map(entry).collect()
    };
    Matrix::from_row_list(ring, a.column_count(), a.rows().map(row).collect())
}

fn with_delta(ring: &Ring, delta_t: RationalFunction) -> Ring {
    Ring::new(ring.operator_name(), ring.sigma_t().clone(), delta_t).expect("only δ has changed")
}

impl Rescaled {
    /// The change that makes δ(t) a polynomial.
    pub fn new(original: &Ring) -> Self {
        let (field, delta_t) = (original.field(), original.delta_t());
        let generators = (delta_t.denominator().degree(0) > 0).then(|| {
            let factor = field.element(delta_t.denominator().clone());
            let ring = with_delta(original, &factor * delta_t);
            [ring.generator().scaled(&field.one().quotient(&factor)), original.generator().scaled(&factor)]
        });
        Self { generators }
    }

    /// The change to δ = 0 if σ ≠ id and there are parameters, with which the way along orbits repays it. Else as `new`.
    pub fn for_quotient(original: &Ring) -> Self {
        let field = original.field();
        if !original.is_twisted() || original.delta_t().is_zero() || field.free_count() == 1 {
            return Self::new(original);
        }
        let phi = original.delta_t().quotient(&(original.sigma_t() - &field.variable()));
        let ring = with_delta(original, field.zero());
        let old_in_new = &ring.generator() - &ring.scalar(phi.clone());
        Self { generators: Some([old_in_new, &original.generator() + &original.scalar(phi)]) }
    }

    pub fn forward<'b>(&self, a: &'b Matrix) -> Cow<'b, Matrix> {
        match &self.generators {
            None => Cow::Borrowed(a),
            Some([old_in_new, _]) => Cow::Owned(substitute(a, old_in_new)),
        }
    }

    /// A reduced basis, back in the original ring.
    pub fn backward(&self, basis: Matrix, order: &TermOrder) -> Matrix {
        match &self.generators {
            None => basis,
            Some([_, new_in_old]) => order.normalise(&substitute(&cleared(&basis), new_in_old)),
        }
    }
}
