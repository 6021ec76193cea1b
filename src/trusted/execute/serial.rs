//! Runs a whole tape on the calling thread.

use alloc::vec;
use alloc::vec::Vec;

use super::step::{Computed, Context, Store, Worker};
use super::{Job, Run};
use crate::error::Error;
use crate::trusted::bigfloat::Backend;
use crate::trusted::tape::Index;

struct Registers(Vec<u32>);

impl<F> Store<F> for Registers {
    #[inline]
    fn register(&self, index: Index) -> u32 {
        self.0[index as usize]
    }

    #[inline]
    fn set_register(&mut self, index: Index, register: u32) {
        self.0[index as usize] = register;
    }

    #[inline]
    fn foreign(&self, _: Index) -> Option<&Computed<F>> {
        None
    }

    #[inline]
    fn publish(&mut self, _: Index, value: Computed<F>) -> Option<Computed<F>> {
        Some(value)
    }
}

pub(super) fn run<B: Backend>(backend: &B, job: &Job<'_>) -> Result<Run, Error> {
    let context = Context::new(backend, job);
    let mut worker = Worker::new(&context);
    worker.evaluate(0..job.tape.len() as Index, &mut Registers(vec![0; job.tape.len()]))?;
    Ok(worker.run)
}
