//! The adjoint Σ Dᵏ·cₖ of an operator, with its coefficients brought to the left again.

use std::collections::HashMap;

use super::{Matrix, Operator, Ring};
use crate::coeff::{Base, Formula, RationalFunction};
use crate::control;

impl Operator {
    /// The image Σ Dᵏ·cₖ in [`Ring::adjoint`]. It reverses products, and taken twice is the identity.
    #[must_use]
    pub fn adjoint(&self) -> Self {
        self.adjoint_in(&self.ring().adjoint())
    }

    pub(crate) fn adjoint_in(&self, ring: &Ring) -> Self {
        adjoints(ring, std::slice::from_ref(self)).swap_remove(0)
    }
}

impl Matrix {
    /// The transpose of the adjoint entries, over [`Ring::adjoint`]. It reverses products.
    #[must_use]
    pub fn adjoint(&self) -> Self {
        let ring = self.ring().adjoint();
        let entries = adjoints(&ring, self.transpose().entries());
        Self::new(&ring, self.column_count(), self.row_count(), entries)
            .expect("the adjoints lie in the ring")
    }
}

/// The adjoints in `ring`. Operators with the same denominator share the work on it.
fn adjoints(ring: &Ring, operators: &[Operator]) -> Vec<Operator> {
    let work =
        64 * operators.iter().flat_map(Operator::coefficients).map(RationalFunction::bytes).sum::<usize>();
    if ring.delta_t().is_zero() {
        return control::parallel_map(operators, work, |own| moved_past_shifts(ring, own.coefficients()));
    }
    let (mut found, fractions): (Vec<_>, Vec<_>) =
        control::parallel_map(operators, work, |own| split(ring, own.coefficients())).into_iter().unzip();
    let mut alike: HashMap<_, (Vec<usize>, Vec<&Operator>)> = HashMap::new();
    for (index, fraction) in fractions.iter().enumerate() {
        if let Some((numerator, denominator)) = fraction {
            alike.entry(denominator.numerator()).or_default().extend([(index, numerator)]);
        }
    }
    let quotients = control::parallel_map(alike, work, |(denominator, (indices, numerators))| {
        indices.into_iter().zip(over(ring, &numerators, ring.field().element(denominator.clone())))
    });
    quotients.into_iter().flatten().for_each(|(index, quotient)| found[index] = &found[index] + &quotient);
    found
}

/// Dᵏ·c = σᵏ(c)·Dᵏ.
fn moved_past_shifts(ring: &Ring, coefficients: &[RationalFunction]) -> Operator {
    let field = ring.field();
    if field.functions().is_some() {
        let moved =
            |(power, c): (usize, &RationalFunction)| (0..power).fold(c.clone(), |c, _| ring.sigma(&c));
        return Operator::from_coefficients(ring, coefficients.iter().enumerate().map(moved).collect());
    }
    let images = std::iter::successors(Some(field.variable()), |image| Some(ring.sigma(image)));
    let moved = |(c, image): (&RationalFunction, RationalFunction)| {
        c.substitute(field.variable_name(), &image).expect("an automorphism has no pole")
    };
    Operator::from_coefficients(ring, coefficients.iter().zip(images).map(moved).collect())
}

/// Σ Dᵏ·cₖ as P + N·M⁻¹, where M is the common denominator up to the last coefficient that has a pole.
fn split(ring: &Ring, coefficients: &[RationalFunction]) -> (Operator, Option<(Operator, RationalFunction)>) {
    let field = ring.field();
    let horner = |coefficients: &[RationalFunction], start: usize| {
        let step = |sum: Operator, c: &RationalFunction| &sum.raised() + &ring.scalar(c.clone());
        (0..start).fold(coefficients.iter().rev().fold(ring.zero(), step), |sum, _| sum.raised())
    };
    if coefficients.len() <= 1 || coefficients.iter().all(RationalFunction::is_constant) {
        return (Operator::from_coefficients(ring, coefficients.to_vec()), None);
    }
    let count = coefficients.iter().rposition(|c| c.denominator().degree(0) > 0).map_or(0, |top| top + 1);
    if count <= 2 {
        return (horner(coefficients, 0), None);
    }
    let (common, numerators) =
        RationalFunction::clear_denominators(field, &coefficients[..count].iter().collect::<Vec<_>>());
    let numerators: Vec<_> = numerators.into_iter().map(|numerator| field.element(numerator)).collect();
    (horner(&coefficients[count..], count), Some((horner(&numerators, 0), field.element(common))))
}

/// Each X = N·M⁻¹, from the top down: X·M = N says that Xⱼ·σʲ(M) = Nⱼ − Σ Xₖ·(Dᵏ·M)ⱼ over k > j.
fn over(ring: &Ring, numerators: &[&Operator], denominator: RationalFunction) -> Vec<Operator> {
    let (field, length) =
        (ring.field(), numerators.iter().map(|own| own.coefficients().len()).max().unwrap_or(0));
    let multiples: Vec<Operator> =
        std::iter::successors(Some(ring.scalar(denominator)), |multiple| Some(multiple.raised()))
            .take(length)
            .collect();
    let over_lead = |(j, c): (usize, &RationalFunction)| c.quotient(&multiples[j].coefficients()[j]);
    let over_leads = |own: &[RationalFunction]| own.iter().enumerate().map(over_lead).collect::<Vec<_>>();
    let ratios: Vec<_> = multiples.iter().map(|multiple| over_leads((-multiple).coefficients())).collect();
    let starts: Vec<_> = numerators.iter().map(|own| over_leads(own.coefficients())).collect();
    let one = field.one();
    let base = Base::of(field, ratios.iter().chain(&starts).flatten().chain([&one]));
    let inputs = |rows: Vec<Vec<RationalFunction>>| {
        rows.into_iter().map(|row| row.iter().map(|f| base.input(f)).collect()).collect::<Vec<Vec<_>>>()
    };
    let (ratios, starts, one) = (inputs(ratios), inputs(starts), base.input(&one));
    let (mut formula, mut values) = (Formula::new(field, &base), Vec::new());
    let one = one.as_ref().map(|one| formula.input(one));
    for start in &starts {
        let mut own = vec![None; start.len()];
        for j in (0..start.len()).rev() {
            let terms = (j + 1..start.len()).map(|k| (&own[k], &ratios[k][j])).chain([(&one, &start[j])]);
            let terms: Vec<_> =
                terms.filter_map(|(a, b)| Some((a.as_ref()?, formula.input(b.as_ref()?)))).collect();
            own[j] = formula.sum(terms.iter().map(|(a, b)| [*a, b]));
        }
        values.extend(own);
    }
    let mut coefficients = formula.evaluate(values).into_iter();
    starts
        .iter()
        .map(|own| Operator::from_coefficients(ring, coefficients.by_ref().take(own.len()).collect()))
        .collect()
}
