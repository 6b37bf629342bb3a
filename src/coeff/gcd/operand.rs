//! The exact side of a gcd: monomials, integers and the divisions that check a guess.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::guess::search;
use super::hints::Hints;
use super::parts::Target;
use super::sample::Sample;
use crate::coeff::multimodular::exact_quotient;
use crate::poly::{Integer, Polynomial};

/// A trial division costs little if the dividend is this many times smaller than the operand.
const SMALL_SHARE: usize = 16;

/// A nonzero polynomial that remembers what its gcds with many others would each work out again.
pub(crate) struct Operand {
    pub polynomial: Arc<Polynomial>,
    content: OnceLock<Integer>,
    sample: OnceLock<Sample>,
    /// The divisors met so far, each with its quotient.
    quotients: Mutex<Vec<[Arc<Polynomial>; 2]>>,
}

/// Unlike `get_or_init` this never waits for another thread, and so never holds up a cancellation.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

impl Operand {
    pub fn new(polynomial: Arc<Polynomial>) -> Self {
        Self { polynomial, content: OnceLock::new(), sample: OnceLock::new(), quotients: Mutex::default() }
    }

    pub fn sample(&self) -> &Sample {
        cached(&self.sample, || Sample::new(&self.polynomial))
    }

    fn known(&self) -> MutexGuard<'_, Vec<[Arc<Polynomial>; 2]>> {
        self.quotients.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The quotient, which is shared with all who have the same divisor.
    fn quotient(
        &self,
        divisor: &Arc<Polynomial>,
        divide: impl FnOnce() -> Option<Polynomial>,
    ) -> Option<Arc<Polynomial>> {
        if let Some([_, quotient]) = self.known().iter().find(|[other, _]| other == divisor) {
            return Some(quotient.clone());
        }
        let quotient = Arc::new(divide()?);
        self.known().push([divisor.clone(), quotient.clone()]);
        Some(quotient)
    }

    /// The exact quotient. The divisors of one row often grow by small factors, so the last one is tried as a start.
    fn divided(&self, divisor: &Polynomial) -> Option<Polynomial> {
        let is_small = SMALL_SHARE * divisor.bytes() < self.polynomial.bytes();
        let last = self.known().last().filter(|[last, _]| is_small && !last.is_constant()).cloned();
        match last.and_then(|[last, quotient]| Some((exact_quotient(divisor, &last)?, quotient))) {
            Some((rest, quotient)) => exact_quotient(&quotient, &rest),
            None => exact_quotient(&self.polynomial, divisor),
        }
    }

    /// The gcd g unless that is 1, then other/g and self/g. The last has a positive leading coefficient.
    pub fn split(
        &self,
        hints: &Hints,
        other: Arc<Polynomial>,
    ) -> (Option<Arc<Polynomial>>, [Arc<Polynomial>; 2]) {
        let (own, variables) = (&*self.polynomial, other.variable_count());
        if other.is_zero() {
            return (Some(self.polynomial.clone()), [other, Arc::new(Polynomial::constant(variables, 1))]);
        }
        let content = other.content_with(cached(&self.content, || own.content_with(Integer::ZERO)).clone())
            * own.coefficients()[0].signum();
        let other_sample = (other.term_count() > 1 && own.term_count() > 1).then(|| Sample::new(&other));
        let mut monomial =
            self.sample.get().map_or_else(|| own.lowest_exponents(), |own| own.monomial.clone());
        if monomial.iter().any(|&exponent| exponent > 0) {
            monomial.iter_mut().zip(other.lowest_exponents()).for_each(|(own, low)| *own = low.min(*own));
        }
        let divide = |divisor: Polynomial, [left, right]: [Option<Polynomial>; 2]| {
            let divisor = Arc::new(divisor);
            let right = self.quotient(&divisor, || right.or_else(|| self.divided(&divisor)))?;
            let left = left.or_else(|| exact_quotient(&other, &divisor))?;
            Some((Some(divisor), [Arc::new(left), right]))
        };
        if let Some(other_sample) = &other_sample {
            let (pair, samples) = ([&*other, own], [other_sample, self.sample()]);
            let check = |target: Target, guess: Polynomial| {
                let Target::Cofactor(side) = target else {
                    return divide(guess.times_term(&monomial, &content), [None, None]);
                };
                let low = &samples[side].monomial;
                let (scale, gcd) =
                    exact_quotient(pair[side], &guess.times_term(low, &Integer::ONE))?.primitive();
                let excess: Vec<u32> = low.iter().zip(&monomial).map(|(own, common)| own - common).collect();
                let mut quotients = [None, None];
                quotients[side] = Some(guess.times_term(&excess, &(scale / &content)));
                divide(gcd.times_term(&monomial, &content), quotients)
            };
            if let Some(found) = search(hints, pair, samples, check) {
                return found;
            }
        }
        if content.is_one() && monomial.iter().all(|&exponent| exponent == 0) {
            return (None, [other, self.polynomial.clone()]);
        }
        divide(Polynomial::from_sorted(variables, monomial, vec![content]), [None, None])
            .expect("a common term divides")
    }
}
