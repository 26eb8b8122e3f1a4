//! Signals. While there is nothing to lose, as in reading, Ctrl-C ends the process at once. After [`Interrupt::defer`]
//! it only asks the work to stop, so that the incumbent is printed and no file is left half written. A long run treats
//! the signals of terminals and schedulers in the same way.
//!
//! A signal that is ignored at the start stays ignored: that is how `nohup` and a script's `&` protect a run.

use std::ffi::c_int;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, Ordering::SeqCst};
use std::time::Instant;

use psa_pilp::StopHandle;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::low_level;

use crate::failure::Failure;
use crate::terminal;

/// Wrappers such as `timeout` deliver one signal twice. Only a later one means "do not wait for the incumbent".
const ECHO_MILLISECONDS: u64 = 1000;
const NEVER: u64 = u64::MAX;

/// What ends a long run with a save. None of them hurries when it comes again: a scheduler that runs out of patience
/// sends SIGKILL.
#[cfg(unix)]
const TERMINATIONS: &[c_int] = &[SIGTERM, libc::SIGHUP, libc::SIGUSR1, libc::SIGUSR2, libc::SIGXCPU, libc::SIGALRM];
#[cfg(not(unix))]
const TERMINATIONS: &[c_int] = &[SIGTERM];

static STATE: LazyLock<State> = LazyLock::new(|| State {
    start: Instant::now(),
    deferred: AtomicBool::new(false),
    first_ctrl_c: AtomicU64::new(NEVER),
    termination: AtomicI32::new(0),
    stop: StopHandle::new(),
});

/// The signals of this process.
pub struct Interrupt(&'static State);

struct State {
    start: Instant,
    deferred: AtomicBool,
    /// In milliseconds from the start.
    first_ctrl_c: AtomicU64,
    /// The latest of the `TERMINATIONS` that has come, or 0.
    termination: AtomicI32,
    stop: StopHandle,
}

impl Interrupt {
    /// Takes over Ctrl-C for the rest of the process.
    pub fn install() -> Interrupt {
        catch(SIGINT);
        // A write beyond `ulimit -f` then fails like any other.
        #[cfg(unix)]
        catch(libc::SIGXFSZ);
        Interrupt(&STATE)
    }

    /// Takes over the `TERMINATIONS` too.
    pub fn catch_termination(&self) {
        TERMINATIONS.iter().copied().for_each(catch);
        #[cfg(unix)]
        ask_for_notice_of_cpu_limit();
    }

    /// From now on a signal sets the returned handle instead of ending the process.
    pub fn defer(&self) -> &StopHandle {
        self.0.deferred.store(true, SeqCst);
        &self.0.stop
    }

    /// Fails if a deferred signal has come.
    pub fn check(&self) -> Result<(), Failure> {
        match self.0.termination.load(SeqCst) {
            _ if self.0.first_ctrl_c.load(SeqCst) != NEVER => Err(Failure::Signalled(SIGINT)),
            0 => Ok(()),
            signal => Err(Failure::Signalled(signal)),
        }
    }

    /// Takes back a Ctrl-C that another process answers for.
    #[cfg(feature = "mpi")]
    pub fn forget_ctrl_c(&self) {
        self.0.first_ctrl_c.store(NEVER, SeqCst);
    }
}

impl State {
    /// This runs in a signal handler, where only atomics, the clock and ending the process are safe.
    fn receive(&self, signal: c_int) {
        if signal == SIGINT {
            let now = self.start.elapsed().as_millis() as u64;
            let insists = now.saturating_sub(self.first_ctrl_c.fetch_min(now, SeqCst)) > ECHO_MILLISECONDS;
            if insists || !self.deferred.load(SeqCst) {
                die_of_ctrl_c();
            }
        } else if TERMINATIONS.contains(&signal) {
            if !self.deferred.load(SeqCst) {
                low_level::exit(Failure::Signalled(signal).exit_status());
            }
            self.termination.store(signal, SeqCst);
        } else {
            return;
        }
        self.stop.stop();
    }
}

/// Ends the process with this status, unless Ctrl-C has come.
pub fn exit(status: i32) -> ! {
    if STATE.first_ctrl_c.load(SeqCst) != NEVER {
        die_of_ctrl_c();
    }
    std::process::exit(status)
}

/// A shell ends its loop or script only if the command has died of the signal. Any exit, even with 130, tells it that
/// the command has dealt with Ctrl-C.
fn die_of_ctrl_c() -> ! {
    // The first process of a container cannot die of its own signal, and Windows has no such death.
    if cfg!(unix) && std::process::id() != 1 {
        let _ = low_level::emulate_default_handler(SIGINT);
    }
    low_level::exit(Failure::Signalled(SIGINT).exit_status())
}

#[expect(unsafe_code, reason = "the safe way takes a thread, which a limit on memory or on processes may refuse")]
fn catch(signal: c_int) {
    let state: &'static State = &STATE;
    if is_ignored(signal) {
        return;
    }
    // SAFETY: `receive` neither allocates nor locks nor panics.
    if let Err(error) = unsafe { low_level::register(signal, move || state.receive(signal)) } {
        let name = low_level::signal_name(signal).unwrap_or("a signal");
        terminal::warning(format_args!("{name} will end the run without a result: {error}"));
    }
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "no library asks this without changing the answer")]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills in the present one.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut present) == 0 && present.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}

/// `ulimit -t` sets the soft limit, which sends SIGXCPU, to the hard one, which kills. This puts a twentieth between.
#[cfg(unix)]
fn ask_for_notice_of_cpu_limit() {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let limit = getrlimit(Resource::Cpu);
    if let Some(seconds) = limit.maximum.filter(|&seconds| seconds > 1 && limit.current == limit.maximum) {
        let _ = setrlimit(Resource::Cpu, Rlimit { current: Some(seconds - seconds.div_ceil(20)), ..limit });
    }
}
