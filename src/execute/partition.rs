//! Cuts a tape into tasks that are worth a thread's attention, or finds that it has none to offer.
//!
//! Entries with one parent join that parent's *cluster*. A cluster is sealed when it is shared, dear enough,
//! or able to run earlier than its parent. Its *level* is above those of all sealed clusters that it reads, so
//! the clusters of one level are independent, and cheap ones are batched into one task.

use alloc::vec;
use alloc::vec::Vec;

use super::{Job, Precision};
use crate::tape::{Index, Leaf, NOWHERE, Op};

/// Costs are rough nanoseconds of the tuned backend. A task of this size makes scheduling about 1% of the work.
const GRAIN: f32 = 100_000.0;
/// Below this much work in all, waking another thread gains nothing.
const LEAST_WORK: f32 = 8.0 * GRAIN;
/// Below this cost an entry, cutting the tape takes as long as it saves.
const LEAST_AVERAGE: f32 = 120.0;
/// Without this much parallel work beside the critical path, the tape counts as a chain.
const LEAST_SPEEDUP: f32 = 1.2;

#[derive(Default)]
pub(super) struct Task {
    pub(super) entries: Vec<Index>,
    /// The entries of other tasks that it reads, each once.
    pub(super) inputs: Vec<Index>,
    pub(super) successors: Vec<u32>,
    pub(super) predecessors: u32,
    /// The cost of the dearest path from its start to the end of the job.
    pub(super) urgency: f32,
    cost: f32,
    level: u32,
}

pub(super) struct Partition {
    pub(super) tasks: Vec<Task>,
    pub(super) threads: usize,
}

pub(super) fn partition(job: &Job<'_>) -> Option<Partition> {
    if job.threads == 1 {
        return None;
    }
    let costs = costs(job)?;
    let threads = job.threads.min(rayon::current_num_threads());
    if threads == 1 {
        return None;
    }
    let (mut tasks, task_of) = cluster(job, &costs);
    link(job, &mut tasks, &task_of);
    let (total, critical) =
        tasks.iter().fold((0.0, 0.0f32), |(sum, max), t| (sum + t.cost, max.max(t.urgency)));
    (total >= LEAST_SPEEDUP * critical).then_some(Partition { tasks, threads })
}

/// The cost of each entry, if together they promise a gain.
fn costs(job: &Job<'_>) -> Option<Vec<f32>> {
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
        let words = (bits / 64 + 1) as f32;
        let product = |other: f32| words * (1.0 + 0.09 * other.min(words).min(400.0));
        50.0 + match tape.ops[index] {
            _ if tape.is_constant(index as Index) => return 0.0,
            Op::Mul(a, b) => product(length(a).min(length(b))),
            Op::Div(_, b) => 2.5 * product(length(b)),
            Op::Root(a, _) | Op::InverseRoot(a, _) => product(words) + product(length(a)),
            Op::Leaf(_) => 20.0 * product(words),
            _ => 0.7 * words,
        }
    };
    let costs: Vec<f32> = match job.precision {
        Precision::Planned(plan) => {
            plan.mantissas(tape, job.known).enumerate().map(|(i, bits)| cost(i, bits)).collect()
        }
        Precision::Uniform(bits) if bits < 512 => return None,
        Precision::Uniform(bits) => (0..tape.len()).map(|index| cost(index, bits)).collect(),
    };
    // No cut can beat the dearest path of entries, which is quick to find.
    let total = costs.iter().map(|&cost| f64::from(cost)).sum::<f64>() as f32;
    let is_chain = || {
        let paths = tape.bottom_up(|index, below: [Option<f64>; 2]| {
            f64::from(costs[index]) + below.into_iter().flatten().fold(0.0, f64::max)
        });
        total < LEAST_SPEEDUP * paths[tape.root() as usize] as f32
    };
    (total >= LEAST_WORK.max(LEAST_AVERAGE * tape.operators() as f32) && !is_chain()).then_some(costs)
}

/// The tasks, with only costs and levels filled in, and each entry's task.
fn cluster(job: &Job<'_>, costs: &[f32]) -> (Vec<Task>, Vec<u32>) {
    const SEVERAL: Index = NOWHERE - 1;
    let tape = job.tape;
    let working = |op: Op| {
        let [left, right] = op.operands();
        [left, right.filter(|_| right != left)]
            .into_iter()
            .flatten()
            .filter(|&child| !tape.is_constant(child))
    };
    let mut parent = vec![NOWHERE; tape.len()];
    for (index, &op) in tape.ops.iter().enumerate() {
        for child in working(op) {
            let parent = &mut parent[child as usize];
            *parent = if *parent == NOWHERE { index as Index } else { SEVERAL };
        }
    }

    let (mut tasks, mut open_task_of_level) = (Vec::<Task>::new(), Vec::<u32>::new());
    let mut seal = |(cost, level): (f32, u32)| {
        open_task_of_level.resize(open_task_of_level.len().max(level as usize + 1), NOWHERE);
        let open = &mut open_task_of_level[level as usize];
        if tasks.get(*open as usize).is_none_or(|task| task.cost >= GRAIN) {
            *open = tasks.len() as u32;
            tasks.push(Task { level, ..Task::default() });
        }
        tasks[*open as usize].cost += cost;
        *open
    };

    // The cost and level of the cluster that each entry heads.
    let mut clusters = vec![(0.0f32, 0u32); tape.len()];
    let mut task_of = vec![NOWHERE; tape.len()];
    for (index, &op) in tape.ops.iter().enumerate().filter(|&(index, _)| !tape.is_constant(index as Index)) {
        let earliest =
            |child: Index| clusters[child as usize].1 + u32::from(task_of[child as usize] != NOWHERE);
        let (mut cost, level) = (costs[index], working(op).map(earliest).max().unwrap_or(0));
        for child in working(op).map(|child| child as usize) {
            if task_of[child] == NOWHERE && clusters[child].1 == level {
                cost += clusters[child].0;
            } else if task_of[child] == NOWHERE {
                task_of[child] = seal(clusters[child]);
            }
        }
        clusters[index] = (cost, level);
        if parent[index] >= SEVERAL || cost >= GRAIN {
            task_of[index] = seal(clusters[index]);
        }
    }
    for index in (0..tape.len()).rev() {
        if task_of[index] == NOWHERE && parent[index] < SEVERAL {
            task_of[index] = task_of[parent[index] as usize];
        }
    }
    (tasks, task_of)
}

/// Fills in the tasks' entries, edges and urgencies.
fn link(job: &Job<'_>, tasks: &mut [Task], task_of: &[u32]) {
    for (index, &own) in task_of.iter().enumerate().filter(|&(_, &task)| task != NOWHERE) {
        let task = &mut tasks[own as usize];
        task.entries.push(index as Index);
        let foreign = |child: &Index| ![own, NOWHERE].contains(&task_of[*child as usize]);
        task.inputs.extend(job.tape.ops[index].children().filter(foreign));
    }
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
