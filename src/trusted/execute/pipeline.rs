//! Lets other threads work on items while the calling one makes more.

use alloc::vec::Vec;

/// Runs `produce`, and `work` on each item that it submits. The results are in the order of the items.
pub(crate) fn pipeline<Item: Send, Done: Send, T>(
    threads: usize,
    work: &(dyn Fn(Item) -> Done + Sync),
    produce: impl FnOnce(&mut dyn FnMut(Item)) -> T,
) -> (T, Vec<Done>) {
    #[cfg(feature = "rayon")]
    if threads > 1 {
        return threaded::run(threads, work, produce);
    }
    let (_, mut results) = (threads, Vec::new());
    (produce(&mut |item| results.push(work(item))), results)
}

#[cfg(feature = "rayon")]
mod threaded {
    use alloc::collections::VecDeque;
    use alloc::vec::Vec;
    use std::sync::{Mutex, PoisonError};

    use crate::trusted::execute::crew;
    use crate::trusted::execute::pool::Pool;

    /// With more items waiting for each helper, the producer works on one itself, which bounds their memory.
    const BACKLOG: usize = 3;

    struct Queue<Item, Done> {
        waiting: VecDeque<(usize, Item)>,
        results: Vec<Option<Done>>,
        helpers: usize,
    }

    pub(super) fn run<Item: Send, Done: Send, T>(
        threads: usize,
        work: &(dyn Fn(Item) -> Done + Sync),
        produce: impl FnOnce(&mut dyn FnMut(Item)) -> T,
    ) -> (T, Vec<Done>) {
        let queue = Mutex::new(Queue { waiting: VecDeque::new(), results: Vec::new(), helpers: 0 });
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let work_down_to = |backlog: usize| loop {
            let mut queue = lock();
            let is_long = queue.waiting.len() > backlog;
            let Some((position, item)) = is_long.then(|| queue.waiting.pop_front()).flatten() else {
                return queue;
            };
            drop(queue);
            let done = work(item);
            lock().results[position] = Some(done);
        };
        let produced = crew::run(&|_| work_down_to(0).helpers -= 1, |crew| {
            let produced = produce(&mut |item| {
                let pool = Pool::current();
                let helpers = pool.map_or(0, |pool| pool.threads().min(threads) - 1);
                let mut queue = lock();
                let position = queue.results.len();
                queue.results.push(None);
                queue.waiting.push_back((position, item));
                let recruits = queue.helpers < helpers;
                queue.helpers += usize::from(recruits);
                drop(queue);
                pool.filter(|_| recruits).into_iter().for_each(|pool| crew.recruit(pool));
                drop(work_down_to(BACKLOG * helpers));
            });
            drop(work_down_to(0));
            produced
        });
        let results = core::mem::take(&mut lock().results);
        (produced, results.into_iter().map(|done| done.expect("every item has been worked on")).collect())
    }
}
