//! One question's way from a tape to an answer, in rounds.
//!
//! A round is *planned* when the enclosures bound every operation constant. It then reaches its accuracy at
//! once. Otherwise it runs at one *uniform* precision, and its balls tighten the enclosures. Between rounds,
//! exact proofs get a turn at whatever may be zero.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::cache::{self, History, Keep};
use super::folding::Folding;
use super::proofs::{Occasion, Proofs, TapeChange};
use super::race::{Race, Turn};
use super::schedule::{FIRST_BITS, Schedule};
use super::{Evaluator, Progress};
use crate::balance::{Balancing, Plan};
use crate::error::Error;
use crate::trusted::answer::{Answer, Goal};
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude};
use crate::trusted::dag::Node;
use crate::trusted::evidence::{Evidence, Orders, Stage, Survey};
use crate::trusted::execute::Precision;
use crate::trusted::tape::Recording;

/// Up to this precision, `auto` finds planning a search round dearer than what it saves.
const UNPLANNED_BITS: u64 = 512;

#[derive(Clone, Copy, Debug)]
enum Round {
    Uniform(u64),
    /// To a radius of at most 2 to this power.
    Planned(i64),
}

pub(super) enum Ending {
    Answered(Answer),
    /// Exact arithmetic got there first, and found this order.
    Outrun(Ordering),
}

pub(super) struct Session<'a> {
    evaluator: &'a Evaluator,
    goal: Goal,
    evidence: Evidence<'a>,
    keep: Vec<Keep>,
    folding: Folding,
    proofs: Proofs,
    schedule: Schedule,
    progress: Progress,
    history: History,
    superseded: Vec<&'a Node>,
    /// How many bits beyond its target a plan aims. Zero unless one has missed.
    margin: i64,
    /// The operators and depth of the recording, if they are being measured.
    recorded_shape: Option<(usize, usize)>,
    /// Whether the provers no longer see the expression as it was written.
    is_recorded_folded: bool,
}

impl<'a> Session<'a> {
    pub(super) fn new(
        evaluator: &'a Evaluator,
        root: &'a Node,
        recording: Recording<'a>,
        goal: Goal,
        history: History,
        asked_about: &[&Node],
    ) -> Self {
        let Recording { tape, held, superseded, folded_from, .. } = recording;
        let keep = if evaluator.caching {
            cache::choose(&held, asked_about, history.lost_bits.is_some())
        } else {
            Vec::new()
        };
        Self {
            evaluator,
            goal,
            recorded_shape: evaluator.is_measuring().then(|| {
                folded_from
                    .map_or_else(|| (tape.operators(), tape.depth()), |all| (all, root.depth() as usize))
            }),
            is_recorded_folded: folded_from.is_some(),
            evidence: Evidence::new(root, tape, held, evaluator.bounds),
            keep,
            folding: Folding::default(),
            proofs: Proofs::default(),
            schedule: Schedule::new(),
            progress: Progress::default(),
            history,
            superseded,
            // A plan takes cached leaves for exact, so it leaves them half of the error.
            margin: history.best_leaf.is_some().into(),
        }
    }

    /// A sweep counts as a round, so that the provers come next.
    pub(super) fn after(mut self, sweep: Option<Progress>) -> Self {
        if let Some(pass) = sweep.filter(|_| self.history.best_leaf.is_none()) {
            self.progress = Progress { done: pass.total, ..pass };
            self.schedule.set(pass.precision);
        }
        self
    }

    /// The answer, or `None` if that takes a tape without cached balls and folded parts.
    pub(super) fn run(mut self, race: &mut Race) -> Result<Option<Ending>, Error> {
        self.note_shape(None);
        let mut round = match self.history.carried_precision(self.goal) {
            Some(bits) => Some(Round::Uniform(self.reach_for(bits)?)),
            None => None,
        };
        if let (Some(Round::Uniform(bits)), None) = (round, self.history.best_leaf)
            && let Some(order) = race.take_turn(Turn::BeforeRestart(bits), &self.progress)?
        {
            return Ok(Some(Ending::Outrun(order)));
        }
        let mut raced_after = 0;
        loop {
            let survey = self.prepare()?;
            if let Some(answer) = self.goal.answer_from(self.stage().root()) {
                return Ok(Some(Ending::Answered(self.finish(answer))));
            }
            if self.evidence.prune() {
                continue;
            }
            if self.is_recorded_folded && self.progress.round > 0 && self.may_be_zero(survey) {
                return Ok(None);
            }
            if self.try_proofs(survey)? {
                continue;
            }
            if self.progress.round > raced_after && self.may_be_zero(survey) {
                raced_after = self.progress.round;
                if let Some(order) =
                    race.take_turn(Turn::BetweenRounds(self.proofs.budget()), &self.progress)?
                {
                    return Ok(Some(Ending::Outrun(order)));
                }
            }
            if self
                .history
                .best_leaf
                .is_some_and(|bits| self.progress.round > 0 && self.schedule.precision() > bits)
            {
                return Ok(None);
            }
            let round = round.take().map_or_else(|| self.choose_round(survey), Ok)?;
            if matches!(round, Round::Planned(_))
                && self.folding.pair(self.evaluator, &mut self.evidence, self.goal.bits(), &self.keep)
            {
                continue;
            }
            let Some(ball) = self.perform(round)? else { continue };
            if self.goal.is_met_by(&ball) {
                return Ok(Some(Ending::Answered(self.finish(ball.into()))));
            }
            if let Round::Planned(q) = round
                && ball.radius > Magnitude::power_of_two(q)
                && self.missed()
            {
                return Ok(None);
            }
        }
    }

