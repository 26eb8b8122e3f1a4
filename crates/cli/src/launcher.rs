//! What `mpirun` or `srun` tells a process through its environment.

/// The number of tasks, from Open MPI, MVAPICH, MPICH and its kin, and `srun`. That is last, since an `mpirun` in an
/// allocation uses `srun` for its daemons. `SLURM_NTASKS` will not do: a batch script has it too, and runs once.
const SIZES: [&str; 4] = ["OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];

/// The variable that says how many tasks were started with this one, and its value.
pub fn tasks() -> Option<(&'static str, usize)> {
    SIZES.into_iter().find_map(|name| Some((name, std::env::var(name).ok()?.parse().ok()?)))
}

/// Whether a terminal may be the launcher's own, with a file behind it. Open MPI gives each rank one, and so does
/// `srun --unbuffered`. The terminal of `srun --pty` has a person behind it.
pub fn may_fake_a_terminal() -> bool {
    tasks().is_some_and(|(name, _)| name != "SLURM_STEP_NUM_TASKS" || std::env::var_os("SLURM_PTY_PORT").is_none())
}
