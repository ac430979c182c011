//! Work on `rayon` threads, with results in a fixed order.

use rayon::prelude::*;

/// Below about this much work, in microseconds, handing it to another thread costs more than it saves.
const WORTH_A_THREAD: u64 = 400;

/// Maps `items` in order. `work` estimates the whole job, and decides only who runs it.
pub(crate) fn map<T: Sync, U: Send, E: Send>(
    items: &[T],
    work: u64,
    task: impl Fn(&T) -> Result<U, E> + Sync,
) -> Result<Vec<U>, E> {
    if work < WORTH_A_THREAD || items.len() < 2 {
        return items.iter().map(task).collect();
    }
    // Items differ widely in cost, so the pieces stay small enough to steal.
    let piece = (items.len() / (16 * rayon::current_num_threads())).max(1);
    let pieces: Vec<Vec<U>> = items
        .par_chunks(piece)
        .with_max_len(1)
        .map(|piece| piece.iter().map(&task).collect())
        .collect::<Result<_, E>>()?;
    let mut all = Vec::with_capacity(items.len());
    pieces.into_iter().for_each(|piece| all.extend(piece));
    Ok(all)
}

/// As [`map`], for a task that cannot fail, on runs of `items` and with the results joined.
pub(crate) fn flat_map<T: Sync, U: Send + Sync + Copy + Default>(
    items: &[T],
    work: u64,
    task: impl Fn(&[T]) -> Vec<U> + Sync,
) -> Vec<U> {
    if work < WORTH_A_THREAD {
        return task(items);
    }
    let runs: Vec<Vec<U>> = items.par_chunks(items.len().div_ceil(64).max(1)).map(&task).collect();
    let mut all = vec![U::default(); runs.iter().map(Vec::len).sum()];
    fill(&mut all, &runs, work, Vec::len, |run, place| place.copy_from_slice(run));
    all
}

/// Lets each item write its own stretch of `output`, of the size that `size` gives, in order.
/// Much of the time to fill fresh memory is the system's, and this way threads share that too.
pub(crate) fn fill<T: Sync, U: Send>(
    mut output: &mut [U],
    items: &[T],
    work: u64,
    size: impl Fn(&T) -> usize,
    write: impl Fn(&T, &mut [U]) + Sync,
) {
    let jobs = items.iter().filter_map(|item| Some((item, output.split_off_mut(..size(item))?)));
    if work < WORTH_A_THREAD {
        jobs.for_each(|(item, place)| write(item, place));
    } else {
        jobs.collect::<Vec<_>>().into_par_iter().for_each(|(item, place)| write(item, place));
    }
}
