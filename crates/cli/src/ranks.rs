//! `--mpi`: this process's part in a job.

use psa_pilp::Settings;
use psa_pilp::cluster::Lead;

use crate::failure::Failure;
use crate::interrupt::Interrupt;

/// Rank 0 gets its lead at once. Any other rank works until rank 0 is done, and then gets `None`. With 0 `threads` it
/// takes its share of the cores.
#[cfg(feature = "mpi")]
pub fn join(settings: Settings, threads: usize, interrupt: &Interrupt) -> Result<Option<Lead>, Failure> {
    use psa_pilp::cluster::{Link, serve};

    let link = crate::mpi_link::MpiLink::join()?;
    if let Some((variable, tasks)) = crate::launcher::tasks().filter(|&(_, tasks)| tasks > link.size()) {
        return Err(Failure::usage(format!(
            "{tasks} tasks were started ({variable}), but MPI has joined only {}, so they would repeat one search. \
             Use the mpirun of the MPI that psa was built with, or give srun an --mpi that it speaks, such as pmix",
            link.size()
        )));
    }
    if link.size() == 1 {
        crate::terminal::warning(
            "this MPI job has one rank, which will search alone; was it started by mpirun or srun?",
        );
    }
    let node = link.node();
    if link.rank() == 0 {
        return Ok(Some(Lead::new(link)));
    }
    let threads = if threads == 0 { node.own_cores } else { threads };
    serve(link, &settings.threads(threads).neighbours(node.working_ranks).stop_handle(interrupt.defer()));
    interrupt.forget_ctrl_c();
    Ok(None)
}

#[cfg(not(feature = "mpi"))]
pub fn join(_: Settings, _: usize, _: &Interrupt) -> Result<Option<Lead>, Failure> {
    Err(Failure::usage(
        "this psa was built without MPI: build it with `cargo install --path crates/cli --features mpi`",
    ))
}
