//! A cancelled chain modulo more and more primes, and lifts from there.

use std::collections::BTreeMap;

use crate::coeff::exact_quotient;
use crate::control::{self, Charge};
use crate::lift::Crt;
use crate::modular::problem::factored::size::{Operand, measured};
use crate::modular::problem::system::{DENOMINATOR, System};
use crate::modular::problem::table::Table;
use crate::modular::problem::vectors::{Chain, Vector, Vectors};
use crate::ore::Pivot;
use crate::poly::{Integer, MonomialBox};
use crate::zp::{LANES, Lanes, Moduli, Prime, Primes};

/// What a prime adds to the bits of a product at most.
pub(super) const PRIME_BITS: usize = 30;
/// The most batches that are made at once before they are needed.
const MOST_AHEAD: usize = 4;
/// How many times the size of new batches must be free.
const ROOM: usize = 16;

/// Nonzero polynomials by state.
pub(super) type Entries = Vec<(usize, Operand)>;

/// The vectors by order and the factors of their denominators by level, modulo eight primes.
struct Batch {
    m: Moduli,
    vectors: Vec<Vector>,
    factors: Vector,
    _charge: Charge,
}

impl Batch {
    fn new((vectors, factors, _charge): Chain, m: &Moduli) -> Self {
        Self { m: m.clone(), vectors, factors: factors.into_iter().enumerate().collect(), _charge }
    }

    /// Makes the numerators those over these exact factors, of which its own must be multiples.
    fn rescale(&mut self, exact: &[Operand]) -> Option<()> {
        let (m, first) = (&self.m, self.vectors.len().checked_sub(exact.len())?);
        let (images, mut scalar) = (Table::new(exact.iter().map(|own| &own.polynomial)).images(m), m.one);
        for ((vector, (_, own)), image) in self.vectors[first..].iter_mut().zip(&mut self.factors).zip(images)
        {
            let ratio = m.mul(*image.last()?, m.inverse(*own.last()?));
            m.scale(own, ratio);
            (*own == image && ratio.nonzero() == u8::MAX).then_some(())?;
            scalar = m.mul(scalar, ratio);
            control::tick(vector.iter().map(|(_, w)| 4 * w.len()).sum());
            vector.iter_mut().for_each(|(_, w)| m.scale(w, scalar));
        }
        Some(())
    }
}

/// Each method gives `None` if the primes disagree about what cancels, or memory is short.
pub(super) struct Images<'a> {
    system: &'a System<'a>,
    last: Pivot,
    primes: Primes<'static>,
    batches: Vec<Batch>,
    batch_bytes: usize,
    /// The exact cₖ and Nₖ, with cₖ·Nₖ = M. All batches have their numerators over these Nₖ.
    pub divisors: Vec<Operand>,
    pub factors: Vec<Operand>,
}

impl<'a> Images<'a> {
    /// For the vectors that `first` has made, up to its last term. That must be past the lead-in.
    pub fn new(system: &'a System, first: &Vectors, last: Pivot) -> Option<Self> {
        let denominator = &system.polynomials[DENOMINATOR];
        let (degree, lead) = (denominator.degree(0) as usize, &denominator.coefficients()[0]);
        let (primes, batch_bytes) = (Primes::new(None).larger(4 * degree * (last.order + 1)), first.bytes());
        let (batches, divisors, factors) = Default::default();
        let mut images = Self { system, last, primes, batches, batch_bytes, divisors, factors };
        let is_sound = (0..LANES).all(|lane| first.points.moduli.prime(lane).residue(lead) != 0);
        if is_sound && images.has_room(1) {
            images.batches.push(Batch::new(first.clone_chain(), &first.points.moduli));
        }
        // A factor, scaled to M's leading coefficient, has at most one more bit for each unit of the degree (Mignotte).
        let (scaled, _) =
            images.lift(denominator.bits() + degree + PRIME_BITS, &Integer::ONE, |batch| &batch.factors)?;
        for run in scaled.chunk_by(|(_, a), (_, b)| a.polynomial == b.polynomial) {
            let divisor =
                exact_quotient(denominator, &run[0].1.polynomial.clone().primitive().1)?.primitive().1;
            images
                .factors
                .extend(std::iter::repeat_n(measured(exact_quotient(denominator, &divisor)?), run.len()));
            images.divisors.extend(std::iter::repeat_n(measured(divisor), run.len()));
        }
        (images.factors.len() == system.factor_count(last)).then_some(())?;
        images.batches.iter_mut().try_for_each(|batch| batch.rescale(&images.factors))?;
        Some(images)
    }

