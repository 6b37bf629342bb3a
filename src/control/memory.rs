//! Memory accounting. A failed allocation aborts the host, so sizes are checked beforehand.

use std::sync::atomic::Ordering;

use super::job::{self, Job, UNSETTLED, settle};
use crate::{Error, ErrorKind};

/// A thread reports to its job once it has this many bytes to report.
const SETTLE_BYTES: isize = 1 << 16;
/// Below this use the system is not asked how much it has, which takes several file reads.
const SMALL_JOB_BYTES: usize = 32 << 20;

/// Bytes counted against the memory limit until this value is dropped.
#[derive(Debug, Default)]
pub(crate) struct Charge(usize);

impl Charge {
    /// Counts `bytes`, or stops the job if they do not fit.
    #[inline]
    pub fn new(bytes: usize) -> Self {
        if bytes >= SETTLE_BYTES as usize || UNSETTLED.get() >= SETTLE_BYTES {
            require(bytes);
        }
        UNSETTLED.set(UNSETTLED.get() + bytes as isize);
        if bytes >= SETTLE_BYTES as usize {
            settle();
        }
        Self(bytes)
    }

    /// Counts `count` values of type `T`.
    pub fn of<T>(count: usize) -> Self {
        Self::new(count.saturating_mul(size_of::<T>()))
    }

    /// Counts `bytes` more.
    pub fn grow(&mut self, bytes: usize) {
        self.0 += std::mem::take(&mut Self::new(bytes).0);
    }

    pub fn bytes(&self) -> usize {
        self.0
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        UNSETTLED.set(UNSETTLED.get() - self.0 as isize);
        if UNSETTLED.get() < -SETTLE_BYTES {
            settle();
        }
    }
}

/// Stops the job unless `bytes` more would fit.
pub(crate) fn require(bytes: usize) {
    settle();
    if let Some(error) = job::current().and_then(|job| job.lineage().find_map(|job| refusal(job, bytes))) {
        job::stop(error);
    }
    assert!(bytes <= isize::MAX as usize / 2, "{bytes} bytes cannot be allocated");
}

/// Whether `bytes` more would fit.
pub(crate) fn has_room(bytes: usize) -> bool {
    settle();
    job::current().is_none_or(|job| job.lineage().all(|job| refusal(job, bytes).is_none()))
}

/// Lets the allocator keep the buffers of one batch for the next, which halves the page faults.
///
/// glibc returns free memory to the system beyond twice the largest block it has seen freed, up to a
/// block of 32 MiB. This block is never touched, and other allocators ignore it.
pub(crate) fn expect_large_buffers() {
    let mut block = Vec::<u8>::new();
    if block.try_reserve_exact(31 << 20).is_ok() {
        std::hint::black_box(&block);
    }
}

fn refusal(job: &Job, bytes: usize) -> Option<Error> {
    let used = job.ledger.used.load(Ordering::Relaxed).max(0) as usize;
    let wanted = used.saturating_add(bytes);
    let mib = |bytes: usize| (bytes as f64 / f64::from(1 << 20) * 100.0).round() / 100.0;
    if let Some(limit) = job.control.memory_limit.filter(|&limit| wanted > limit) {
        let message = format!("the memory limit of {} MiB was reached", mib(limit));
        return Some(Error::new(ErrorKind::MemoryLimit, message));
    }
    if wanted <= SMALL_JOB_BYTES {
        return None;
    }
    // A quarter stays free for what is not counted: allocator slack and short-lived temporaries.
    let available = *job.ledger.available.get_or_init(|| used + super::available::bytes() / 4 * 3);
    (wanted > available).then(|| {
        let message = format!("more memory is needed than the {:.0} MiB available", mib(available));
        Error::new(ErrorKind::MemoryLimit, message)
    })
}
