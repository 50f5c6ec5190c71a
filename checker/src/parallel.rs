//! Independent pieces of work on several threads. It is no part of the library's interface.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Calls `work` with each number below `count`, and with the threads that it may use itself.
/// Returns the results in order. If a thread cannot start, the others do its share.
pub fn map<T: Send>(
    count: usize,
    threads: usize,
    work: impl Fn(usize, usize) -> T + Sync,
) -> Vec<T> {
    let (workers, next) = (threads.min(count).max(1), AtomicUsize::new(0));
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&number| number < count);
    let drain = || std::iter::from_fn(take).map(|at| (at, work(at, threads / workers))).collect();
    let mut results = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, drain).ok();
        let others: Vec<_> = (1..workers).map_while(spawn).collect();
        let mut results: Vec<_> = drain();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(number, _)| number);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use super::map;

    #[test]
    fn threads_that_no_piece_needs_are_shared_out() {
        let shares = |count, threads| map(count, threads, |number, threads| (number, threads));
        assert_eq!(shares(2, 7), [(0, 3), (1, 3)]);
        assert_eq!(shares(3, 2), [(0, 1), (1, 1), (2, 1)]);
        assert_eq!(shares(0, 2), []);
    }
}
