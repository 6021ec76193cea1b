//! What lets one workload run on `Real` here and on other libraries' numbers in `peers/`.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod identities;
pub mod incircle;
pub mod number;
pub mod recording;
