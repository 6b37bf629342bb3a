//! The exponents of a differential operator at its singular points, and those of a recurrence at infinity.

use super::newton::edges;
use super::point::Point;
use crate::closed_forms::indicial_at_infinity;
use crate::coeff::RationalFunction;
use crate::factor::factors;
use crate::ore::Operator;
use crate::poly::Integer;
use crate::solutions::{Extension, Local, distance};

/// The roots of one irreducible factor of the leading coefficient, or infinity. For a recurrence it is a multiple root in
/// F of the polynomial of an edge of whole slope.
pub(super) struct Singularity {
    /// `None` if it does not lie in F.
    pub point: Option<Point>,
    /// The factor, with its multiplicity.
    pub factor: Option<(RationalFunction, usize)>,
    pub is_regular: bool,
    /// The largest factor of the indicial polynomial that lies in F\[s\].
    pub rational_part: RationalFunction,
    /// The roots of that factor.
    pub classes: Vec<Class>,
}

/// Exponents that differ by integers, with their conjugates over F.
pub(super) struct Class {
    /// The irreducible polynomial of the highest.
    pub highest: RationalFunction,
    /// How far each lies below the highest, ascending and with repeats.
    pub depths: Vec<Integer>,
}

pub(super) fn singularities(operator: &Operator) -> Vec<Singularity> {
    if operator.ring().is_twisted() { of_recurrence(operator) } else { of_differential_operator(operator) }
}

fn of_recurrence(operator: &Operator) -> Vec<Singularity> {
    let mut singularities = Vec::new();
    for edge in edges(operator).into_iter().filter(|edge| edge.slope.run == 1) {
        for (factor, multiplicity) in factors(&edge.polynomial) {
            if factor.degree() > 1 || multiplicity == 1 {
                continue;
            }
            let (base, slope) = (factor.root(), edge.slope.rise);
            let rational_part =
                indicial_at_infinity(&Extension::new(operator.ring()), operator, &base, slope);
            singularities.push(Singularity {
                point: Some(Point::Growth { base, slope }),
                factor: None,
                is_regular: rational_part.degree() == multiplicity,
                classes: classes(&rational_part),
                rational_part,
            });
        }
    }
    singularities
}

fn of_differential_operator(operator: &Operator) -> Vec<Singularity> {
    let all = operator.coefficients();
    let describe = |factor: Option<(RationalFunction, usize)>| {
        let local = factor.as_ref().map_or_else(|| Local::at_infinity(all), |(p, _)| Local::at(all, p));
        let (is_regular, rational_part) = (local.is_regular(), local.rational_part());
        let point = match &factor {
            None => Some(Point::Infinity),
            Some((p, _)) => (p.degree() == 1).then(|| Point::Finite(p.root())),
        };
        Singularity { point, factor, is_regular, classes: classes(&rational_part), rational_part }
    };
    factors(&all[all.len() - 1]).into_iter().map(Some).chain([None]).map(describe).collect()
}

fn classes(indicial: &RationalFunction) -> Vec<Class> {
    let mut classes: Vec<Class> = Vec::new();
    for (factor, multiplicity) in factors(indicial) {
        let known = classes.iter_mut().find_map(|class| Some((distance(&class.highest, &factor)?, class)));
        match known {
            None => classes.push(Class { highest: factor, depths: vec![Integer::ZERO; multiplicity] }),
            Some((depth, class)) if depth > Integer::ZERO => class.depths.extend(vec![depth; multiplicity]),
            Some((depth, class)) => {
                class.depths.iter_mut().for_each(|other| *other -= &depth);
                class.depths.extend(vec![Integer::ZERO; multiplicity]);
                class.highest = factor;
            }
        }
    }
    classes.iter_mut().for_each(|class| class.depths.sort());
    classes
}

impl Singularity {
    /// Whether the point is regular, and its indicial polynomial lies in F\[s\].
    pub fn is_plain(&self, operator: &Operator) -> bool {
        operator.order() == Some(self.rational_part.degree())
    }
}
