//! Elements of the eigenring, modulo primes.
//!
//! Let y be a row of independent solutions, and Z the inverse of their Wronskian or Casoratian matrix. The operator
//! that takes y to y·C has the coefficients y·C·Z. So the eigenring is the constant matrices C that make those rational.

use super::expansions::Expansions;
use crate::control::Charge;
use crate::factor::{Sites, full_image, image, shifted, trimmed};
use crate::lift::Site;
use crate::ore::Operator;
use crate::solutions::reduced_echelon;
use crate::zp::Prime;

/// More than these are seldom needed, and all are lifted at once.
const MOST_ELEMENTS: usize = 6;

/// Some elements whose poles are within `reach`, and whose degree at infinity is at most `growth`.
/// There are none if only the constants are such.
pub(super) fn elements(operator: &Operator, reach: usize, growth: usize) -> Vec<Operator> {
    let ring = operator.ring();
    let lists = Sites::new(ring.field())
        .persist(|sites| sites.recover(&|site| at_site(operator, reach, growth, site)));
    let element =
        |list: &Vec<_>| Operator::from_coefficients(ring, list[1..].to_vec()).map(|c| c.quotient(&list[0]));
    lists.iter().map(element).collect()
}

/// Each element as its denominator and its numerators.
fn at_site(operator: &Operator, reach: usize, growth: usize, site: &Site) -> Option<Vec<Vec<Vec<u32>>>> {
    let (p, all) = (site.prime, operator.coefficients());
    let (order, is_recurrence) = (all.len() - 1, operator.ring().is_twisted());
    let coefficients: Vec<Vec<u32>> = all.iter().map(|c| image(c, site)).collect::<Option<_>>()?;
    let mut poles = full_image(&all[order], site)?;
    if is_recurrence {
        poles = p.product(&poles, &full_image(&all[0], site)?);
    }
    let moved = |step: usize| shifted(p, &poles, if is_recurrence { step as u32 } else { 0 });
    let denominator = (0..reach).fold(vec![1], |product, step| p.product(&moved(step), &product));
    let length = denominator.len() + growth;
    // A space of functions has as many independent first terms at a general point as its dimension.
    let excess = order * order;
    let _charge = Charge::of::<u32>(2 * excess * (length + excess * (order + 2)));
    let seed =
        site.values.iter().fold(u64::from(p.0), |seed, &value| seed.rotate_left(17) ^ u64::from(value));
    let point = p.random(&mut fastrand::Rng::with_seed(seed));
    let expansions = Expansions::new(p, is_recurrence, &coefficients, &denominator, point, [length, excess])?;

    let row = |entry: usize| {
        let mut row = expansions.beyond_polynomials(entry / order, entry % order);
        row.extend((0..excess).map(|other| u32::from(other == entry)));
        row
    };
    let mut kernel = reduced_echelon(p, (0..excess).map(row).collect());
    kernel.retain(|row| row[..order * excess].iter().all(|&c| c == 0));
    if kernel.len() <= 1 {
        return Some(Vec::new());
    }
    // The basis must not depend on the point. Its last members have the lowest order and degree.
    let highest_first =
        |row: &Vec<u32>| expansions.numerators(&row[order * excess..]).concat().into_iter().rev().collect();
    let basis = reduced_echelon(p, kernel.iter().map(highest_first).collect());
    let element = |mut row: Vec<u32>| {
        row.reverse();
        in_lowest_terms(
            p,
            std::iter::once(&denominator[..])
                .chain(row.chunks(length))
                .map(|c| trimmed(c.to_vec()))
                .collect(),
        )
    };
    Some(basis.into_iter().rev().take(MOST_ELEMENTS).map(element).collect())
}

fn in_lowest_terms(p: Prime, polynomials: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
    let common = polynomials.iter().fold(Vec::new(), |gcd, c| p.gcd(c.clone(), gcd));
    polynomials.into_iter().map(|c| p.div_rem(c, &common).0).collect()
}
