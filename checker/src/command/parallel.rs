//! Independent pieces of work on several threads.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The number of threads that the user asked for, or else that of the cores.
pub fn threads(asked: Option<NonZero<usize>>) -> usize {
    asked.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
}

/// Calls `work` with each number below `count`, and with the threads that it may use itself.
/// Returns the results in order.
pub fn map<T: Send>(
    count: usize,
    threads: usize,
    work: impl Fn(usize, usize) -> T + Sync,
) -> Vec<T> {
    let workers = threads.min(count).max(1);
    let next = AtomicUsize::new(0);
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&number| number < count);
    let drain = || -> Vec<_> {
        std::iter::from_fn(take).map(|number| (number, work(number, threads / workers))).collect()
    };
    let mut results = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, drain).ok();
        let others: Vec<_> = (1..workers).map_while(spawn).collect();
        let mut results = drain();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(number, _)| number);
    results.into_iter().map(|(_, result)| result).collect()
}
