//! The threads that may help with a question.

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Starting rayon's global pool would panic where threads cannot be made, and would make the program's own
/// `build_global` fail later. Whether it runs cannot be asked without starting it.
static OWN: LazyLock<Option<ThreadPool>> =
    LazyLock::new(|| ThreadPoolBuilder::new().thread_name(|i| std::format!("truereal-{i}")).build().ok());

#[derive(Clone, Copy)]
pub(super) enum Pool {
    /// The one that the question was asked in.
    Surrounding,
    Own(&'static ThreadPool),
}

impl Pool {
    /// `None` if no threads can be started.
    pub(super) fn current() -> Option<Self> {
        if rayon::current_thread_index().is_some() {
            Some(Self::Surrounding)
        } else {
            OWN.as_ref().map(Self::Own)
        }
    }

    pub(super) fn threads(self) -> usize {
        match self {
            Self::Surrounding => rayon::current_num_threads(),
            Self::Own(pool) => pool.current_num_threads(),
        }
    }

    pub(super) fn spawn(self, chore: impl FnOnce() + Send + 'static) {
        match self {
            Self::Surrounding => rayon::spawn(chore),
            Self::Own(pool) => pool.spawn(chore),
        }
    }
}
