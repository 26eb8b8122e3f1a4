#!/bin/bash
#SBATCH --job-name=psa
#SBATCH --nodes=16
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

# Usage: sbatch requeue.sbatch NAME MODEL [FLAGS OF psa solve]
# It keeps NAME.ckpt, leaves the latest result in NAME.json, and queues itself again until the proof is done.
name=${1:?give the run a name} model=${2:?give a model}
shift 2
most_restarts=50

# psa stops, and saves, with a twentieth of the allocation left. Without SLURM_JOB_END_TIME it has the 24 hours above.
now=$(date +%s)
limit=$(((${SLURM_JOB_END_TIME:-$((now + 86400))} - now) * 19 / 20))

# A lost rank must end the step, or rank 0 would wait for it. Some sites need --mpi=pmix here.
srun --kill-on-bad-exit=1 --cpu-bind=none \
    psa solve "$model" "$@" --mpi --checkpoint "$name.ckpt" --time-limit "$limit" --json >"$name.json.new"
status=$?
grep -Eq '"status":"limit","reason":"(time|interrupt)"' "$name.json.new"
stopped=$((!$?))
if [ -s "$name.json.new" ]; then mv "$name.json.new" "$name.json"; else rm "$name.json.new"; fi

# Go again after the time limit, a signal or a killed rank. An answer, or an error that would only come back, ends it.
if (((status == 0 && stopped) || status > 128)) && ((${SLURM_RESTART_COUNT:-0} < most_restarts)); then
    scontrol requeue "$SLURM_JOB_ID"
else
    exit "$status"
fi
