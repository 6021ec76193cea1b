//! Questions that only improve a message, and so are not worth a long wait.

use core::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::decide::Evaluator;

/// An evaluator that gives up after this long, and a test of whether there is time left.
pub fn with_deadline(
    evaluator: &Evaluator,
    patience: Duration,
) -> (Evaluator, impl Fn() -> bool + Copy + use<>) {
    let deadline = Instant::now() + patience;
    let in_time = move || Instant::now() < deadline;
    let watch = move |_: &_| if in_time() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    (evaluator.clone().on_progress(watch), in_time)
}
