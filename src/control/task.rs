//! Work that can pause, and so share one thread with other work.
//!
//! `async` serves only to keep its place. There is no executor, and nothing waits.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use super::job::{self, Job};
use super::{CancelToken, Control};
use crate::ErrorKind;

pub(crate) struct Task<T>(Pin<Box<dyn Future<Output = T>>>);

impl<T: 'static> Task<T> {
    pub fn new(work: impl Future<Output = T> + 'static) -> Self {
        Self(Box::pin(work))
    }

    pub fn map<U: 'static>(self, map: impl FnOnce(T) -> U + 'static) -> Task<U> {
        Task::new(async { map(self.0.await) })
    }

    /// Works up to the next pause, or to the result. It must not be called again after that.
    pub fn resume(&mut self) -> Option<T> {
        match self.0.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => Some(result),
            Poll::Pending => None,
        }
    }

    pub fn finish(mut self) -> T {
        loop {
            if let Some(result) = self.resume() {
                return result;
            }
        }
    }
}

/// Returns from [`Task::resume`], if `now`.
pub(crate) fn pause_if(mut now: bool) -> impl Future<Output = ()> {
    std::future::poll_fn(move |_| if std::mem::take(&mut now) { Poll::Pending } else { Poll::Ready(()) })
}

/// What a rival's turn came to.
pub(crate) enum Turn<T> {
    Paused,
    Won(T),
    Retired,
}

/// The job that a rival runs against, and its turn, which says whether it wants another.
struct Rival(Arc<Job>, Box<dyn FnMut() -> bool>);

thread_local! {
    // Without a destructor, like the current job.
    static RIVAL: ManuallyDrop<Cell<Option<Rival>>> = const { ManuallyDrop::new(Cell::new(None)) };
    static IS_UNREPORTED: Cell<bool> = const { Cell::new(false) };
}

/// Puts back the rival of an outer race, however the inner one ends.
struct Outer(Option<Rival>);

impl Drop for Outer {
    fn drop(&mut self) {
        RIVAL.with(|rival| rival.set(self.0.take()));
    }
}

/// Runs `work`, with a turn for the rival at each checkpoint of this thread. The first result counts.
/// If memory runs out while the rival holds some, `work` runs again alone.
pub(crate) fn race<T: 'static>(
    mut rival: impl FnMut() -> Turn<T> + 'static,
    mut work: impl FnMut() -> T,
) -> T {
    let (token, last) = (CancelToken::new(), Rc::new(Cell::new(Turn::Paused)));
    let (control, record) = (Control::new().cancel_token(token.clone()), last.clone());
    let turn = move || {
        let turn = rival();
        let goes_on = matches!(turn, Turn::Paused);
        if matches!(turn, Turn::Won(_)) {
            token.cancel();
        }
        record.set(turn);
        goes_on
    };
    let outcome = control.run(|| {
        let own = job::current().map(|job| Rival(job, Box::new(turn)));
        let _outer = Outer(RIVAL.with(|slot| slot.replace(own)));
        Ok(work())
    });
    outcome.unwrap_or_else(|error| match last.replace(Turn::Retired) {
        Turn::Won(result) => result,
        Turn::Paused if error.kind() == ErrorKind::MemoryLimit => work(),
        Turn::Paused | Turn::Retired => job::stop(error),
    })
}

/// Gives the job's rival a turn, if it has one on this thread. A limit that the rival reaches only retires it.
pub(super) fn offer_turn(job: &Arc<Job>) {
    let Some(mut rival) = RIVAL.with(|slot| slot.take()) else { return };
    let is_own = Arc::ptr_eq(&rival.0, job);
    if !is_own || job::attempt(job.clone(), || unreported(&mut rival.1)).unwrap_or(false) {
        RIVAL.with(|slot| slot.set(Some(rival)));
    }
}

/// Runs work whose progress is not the job's.
pub(super) fn unreported<T>(work: impl FnOnce() -> T) -> T {
    let _outer = Unreported(IS_UNREPORTED.replace(true));
    work()
}

pub(super) fn is_unreported() -> bool {
    IS_UNREPORTED.get()
}

struct Unreported(bool);

impl Drop for Unreported {
    fn drop(&mut self) {
        IS_UNREPORTED.set(self.0);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::super::{Charge, parallel_map, tick};
    use super::*;

    fn endless() -> u32 {
        parallel_map(0..2, usize::MAX, |_| -> u32 {
            loop {
                tick(1000);
            }
        })[0]
    }

    fn limited(milliseconds: u64) -> Control {
        Control::new().threads(2).time_limit(Duration::from_millis(milliseconds)).memory_limit(1 << 20)
    }

    #[test]
    fn a_rival_that_wins_stops_every_thread() {
        let mut turns = 0;
        let rival = move || {
            turns += 1;
            if turns < 50 { Turn::Paused } else { Turn::Won(turns) }
        };
        // The inner race must hand the thread back to the outer rival.
        let work = || race(|| Turn::Paused, || 1) + endless();
        assert_eq!(limited(60_000).run(|| Ok(race(rival, work))), Ok(50));
    }

    #[test]
    fn a_rival_that_runs_out_of_memory_leaves_the_work_alone() {
        let rival = || Turn::Won(Charge::new(2 << 20).bytes());
        let work = || (0..100).map(|_| tick(1 << 20)).count();
        assert_eq!(limited(60_000).run(|| Ok(race(rival, work))), Ok(100));
    }

    #[test]
    fn work_gets_the_memory_that_a_rival_holds() {
        let mut held = Charge::default();
        let rival = move || {
            held.grow((700 << 10) - held.bytes());
            Turn::Paused
        };
        let work = || {
            tick(1 << 20);
            Charge::new(600 << 10).bytes()
        };
        assert_eq!(limited(60_000).run(|| Ok(race(rival, work))), Ok(600 << 10));
    }

    #[test]
    fn limits_stop_both() {
        for outcome in [
            limited(20).run(|| Ok(race(|| Turn::Paused, endless))),
            limited(20).run(|| Ok(race(|| Turn::Won(endless()), endless))),
        ] {
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::TimeLimit);
        }
    }
}
