//! The running job of a thread, and the checkpoints that stop it.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use super::{Control, Estimate, Phase, Progress};
use crate::{Error, ErrorKind, Result};

/// Work between two looks at the clock, in word operations: some tens of microseconds.
const TICKS_PER_CHECK: usize = 1 << 16;
const CALLBACK_INTERVAL: Duration = Duration::from_millis(10);

pub(super) struct Job {
    pub control: Control,
    pub parent: Option<Arc<Job>>,
    pub ledger: Ledger,
    busy: AtomicUsize,
    caller: ThreadId,
    started: Instant,
    /// Set once, so that every thread stops for the same reason.
    stopped: OnceLock<Error>,
    progress: Mutex<(Progress, Instant)>,
}

#[derive(Default)]
pub(super) struct Ledger {
    pub used: AtomicIsize,
    pub available: OnceLock<usize>,
}

/// The payload that unwinds to [`run`].
struct Stop(Error);

thread_local! {
    // Never dropped by the thread itself: a destructor would pin a host's copy of the library.
    static CURRENT: std::mem::ManuallyDrop<RefCell<Option<Arc<Job>>>> =
        const { std::mem::ManuallyDrop::new(RefCell::new(None)) };
    /// The work since the last checkpoint.
    static TICKS: Cell<usize> = const { Cell::new(0) };
    /// The bytes that are charged, but not yet in the ledgers.
    pub(super) static UNSETTLED: Cell<isize> = const { Cell::new(0) };
}

pub(super) fn current() -> Option<Arc<Job>> {
    CURRENT.with(|job| job.borrow().clone())
}

pub(super) fn settle() {
    let bytes = UNSETTLED.replace(0);
    if let Some(job) = current().filter(|_| bytes != 0) {
        for job in job.lineage() {
            job.ledger.used.fetch_add(bytes, Ordering::Relaxed);
        }
    }
}

/// Runs `work` with `job` as the thread's job, and catches whatever unwinds.
pub(super) fn enter<T>(job: Option<Arc<Job>>, work: impl FnOnce() -> T) -> thread::Result<T> {
    settle();
    let outer = CURRENT.with(|current| current.replace(job));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    settle();
    CURRENT.with(|current| current.replace(outer));
    outcome
}

pub(super) fn run<T>(control: &Control, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let job = match current() {
        Some(outer) if control.is_default() => outer,
        parent => Arc::new(Job::new(control.clone(), parent)),
    };
    let checked = || {
        checkpoint();
        work()
    };
    attempt(job, checked)?
}

/// Runs `work` in this job, and gives the reason if the job stops.
pub(super) fn attempt<T>(job: Arc<Job>, work: impl FnOnce() -> T) -> Result<T> {
    enter(Some(job), work).map_err(|payload| match payload.downcast::<Stop>() {
        Ok(stop) => stop.0,
        Err(panic) => resume_unwind(panic),
    })
}

impl Job {
    pub fn new(control: Control, parent: Option<Arc<Job>>) -> Self {
        let started = Instant::now();
        Self {
            control,
            parent,
            ledger: Ledger::default(),
            busy: AtomicUsize::new(1),
            caller: thread::current().id(),
            started,
            stopped: OnceLock::new(),
            progress: Mutex::new((Progress::default(), started)),
        }
    }

    /// This job and those around it.
    pub fn lineage(&self) -> impl Iterator<Item = &Job> {
        std::iter::successors(Some(self), |job| job.parent.as_deref())
    }

    /// Threads at work, over all nested jobs and parallel loops.
    pub fn busy(&self) -> &AtomicUsize {
        &self.lineage().last().unwrap_or(self).busy
    }

    fn verdict(&self, now: Instant) -> Option<Error> {
        let cancelled = || Some(Error::new(ErrorKind::Cancelled, "cancelled"));
        if let Some(error) = self.stopped.get() {
            return Some(error.clone());
        }
        if self.control.cancel.as_ref().is_some_and(|token| token.is_cancelled()) {
            return cancelled();
        }
        if let Some(limit) = self.control.time_limit.filter(|&limit| now - self.started >= limit) {
            let message = format!("the time limit of {} s was reached", limit.as_secs_f64());
            return Some(Error::new(ErrorKind::TimeLimit, message));
        }
        let callback = self.control.progress.as_ref()?;
        if thread::current().id() != self.caller {
            return None;
        }
        let progress = {
            let mut state = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
            if now < state.1 {
                return None;
            }
            state.1 = now + CALLBACK_INTERVAL;
            state.0
        };
        // The callback may call the library: that is new work, not part of this job.
        let go_on = enter(None, || callback(progress)).unwrap_or_else(|panic| resume_unwind(panic));
        if go_on { None } else { cancelled() }
    }

    /// The reason to stop, if there is one.
    pub fn poll(&self) -> Option<Error> {
        let now = Instant::now();
        self.lineage().find_map(|job| {
            let error = job.verdict(now)?;
            Some(job.stopped.get_or_init(|| error).clone())
        })
    }
}

/// Stops the current job if it is cancelled or out of time, and serves the callback.
pub(crate) fn checkpoint() {
    TICKS.set(0);
    if let Some(error) = current().and_then(|job| job.poll()) {
        stop(error);
    }
}

/// Records about `work` word operations, with a checkpoint when enough have passed.
#[inline]
pub(crate) fn tick(work: usize) {
    let total = TICKS.get().saturating_add(work);
    TICKS.set(total);
    if total >= TICKS_PER_CHECK {
        checkpoint();
    }
}

/// Whether results must be proved, and not only tested at random points. The innermost job that says decides.
pub(crate) fn wants_proof() -> bool {
    current().and_then(|job| job.lineage().find_map(|job| job.control.proof)).unwrap_or(true)
}

/// Tells the progress callback where the work stands.
pub(crate) fn report(phase: Phase, done: usize, total: Option<usize>) {
    let Some(job) = current() else { return };
    for job in
        job.lineage().take_while(|job| !job.control.is_silent).filter(|job| job.control.progress.is_some())
    {
        let mut state = job.progress.lock().unwrap_or_else(PoisonError::into_inner);
        if state.0.phase != phase {
            state.1 = job.started;
        }
        state.0 = Progress { phase, done: done as u64, total: total.map(|n| n as u64), ..state.0 };
    }
    checkpoint();
}

/// Gives the progress an estimate from now on.
pub(crate) fn announce(estimate: Estimate) {
    for job in current().iter().flat_map(|job| job.lineage()).take_while(|job| !job.control.hides_estimates) {
        job.progress.lock().unwrap_or_else(PoisonError::into_inner).0.estimate = Some(estimate);
    }
}

/// Leaves the current job with `error`. Outside any job there is nowhere to return to: a panic.
pub(crate) fn stop(error: Error) -> ! {
    assert!(current().is_some(), "{error}");
    resume_unwind(Box::new(Stop(error)))
}