    /// Polynomials congruent to a vector's entries over a divisor of a power of M, and the logarithm of the modulus.
    /// That has at least so many bits. The vectors before this one are given up.
    pub fn vector(&mut self, order: usize, divisor: &Integer, bits: usize) -> Option<(Entries, f64)> {
        self.batches.iter_mut().for_each(|batch| batch.vectors[..order].fill(Vec::new()));
        self.lift(bits, divisor, |batch| &batch.vectors[order])
    }

    /// The work that follows can do without exact vectors, so they must not exhaust its memory.
    fn has_room(&self, batches: usize) -> bool {
        control::has_room(ROOM.saturating_mul(self.batch_bytes).saturating_mul(batches))
    }

    fn reserve(&mut self, batches: usize) -> Option<()> {
        if batches <= self.batches.len() {
            return Some(());
        }
        let missing = (batches - self.batches.len()).next_multiple_of(control::threads().min(MOST_AHEAD));
        self.has_room(missing).then_some(())?;
        let (system, last, exact) = (self.system, self.last, &self.factors);
        let lead = &system.polynomials[DENOMINATOR].coefficients()[0];
        let is_new = |p: Prime| {
            self.batches.iter().take(1).all(|first| (0..LANES).all(|lane| first.m.prime(lane) != p))
        };
        let mut primes =
            std::iter::repeat_with(|| self.primes.draw().0).filter(|&p| p.residue(lead) != 0 && is_new(p));
        let moduli = |_| Moduli::new(std::array::from_fn(|_| primes.next().expect("the supply has no end")));
        let batch = |m: Moduli| {
            let mut vectors = Vectors::new(system, &m, Table::new(&system.polynomials).images(&m), m.one);
            vectors.prepare(last);
            let mut batch = Batch::new(vectors.into_chain(), &m);
            (exact.is_empty() || batch.rescale(exact).is_some()).then_some(batch)
        };
        for batch in control::parallel_map((0..missing).map(moduli).collect::<Vec<_>>(), usize::MAX, batch) {
            self.batches.push(batch?);
        }
        Some(())
    }

    fn lift(
        &mut self,
        bits: usize,
        divisor: &Integer,
        select: impl Fn(&Batch) -> &Vector,
    ) -> Option<(Entries, f64)> {
        let (mut count, mut modulus) = (0, 0.0);
        while modulus < bits as f64 {
            self.reserve((count + (bits - modulus as usize).div_ceil(PRIME_BITS)).div_ceil(LANES))?;
            modulus += self.batches[count / LANES].m.prime(count % LANES).log_below();
            count += 1;
        }
        let (batches, mut lengths) = (&self.batches[..count.div_ceil(LANES)], BTreeMap::new());
        for (state, image) in batches.iter().flat_map(&select) {
            let length = lengths.entry(*state).or_insert(0);
            *length = image.len().max(*length);
        }
        let total: usize = lengths.values().sum();
        let _charge = Charge::of::<u32>(total * (count + LANES));
        let by_lane = |batch: &Batch| {
            control::tick(LANES * total);
            let (mut all, mut images) = (Vec::<Lanes>::with_capacity(total), select(batch).iter().peekable());
            for (state, length) in &lengths {
                let end = all.len() + length;
                all.extend(images.next_if(|(own, _)| own == state).map_or(&[][..], |(_, image)| image));
                all.resize(end, Lanes::ZERO);
            }
            (0..LANES).map(move |lane| all.iter().map(|c| c.0[lane]).collect::<Vec<u32>>())
        };
        let residues: Vec<_> = batches.iter().flat_map(by_lane).take(count).collect();
        let primes: Vec<Prime> =
            (0..count).map(|index| batches[index / LANES].m.prime(index % LANES)).collect();
        // The residues are in Montgomery form.
        let multipliers: Vec<u32> =
            primes.iter().map(|p| p.inverse(p.mul(p.reduce(1 << 32), p.residue(divisor)))).collect();
        let mut integers = Crt::new(&primes).all(&residues, &multipliers, 1).ok()?;
        let polynomial = |(&state, &length): (&usize, &usize)| {
            let cells =
                MonomialBox::new([length as u32 - 1].into_iter(), length).expect("the box has this length");
            let own = cells.collect(integers.drain(integers.len() - length..));
            (!own.is_zero()).then(|| (state, measured(own)))
        };
        let mut entries: Entries = lengths.iter().rev().filter_map(polynomial).collect();
        entries.reverse();
        Some((entries, modulus))
    }
}
