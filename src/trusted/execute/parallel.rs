//! Runs the tasks of a partition on a rayon pool, the most urgent ready one first.
//!
//! No worker ever waits for another: one that finds nothing ready returns, and one that makes tasks ready
//! starts more. So this cannot deadlock, whatever else the pool is doing.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use super::agenda::Agenda;
use super::crew::{self, Crew};
use super::partition::Partition;
use super::step::{Computed, Context, Store, Worker};
use super::{Job, Run};
use crate::error::Error;
use crate::trusted::bigfloat::Backend;
use crate::trusted::tape::Index;

/// Marks, in place of a register, an entry that other tasks read.
const PUBLISHED: u32 = u32::MAX;

type Published<F> = (Index, Arc<Computed<F>>);

/// A value between tasks, with the number of tasks that have yet to fetch it.
type Letter<F> = (u32, Option<Arc<Computed<F>>>);

struct Queue<'a, F> {
    agenda: Agenda<'a>,
    workers: usize,
    mailbox: HashMap<Index, Letter<F>>,
    /// How many values are in the mailbox now.
    waiting_values: usize,
    run: Run,
    error: Option<Error>,
}

struct Dispatch<'a, B: Backend> {
    context: Context<'a, B>,
    partition: &'a Partition,
    /// Each is written by the one task that owns the entry.
    registers: Vec<AtomicU32>,
    queue: Mutex<Queue<'a, B::Float>>,
    /// Set once the queue has an error, to end the tasks that are under way.
    stopped: &'a AtomicBool,
}

/// Stops the other workers when it is dropped, which only a panic does.
struct Alarm<'d, 'a, B: Backend>(&'d Dispatch<'a, B>);

impl<B: Backend> Drop for Alarm<'_, '_, B> {
    fn drop(&mut self) {
        self.0.stop(Error::Cancelled);
    }
}

/// One task's view: its inputs in increasing order, and the values that it makes for others.
struct TaskStore<'a, F> {
    registers: &'a [AtomicU32],
    inputs: Vec<Published<F>>,
    outputs: Vec<Published<F>>,
}

impl<F> Store<F> for TaskStore<'_, F> {
    fn register(&self, index: Index) -> u32 {
        self.registers[index as usize].load(Relaxed)
    }

    fn set_register(&mut self, index: Index, register: u32) {
        self.registers[index as usize].store(register, Relaxed);
    }

    fn foreign(&self, index: Index) -> Option<&Computed<F>> {
        if self.register(index) != PUBLISHED {
            return None;
        }
        [&self.inputs, &self.outputs].into_iter().find_map(|values| {
            values.binary_search_by_key(&index, |(index, _)| *index).ok().map(|position| &*values[position].1)
        })
    }

    fn publish(&mut self, index: Index, value: Computed<F>) -> Option<Computed<F>> {
        if self.register(index) != PUBLISHED {
            return Some(value);
        }
        self.outputs.push((index, Arc::new(value)));
        None
    }
}

pub(super) fn run<B: Backend>(backend: &B, job: &Job<'_>, partition: &Partition) -> Result<Run, Error> {
    let tasks = &partition.tasks;
    let mut registers: Vec<AtomicU32> = (0..job.tape.len()).map(|_| AtomicU32::new(0)).collect();
    let mut mailbox = HashMap::with_capacity(tasks.iter().map(|task| task.inputs.len()).sum());
    for &input in tasks.iter().flat_map(|task| &task.inputs) {
        *registers[input as usize].get_mut() = PUBLISHED;
        mailbox.entry(input).or_insert((0, None)).0 += 1;
    }
    let queue = Mutex::new(Queue {
        agenda: Agenda::new(partition),
        waiting_values: 0,
        workers: 1,
        mailbox,
        run: Run { tasks: tasks.len(), ..Run::default() },
        error: None,
    });
    let stopped = &AtomicBool::new(false);
    let watch = |more| if stopped.load(Relaxed) { Err(Error::Cancelled) } else { (job.watch)(more) };
    let job = Job { watch: &watch, ..*job };
    let schedule = Dispatch { context: Context::new(backend, &job), partition, registers, queue, stopped };
    crew::run(&|crew| schedule.work(&crew), |crew| schedule.work(&crew));
    let Queue { run, error, .. } = schedule.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
    error.map_or(Ok(run), Err)
}

impl<'a, B: Backend> Dispatch<'a, B> {
    fn lock(&self) -> MutexGuard<'_, Queue<'a, B::Float>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The first error is the one that counts.
    fn stop(&self, error: Error) {
        self.lock().error.get_or_insert(error);
        self.stopped.store(true, Relaxed);
    }

    fn work(&self, crew: &Crew<'_>) {
        let alarm = Alarm(self);
        let tasks = &self.partition.tasks;
        let mut worker = Worker::new(&self.context);
        let mut queue = self.lock();
        while let Some(id) = queue.next() {
            let task = &tasks[id as usize];
            let inputs = task.inputs.iter().map(|&index| (index, queue.fetch(index))).collect();
            let helpers = queue.agenda.ready().min(self.partition.threads - queue.workers);
            queue.workers += helpers;
            drop(queue);
            (0..helpers).for_each(|_| crew.recruit(self.partition.pool));

            let mut store = TaskStore { registers: &self.registers, inputs, outputs: Vec::new() };
            if let Err(error) = worker.evaluate(task.entries.iter().copied(), &mut store) {
                self.stop(error);
            }
            drop(store.inputs);

            queue = self.lock();
            queue.waiting_values += store.outputs.len();
            for (index, value) in store.outputs {
                queue.mailbox.entry(index).and_modify(|slot| slot.1 = Some(value));
            }
            queue.agenda.finish(id);
        }
        core::mem::forget(alarm);
        queue.workers -= 1;
        let run = &mut queue.run;
        run.root = run.root.take().or(worker.run.root);
        run.kept.append(&mut worker.run.kept);
        run.enclosures.append(&mut worker.run.enclosures);
        run.largest_precision = run.largest_precision.max(worker.run.largest_precision);
    }
}

impl<F> Queue<'_, F> {
    fn next(&mut self) -> Option<u32> {
        self.agenda.next(self.waiting_values).filter(|_| self.error.is_none())
    }

    fn fetch(&mut self, index: Index) -> Arc<Computed<F>> {
        let value = self.mailbox.get_mut(&index).and_then(|(readers, value)| {
            *readers -= 1;
            self.waiting_values -= usize::from(*readers == 0);
            if *readers == 0 { value.take() } else { value.clone() }
        });
        value.expect("a task is ready only when its inputs are published")
    }
}
