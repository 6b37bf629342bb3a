//! Guesses the gcd or a cofactor, whichever is smallest, with the degrees that the images show.

use std::borrow::Cow;

use super::hints::Hints;
use super::luck::Luck;
use super::parts::{Parts, Target};
use super::sample::{Sample, draw_site};
use crate::coeff::multimodular::product_of_powers;
use crate::control;
use crate::poly::Polynomial;
use crate::zp::Primes;
use crate::{Error, ErrorKind};

/// The highest degree of a part in any variable but its main one. Interpolation is quadratic in it.
const MOST_DEGREE: usize = 1 << 12;

/// What `check` makes of a guess; `None` if the pair shares at most a monomial and an integer.
///
/// A guess is primitive and free of monomial factors. `check` must refuse it unless it is exact.
pub(super) fn search<T>(
    hints: &Hints,
    pair: [&Polynomial; 2],
    samples: [&Sample; 2],
    check: impl Fn(Target, Polynomial) -> Option<T>,
) -> Option<T> {
    let (mut samples, mut hints) = (samples.map(Cow::Borrowed), Some(hints));
    let mut luck = Luck::new(Primes::new(None));
    // The first prime is that of the samples.
    luck.primes.draw();
    loop {
        if samples.iter().all(|sample| sample.is_faithful()) {
            let gcds = samples[0].gcds(&samples[1]);
            if gcds.iter().all(|gcd| gcd.len() == 1) {
                return None;
            }
            let mut guess = Guess::new(pair, [&samples[0], &samples[1]], &gcds);
            hints.inspect(|hints| guess.recall(hints));
            let recalled = guess.factors.len();
            if let Some(outcome) = guess.complete(&mut luck).and_then(|whole| check(guess.target, whole)) {
                hints.inspect(|hints| guess.factors.drain(recalled..).for_each(|(part, _)| hints.add(part)));
                return Some(outcome);
            }
        }
        luck.fail(pair);
        let site = draw_site(pair[0].variable_count(), luck.primes.draw().0, &mut luck.random);
        (samples, hints) = (pair.map(|own| Cow::Owned(Sample::at(own, site.clone()))), None);
    }
}

struct Guess<'a> {
    pair: [&'a Polynomial; 2],
    samples: [&'a Sample; 2],
    gcds: &'a [Vec<u32>],
    target: Target,
    /// The factors of the target that are known, with their multiplicities.
    factors: Vec<(Polynomial, u32)>,
    /// The images of what the target has besides.
    rest: Sample,
}

impl<'a> Guess<'a> {
    fn new(pair: [&'a Polynomial; 2], samples: [&'a Sample; 2], gcds: &'a [Vec<u32>]) -> Self {
        let p = samples[0].site.prime;
        let images = |target: Target| {
            let image = |v: usize| target.image(p, samples.map(|own| &own.images[v]), &gcds[v]);
            (target, (0..gcds.len()).map(image).collect::<Vec<_>>())
        };
        let mut targets = vec![images(Target::Gcd)];
        if gcds.iter().map(|gcd| gcd.len() - 1).sum::<usize>() > 1 {
            targets.extend([1, 0].map(Target::Cofactor).map(images));
        }
        let longest_part = |image: &Vec<u32>| {
            p.squarefree_parts(image.clone()).iter().map(|(part, _)| part.len()).max().unwrap_or(1)
        };
        let cells = |length: &dyn Fn(&Vec<u32>) -> usize, images: &[Vec<u32>]| {
            images.iter().map(length).fold(1, usize::saturating_mul)
        };
        targets.sort_by_key(|(_, images)| cells(&Vec::len, images));
        // Powers can make a larger target the cheaper one, which is worth a look only if all are large.
        if cells(&Vec::len, &targets[0].1) > 64 && gcds.len() > 1 {
            targets.sort_by_cached_key(|(_, images)| cells(&longest_part, images));
        }
        let (target, mut rest) = (targets[0].0, samples[0].clone());
        rest.images = targets.swap_remove(0).1;
        Self { pair, samples, gcds, target, factors: Vec::new(), rest }
    }

    fn recall(&mut self, hints: &Hints) {
        for hint in hints.list().iter() {
            let multiplicity = self.rest.remove(&hint.1, u32::MAX);
            self.factors.extend((multiplicity > 0).then(|| (hint.0.clone(), multiplicity)));
        }
    }

    /// Lifts what is missing, from the variable of highest degree down, and gives the whole target.
    fn complete(&mut self, luck: &mut Luck) -> Option<Polynomial> {
        let (p, count) = (self.rest.site.prime, self.gcds.len());
        let mut missing: Vec<usize> = self.rest.images.iter().map(|image| image.len() - 1).collect();
        let no_monomial = vec![0; count];
        loop {
            let known = match &self.factors[..] {
                [(factor, 1)] => factor.clone(),
                factors => product_of_powers(count, factors.iter().map(|(factor, times)| (factor, *times))),
            };
            let mut variables: Vec<usize> = (0..count).filter(|&v| missing[v] > 0).collect();
            variables.sort_by_key(|&v| std::cmp::Reverse(missing[v]));
            let Some(&main) = variables.first() else { return Some(known) };
            variables[1..].iter().for_each(|&v| self.refuse_high_degree(v));
            let [a, b] = [0, 1].map(|side| (self.pair[side], &self.samples[side].monomial[..]));
            let parts = Parts {
                polynomials: [a, b, (&known, &no_monomial)],
                target: self.target,
                variables,
                degree: self.gcds[main].len() - 1,
                first: p.squarefree_parts(self.rest.images[main].clone()),
            };
            for (part, multiplicity) in parts.lift(p, luck)? {
                for (left, degree) in missing.iter_mut().zip(part.degrees()) {
                    *left = left.checked_sub(degree as usize * multiplicity as usize)?;
                }
                if missing.iter().any(|&left| left > 0) {
                    let sample = Sample::at(&part, self.rest.site.clone());
                    (self.rest.remove(&sample, multiplicity) == multiplicity).then_some(())?;
                }
                self.factors.push((part, multiplicity));
            }
            (missing[main] == 0).then_some(())?;
        }
    }

    fn refuse_high_degree(&self, variable: usize) {
        let (p, image) = (self.rest.site.prime, &self.rest.images[variable]);
        if image.len() > MOST_DEGREE
            && p.squarefree_parts(image.clone()).iter().any(|(part, _)| part.len() > MOST_DEGREE + 1)
        {
            let message = format!(
                "a common factor and both its cofactors have degrees above {MOST_DEGREE} in two names: \
                 set a parameter to a number, or give its power a name"
            );
            control::stop(Error::new(ErrorKind::SizeLimit, message));
        }
    }
}
