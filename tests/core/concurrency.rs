//! The suite's tests with several threads, for ThreadSanitizer.

#[path = "../suite"]
mod suite {
    pub mod interruptions;
    #[allow(dead_code, reason = "the rest of the suite needs the rest")]
    pub mod support;
    pub mod threads;
}

use suite::support;
