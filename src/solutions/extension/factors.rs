//! Irreducible factors over K.
//!
//! The general method factors a norm over F, which is slow with several parameters. So the usual cases come first:
//! quadratics over square roots, the root that was adjoined, and polynomials that primes show to be irreducible.

use super::sites::factor_degrees;
use super::tower::{Extension, combination, without_squares};
use crate::coeff::RationalFunction;
use crate::factor::{Sites, factors, roots};

/// So many primes may show that a polynomial is irreducible.
const PATTERN_PRIMES: usize = 12;

impl Extension {
    /// The monic irreducible factors of a nonzero polynomial in t, with their multiplicities.
    pub fn factors(&self, f: &RationalFunction) -> Vec<(RationalFunction, usize)> {
        // The factors over F are far cheaper to find. They divide each coordinate.
        let mut coordinates = vec![f.clone()];
        for level in 0..self.height() {
            coordinates = coordinates.iter().flat_map(|c| self.coordinates(level, c)).collect();
        }
        let nonzero = coordinates.into_iter().filter(|c| !c.is_zero());
        let plain = nonzero.reduce(|a, b| a.common_factor(&b)).expect("the polynomial is not 0");
        let mut all = Vec::new();
        for (p, count) in factors(&plain) {
            let is_coprime =
                (2..=p.degree()).all(|k| p.degree() % k != 0 || !self.degree().is_multiple_of(k));
            let parts = if is_coprime { vec![self.monic(&p)] } else { self.split(&self.monic(&p)) };
            all.extend(parts.into_iter().map(|part| (part, count)));
        }
        if plain.degree() == f.degree() {
            return all;
        }
        let rest = self.monic(&f.quotient(&plain));
        let [squarefree, _] = self.div_rem(&rest, &self.gcd(&rest, &rest.derivative()));
        for part in self.split(&squarefree) {
            let (count, _) = self.without_factor(&rest, &part);
            match all.iter_mut().find(|(known, _)| *known == part) {
                Some((_, known)) => *known += count,
                None => all.push((part, count)),
            }
        }
        all
    }

    /// The monic greatest common divisor of a monic polynomial and another.
    fn gcd(&self, monic: &RationalFunction, other: &RationalFunction) -> RationalFunction {
        let (mut last, mut earlier) = (monic.clone(), other.clone());
        loop {
            let [_, rest] = self.div_rem(&earlier, &last);
            if rest.is_zero() {
                return last;
            }
            (last, earlier) = (self.monic(&rest), last);
        }
    }

    /// The factors of a monic squarefree polynomial of positive degree.
    fn split(&self, f: &RationalFunction) -> Vec<RationalFunction> {
        if f.degree() == 1 || self.is_seen_irreducible(f) {
            return vec![f.clone()];
        }
        let Some(root) = self.quadratic_root(f).or_else(|| self.adjoined_root(f)) else {
            return self.by_norm(f);
        };
        let linear = &self.field().variable() - &root;
        let [cofactor, _] = self.div_rem(f, &linear);
        [vec![linear], self.split(&cofactor)].concat()
    }

    /// Whether no degree of a proper factor fits the factors modulo a few primes.
    fn is_seen_irreducible(&self, f: &RationalFunction) -> bool {
        let (mut sites, mut possible): (_, Vec<usize>) =
            (Sites::new(self.field()), (1..=f.degree() / 2).collect());
        for _ in 0..PATTERN_PRIMES {
            let Some(degrees) = factor_degrees(f, &self.site(&mut sites)) else { continue };
            let mut is_sum = vec![false; f.degree() + 1];
            is_sum[0] = true;
            for degree in degrees {
                (degree..is_sum.len()).rev().for_each(|sum| is_sum[sum] |= is_sum[sum - degree]);
            }
            possible.retain(|&degree| is_sum[degree]);
            if possible.is_empty() {
                return true;
            }
        }
        false
    }