    /// Counts a plan's miss and widens the margin, or says that cached leaves are to blame.
    fn missed(&mut self) -> bool {
        if self.history.best_leaf.is_none() {
            self.evaluator.note(|statistics| statistics.retries += 1);
        }
        self.margin = 2 * self.margin + 64;
        self.history.best_leaf.is_some()
    }

    /// The plan for the goal's accuracy, drawn once the enclosures allow one.
    pub(super) fn draw_plan(mut self) -> Result<String, Error> {
        loop {
            let survey = self.prepare()?;
            if self.try_proofs(survey)? {
                continue;
            }
            match self.choose_round(survey)? {
                Round::Planned(q) => {
                    let (plan, Stage { tape, known, .. }) = (self.plan(q)?.0, self.stage());
                    let mantissas: Vec<u64> = plan.mantissas(tape, known).collect();
                    let remark =
                        |index| format!("error 2^{}\\n{} bits", plan.tolerance(index), mantissas[index]);
                    return Ok(tape.to_dot(|index| (mantissas[index] > 0).then(|| remark(index))));
                }
                round => drop(self.perform(round)?),
            }
        }
    }

    /// The tape that runs.
    fn stage(&self) -> &Stage {
        self.evidence.stage()
    }

    /// Restructures if it is time to, and surveys the tape that will run.
    fn prepare(&mut self) -> Result<Survey, Error> {
        self.folding.begin(self.evaluator, &mut self.evidence, self.goal, &self.keep)?;
        self.evaluator.survey(&mut self.evidence)
    }

    fn needs_sign(&self) -> bool {
        !matches!(self.goal, Goal::Absolute(_)) && self.stage().root().contains_zero()
    }

    /// Whether a value whose sign is needed could be zero.
    fn may_be_zero(&self, survey: Survey) -> bool {
        self.needs_sign() || survey.doubtful_guard
    }

    /// Tries to prove that a doubtful root, divisor or radicand is zero. Says whether the tape has changed.
    fn try_proofs(&mut self, survey: Survey) -> Result<bool, Error> {
        if self.progress.round == 0 || !self.may_be_zero(survey) {
            return Ok(false);
        }
        let needs_sign = self.needs_sign();
        let occasion = Occasion { progress: self.progress, precision: self.schedule.precision(), needs_sign };
        let change = self.proofs.take_turn(self.evaluator, &mut self.evidence, occasion)?;
        if change == TapeChange::Findings {
            // What was blocked may need no more precision than it has had.
            self.schedule.set(self.schedule.precision() / 2);
        }
        Ok(change != TapeChange::None)
    }

    fn choose_round(&mut self, survey: Survey) -> Result<Round, Error> {
        let (root, so_far) = (self.stage().root(), self.schedule.precision());
        let (target, width) = (self.goal.target(root), root.width_exponent());
        let adaptive = self.evaluator.strategy.balancing() == Balancing::Auto;
        // Doubtful products can only have inflated a plan by about as much as they widened the root.
        let is_near =
            |(q, width): (i64, i64)| width.saturating_sub(q) <= 2 * (so_far + self.goal.bits()) as i64;
        let inflated = survey.doubtful_product && !target.zip(width).is_some_and(is_near);
        let plannable = !(survey.doubtful_guard || survey.unbounded || inflated);
        if let Some(q) = target.filter(|_| plannable) {
            return Ok(Round::Planned(q));
        }

        let reached = survey.first_trouble.map(|index| index as f64 / self.stage().tape.len() as f64);
        let next = self.schedule.next(reached, if adaptive { self.goal.bits() } else { 0 });
        let bits = self.reach_for(next)?;
        Ok(match width {
            Some(width) if plannable && !(adaptive && bits <= UNPLANNED_BITS) => {
                Round::Planned(width - bits.saturating_sub(so_far).max(FIRST_BITS / 2) as i64)
            }
            _ => Round::Uniform(bits),
        })
    }

