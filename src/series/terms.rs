//! The terms of a sequence, from a recurrence and initial values.

use super::leaps::{far_steps, report};
use super::linear;
use super::numerators::{Fractions, Integers, Numerators, integers_serve};
use super::recurrence::{Cursor, Recurrence, Singular, Steps};
use super::values::{check_indices, q_of};
use super::window::{Output, Window};
use crate::closure::convert::{converted, sibling};
use crate::control;
use crate::ore::{Matrix, RingKind};
use crate::solutions::Extension;
use crate::{Error, ErrorKind, Options, RationalFunction, Result};

/// Terms of the solution of a recurrence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Terms {
    /// For each index in turn, the value of each unknown. They stop before `needed`.
    pub values: Vec<Vec<RationalFunction>>,
    /// The first index whose term the recurrence does not determine, since its leading coefficient vanishes.
    pub needed: Option<i64>,
    /// The indices n at which the initial values break the recurrence. They are taken as given all the same.
    pub broken: Vec<i64>,
}

/// The `count` terms from index `start` on of the solution of A·y = b that begins with the `initial` values.
///
/// A is one recurrence or a square system, in a ring of shifts, differences or q-shifts, where t stands for n or for qⁿ.
/// The column b is rational, and 0 if it is left out. The initial values are constants: all unknowns at `start`, then
/// at `start + 1`, and so on, for at least as many indices as the order.
///
/// # Errors
/// If the ring is of another kind, the shapes or the initial values do not fit, the system cannot be solved for
/// its highest shifts, or a limit is reached. Terms that would outgrow the memory are refused as soon as that shows.
pub fn terms(
    a: &Matrix,
    right_side: Option<&Matrix>,
    initial: &[RationalFunction],
    start: i64,
    count: usize,
    options: &Options,
) -> Result<Terms> {
    options.run(|| Task::new(a, right_side, initial, start, count)?.run(true))
}

/// Only the last of those [`terms`], by binary splitting.
///
/// # Errors
/// As for [`terms`].
pub fn last_term(
    a: &Matrix,
    right_side: Option<&Matrix>,
    initial: &[RationalFunction],
    start: i64,
    count: usize,
    options: &Options,
) -> Result<Terms> {
    options.run(|| Task::new(a, right_side, initial, start, count)?.run(false))
}

struct Task<'a> {
    recurrence: Recurrence,
    initial: &'a [RationalFunction],
    start: i64,
    count: usize,
}

impl<'a> Task<'a> {
    fn new(
        a: &Matrix,
        right_side: Option<&Matrix>,
        initial: &'a [RationalFunction],
        start: i64,
        count: usize,
    ) -> Result<Self> {
        let field = a.ring().field();
        field.require_rational("computing terms")?;
        check_indices(start, count)?;
        if initial.iter().any(|value| value.field() != field) {
            return Err(Error::mismatch("an initial value lies in another field than the ring's"));
        } else if initial.iter().any(|value| !value.is_constant()) {
            return Err(Error::invalid(format!(
                "an initial value holds the variable {}",
                field.variable_name()
            )));
        }
        let recurrence = solved(a, right_side)?;
        let (size, given, least) = (recurrence.size, initial.len(), recurrence.state_length());
        if given < least.min(count.saturating_mul(size)) {
            let order = recurrence.order;
            let message =
                format!("the order is {order}, so the initial values must be {least} or more, not {given}");
            return Err(Error::invalid(message));
        } else if !given.is_multiple_of(size) {
            return Err(Error::invalid(format!(
                "{given} initial values are not whole vectors of {size} unknowns"
            )));
        }
        Ok(Self { recurrence, initial, start, count })
    }

    fn run(&self, keeps_all: bool) -> Result<Terms> {
        let Recurrence { polynomials, q, .. } = &self.recurrence;
        let field = polynomials[0].field();
        Ok(if integers_serve(polynomials.iter().chain(self.initial), q.as_ref(), self.start) {
            self.run_over(&Integers(field), keeps_all)
        } else {
            self.run_over(&Fractions::over(field), keeps_all)
        })
    }

    fn run_over<N: Numerators>(&self, ring: &N, keeps_all: bool) -> Terms {
        let Recurrence { size, order, .. } = self.recurrence;
        let given = (self.initial.len() / size).min(self.count);
        let initial = &self.initial[..given * size];
        let mut values: Vec<Vec<RationalFunction>> = initial.chunks(size).map(<[_]>::to_vec).collect();
        let (mut needed, mut broken) = (None, Vec::new());
        if given >= order {
            let steps = Steps::new(ring, &self.recurrence);
            let mut cursor = steps.cursor(self.start, self.count);
            broken = self.broken(ring, &steps, &mut cursor, initial);
            let (denominator, numerators) = ring.cleared(&initial[(given - order) * size..]);
            let latest = numerators.chunks(size).map(<[_]>::to_vec).collect();
            let mut window = Window::new(ring, latest, denominator, keeps_all);
            let wanted = self.count - given;
            let mut output = Output::new(ring, if keeps_all { wanted } else { 1 }, size);
            let outcome = if keeps_all {
                (0..wanted).try_for_each(|done| {
                    report(done, wanted);
                    steps.step(&mut cursor, &mut window).map(|_| output.take_latest(&window))
                })
            } else if wanted > 0 {
                far_steps(&steps, cursor, &mut window, wanted).map(|()| output.take_latest(&window))
            } else {
                Ok(())
            };
            needed = outcome.err().map(|Singular(index)| index + order as i64);
            values.extend(output.finish());
        }
        if !keeps_all {
            values = values.pop().filter(|_| needed.is_none()).into_iter().collect();
        }
        Terms { values, needed, broken }
    }

