//! Internal balancing.

mod log;
mod log_tables;

pub(crate) use log::Log;
