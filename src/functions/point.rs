//! Sample points, at which the signs of rational functions are taken.

use crate::coeff::RationalFunction;
use crate::poly::is_negative;

/// The values of t that are tried, in thousandths.
const SAMPLES: [i64; 14] =
    [1 << 60, 1, 503, 1_499, 2_503, 3_499, 6_007, 12_007, 50_021, -1, -503, -1_499, -3_499, -(1 << 60)];

/// A value of t, and positive values of the parameters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    t: i64,
    /// Whether the parameters lie above 1, and whether the later ones are smaller.
    are_large: bool,
    are_falling: bool,
}

impl Point {
    /// The first that is tried, far out on the positive axis.
    pub const FAR: Self = Self { t: SAMPLES[0], are_large: true, are_falling: true };

    /// The points at which all these functions are positive, in the order of preference.
    pub fn all_for(positives: &[&RationalFunction]) -> impl Iterator<Item = Self> {
        let sizes = [(true, true), (true, false), (false, false), (false, true)].into_iter();
        let all =
            sizes.flat_map(|(are_large, are_falling)| SAMPLES.map(|t| Self { t, are_large, are_falling }));
        all.filter(|point| point.suits(positives))
    }

    /// The value of a generator, in thousandths.
    fn coordinate(self, index: usize, count: usize) -> i64 {
        if index == 0 {
            return self.t;
        }
        let rank = if self.are_falling { count - index } else { index };
        let size = 1_009 + 317 * (rank * rank) as i64;
        if self.are_large { size << (4 * rank.min(10)) } else { size / 37 }
    }

    /// `None` at a zero or a pole. The function is free of the algebraic number.
    pub fn is_positive(self, f: &RationalFunction) -> Option<bool> {
        let field = f.field();
        let value =
            |index| field.integer(self.coordinate(index, field.free_count())).quotient(&field.integer(1000));
        let [top, bottom] = f.parts().map(|part| part.mapped(field, value));
        (&top * &bottom).numerator().coefficients().first().map(|own| !is_negative(own))
    }

    pub fn suits(self, positives: &[&RationalFunction]) -> bool {
        positives.iter().all(|own| self.is_positive(own) == Some(true))
    }
}
