//! The shifts of functions: those that a field holds from the start, and those that it gains when work needs more.

use super::atom::{dependent, derivative};
use super::build::{DEPTH, extended};
use super::catalogue::{Catalogue, generator, varies};
use super::evaluate::substituted;
use crate::coeff::{Field, RationalFunction};
use crate::expression::Expression;
use crate::{Error, Result};

/// σ⁻¹(t) for σ(t) = a·t + b.
fn inverse(sigma: &RationalFunction) -> RationalFunction {
    (&sigma.field().variable() - &sigma.coefficient(0)).quotient(&sigma.coefficient(1))
}

impl Catalogue {
    /// Whether σ scales t and `wider` has finer generators. Their shifts are finer again, as exp(t/4) follows exp(t/2).
    fn is_refined_without_end(&self, wider: &Self) -> bool {
        let is_kept =
            wider.exponentials.starts_with(&self.exponentials) && wider.angles.starts_with(&self.angles);
        !is_kept && self.sigma.as_ref().is_some_and(|sigma| !sigma.coefficient(1).is_one())
    }

    /// Adds shifts to each side, while they are new and change the meaning of no other function.
    pub(super) fn add_shifts(&mut self, function: &Expression) -> Result<()> {
        let Some(sigma) = self.sigma.clone().filter(|_| varies(function)) else { return Ok(()) };
        for step in [inverse(&sigma), sigma] {
            let mut shifted = function.clone();
            for _ in 0..DEPTH {
                shifted = substituted(&shifted, &step);
                let mut wider = self.clone();
                if !self.is_real(&shifted) || !wider.include(&shifted)? || self.is_refined_without_end(&wider)
                {
                    break;
                }
                *self = wider;
            }
        }
        Ok(())
    }

    /// The catalogue with this shift of a generator.
    fn with_shift(&self, shifted: Expression) -> Result<Self> {
        let mut wider = self.clone();
        wider.request(shifted.clone())?;
        if self.is_refined_without_end(&wider) {
            return Err(dependent(
                &[shifted],
                "it arises as a shift, and each further shift needs a finer function",
            ));
        }
        Ok(wider)
    }
}

/// The field with more derivatives or shifts of its functions.
pub(crate) fn widened(field: &Field, sigma: Option<&RationalFunction>) -> Result<Field> {
    let Some(catalogue) = Catalogue::of(field) else { return Ok(field.clone()) };
    let Some(sigma) = sigma else {
        let is_free = |(own, order): &&(Expression, usize)| {
            varies(own) && catalogue.given_derivative(own, *order).is_none()
        };
        let free = catalogue.unspecified.iter().filter(is_free);
        let beyond: Vec<_> = free.map(|(own, order)| derivative(own, order + 1)).collect();
        return extended(field, None, &beyond, &[]);
    };
    let sigma = sigma.to_field(&catalogue.rational)?;
    let mut wider = Catalogue { sigma: Some(sigma.clone()), ..catalogue.clone() };
    for step in [sigma.clone(), inverse(&sigma)] {
        let all = catalogue.meanings().into_iter().map(|own| substituted(&own, &step));
        for shifted in all.filter(|own| field.function(own).is_none()) {
            // A shift that is refused may not be needed. If it is, `lack_of_shift` gives the cause.
            wider = wider.with_shift(shifted).unwrap_or(wider);
        }
    }
    wider.finish()
}

/// σ of each generator, as far as the field holds it.
pub(crate) fn shifted_generators(sigma: &RationalFunction) -> Vec<Option<RationalFunction>> {
    let field = sigma.field();
    let mut images: Vec<_> =
        (0..field.generator_count()).map(|index| Some(generator(field, index))).collect();
    images[0] = Some(sigma.clone());
    let sigma = sigma.to_field(field.rational()).expect("σ(t) is rational");
    for (image, function) in
        images[field.rational().free_count()..].iter_mut().zip(field.function_generators())
    {
        *image = field.function(&substituted(&function, &sigma));
    }
    images
}

/// The error for work that needs σ of a generator, which the field lacks: widen it, or why no field has that.
pub(crate) fn lack_of_shift(sigma: &RationalFunction, index: usize) -> Error {
    let field = sigma.field();
    let catalogue = Catalogue::of(field).expect("only a function lacks its shift");
    let sigma = sigma.to_field(field.rational()).expect("σ(t) is rational");
    let function = &catalogue.meanings()[index - catalogue.root_index(0)];
    match catalogue.with_shift(substituted(function, &sigma)) {
        Ok(_) => Error::beyond_functions("shift", &field.names()[index]),
        Err(refusal) => refusal,
    }
}
