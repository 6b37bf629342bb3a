//! The operator, for its right factors, and its dual, for its left factors.

use super::exponents::{Singularity, singularities};
use super::point::Point;
use super::seed::Seed;
use crate::factorization::dual::{cofactor, dual};
use crate::ore::Operator;
use crate::solutions::primitive;

pub(super) struct Side {
    /// It is primitive.
    pub operator: Operator,
    pub singularities: Vec<Singularity>,
    /// The dual before it was made primitive.
    dual: Option<Operator>,
}

impl Side {
    pub fn both(operator: &Operator) -> [Self; 2] {
        let dual = dual(operator);
        [(operator.clone(), None), (primitive(&dual), Some(dual))].map(|(operator, dual)| Self {
            singularities: singularities(&operator),
            operator,
            dual,
        })
    }

    /// The order on this side that goes with a right factor of this order.
    pub fn order(&self, order: usize) -> usize {
        if self.dual.is_some() { self.operator.coefficients().len() - 1 - order } else { order }
    }

    /// The right factor that goes with one on this side.
    pub fn right_factor(&self, own: Operator) -> Operator {
        match &self.dual {
            Some(dual) => cofactor(dual, &own),
            None => own,
        }
    }

    /// The seeds of the edges at the irregular points in F and at infinity, as [`Seed::of_edges`] gives them.
    pub fn seeds_of_edges(&self) -> Vec<(Seed, usize)> {
        if self.operator.ring().is_twisted() {
            return Seed::of_edges(&Point::Infinity, &self.operator);
        }
        let points =
            self.singularities.iter().filter(|own| !own.is_regular).filter_map(|own| own.point.clone());
        points.flat_map(|point| Seed::of_edges(&point, &point.localised(&self.operator))).collect()
    }

    /// Those, and the highest exponent of each class at each singular point in F and at infinity.
    pub fn seeds(&self) -> Vec<Seed> {
        let mut seeds: Vec<Seed> = self.seeds_of_edges().into_iter().map(|(seed, _)| seed).collect();
        for singularity in &self.singularities {
            let Some(point) = &singularity.point else { continue };
            let localised = point.localised(&self.operator);
            for class in &singularity.classes {
                seeds.push(Seed::of_series(point, &localised, class.highest.clone(), Vec::new()));
            }
        }
        seeds
    }
}