    /// Moves the cursor past the equations that hold only initial values, and lists those that fail.
    fn broken<N: Numerators>(
        &self,
        ring: &N,
        steps: &Steps<N>,
        cursor: &mut Cursor<N>,
        initial: &[RationalFunction],
    ) -> Vec<i64> {
        let (size, state) = (self.recurrence.size, self.recurrence.state_length());
        let (one, numerators) = ring.cleared(initial);
        let mut broken = Vec::new();
        for own in numerators.windows(state + size).step_by(size) {
            let (values, divisor) = cursor.advance();
            let sums = steps.product(&values, |column| if column < state { &own[column] } else { &one });
            let differs = |(mut sum, latest): (N::Element, &N::Element)| {
                let mut left = latest.clone();
                ring.scale(&mut left, &divisor);
                ring.subtract(&mut sum, &left);
                !ring.is_zero(&sum)
            };
            broken.extend(sums.into_iter().zip(&own[state..]).any(differs).then_some(cursor.index - 1));
        }
        broken
    }
}

/// A·y = b, solved for the highest shift. Nothing is cancelled, so d vanishes wherever that cannot be done.
fn solved(a: &Matrix, right_side: Option<&Matrix>) -> Result<Recurrence> {
    let (ring, field, size) = (a.ring(), a.ring().field(), a.column_count());
    let shifts = match ring.kind() {
        RingKind::Shift | RingKind::QShift => ring.clone(),
        RingKind::Delta => sibling(ring, RingKind::Shift),
        RingKind::Diff | RingKind::Euler => {
            let message = "terms come from a recurrence, and this ring is differential: \
                           name the ring shift if that is meant, or ask for a series";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        _ => return Err(Error::new(ErrorKind::Unsupported, "terms need the ring shift, delta or qshift")),
    };
    if a.row_count() != size || size == 0 {
        let rows = a.row_count();
        return Err(Error::mismatch(format!(
            "terms need one recurrence or a square system, not {rows}×{size}"
        )));
    }
    if let Some(b) = right_side {
        a.check_fit(b, b.row_count() == size && b.column_count() == 1)?;
        if b.order() > Some(0) {
            return Err(Error::invalid("the right side holds the operator, and must be a rational function"));
        }
    }
    let order =
        a.order().ok_or_else(|| Error::invalid("the recurrence is 0, which every sequence satisfies"))?;
    let state = order * size;
    control::require((state + size).saturating_mul(size * size_of::<RationalFunction>()));
    // Each row holds the coefficients of the lower shifts, then −b, and then those of the highest.
    let cleared_row = |i: usize| {
        let operators: Vec<_> = a.row(i).iter().map(|entry| converted(entry, &shifts)).collect();
        let at = |shift: usize| operators.iter().map(move |entry| entry.coefficient(shift));
        let known = right_side.map_or_else(|| field.zero(), |b| -&b[(i, 0)].coefficient(0));
        Fractions::over(field)
            .cleared(&(0..order).flat_map(at).chain([known]).chain(at(order)).collect::<Vec<_>>())
            .1
    };
    let mut rows: Vec<Vec<RationalFunction>> = (0..size).map(cleared_row).collect();
    let leading: Vec<_> = rows.iter_mut().map(|row| row.split_off(state + 1)).collect();
    let plain = Extension::new(ring);
    let inverse = linear::inverse(&plain, &leading).ok_or_else(|| {
        let message =
            format!("the system cannot be solved for the shifts of order {order} of all its unknowns");
        Error::new(ErrorKind::Unsupported, message)
    })?;
    let (divisor, adjugate) = Fractions::over(field).cleared(&inverse.concat());
    let adjugate: Vec<_> = adjugate.chunks(size).map(<[_]>::to_vec).collect();
    let (mut places, mut polynomials) = (Vec::new(), Vec::new());
    for (i, row) in linear::product(&plain, &adjugate, &rows).into_iter().enumerate() {
        for (j, entry) in row.into_iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            places.push((i, j));
            polynomials.push(-&entry);
        }
    }
    polynomials.push(divisor);
    Ok(Recurrence { size, order, q: q_of(ring), places, polynomials })
}
