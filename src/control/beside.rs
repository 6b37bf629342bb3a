//! Two ways to one result, each on a thread of its own.

use std::cell::OnceCell;
use std::panic::resume_unwind;
use std::rc::Rc;
use std::sync::atomic::Ordering;
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use std::time::Instant;

use super::job::{self, Job};
use super::task::{self, Turn, race};
use super::{CancelToken, Control, parallel};
use crate::{ErrorKind, Result};

/// Work on another thread. Dropping this stops it and waits, so that it does not outlive the call.
struct Background<T> {
    job: Arc<Job>,
    token: CancelToken,
    thread: Option<JoinHandle<Result<T>>>,
    /// Brings a message if the work succeeds, and hangs up when it has ended.
    news: mpsc::Receiver<()>,
}

impl<T: Send + 'static> Background<T> {
    fn start(parent: Arc<Job>, work: Arc<impl Fn() -> T + Send + Sync + 'static>) -> Self {
        let (token, (sender, news)) = (CancelToken::new(), mpsc::channel());
        let job = Arc::new(Job::new(Control::new().cancel_token(token.clone()), Some(parent)));
        job.busy().fetch_add(1, Ordering::Relaxed);
        let own = job.clone();
        let thread =
            thread::Builder::new().spawn(move || job::attempt(own, &*work).inspect(|_| _ = sender.send(())));
        Self { job, token, thread: thread.ok(), news }
    }

    /// `None` if the system gave no thread.
    fn finish(mut self) -> Option<Result<T>> {
        parallel::wait(&self.job, &self.news);
        Some(self.thread.take()?.join().unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

impl<T> Drop for Background<T> {
    fn drop(&mut self) {
        self.token.cancel();
        drop(self.thread.take().map(JoinHandle::join));
        self.job.busy().fetch_sub(1, Ordering::Relaxed);
    }
}

/// Runs `attempt`, which may give up, and from the first checkpoint after `due` also `work` on an idle thread.
/// The first result counts. A failure of `work` counts only once the attempt is over, and if that was for
/// memory, of which the attempt held some, `work` runs again alone.
pub(crate) fn beside<T: Send + 'static>(
    attempt: impl FnOnce() -> Option<T>,
    due: Instant,
    work: impl Fn() -> T + Send + Sync + 'static,
) -> T {
    let (work, background) = (Arc::new(work), Rc::new(OnceCell::new()));
    let (parent, own, slot) =
        (job::current().expect("threads belong to a job"), work.clone(), background.clone());
    let watch = move || {
        let start = || Background::start(parent.clone(), own.clone());
        let has_won = Instant::now() >= due && slot.get_or_init(start).news.try_recv().is_ok();
        if has_won { Turn::Won(None) } else { Turn::Paused }
    };
    let mut attempt = Some(attempt);
    if let Some(result) = race(watch, || task::unreported(attempt.take()?)) {
        return result;
    }
    match Rc::into_inner(background).and_then(OnceCell::into_inner).and_then(Background::finish) {
        Some(Ok(result)) => result,
        Some(Err(error)) if error.kind() != ErrorKind::MemoryLimit => job::stop(error),
        _ => work(),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;
    use std::sync::atomic::AtomicUsize;
    use std::time::Duration;

    use super::super::{Charge, has_idle_thread, tick};
    use super::*;

    fn work_until(is_done: impl Fn() -> bool) {
        while !is_done() {
            tick(1000);
        }
    }

    fn endless<T>() -> T {
        work_until(|| false);
        unreachable!()
    }

    fn run<T: Send + 'static>(
        milliseconds: u64,
        attempt: impl FnOnce() -> Option<T>,
        work: impl Fn() -> T + Send + Sync + 'static,
    ) -> Result<T> {
        let control = Control::new().threads(2).time_limit(Duration::from_millis(milliseconds));
        control.memory_limit(1 << 20).run(|| {
            let result = beside(attempt, Instant::now(), work);
            assert!(has_idle_thread(), "the second thread is still counted");
            Ok(result)
        })
    }

    #[test]
    fn either_may_win_and_no_thread_stays() {
        let held = Arc::new(());
        let own = held.clone();
        let loser = move || (endless::<u32>(), &own).0;
        let winner = || {
            work_until(|| !has_idle_thread());
            Some(1)
        };
        assert_eq!(run(60_000, winner, loser), Ok(1));
        assert_eq!(Arc::strong_count(&held), 1);
        assert_eq!(run(60_000, endless, || 2), Ok(2));
    }

    #[test]
    fn an_attempt_that_gives_up_leaves_the_work_its_thread() {
        let runs = Arc::new(AtomicUsize::new(0));
        let own = runs.clone();
        let attempt = || {
            work_until(|| runs.load(Ordering::Relaxed) > 0);
            None
        };
        let work = move || {
            let earlier = own.fetch_add(1, Ordering::Relaxed);
            work_until(has_idle_thread);
            earlier
        };
        assert_eq!(run(60_000, attempt, work), Ok(0));
        assert_eq!(run(60_000, || None, || 3), Ok(3));
    }

    /// Runs `rest` as the attempt, once `work` has come to its first end.
    fn after_work<T: Send + 'static>(
        held: usize,
        rest: impl FnOnce() -> Option<T>,
        work: impl Fn() -> T + Send + Sync + 'static,
    ) -> Result<T> {
        let (sender, ended) = mpsc::channel::<()>();
        let sender = Mutex::new(Some(sender));
        let attempt = || {
            let _charge = Charge::new(held);
            work_until(|| ended.try_recv() == Err(mpsc::TryRecvError::Disconnected));
            rest()
        };
        run(60_000, attempt, move || {
            let _sender = sender.lock().unwrap().take();
            work()
        })
    }

    #[test]
    fn memory_runs_out_only_if_neither_has_enough_alone() {
        let needing = |bytes| move || Charge::new(bytes).bytes();
        assert_eq!(after_work(700 << 10, || None, needing(600 << 10)), Ok(600 << 10));
        assert_eq!(after_work(0, || Some(1), needing(2 << 20)), Ok(1));
        assert_eq!(after_work(2 << 20, || Some(1), needing(2)), Ok(2));
        assert_eq!(after_work(0, || None, needing(2 << 20)).unwrap_err().kind(), ErrorKind::MemoryLimit);
    }

    #[test]
    fn limits_and_panics_reach_the_caller() {
        assert_eq!(run::<()>(20, endless, endless).unwrap_err().kind(), ErrorKind::TimeLimit);
        let payload =
            std::panic::catch_unwind(|| after_work::<()>(0, || None, || resume_unwind(Box::new(5))));
        assert_eq!(payload.unwrap_err().downcast_ref(), Some(&5));
    }
}
