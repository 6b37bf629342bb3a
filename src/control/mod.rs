//! Threads, limits, cancellation and progress.
//!
//! [`Control::run`] installs a job for the current thread. Arithmetic reports its work to that job,
//! and a job that must stop unwinds to `run`, silently, freeing everything on the way. So even
//! `a * b` obeys the limits, and no formula carries a context.

mod available;
mod estimate;
mod job;
mod memory;
mod parallel;
mod race;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub use estimate::Estimate;
pub(crate) use job::{announce, report, stop, tick, wants_proof};
pub(crate) use memory::{Charge, expect_large_buffers, has_room, require};
pub(crate) use parallel::{parallel_map, parallel_map_with, threads};
pub(crate) use race::race;

use crate::Result;

/// Stops work from any thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every call that holds this token to stop, now and until [`reset`](Self::reset).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Makes the token usable for another call.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What a computation is busy with. Phases may repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Exact arithmetic, outside any other phase.
    #[default]
    Arithmetic,
    /// Reading text.
    Parsing,
    /// Finding the rank and the pivots.
    Structure,
    /// Computing the answer modulo primes.
    Images,
    /// Chinese remaindering.
    Lifting,
    /// Proving the candidate.
    Proof,
    /// Cancelling common factors.
    LowestTerms,
    /// Exact row operations.
    Elimination,
    /// Writing text.
    Printing,
}

impl Phase {
    /// A word or two for a progress display.
    pub fn name(self) -> &'static str {
        match self {
            Self::Arithmetic => "arithmetic",
            Self::Parsing => "parsing",
            Self::Structure => "structure",
            Self::Images => "images",
            Self::Lifting => "lifting",
            Self::Proof => "proof",
            Self::LowestTerms => "lowest terms",
            Self::Elimination => "elimination",
            Self::Printing => "printing",
        }
    }
}

/// What the progress callback is told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The current phase.
    pub phase: Phase,
    /// Steps finished in this phase.
    pub done: u64,
    /// Steps in this phase, if known. For images it is a guess, and may grow.
    pub total: Option<u64>,
    /// The expected size of the answer, once long work has made an estimate.
    pub estimate: Option<Estimate>,
}

type Callback = Arc<dyn Fn(Progress) -> bool + Send + Sync>;

/// The resources a computation may use.
///
/// The default is every core, no time limit, and the memory the system has available.
/// Limits need `panic = "unwind"`, which is Cargo's default.
#[derive(Clone, Default)]
pub struct Control {
    threads: usize,
    time_limit: Option<Duration>,
    memory_limit: Option<usize>,
    cancel: Option<CancelToken>,
    progress: Option<Callback>,
    /// `None` leaves it to the job around this one.
    pub(crate) proof: Option<bool>,
    /// Whether the progress of the work is kept from the jobs around it.
    is_silent: bool,
    /// Whether estimates are kept from them.
    hides_estimates: bool,
}

impl Control {
    /// The default resources.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses at most this many threads, the caller's included; 0 means one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops each call after this long.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops a call before the data it creates exceed this many bytes.
    #[must_use]
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Stops when the token is cancelled.
    #[must_use]
    pub fn cancel_token(self, token: CancelToken) -> Self {
        Self { cancel: Some(token), ..self }
    }

    /// Calls `callback` at each new phase and about every 10 ms, always on the calling thread.
    /// It returns `true` to go on and `false` to cancel.
    #[must_use]
    pub fn progress(self, callback: impl Fn(Progress) -> bool + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// Runs `work` with everything it asks of this library under these limits.
    ///
    /// Calls nest: inner work obeys the outer limits as well as its own.
    ///
    /// # Errors
    /// The error of `work`, or the limit that was reached.
    pub fn run<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        job::run(self, work)
    }

    fn is_default(&self) -> bool {
        self.threads == 0
            && self.time_limit.is_none()
            && self.memory_limit.is_none()
            && self.cancel.is_none()
            && self.progress.is_none()
            && self.proof.is_none()
            && !self.hides_estimates
    }
}

/// Runs work in which the engine finds only inner results, whose sizes say nothing of the answer's.
pub(crate) fn without_estimates<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    Control { hides_estimates: true, ..Control::new() }.run(work)
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("threads", &self.threads)
            .field("time_limit", &self.time_limit)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
