//! The parts of an execution that a question reaches only with a faulty backend or by luck with its threads.

mod second_opinion;
#[cfg(feature = "rayon")]
mod threads;
