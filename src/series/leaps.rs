//! The way to one far term: single steps while the terms are short, and then leaps by binary splitting.

use super::numerators::Numerators;
use super::recurrence::{Block, Cursor, Singular, Steps};
use super::window::{Forecast, Window};
use crate::control::{self, Phase};

/// A product of s×s matrices beats single steps once the terms have s² times so many bits.
const LEAP_BITS: usize = 2048;
/// The matrix of a leap may be so many times longer than terms that have no denominator.
const INTEGRAL_REACH: usize = 4;
/// A leap is cut into so many blocks for the threads.
const PIECES: usize = 4;
/// Progress is reported after so many single steps.
const REPORTED_STEPS: usize = 64;

pub(super) fn report(done: usize, count: usize) {
    if done.is_multiple_of(REPORTED_STEPS) {
        control::report(Phase::Arithmetic, done, Some(count));
    }
}

/// What a thread can do: take the leap whose blocks are ready, or find the block of so many steps from an index.
enum Job<'a, 'b, N: Numerators> {
    Leap(Vec<Block<N::Element>>, &'a mut Window<'b, N>),
    Block(i64, usize),
}

/// Takes `count` steps, in leaps whose matrices are about as long as the terms. Each leap cancels what it can.
///
/// The blocks of a leap do not depend on the terms, so they are found while the leap before is taken.
pub(super) fn far_steps<'a, N: Numerators>(
    steps: &Steps<'a, N>,
    mut cursor: Cursor<'a, N>,
    window: &mut Window<N>,
    count: usize,
) -> Result<(), Singular> {
    let (first, width) = (cursor.index, steps.recurrence.state_length());
    if width == 0 {
        return steps.step(&mut steps.cursor(first + count as i64 - 1, 1), window).map(drop);
    }
    control::expect_large_buffers();
    let (is_constant, mut forecast) =
        (steps.recurrence.has_constant_coefficients(), Forecast::of_last(count));
    // The window has taken `done` steps, and the blocks that are ready lead on to `planned`.
    let (mut done, mut planned, mut ready, mut step_bits) = (0, 0, Vec::new(), 1);
    while done < count {
        if ready.is_empty() {
            report(done, count);
            step_bits = steps.step(&mut cursor, window)?.max(1);
            (done, planned) = (done + 1, done + 1);
        }
        let bits = window.bits();
        forecast.observe(done, bits);
        // What does not cancel costs a gcd, whose time is quadratic in the length of the leap.
        let reach = if window.is_integral() { INTEGRAL_REACH } else { 1 };
        let wanted = match is_constant {
            true if done > width * width => planned,
            false if bits > LEAP_BITS * width * width => {
                planned.min((reach * bits / step_bits).saturating_mul(planned) / done)
            }
            _ => 0,
        };
        let length = wanted.min(count - planned);
        if length == 0 && ready.is_empty() {
            continue;
        }
        control::report(Phase::Arithmetic, done, Some(count));
        let piece = if is_constant { length } else { length.div_ceil(PIECES) }.max(1);
        let block = |start: usize| Job::Block(first + (planned + start) as i64, piece.min(length - start));
        let mut jobs = Vec::from_iter((!ready.is_empty()).then_some(Job::Leap(ready, &mut *window)));
        jobs.extend((0..length).step_by(piece).map(block));
        let work = length.saturating_mul(step_bits * (width + 1).pow(3));
        let found = control::parallel_map(jobs, work, |job| match job {
            Job::Leap(blocks, window) => {
                steps.leap(&blocks, window);
                None
            }
            Job::Block(index, count) => Some(steps.block(index, count)),
        });
        ready = found.into_iter().flatten().collect::<Result<_, _>>()?;
        (done, planned) = (planned, planned + length);
        match ready.first() {
            Some(block) => step_bits = steps.bits(block).div_ceil(piece).max(1),
            None => cursor = steps.cursor(first + done as i64, count - done),
        }
    }
    Ok(())
}
