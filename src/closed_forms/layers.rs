//! An operator as a product of *layers*, each the least common left multiple of first-order operators, and a rest.
//!
//! A layer takes all solutions with a rational ratio at once, with their conjugates. So it lies over F, and so does the
//! left factor that is split next.

use super::descent::with_traces;
use super::search::{Constants, Family, annihilator, families};
use crate::algorithms::solution;
use crate::solutions::{Extension, without_trailing_zeros};
use crate::{Matrix, Operator, Options, RationalFunction, Result};

/// L = S^`steps`·remaining·⋯·L₂·L₁, where L₁ is the first layer. Only a recurrence has steps.
pub(super) struct Layers {
    pub steps: usize,
    pub layers: Vec<Layer>,
    /// It has no right factor of order 1.
    pub remaining: Operator,
}

pub(super) struct Layer {
    /// It is monic.
    pub operator: Operator,
    /// Each with a w for each of its solutions y = h·polynomial, such that Σ y·∫ w·f/h over all conjugates solves the
    /// layer with the right side f.
    pub families: Vec<(Family, Vec<RationalFunction>)>,
}

impl Layers {
    /// For a nonzero operator in `diff` or `shift`.
    pub fn new(operator: &Operator, options: &Options) -> Result<Self> {
        let (steps, mut remaining) = if operator.ring().is_twisted() {
            without_trailing_zeros(operator)
        } else {
            (0, operator.clone())
        };
        if steps > 0 {
            remaining = remaining.map(|c| c.shifted(-(steps as i64)));
        }
        let mut layers = Vec::new();
        loop {
            let found = families(&remaining, Constants::Algebraic)?;
            if found.is_empty() {
                return Ok(Self { steps, layers, remaining });
            }
            let layer = Layer::new(&Extension::new(operator.ring()), found, options);
            let (quotient, remainder) = remaining.right_div_rem(&layer.operator)?;
            assert!(remainder.is_zero(), "the layer's solutions solve the operator");
            layers.push(layer);
            remaining = quotient;
        }
    }

    pub fn is_complete(&self) -> bool {
        self.remaining.order() == Some(0)
    }
}

impl Layer {
    fn new(base: &Extension, families: Vec<Family>, options: &Options) -> Self {
        let (ring, order) = (base.ring(), families.iter().map(Family::dimension).sum::<usize>());
        let mut derivatives = vec![Vec::new(); order + 1];
        for family in &families {
            for polynomial in &family.polynomials {
                let own = family.derivatives(base, polynomial, order);
                derivatives.iter_mut().zip(own).for_each(|(row, coordinates)| row.extend(coordinates));
            }
        }
        // Variation of constants: Σ w·Dᵏy/h is 0, but for the last k. In coordinates the unknowns are traces.
        let first = usize::from(ring.is_twisted());
        let wronskian =
            Matrix::from_fn(ring, order, order, |j, k| ring.scalar(derivatives[first + k][j].clone()));
        let last = Matrix::unit(ring, order).block(order - 1..order, 0..order);
        let traces = solution(&wronskian, &last, options.algorithm).expect("the solutions are independent");
        let mut traces = traces.entries().iter().map(|entry| entry.coefficient(0));
        let with_weights = |family: Family| {
            let extension = &family.extension;
            let weight = |_| {
                let mut own: Vec<_> = traces.by_ref().take(extension.degree()).collect();
                match extension.height() {
                    0 => own.remove(0),
                    _ => with_traces(extension, &extension.polynomial(0), &extension.root(0), &own),
                }
            };
            let weights = family.polynomials.iter().map(weight).collect();
            (family, weights)
        };
        Self {
            operator: annihilator(base, &derivatives, options.algorithm),
            families: families.into_iter().map(with_weights).collect(),
        }
    }
}
