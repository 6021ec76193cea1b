//! All that threads share in a node. The models in `checks/loom` put their own in place of this file.

#[cfg(target_has_atomic = "64")]
pub(super) use core::sync::atomic::AtomicU64;
pub(super) use core::sync::atomic::{AtomicU8, AtomicU32, fence};

pub(super) use once_cell::race::OnceBox;
#[cfg(not(target_has_atomic = "64"))]
pub(super) use portable_atomic::AtomicU64;
pub(super) use spin::Once;
pub(super) use spin::mutex::SpinMutex;
