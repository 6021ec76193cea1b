//! All code that an answer rests on. A fault in here can give a wrong answer; a bad choice in `balance`, `decide` or
//! `guess` can only cost time.
//!
//! Whatever comes in from those (a precision, a budget, an order of work, a guess) is either harmless or checked.

pub(crate) mod answer;
pub(crate) mod bigfloat;
pub(crate) mod dag;
pub(crate) mod evidence;
pub(crate) mod execute;
pub(crate) mod interval;
pub(crate) mod number;
pub(crate) mod polynomial;
pub(crate) mod prove;
pub(crate) mod restructure;
pub(crate) mod tape;