    /// Raises the schedule's precision towards `bits`, as far as the limit allows.
    fn reach_for(&mut self, bits: u64) -> Result<u64, Error> {
        let bounds = self.evaluator.bounds;
        if self.progress.round > 0 && self.schedule.precision() >= bounds.precision {
            return Err(bounds.precision_exceeded().into());
        }
        self.schedule.set(bits.min(bounds.precision));
        Ok(self.schedule.precision())
    }

    /// A plan and its longest mantissa.
    fn plan(&mut self, q: i64) -> Result<(Plan, u64), Error> {
        let (evaluator, Stage { tape, known, .. }) = (self.evaluator, self.stage());
        let (plan, bits) = evaluator.timed(
            |s| &mut s.balance_seconds,
            || {
                let plan =
                    Plan::new(tape, known, evaluator.strategy.balancing(), q.saturating_sub(self.margin));
                let bits = plan.mantissas(tape, known).max().unwrap_or(0);
                (plan, bits)
            },
        );
        evaluator.allow_precision(bits)?;
        evaluator.allow_precision(self.margin as u64)?;
        Ok((plan, bits))
    }

    /// Runs a round and returns the root's ball. `None` means that the enclosures or the tape have changed.
    fn perform(&mut self, round: Round) -> Result<Option<Ball<Dyadic>>, Error> {
        let (plan, bits) = match round {
            Round::Planned(q) => self.plan(q).map(|(plan, bits)| (Some(plan), bits))?,
            Round::Uniform(bits) => (None, bits),
        };
        if self.folding.suit(self.evaluator, &mut self.evidence, bits, &self.keep)? && plan.is_some() {
            return Ok(None);
        }
        let evaluator = self.evaluator;
        let total = self.stage().tape.len();
        let progress = Progress { round: self.progress.round + 1, precision: bits, done: 0, total };
        evaluator.report(&progress)?;
        let done = AtomicUsize::new(0);
        let orders = Orders {
            precision: plan.as_ref().map_or(Precision::Uniform(bits), Plan::precision),
            longest: bits,
            threads: evaluator.threads,
            keep: &mut cache::affordable(&self.keep, bits).map(|keep| keep.place),
            enclose: plan.is_none() || self.goal.target(self.stage().root()).is_none(),
            is_enough: &|ball| self.goal.is_met_by(ball),
            watch: &|more| {
                evaluator.report(&Progress { done: done.fetch_add(more, Relaxed) + more, ..progress })
            },
        };
        let run = evaluator
            .timed(|s| &mut s.execute_seconds, || self.evidence.run(evaluator.engine.as_deref(), orders))?;

        self.progress = Progress { done: total, ..progress };
        self.note_shape(Some((plan.as_ref(), bits)));
        evaluator.note(|statistics| {
            statistics.rounds += 1;
            statistics.parallel_tasks += run.tasks;
            statistics.largest_precision = statistics.largest_precision.max(run.largest_precision);
        });
        // A plan that leaves the root without a ball has missed too.
        Ok(run.root.or_else(|| {
            plan.map(|_| Ball { midpoint: Dyadic::zero(), radius: Magnitude::power_of_two(i64::MAX / 2) })
        }))
    }

    /// Puts the shapes, and a round's costs, into the statistics.
    fn note_shape(&self, round: Option<(Option<&Plan>, u64)>) {
        let Some(before) = self.recorded_shape else { return };
        let tape = &self.stage().tape;
        let (operators, depth) = (tape.operators(), tape.depth());
        let costs = match round {
            Some((Some(plan), _)) => plan.costs(tape),
            Some((None, bits)) => (bits as f64 * operators as f64, bits as f64 * depth as f64),
            None => (0.0, 0.0),
        };
        self.evaluator.note(|statistics| {
            statistics.operations += round.map_or(0, |_| operators as u64);
            statistics.note_shapes(before, (operators, depth), costs);
        });
    }

    /// Leaves what was found in the graph, for later questions.
    fn finish(self, answer: Answer) -> Answer {
        if self.progress.round == 0 {
            self.note_shape(None);
        }
        if self.evaluator.caching {
            if self.progress.round > 0 {
                cache::forget(&self.superseded, self.progress.precision);
            }
            let (root, kept) = self.evidence.into_balls();
            root.narrow(answer.enclosure.to_interval());
            self.history.store((root, answer.ball.clone()), kept, self.progress.precision);
        }
        answer
    }
}
