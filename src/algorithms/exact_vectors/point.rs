//! Values of functions modulo a prime.

use std::collections::BTreeMap;

use super::chains::Vector;
use crate::coeff::{Field, RationalFunction};
use crate::control;
use crate::factor::Sites;
use crate::lift::Site;
use crate::poly::Polynomial;
use crate::zp::Prime;

/// A ring map from the field's polynomials to a prime field. Roots get their values when they are first met.
pub(super) struct Point {
    pub site: Site,
    roots: BTreeMap<usize, Option<u32>>,
}

fn value_of(polynomial: &Polynomial, Site { prime, values }: &Site) -> u32 {
    control::tick(polynomial.bytes() / 4);
    polynomial.terms().fold(0, |sum, (monomial, coefficient)| {
        let powers = monomial.iter().zip(values).filter(|(power, _)| **power > 0);
        prime.add(
            sum,
            powers.fold(prime.residue(coefficient), |product, (&power, &x)| {
                prime.mul(product, prime.pow(x, power))
            }),
        )
    })
}

/// A square root modulo p, if there is one. With r = √square, (x + c)^((p−1)/2) is ±1 at x = ±r, and for half of
/// all c it is x/r.
fn square_root(p: Prime, square: u32) -> Option<u32> {
    if p.pow(square, p.0 / 2) != 1 {
        return None;
    }
    let guess = |c: u32| {
        p.power_modulo(&[c, 1], p.0 / 2, &[p.sub(0, square), 0, 1]).get(1).map(|&own| p.inverse(own))
    };
    (0..).filter_map(guess).find(|&root| p.mul(root, root) == square)
}

impl Point {
    /// `None` if a denominator vanishes, or a root that occurs has no value.
    fn value(&mut self, f: &RationalFunction) -> Option<u32> {
        let p = self.site.prime;
        for (root, [top, bottom]) in &f.field().functions()?.squares {
            if f.involves(*root) {
                let square = || p.mul(value_of(top, &self.site), p.inverse(value_of(bottom, &self.site)));
                self.site.values[*root] =
                    (*self.roots.entry(*root).or_insert_with(|| square_root(p, square())))?;
            }
        }
        let bottom = Some(value_of(f.denominator(), &self.site)).filter(|&own| own != 0)?;
        Some(p.mul(value_of(f.numerator(), &self.site), p.inverse(bottom)))
    }
}

pub(super) fn values(vector: &Vector, point: &mut Point) -> Option<Vec<((usize, usize), u32)>> {
    vector.iter().map(|(&coordinate, f)| Some((coordinate, point.value(f)?))).collect()
}

/// What `work` gives at the first of the points from number `trial` on where it succeeds.
pub(super) fn at_points<T>(field: &Field, trial: usize, mut work: impl FnMut(&mut Point) -> Option<T>) -> T {
    let (mut sites, mut random) = (Sites::new(field), fastrand::Rng::with_seed(trial as u64));
    (0..trial).for_each(|_| drop(sites.draw()));
    loop {
        // With k roots only one point in 2ᵏ has them all, so each prime gets several.
        let mut site = sites.draw();
        for _ in 0..64 {
            control::tick(1000);
            site.values[..field.free_count()].fill_with(|| site.prime.random(&mut random));
            let mut point = Point { site: site.clone(), roots: BTreeMap::new() };
            match work(&mut point) {
                Some(found) => return found,
                None if point.roots.values().all(Option::is_some) => break,
                None => {}
            }
        }
    }
}
