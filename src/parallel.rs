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
