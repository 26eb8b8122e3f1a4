#!/bin/bash
#SBATCH --job-name=psa
#SBATCH --nodes=16
#SBATCH --exclusive
#SBATCH --time=24:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# Usage: sbatch requeue.sbatch NAME MODEL [FLAGS OF psa solve]
# It keeps NAME.ckpt, leaves the latest result in NAME.json, and queues itself again until the proof is done.
name=${1:?give the run a name} model=${2:?give a model}
shift 2
most_restarts=50 most_fruitless=3
result=$name.$SLURM_JOB_ID.json log=$name.$SLURM_JOB_ID.log tally=$name.$SLURM_JOB_ID.fruitless

# A checkpoint's first line has a digest of the rest.
saved() { head -n 1 -- "$name.ckpt" 2>/dev/null; }
before=$(saved)

# USR1 warns of the time limit, and srun passes it on to psa, which saves and stops. TERM comes to every process when
# the job is cancelled, or preempted; Slurm itself requeues the second kind.
step='' cancelled=0
trap 'kill -USR1 "$step" 2>/dev/null' USR1
trap 'cancelled=1' TERM

# One working rank for each node, and rank 0 beside the first. A lost rank must end the step, or rank 0 would wait for
# it. Bash runs a trap only between commands or in `wait`, which then returns early.
nodes=${SLURM_JOB_NUM_NODES:-1}
srun --nodes="$nodes" --ntasks=$((nodes + 1)) --overcommit --distribution=cyclic --cpu-bind=none --kill-on-bad-exit=1 \
    psa solve "$model" "$@" --mpi --checkpoint "$name.ckpt" --json >"$result" 2>"$log" &
step=$!
while kill -0 "$step" 2>/dev/null; do wait "$step"; done
wait "$step"
status=$?

# srun's status cannot tell a lost rank from a bad flag: either may give 1 or 143. So psa's own words decide.
if grep -Eq '^( *[0-9]+: )?error:' "$log"; then
    again=0 status=$((status ? status : 1))
elif grep -Eq '"status":"limit","reason":"(time|interrupt)"' "$result"; then
    again=1
elif grep -q '}$' "$result"; then
    again=0 status=0
else
    again=$((status != 2))
fi
if grep -q '}$' "$result"; then mv -- "$result" "$name.json"; fi
cat -- "$log" >&2

# A failure that keeps coming before the first save will not go away.
fruitless=0
if [ "$(saved)" = "$before" ]; then fruitless=$(($(cat -- "$tally" 2>/dev/null) + 1)); fi
rm -f -- "$result" "$log" "$tally"

if ((again && !cancelled && fruitless < most_fruitless && ${SLURM_RESTART_COUNT:-0} < most_restarts)); then
    if ((fruitless)); then echo "$fruitless" >"$tally"; fi
    scontrol requeue "$SLURM_JOB_ID"
else
    exit "$status"
fi
