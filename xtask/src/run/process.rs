//! Starting, timing and measuring a child process.
//!
//! Linux counts a parent's peak memory into its child's. So the parent never holds a model: even generating and
//! converting are left to children.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use super::{Run, Status};

/// A solver that is still running this long after its time limit is killed. It covers starting and reading on a busy
/// machine; a hang costs this much.
const GRACE: Duration = Duration::from_secs(20);

/// This program again, to run one of its tasks.
pub fn xtask(task: &str) -> Result<Command> {
    // A rebuild during a long run replaces the file. On Linux this link still leads to the running version.
    let running = std::path::Path::new("/proc/self/exe");
    let mut command = Command::new(if running.exists() { running.into() } else { std::env::current_exe()? });
    command.arg(task);
    Ok(command)
}

/// Runs a command to its end, and returns its output. If it fails, the error is its complaint.
pub fn finish(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}", complaint.trim().trim_start_matches("error: "));
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// Runs a solver whose last line of output is a [`Run`].
pub fn measure(command: &mut Command, time_limit: Option<Duration>) -> Result<Run> {
    let mut errors = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(errors.try_clone()?);
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start {}", command.get_program().display()))?;

    let mut pipe = child.stdout.take().context("the child has no standard output")?;
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(read_lossy(&mut pipe)));
    let output = receiver.recv_timeout(time_limit.map_or(Duration::MAX, |limit| limit + GRACE)).ok();
    if output.is_none() {
        child.kill()?;
    }
    let usage = child.wait4()?;
    let process_seconds = start.elapsed().as_secs_f64();

    let printed = output.as_ref().and_then(|output| serde_json::from_str::<Run>(output.lines().last()?).ok());
    let run = match printed {
        Some(run) if usage.status.success() => run,
        _ => {
            errors.rewind()?;
            let cause = match output {
                Some(_) => format!("{}: {}", usage.status, read_lossy(&mut errors).trim()),
                None => format!("killed {} s after its time limit", GRACE.as_secs()),
            };
            Run { seconds: process_seconds, ..Run::refused(Status::Error, cause) }
        }
    };
    Ok(Run { process_seconds, megabytes: usage.rusage.maxrss as f64 / f64::from(1 << 20), ..run })
}

/// What can be read. Output that is cut short shows up as a run that does not parse.
fn read_lossy(source: &mut impl Read) -> String {
    let mut bytes = Vec::new();
    let _ = source.read_to_end(&mut bytes);
    String::from_utf8_lossy(&bytes).into()
}
