//! Cuts a tape into tasks that are worth a thread's attention, or finds that it has none to offer.
//!
//! The tape is cut into *stretches* of equal cost. It is in depth-first order, so most of a stretch reads only
//! the stretch itself. An entry's *level* is the most cuts that a path from it to a leaf crosses, and the entries
//! of one stretch and one level make a task. A task reads only tasks of lower levels, so there is no cycle.

use alloc::vec;
use alloc::vec::Vec;

use super::Job;
use super::pool::Pool;
use crate::trusted::tape::{Index, Leaf, NOWHERE, Op, Tape, both};

/// Costs are rough nanoseconds of the tuned backend. A task of this size makes scheduling about 1% of the work.
const GRAIN: f32 = 100_000.0;
/// Large jobs get larger stretches, down to this many for each thread, since fewer values then change threads.
const STRETCHES_PER_THREAD: f32 = 48.0;
const LARGEST_GRAIN: f32 = 10.0 * GRAIN;
/// Below this much work in all, waking another thread gains nothing.
const LEAST_WORK: f32 = 8.0 * GRAIN;
/// Below this cost an entry, cutting the tape takes as long as it saves.
const LEAST_AVERAGE: f32 = 120.0;
/// Numbers shorter than this never reach that, so their costs need no estimate.
const LEAST_BITS: u64 = 512;
/// Without this much parallel work beside the critical path, the tape counts as a chain.
const LEAST_SPEEDUP: f32 = 1.2;
/// The memory for values that were computed ahead of their use.
const BYTES_AHEAD: u64 = 32 << 20;

#[derive(Default)]
pub(super) struct Task {
    pub(super) entries: Vec<Index>,
    /// The entries of other tasks that it reads, each once.
    pub(super) inputs: Vec<Index>,
    pub(super) successors: Vec<u32>,
    pub(super) predecessors: u32,
    /// The cost of the dearest path from its start to the end of the job.
    pub(super) urgency: f32,
    pub(super) stretch: u32,
    pub(super) level: u32,
    pub(super) cost: f32,
}

pub(super) struct Partition {
    pub(super) tasks: Vec<Task>,
    pub(super) pool: Pool,
    pub(super) threads: usize,
    /// How many values may wait between tasks before threads stop running ahead.
    pub(super) affordable_values: usize,
}

pub(super) fn partition(job: &Job<'_>) -> Option<Partition> {
    if job.threads == 1 || job.longest < LEAST_BITS {
        return None;
    }
    let (costs, total) = costs(job)?;
    let pool = Pool::current()?;
    let threads = job.threads.min(pool.threads());
    if threads == 1 {
        return None;
    }
    let grain = (total / (STRETCHES_PER_THREAD * threads as f32)).clamp(GRAIN, LARGEST_GRAIN);
    let (mut tasks, task_of) = cut(job.tape, &costs, grain);
    link(&mut tasks, &task_of);
    let critical = tasks.iter().map(|task| task.urgency).fold(0.0, f32::max);
    let affordable_values = (BYTES_AHEAD / (job.longest / 8 + 200)) as usize;
    (total >= LEAST_SPEEDUP * critical).then_some(Partition { tasks, pool, threads, affordable_values })
}

