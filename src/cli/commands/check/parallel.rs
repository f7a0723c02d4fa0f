//! Checks many answers on all cores, and shows the progress on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::answers::Answer;

/// The usual stack size of a main thread, so that an answer fares the same on every thread.
const STACK_BYTES: usize = 8 << 20;

/// Calls `check` on each answer, and gives the results in the order of the answers.
pub fn check_in_parallel<T: Send>(
    answers: &[Answer],
    check: impl Fn(&Answer) -> T + Sync,
) -> Vec<T> {
    let shows_progress = answers.len() > 1 && io::stderr().is_terminal();
    let (next_index, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
    // Every thread runs this: it takes the next answer that no thread has taken, until none is left.
    let check_remaining = || {
        let mut results = Vec::new();
        loop {
            let index = next_index.fetch_add(1, Ordering::Relaxed);
            let Some(answer) = answers.get(index) else { return results };
            results.push((index, check(answer)));
            if shows_progress {
                let count = finished.fetch_add(1, Ordering::Relaxed) + 1;
                _ = write!(io::stderr(), "\rchecked {count} of {}", answers.len());
            }
        }
    };

    let cores = thread::available_parallelism().map_or(1, usize::from);
    let extra_threads = cores.min(answers.len()).saturating_sub(1);
    let mut results = thread::scope(|scope| {
        // This thread works too, so it does no harm if another cannot be started.
        let spawn = |_| {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, check_remaining).ok()
        };
        let workers: Vec<_> = (0..extra_threads).filter_map(spawn).collect();
        let mut results = check_remaining();
        for worker in workers {
            results.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    if shows_progress {
        // Spaces wipe out the line of progress.
        _ = write!(io::stderr(), "\r{:40}\r", "");
    }
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
