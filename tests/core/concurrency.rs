//! The suite's tests with several threads, for ThreadSanitizer.

#[path = "../suite"]
mod suite {
    pub mod interruptions;
    #[allow(dead_code, reason = "the rest of the suite needs the rest")]
    pub mod support;
    pub mod threads;
}

use suite::support;

#[test]
fn soaking_on_two_threads() {
    assert!([0, 8].iter().all(|&seed| truereal_checks::soak(seed).right > 1900));
}

#[test]
#[ignore = "it only shows that the sanitizer is at work"]
fn a_deliberate_race() {
    static mut COUNT: u32 = 0;
    // SAFETY: none; the race is the point.
    let write = || unsafe { (&raw mut COUNT).write_volatile(1) };
    let other = std::thread::spawn(write);
    write();
    other.join().unwrap();
}
