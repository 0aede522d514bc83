//! Times rivals in turns, so that a slow moment of the machine falls on all of them.

use std::hint::black_box;
use std::time::Instant;

/// Runs in a row. The allocator does part of a drop's work during later allocations, so a first
/// run pays for the tree of the rival before.
const BURST: usize = 3;

/// One run, which gives its own time in seconds.
pub type Trial<'a> = Box<dyn Fn() -> f64 + 'a>;

/// Dropping the result is not timed.
pub fn trial<'a, T>(work: impl Fn() -> T + 'a) -> Trial<'a> {
    Box::new(move || {
        let start = Instant::now();
        let _result = black_box(black_box(&work)());
        start.elapsed().as_secs_f64()
    })
}

/// The best time of each trial.
pub fn best(trials: &[Trial<'_>], rounds: usize) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; trials.len()];
    for round in 0..rounds {
        for turn in (0..trials.len()).map(|turn| (turn + round) % trials.len()) {
            best[turn] = (0..BURST).map(|_| trials[turn]()).fold(best[turn], f64::min);
        }
    }
    best
}

pub fn best_of_two(first: Trial<'_>, second: Trial<'_>, rounds: usize) -> (f64, f64) {
    let times = best(&[first, second], rounds);
    (times[0], times[1])
}

/// In 10^6 bytes a second.
pub fn speed(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / 1e6 / seconds
}

pub fn geometric_mean(figures: &[f64]) -> f64 {
    (figures.iter().map(|figure| figure.ln()).sum::<f64>() / figures.len() as f64).exp()
}
