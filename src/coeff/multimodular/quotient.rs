//! Exact division by dividing values.
//!
//! Let q take the values a/d on a grid that determines polynomials of a's degrees. If q·d is within those
//! degrees too, it is a modulo each prime. If its coefficients are bounded below the modulus, it is a.

use super::grid::{self, Batch, Grid};
use super::size::Size;
use crate::control::Charge;
use crate::poly::Polynomial;
use crate::zp::Lanes;

/// The bits by which the bound on q·d may exceed that on a at the first try.
const CANCELLED_BITS: f64 = 40.0;
/// A divisor with fewer terms is always divided out term by term.
const FEW_TERMS: usize = 8;
/// A divisor with many factors has many roots modulo each prime, so on a large grid some batch is likely to meet one.
const SPARE_COSETS: usize = 6;
/// Values that share an inversion.
const RUN: usize = 1024;

/// The quotient over the integers, or `None` if the nonzero `divisor` leaves a remainder.
pub(crate) fn exact_quotient(dividend: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
    if dividend.term_count().min(divisor.term_count()) < FEW_TERMS
        || dividend.bytes().saturating_mul(divisor.bytes()) < 1 << 22
    {
        return dividend.divide_exactly(divisor);
    }
    by_values(dividend, divisor, 1.0).unwrap_or_else(|| dividend.divide_exactly(divisor))
}

/// The same, unless that costs more than `eagerness` times long division, or the primes do not decide it.
pub(super) fn by_values(
    dividend: &Polynomial,
    divisor: &Polynomial,
    eagerness: f64,
) -> Option<Option<Polynomial>> {
    let (above, below) = (Size::of(dividend), Size::of(divisor));
    let mut expected = above.clone();
    for (degree, &own) in expected.degrees.iter_mut().zip(&below.degrees) {
        let Some(room) = degree.checked_sub(own) else { return Some(None) };
        *degree = room;
    }
    expected.terms = above.terms * expected.cells() / above.cells();
    expected.bits = (above.bits - below.bits).max(1.0);
    let budget = eagerness * (expected.schoolbook_cost(&below) + 60.0 * above.terms);
    let mut whole = above.clone();
    for cancelled in [CANCELLED_BITS, CANCELLED_BITS + below.bits] {
        whole.bits = above.bits + cancelled;
        expected.bits = whole.bits;
        let cost = grid::cost(&whole, [&above, &below, &below].into_iter(), 4, [&expected].into_iter());
        let grid = (cost < budget).then(|| Grid::new(&whole))??;
        let _charge = Charge::of::<u32>(expected.cells() as usize * grid.primes.len());
        let on_points = |batch: &Batch| {
            let (m, _charge) = (batch.moduli(), Charge::of::<Lanes>(2 * grid.points()));
            let mut values = batch.evaluate(divisor, &below.degrees);
            values.chunks_mut(RUN).for_each(|run| m.invert_all(run, m.one));
            values.chunks(RUN).all(|run| run[0].nonzero() == u8::MAX).then(|| {
                m.multiply(&mut values, &batch.evaluate(dividend, &above.degrees));
                batch.interpolate(values, &above.degrees, &expected.degrees)
            })
        };
        let in_batch = |_, batch: Batch| {
            on_points(&batch).or_else(|| {
                std::iter::successors(Some(batch.moved()), |own| Some(own.moved()))
                    .take(SPARE_COSETS)
                    .find_map(|own| on_points(&own))
            })
        };
        let batches: Vec<_> = grid.map_batches(cost, in_batch).into_iter().collect::<Option<_>>()?;
        let Some(batches) = batches.into_iter().collect::<Option<Vec<_>>>() else { return Some(None) };
        let residues: Vec<_> = batches.into_iter().flatten().collect();
        let is_small = |quotient: &Polynomial| quotient.bits() as f64 + below.bits <= whole.bits;
        if let Some(quotient) = grid.lift(&expected, &residues).filter(is_small) {
            return Some(Some(quotient));
        }
    }
    None
}
