//! Which task runs next: the most urgent ready one, unless running ahead has come to cost too much memory.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::partition::Partition;

/// How many stretches for each thread may be under way once memory is short.
const STRETCHES_AHEAD: u32 = 4;

pub(super) struct Agenda<'a> {
    partition: &'a Partition,
    /// By urgency. Non-negative floats order like their bits.
    ready: BinaryHeap<(u32, Reverse<u32>)>,
    /// Ready tasks that were too far ahead, in tape order.
    put_off: BinaryHeap<Reverse<u32>>,
    /// For each task, the predecessors that it waits for; `None` once it is done.
    waiting_for: Vec<Option<u32>>,
    /// The first task that is not done.
    oldest: usize,
}

impl<'a> Agenda<'a> {
    pub(super) fn new(partition: &'a Partition) -> Self {
        let waiting_for = partition.tasks.iter().map(|task| Some(task.predecessors)).collect();
        let mut agenda =
            Self { partition, ready: BinaryHeap::new(), put_off: BinaryHeap::new(), waiting_for, oldest: 0 };
        let first = partition.tasks.iter().zip(0..).filter(|(task, _)| task.predecessors == 0);
        first.for_each(|(_, id)| agenda.make_ready(id));
        agenda
    }

    /// At least as many tasks as could start now.
    pub(super) fn ready(&self) -> usize {
        self.ready.len()
    }

    /// A task to run, while so many values wait for their readers.
    ///
    /// The oldest task's stretch reads no later one, so one of its tasks is always running or may start.
    pub(super) fn next(&mut self, waiting_values: usize) -> Option<u32> {
        let Partition { tasks, threads, affordable_values, .. } = self.partition;
        let horizon = tasks.get(self.oldest)?.stretch + STRETCHES_AHEAD * *threads as u32;
        let is_near = |id: u32| tasks[id as usize].stretch <= horizon;
        while let Some(&Reverse(id)) = self.put_off.peek().filter(|next| is_near(next.0)) {
            self.put_off.pop();
            self.make_ready(id);
        }
        loop {
            let (_, Reverse(id)) = self.ready.pop()?;
            if waiting_values <= *affordable_values || is_near(id) {
                return Some(id);
            }
            self.put_off.push(Reverse(id));
        }
    }

    pub(super) fn finish(&mut self, id: u32) {
        self.waiting_for[id as usize] = None;
        while self.waiting_for.get(self.oldest) == Some(&None) {
            self.oldest += 1;
        }
        for &next in &self.partition.tasks[id as usize].successors {
            let waiting_for = &mut self.waiting_for[next as usize];
            *waiting_for = waiting_for.map(|count| count - 1);
            if *waiting_for == Some(0) {
                self.make_ready(next);
            }
        }
    }

    fn make_ready(&mut self, id: u32) {
        self.ready.push((self.partition.tasks[id as usize].urgency.to_bits(), Reverse(id)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trusted::execute::partition::Task;
    use crate::trusted::execute::pool::Pool;

    /// In each stretch, an operand that is ready from the start, and a link of a chain that reads it.
    fn chain(stretches: u32) -> Partition {
        let task = |id: u32| Task {
            stretch: id / 2,
            predecessors: if id.is_multiple_of(2) { 0 } else { 1 + u32::from(id > 1) },
            successors: Some(id + 1 + id % 2).filter(|&next| next < 2 * stretches).into_iter().collect(),
            urgency: (2 * stretches - id) as f32,
            ..Task::default()
        };
        Partition {
            tasks: (0..2 * stretches).map(task).collect(),
            pool: Pool::Surrounding,
            threads: 2,
            affordable_values: 20,
        }
    }

    #[test]
    fn operands_do_not_pile_up_before_a_slow_chain() {
        let partition = chain(1000);
        let (mut agenda, mut waiting, mut most, mut links) = (Agenda::new(&partition), 0, 0, 0);
        loop {
            // All that may start does, and a link ends only after that.
            let mut link = None;
            while let Some(id) = agenda.next(waiting) {
                if id % 2 == 0 {
                    waiting += 1;
                    agenda.finish(id);
                } else {
                    link = Some(id);
                }
            }
            most = most.max(waiting);
            let Some(link) = link else { break };
            agenda.finish(link);
            (waiting, links) = (waiting - 1, links + 1);
        }
        assert_eq!((links, most), (1000, 21));
    }
}
