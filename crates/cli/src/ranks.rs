//! `--mpi`: this process's part in a job.

use psa_pilp::Settings;
use psa_pilp::cluster::Lead;

use crate::failure::Failure;
use crate::interrupt::Interrupt;

/// Rank 0 gets its lead at once. Any other rank works until rank 0 is done, and then gets `None`.
#[cfg(feature = "mpi")]
pub fn join(settings: Settings, interrupt: &Interrupt) -> Result<Option<Lead>, Failure> {
    use psa_pilp::cluster::{Link, serve};

    let link = crate::mpi_link::MpiLink::join()?;
    if link.size() == 1 {
        crate::terminal::warning(
            "this MPI job has one rank, which will search alone; was it started by mpirun or srun?",
        );
    }
    if link.rank() == 0 {
        return Ok(Some(Lead::new(link)));
    }
    serve(link, &settings.stop_handle(interrupt.defer()));
    interrupt.forget_ctrl_c();
    Ok(None)
}

#[cfg(not(feature = "mpi"))]
pub fn join(_: Settings, _: &Interrupt) -> Result<Option<Lead>, Failure> {
    Err(Failure::usage(
        "this psa was built without MPI: build it with `cargo install --path crates/cli --features mpi`",
    ))
}