    /// A root of a monic quadratic, if one is found by taking square roots level by level.
    fn quadratic_root(&self, f: &RationalFunction) -> Option<RationalFunction> {
        let centre = (f.degree() == 2).then(|| f.mean_root())?;
        Some(&centre + &self.square_root(&-&self.reduce(&f.at(&centre)), self.height())?)
    }

    /// A square root of a constant that holds roots below this height only. It is found if all those are square roots.
    fn square_root(&self, square: &RationalFunction, height: usize) -> Option<RationalFunction> {
        let field = self.field();
        if square.is_zero() {
            return Some(field.zero());
        }
        let Some(level) = height.checked_sub(1) else {
            let (factor, rest) = without_squares(square);
            let is_number = (1..field.free_count()).all(|index| !rest.involves(index));
            return is_number
                .then(|| roots(&(&field.variable().pow(2) - &rest)).pop())?
                .map(|root| &factor * &root);
        };
        let Some(radicand) = self.radicand(level) else {
            return self.square_root(Some(square).filter(|own| !self.occurs(level, own))?, level);
        };
        // (x + y·r)² = a + b·r means that x² − y²·r² is a square root of the norm, and x² + y²·r² = a.
        let (parts, two) = (self.coordinates(level, square), field.integer(2));
        let (a, b) = (&parts[0], &parts[1]);
        if b.is_zero() {
            let multiple =
                || Some(&self.square_root(&self.quotient(a, &radicand), level)? * &self.root(level));
            return self.square_root(a, level).or_else(multiple);
        }
        let norm = self.square_root(&self.reduce(&(&(a * a) - &(&(b * b) * &radicand))), level)?;
        let x =
            [a + &norm, a - &norm].iter().find_map(|twice| self.square_root(&twice.quotient(&two), level))?;
        Some(&x + &(&self.quotient(b, &(&two * &x)) * &self.root(level)))
    }

    /// A root u + v·r of a monic polynomial over F, with u and v in F, where r is one of the adjoined roots.
    fn adjoined_root(&self, f: &RationalFunction) -> Option<RationalFunction> {
        let (t, degree) = (self.field().variable(), f.degree());
        let centred = |p: &RationalFunction| p.at(&(&t + &p.mean_root()));
        let root_at = |level: usize| {
            let own =
                Some(self.polynomial(level)).filter(|own| own.degree() == degree && self.is_plain(own))?;
            // With their roots centred, the coefficients of the two differ by powers of v.
            let (theirs, ours) = (centred(f), centred(&own));
            let k = (0..degree).rfind(|&k| !ours.coefficient(k).is_zero())?;
            let scales =
                roots(&(&t.pow((degree - k) as u32) - &theirs.coefficient(k).quotient(&ours.coefficient(k))));
            let mut candidates =
                scales.into_iter().map(|v| &f.mean_root() + &(&v * &(&self.root(level) - &own.mean_root())));
            candidates.find(|root| self.reduce(&f.at(root)).is_zero())
        };
        (0..self.height()).filter(|_| self.is_plain(f)).find_map(root_at)
    }

    /// Trager's method: if the norm of a monic polynomial is squarefree, its factors are the norms of the factors.
    fn by_norm(&self, squarefree: &RationalFunction) -> Vec<RationalFunction> {
        let (field, t) = (self.field(), self.field().variable());
        let roots: Vec<_> = (0..self.height()).map(|level| self.root(level)).collect();
        let mut weight = field.zero();
        loop {
            // Two roots of the norm coincide for finitely many weights only.
            let step = &weight * &combination(&roots, &weight);
            let moved = self.reduce(&squarefree.at(&(&t + &step)));
            let norm = self.norm(&moved);
            if norm.squarefree_parts().iter().all(|(_, count)| *count == 1) {
                let back =
                    |(p, _): &(RationalFunction, usize)| self.reduce(&self.gcd(&moved, p).at(&(&t - &step)));
                return factors(&norm).iter().map(back).collect();
            }
            weight = &weight + &field.one();
        }
    }
}
