//! The latest terms of a recurrence over one denominator, and the terms in lowest terms that come out of it.

use std::collections::VecDeque;

use super::numerators::Numerators;
use crate::coeff::RationalFunction;
use crate::control::{self, Charge};

/// The denominator keeps the factors of terms that have left, until it has doubled and grown by so many bits.
const STALE_BITS: usize = 256;
/// So many fractions are cancelled side by side.
const BATCH: usize = 256;

/// Each term is a list of numerators.
pub(super) struct Window<'a, N: Numerators> {
    ring: &'a N,
    /// The oldest first.
    pub terms: VecDeque<Vec<N::Element>>,
    pub denominator: N::Element,
    /// A multiple of each prime factor of the denominator, which is often far shorter than that.
    primes: Option<N::Element>,
    cancelled_bits: usize,
}

impl<'a, N: Numerators> Window<'a, N> {
    /// Only a window whose terms are `kept` follows its primes.
    pub fn new(ring: &'a N, terms: VecDeque<Vec<N::Element>>, denominator: N::Element, kept: bool) -> Self {
        let (primes, cancelled_bits) = (kept.then(|| denominator.clone()), ring.bits(&denominator));
        Self { ring, terms, denominator, primes, cancelled_bits }
    }

    /// The size of the longest numerator, and the denominator.
    pub fn bits(&self) -> usize {
        let numerators = self.terms.iter().flatten().map(|numerator| self.ring.bits(numerator));
        numerators.max().unwrap_or(0) + self.ring.bits(&self.denominator)
    }

    pub fn is_integral(&self) -> bool {
        self.ring.is_one(&self.denominator)
    }

    /// Adds terms whose denominator is `growth` times the window's, and keeps the latest `length` of all.
    pub fn push(
        &mut self,
        new: impl ExactSizeIterator<Item = Vec<N::Element>>,
        growth: &N::Element,
        length: usize,
    ) {
        let ring = self.ring;
        self.terms.drain(..(self.terms.len() + new.len()).saturating_sub(length).min(self.terms.len()));
        if !ring.is_one(growth) {
            self.terms.iter_mut().flatten().for_each(|numerator| ring.scale(numerator, growth));
            ring.scale(&mut self.denominator, growth);
            self.primes.iter_mut().for_each(|primes| ring.note_primes(primes, growth));
        }
        self.terms.extend(new);
        if ring.bits(&self.denominator) > 2 * self.cancelled_bits + STALE_BITS {
            self.cancel();
        }
    }

    fn cancel(&mut self) {
        let ring = self.ring;
        let mut all: Vec<N::Element> = self.terms.iter().flatten().cloned().collect();
        self.denominator = ring.cancel(&mut all, &self.denominator);
        self.terms.iter_mut().flatten().zip(all).for_each(|(numerator, cancelled)| *numerator = cancelled);
        self.cancelled_bits = ring.bits(&self.denominator);
        if let Some(primes) = self.primes.as_mut().filter(|primes| ring.bits(primes) > self.cancelled_bits) {
            *primes = self.denominator.clone();
        }
    }
}

/// Numerators, with their denominator and its primes.
type Uncancelled<E> = (Vec<E>, [E; 2]);

/// Collects the latest term of a window, time after time.
pub(super) struct Output<'a, N: Numerators> {
    ring: &'a N,
    pending: Vec<Uncancelled<N::Element>>,
    pending_charge: Charge,
    done: Vec<Vec<RationalFunction>>,
    forecast: Forecast,
    _charge: Charge,
}

impl<'a, N: Numerators> Output<'a, N> {
    /// Room for `count` terms of at least `width` constants.
    pub fn new(ring: &'a N, count: usize, width: usize) -> Self {
        let _charge = Charge::of::<RationalFunction>(count.saturating_mul(width + 1));
        let (pending, pending_charge, forecast) = (Vec::new(), Charge::default(), Forecast::of_all(count));
        Self { ring, pending, pending_charge, done: Vec::with_capacity(count), forecast, _charge }
    }

    pub fn take_latest(&mut self, window: &Window<N>) {
        let numerators = window.terms.back().cloned().unwrap_or_default();
        let primes = window.primes.as_ref().unwrap_or(&window.denominator);
        let bits: usize =
            numerators.iter().chain([&window.denominator, primes]).map(|a| self.ring.bits(a)).sum();
        self.pending_charge.grow(bits / 8);
        self.pending.push((numerators, [window.denominator.clone(), primes.clone()]));
        // The first batches are short, for the forecast to see the growth early.
        if self.pending.len() >= self.done.len().clamp(1, BATCH) {
            self.cancel_pending();
        }
    }

    fn cancel_pending(&mut self) {
        let (ring, work) = (self.ring, 64 * self.pending_charge.bytes());
        let fractions = |(numerators, [denominator, primes]): Uncancelled<N::Element>| {
            numerators.into_iter().map(|top| ring.fraction(top, &denominator, &primes)).collect::<Vec<_>>()
        };
        let batch = control::parallel_map(std::mem::take(&mut self.pending), work, fractions);
        self.pending_charge = Charge::default();
        let integers = |f: &RationalFunction| {
            let all = f.numerator().coefficients().iter().chain(f.denominator().coefficients());
            all.map(crate::poly::bits).sum::<usize>()
        };
        let mean = batch.iter().flatten().map(integers).sum::<usize>() / batch.len().max(1);
        self.done.extend(batch);
        self.forecast.observe(self.done.len(), mean);
    }

    pub fn finish(mut self) -> Vec<Vec<RationalFunction>> {
        self.cancel_pending();
        self.done
    }
}

/// Stops a job as soon as the growth of its terms shows that they will not fit in memory.
pub(super) struct Forecast {
    count: usize,
    /// Whether all terms are kept, or only the last.
    keeps_all: bool,
    /// Numbers of terms, each at least twice the one before, and the bits of a term there.
    samples: Vec<(f64, f64)>,
}

impl Forecast {
    /// Growth is believed after so many terms, or at so many bits.
    const STEADY: (f64, f64) = (1024.0, 65536.0);
    /// The products that make a last term take about so many times its size.
    const WORKING_COPIES: f64 = 16.0;

    pub fn of_all(count: usize) -> Self {
        Self { count, keeps_all: true, samples: Vec::new() }
    }

    pub fn of_last(count: usize) -> Self {
        Self { keeps_all: false, ..Self::of_all(count) }
    }

    pub fn observe(&mut self, done: usize, bits: usize) {
        let (done, bits, count) = (done as f64, bits as f64, self.count as f64);
        if self.samples.last().is_some_and(|last| done < 2.0 * last.0) {
            return;
        }
        self.samples.push((done, bits));
        let &[.., first, second, third] = &self.samples[..] else { return };
        // Sizes grow like a whole power of the index, up to logarithms, or else hardly at all.
        let exponent = |a: (f64, f64), b: (f64, f64)| (b.1 / a.1.max(1.0)).ln() / (b.0 / a.0).ln();
        let power = (exponent(first, second).min(exponent(second, third)) + 0.2).floor();
        if power >= 1.0 && bits >= 256.0 && (done >= Self::STEADY.0 || bits >= Self::STEADY.1) {
            let last = bits / 8.0 * (count / done).powf(power);
            let copies = if self.keeps_all { (count - done) / (power + 1.0) } else { Self::WORKING_COPIES };
            control::require((last * copies / 2.0).min(isize::MAX as f64 / 4.0) as usize);
        }
    }
}
