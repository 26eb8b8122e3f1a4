//! Ctrl-C. While there is nothing to lose, as in reading, it ends the process at once. After [`Interrupt::defer`] it
//! only asks the work to stop, so that the incumbent is printed and no file is left half written.
//! A long run treats SIGTERM in the same way.

use std::process;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use psa_pilp::StopHandle;

use crate::failure::{Failure, INTERRUPTED};
use crate::terminal;

/// Wrappers such as `timeout` deliver one signal twice. Only a later one means "do not wait for the incumbent".
const ECHO: Duration = Duration::from_secs(1);

#[derive(Clone, Default)]
pub struct Interrupt {
    deferred: Arc<AtomicBool>,
    terminated: Arc<AtomicBool>,
    stop: StopHandle,
}

impl Interrupt {
    /// Takes over Ctrl-C for the rest of the process.
    pub fn install() -> Interrupt {
        let interrupt = Interrupt::default();
        let Interrupt { deferred, stop, .. } = interrupt.clone();
        let mut first = None;
        let installed = ctrlc::set_handler(move || {
            let insists = first.get_or_insert_with(Instant::now).elapsed() > ECHO;
            if insists || !deferred.load(Ordering::SeqCst) {
                process::exit(INTERRUPTED);
            }
            stop.stop();
        });
        if let Err(error) = installed {
            terminal::warning(format_args!("Ctrl-C will end the run without a result: {error}"));
        }
        interrupt
    }

    /// Takes over SIGTERM too. It never hurries on a second one: a scheduler that runs out of patience sends SIGKILL.
    pub fn catch_termination(&self) {
        #[cfg(unix)]
        match signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]) {
            Err(error) => terminal::warning(format_args!("SIGTERM will end the run without a result: {error}")),
            Ok(mut signals) => {
                let Interrupt { deferred, terminated, stop } = self.clone();
                std::thread::spawn(move || {
                    for _ in signals.forever() {
                        if !deferred.load(Ordering::SeqCst) {
                            process::exit(crate::failure::TERMINATED);
                        }
                        terminated.store(true, Ordering::SeqCst);
                        stop.stop();
                    }
                });
            }
        }
    }

    /// From now on Ctrl-C sets the returned handle instead of ending the process.
    pub fn defer(&self) -> &StopHandle {
        self.deferred.store(true, Ordering::SeqCst);
        &self.stop
    }

    /// Fails if a deferred signal has come.
    pub fn check(&self) -> Result<(), Failure> {
        match (self.stop.is_stopped(), self.terminated.load(Ordering::SeqCst)) {
            (_, true) => Err(Failure::Terminated),
            (true, false) => Err(Failure::Interrupted),
            (false, false) => Ok(()),
        }
    }
}
