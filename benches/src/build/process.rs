//! The time and the memory that a command takes.

use crate::Result;
use std::process::{Child, Command};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Where the system tells.
    pub usage: Option<Usage>,
}

#[derive(Clone, Copy)]
pub struct Usage {
    /// Of all its processes together.
    pub cpu_seconds: f64,
    /// The peak resident memory of its largest process.
    pub megabytes: f64,
}

pub fn run(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let (succeeded, usage) = wait(command.spawn()?)?;
    if !succeeded {
        return Err(format!("this failed: {command:?}").into());
    }
    Ok(Cost { seconds: start.elapsed().as_secs_f64(), usage })
}

/// The fastest of several runs.
pub fn best(runs: usize, mut run: impl FnMut() -> Result<Cost>) -> Result<Cost> {
    (1..runs)
        .try_fold(run()?, |best, _| run().map(|next| if next.seconds < best.seconds { next } else { best }))
}

#[cfg(unix)]
fn wait(child: Child) -> Result<(bool, Option<Usage>)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and `wait4` writes only to the two places that it is given.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage), usage)
    };
    if waited < 0 {
        return Err(std::io::Error::last_os_error().into());
    }
    let unit = if cfg!(target_vendor = "apple") { 1.0 } else { 1024.0 };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let cpu_seconds = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    Ok((status == 0, Some(Usage { cpu_seconds, megabytes: usage.ru_maxrss as f64 * unit / 1e6 })))
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> Result<(bool, Option<Usage>)> {
    Ok((child.wait()?.success(), None))
}
