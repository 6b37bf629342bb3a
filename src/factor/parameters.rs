//! Irreducible factors over a field with parameters.
//!
//! With integers for the parameters, a polynomial of the same degree has at least as many factors, and by
//! Hilbert's theorem most often no more. Each is followed from there along a line to any site, which gives
//! the images from which it is recovered. If all of them divide, they are irreducible as their values are.

use super::algebraic;
use super::images::{Sites, full_image, image};
use super::residues::{Residues, subtract};
use crate::coeff::RationalFunction;
use crate::lift::Site;
use crate::zp::{Lagrange, Prime};

/// The irreducible factors over F of a primitive squarefree polynomial.
pub(crate) fn factors(f: &RationalFunction) -> Vec<RationalFunction> {
    let (field, parameters) = (f.field(), 1..f.field().free_count());
    let total = |(exponents, _): (&[u32], _)| exponents[parameters.clone()].iter().map(|&e| e as usize).sum();
    let degree: usize = f.numerator().terms().map(total).max().unwrap_or(0);
    if f.degree() == 1 {
        return vec![f.clone()];
    } else if degree == 0 {
        return algebraic::factors(f);
    }
    let (mut random, mut range) = (fastrand::Rng::with_seed(1), 64u64);
    Sites::new(field).persist(|sites| {
        range = range.saturating_mul(2);
        let start: Vec<u64> = parameters.clone().map(|_| random.u64(2..range)).collect();
        let value = field.parameter_names().iter().zip(&start).fold(f.clone(), |value, (name, &number)| {
            value.substitute(name, &field.integer(number)).expect("a polynomial has no pole")
        });
        if value.degree() < f.degree() || !value.is_squarefree() {
            return None;
        }
        let mut values = algebraic::factors(&value.primitive());
        values.sort_by_key(RationalFunction::degree);
        values.pop();
        let mut all = vec![f.clone()];
        let lists_at = |site: &Site| {
            let line = along_line(f, &start, site, degree)?;
            let whole = full_image(f, site)?;
            let follow = |value: &RationalFunction| {
                let factor = followed(site.prime, &line, full_image(value, site)?)?;
                let divides = site.prime.div_rem(whole.clone(), &factor).1.iter().all(|&c| c == 0);
                divides.then_some(vec![factor])
            };
            values.iter().map(follow).collect()
        };
        if !values.is_empty() {
            for list in sites.recover(&lists_at)? {
                let factor = list[0].primitive();
                let rest = all.pop()?.divided_by(&factor)?;
                all.extend([factor, rest]);
            }
        }
        Some(all.iter().map(RationalFunction::primitive).collect())
    })
}

/// The coefficients of 1, y, …, y^`degree` of `f` with the parameters at start + y·(site − start).
fn along_line(f: &RationalFunction, start: &[u64], site: &Site, degree: usize) -> Option<Vec<Vec<u32>>> {
    let p = site.prime;
    let basis = Lagrange::new(p, (0..=degree as u32).collect())?;
    let mut lists = vec![Vec::new(); f.degree() + 1];
    for &y in &basis.nodes {
        let mut between = site.clone();
        for (value, &first) in between.values[1..].iter_mut().zip(start) {
            *value = p.add(p.reduce(first), p.mul(y, p.sub(*value, p.reduce(first))));
        }
        let own = image(f, &between)?;
        lists
            .iter_mut()
            .enumerate()
            .for_each(|(power, list)| list.push(own.get(power).copied().unwrap_or(0)));
    }
    let by_power_of_t = basis.interpolate(&lists);
    Some((0..=degree).map(|k| by_power_of_t.iter().map(|polynomial| polynomial[k]).collect()).collect())
}

/// The value at y = 1 of the factor that is `first` at y = 0, by Hensel's lemma.
///
/// The monic factor is a power series in y. Times the leading coefficient it is no longer than the line.
fn followed(p: Prime, line: &[Vec<u32>], first: Vec<u32>) -> Option<Vec<u32>> {
    let (residues, first, top) = (Residues::new(p, first.clone()), p.monic(first), line[0].len() - 1);
    let mut cofactor = vec![p.div_rem(line[0].clone(), &first).0];
    let inverse = residues.inverse(&residues.reduce(cofactor[0].clone())).filter(|_| line[0][top] != 0)?;
    let mut factor = vec![first];
    for (k, wanted) in line.iter().enumerate().skip(1) {
        let error = (1..k)
            .fold(wanted.clone(), |error, i| subtract(p, error, &p.product(&factor[i], &cofactor[k - i])));
        factor.push(residues.product(&residues.reduce(error.clone()), &inverse));
        cofactor.push(p.div_rem(subtract(p, error, &p.product(&factor[k], &cofactor[0])), &factor[0]).0);
    }
    let (mut value, mut lead) = (vec![0; factor[0].len()], 0);
    for (term, coefficients) in factor.iter().rev().zip(line) {
        lead = p.add(lead, coefficients[top]);
        p.add_multiple(&mut value, lead, term);
    }
    (lead != 0).then(|| p.monic(value))
}