/// The cost of each entry and of all, if that promises a gain.
fn costs(job: &Job<'_>) -> Option<(Vec<f32>, f32)> {
    let tape = job.tape;
    let length = |index: Index| match tape.op(index) {
        Op::Double(_) => 1.0,
        Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
            Leaf::Exact(value) => (value.bit_length() / 64 + 1) as f32,
            _ => f32::MAX,
        },
        _ => f32::MAX,
    };
    let cost = |index: usize, bits: u64| {
        let words = (bits / 64 + 1) as i64 as f32;
        let product = |other: f32| words * (1.0 + 0.09 * other.min(words).min(400.0));
        50.0 + match tape.ops[index] {
            Op::Mul(a, b) => product(length(a).min(length(b))),
            Op::Div(_, b) => 2.5 * product(length(b)),
            Op::Root(a, _) | Op::InverseRoot(a, _) => product(words) + product(length(a)),
            Op::Leaf(_) => 20.0 * product(words),
            _ => 0.7 * words,
        }
    };
    // An operand beside the dearest path is computed on the spot, or else fetched from another thread's cache and
    // given back to that thread's allocator.
    let handover = 300.0 + 3.0 * (job.longest / 64) as f32;
    let (mut costs, mut total, mut operators) = (Vec::with_capacity(tape.len()), 0.0, 0);
    let paths = tape.bottom_up(|index, operands: [Option<f32>; 2]| {
        if tape.is_constant(index as Index) {
            costs.push(0.0);
            return 0.0;
        }
        let cost = cost(index, job.precision.mantissa(index, tape, job.known));
        costs.push(cost);
        (total, operators) = (total + f64::from(cost), operators + 1u32);
        let [left, right] = both(operands, Option::unwrap_or_default);
        cost + left.max(right) + left.min(right).min(handover)
    });
    let least =
        LEAST_WORK.max(LEAST_AVERAGE * operators as f32).max(LEAST_SPEEDUP * paths[tape.root() as usize]);
    (total as f32 >= least).then_some((costs, total as f32))
}

/// The tasks, with their entries, inputs, costs and levels, and each entry's task.
fn cut(tape: &Tape, costs: &[f32], grain: f32) -> (Vec<Task>, Vec<u32>) {
    let (mut tasks, mut task_of) = (Vec::<Task>::new(), vec![NOWHERE; tape.len()]);
    let mut latest_of_level = Vec::<u32>::new();
    // The current stretch, its first task, and its cost so far.
    let (mut stretch, mut first, mut spent) = (0, 0, 0.0);
    for index in (0..=tape.root()).filter(|&index| !tape.is_constant(index) || index == tape.root()) {
        let cost = costs[index as usize];
        if spent + cost > grain {
            (stretch, first, spent) = (stretch + 1, tasks.len() as u32, 0.0);
        }
        spent += cost;
        let working = || tape.op(index).children().filter(|&child| task_of[child as usize] != NOWHERE);
        let level_after = |task: u32| tasks[task as usize].level + u32::from(task < first);
        let level = working().map(|child| level_after(task_of[child as usize])).max().unwrap_or(0);
        if latest_of_level.len() <= level as usize {
            latest_of_level.push(NOWHERE);
        }
        let own = &mut latest_of_level[level as usize];
        if !(first..NOWHERE).contains(own) {
            *own = tasks.len() as u32;
            tasks.push(Task { stretch, level, ..Task::default() });
        }
        let task = &mut tasks[*own as usize];
        task.cost += cost;
        task.entries.push(index);
        working().filter(|&child| task_of[child as usize] != *own).for_each(|child| task.inputs.push(child));
        task_of[index as usize] = *own;
    }
    (tasks, task_of)
}

/// Fills in the tasks' edges and urgencies.
fn link(tasks: &mut [Task], task_of: &[u32]) {
    for own in 0..tasks.len() {
        let mut inputs = core::mem::take(&mut tasks[own].inputs);
        inputs.sort_unstable();
        inputs.dedup();
        for &input in &inputs {
            let successors = &mut tasks[task_of[input as usize] as usize].successors;
            if successors.last() != Some(&(own as u32)) {
                successors.push(own as u32);
                tasks[own].predecessors += 1;
            }
        }
        tasks[own].inputs = inputs;
    }
    let mut by_level: Vec<usize> = (0..tasks.len()).collect();
    by_level.sort_by_key(|&task| tasks[task].level);
    for &own in by_level.iter().rev() {
        let after =
            tasks[own].successors.iter().map(|&next| tasks[next as usize].urgency).fold(0.0, f32::max);
        tasks[own].urgency = tasks[own].cost + after;
    }
}
