//! Races contenders against each other, each run in a process of its own.

use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::Instant;

use truereal::IBig;

/// A run is stopped after this many seconds.
pub const TIME_LIMIT: u32 = 10;
/// A race ends early once it has had this many rounds and taken this many seconds.
const ENOUGH: (usize, f64) = (3, 0.5);
/// A contender is not run again once it has taken this many seconds.
const ALLOWANCE: f64 = 1.5;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// The peak of resident memory, less what was resident at the start.
    pub megabytes: f64,
}

pub fn timed<R>(work: impl FnOnce() -> R) -> (Cost, R) {
    let megabytes = |key| {
        let kilobytes = system_fact("/proc/self/status", key).expect("Linux reports it");
        kilobytes.trim_end_matches(" kB").parse::<f64>().expect("it is a number") / 1024.0
    };
    // Otherwise the work would find pages that drawing its input has left mapped.
    unsafe { libc::malloc_trim(0) };
    let (resident, start) = (megabytes("VmRSS"), Instant::now());
    let result = std::hint::black_box(work());
    let seconds = start.elapsed().as_secs_f64();
    (Cost { seconds, megabytes: (megabytes("VmHWM") - resident).max(0.0) }, result)
}

/// Reads a line `key: value`.
pub fn system_fact(path: &str, key: &str) -> Option<String> {
    let text = std::fs::read_to_string(path).ok()?;
    Some(text.lines().find(|line| line.starts_with(key))?.split_once(':')?.1.trim().to_owned())
}

pub struct Contender {
    pub name: String,
    pub threads: usize,
    pub run: Box<dyn Fn() -> (Cost, IBig)>,
}

impl Contender {
    pub fn new(name: impl ToString, run: impl Fn() -> (Cost, IBig) + 'static) -> Self {
        Self { name: name.to_string(), threads: 1, run: Box::new(run) }
    }

    /// The child's side of [`Race::run`].
    pub fn report(&self) {
        unsafe { libc::alarm(TIME_LIMIT) };
        let (cost, answer) = (self.run)();
        println!("{} {} {answer}", cost.seconds, cost.megabytes);
    }
}

/// Contenders that do the same work. The first is ours, and must finish.
pub struct Race {
    pub contenders: Vec<Contender>,
    /// By how much two answers may differ.
    pub tolerance: u8,
}

pub enum Outcome {
    Best(Cost),
    Stopped,
    Failed,
}

impl Race {
    /// Runs the contenders in turn. `child` gives the command that makes one of them report.
    pub fn run(&self, rounds: usize, child: impl Fn(usize) -> Command) -> Result<Vec<Outcome>, String> {
        let mut outcomes: Vec<_> = self.contenders.iter().map(|_| Outcome::Stopped).collect();
        let (mut spent, mut expected) = (vec![0.0; outcomes.len()], None);
        for round in 0..rounds {
            if round >= ENOUGH.0 && spent.iter().sum::<f64>() > ENOUGH.1 {
                break;
            }
            for (index, Contender { name, threads, .. }) in self.contenders.iter().enumerate() {
                if round > 0 && (spent[index] > ALLOWANCE || !matches!(outcomes[index], Outcome::Best(_))) {
                    continue;
                }
                let output = child(index).env("RAYON_NUM_THREADS", threads.to_string()).output();
                let output = output.map_err(|error| format!("{name} did not start: {error}"))?;
                let Some((cost, answer)) = parse(&output.stdout) else {
                    let cause = format!(
                        "{name} ended with {}\n{}",
                        output.status,
                        String::from_utf8_lossy(&output.stderr)
                    );
                    let stopped = output.status.signal() == Some(libc::SIGALRM);
                    if index == 0 {
                        return Err(cause);
                    } else if !stopped {
                        eprintln!("{cause}");
                    }
                    outcomes[index] = if stopped { Outcome::Stopped } else { Outcome::Failed };
                    continue;
                };
                let (gap, tolerance) =
                    (&answer - &*expected.get_or_insert_with(|| answer.clone()), IBig::from(self.tolerance));
                if gap > tolerance || -gap > tolerance {
                    return Err(format!("{name} disagrees with {}", self.contenders[0].name));
                }
                spent[index] += cost.seconds;
                if !matches!(outcomes[index], Outcome::Best(best) if best.seconds < cost.seconds) {
                    outcomes[index] = Outcome::Best(cost);
                }
            }
        }
        Ok(outcomes)
    }
}

fn parse(report: &[u8]) -> Option<(Cost, IBig)> {
    let mut words = str::from_utf8(report).ok()?.split_whitespace();
    let cost = Cost { seconds: words.next()?.parse().ok()?, megabytes: words.next()?.parse().ok()? };
    Some((cost, words.next()?.parse().ok()?))
}
