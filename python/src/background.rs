//! Long work that leaves Python free to run its other threads and its signal handlers.

use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use psa_pilp::StopHandle;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// Trades the delay of Ctrl-C against how often the GIL is taken.
const POLL: Duration = Duration::from_millis(50);
/// What the command line's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Runs `work` on a thread of its own, since Python handles signals only on its main thread.
///
/// The calling thread waits without the GIL, and wakes to handle signals and call `tick`. If either raises, the
/// handle is stopped, and the exception is passed on once the work has returned.
pub fn run<T: Send>(
    py: Python<'_>,
    stop: &StopHandle,
    work: impl FnOnce() -> T + Send,
    tick: impl FnMut() -> PyResult<()>,
) -> PyResult<T> {
    let (result, raised) = run_keeping(py, stop, work, tick)?;
    raised.map_or(Ok(result), Err)
}

/// As [`run`], but an exception comes back together with what the stopped work returned.
pub fn run_keeping<T: Send>(
    py: Python<'_>,
    stop: &StopHandle,
    work: impl FnOnce() -> T + Send,
    mut tick: impl FnMut() -> PyResult<()>,
) -> PyResult<(T, Option<PyErr>)> {
    // Nothing is sent: the channel closes when the work returns or panics.
    let (running, ended) = mpsc::channel::<()>();
    let ended = Mutex::new(ended);
    let is_running = || ended.lock().is_ok_and(|ended| ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout));
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
            let _running = running;
            work()
        })?;
        let mut raised = Ok(());
        while raised.is_ok() && py.detach(is_running) {
            raised = py.check_signals().and_then(|()| tick());
        }
        stop.stop();
        let result = py.detach(|| worker.join());
        // Otherwise a signal that came meanwhile would raise while the result is being read, and lose it.
        let raised = raised.and(py.check_signals()).err();
        Ok((result.map_err(|_| PyRuntimeError::new_err("internal error: the solver panicked"))?, raised))
    })
}
