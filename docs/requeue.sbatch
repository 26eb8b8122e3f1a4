#!/bin/bash
#SBATCH --job-name=psa
#SBATCH --nodes=16
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

# Usage: sbatch requeue.sbatch MODEL [FLAGS OF psa solve]
# It keeps MODEL.ckpt, leaves the latest result in MODEL.json, and queues itself again until the proof is done.
model=$1
shift

# psa stops, and saves, ten minutes before the allocation ends. A lost rank must end the step, or rank 0 would wait.
srun --kill-on-bad-exit=1 --cpu-bind=none \
    psa solve "$model" "$@" --mpi --checkpoint "$model.ckpt" --time-limit 85800 --json >"$model.json"
status=$?

# Go again after the time limit, SIGTERM or a killed rank. An answer, or an error that would only come back, ends it.
if grep -Eq '"reason":"(time|interrupt)"' "$model.json" || [ "$status" -gt 128 ]; then
    scontrol requeue "$SLURM_JOB_ID"
else
    exit "$status"
fi
