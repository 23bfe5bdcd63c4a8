#!/bin/bash
# A sweep as a Slurm job array: task I of the array does shard I, and writes part-I.csv in the folder of the submission.
#
#   sbatch --array=1-16 slurm-sweep.sh 16 --runtime virtual --vary delay=1ms,10ms --seeds 1000
#
# The first argument is the number of shards, and the others are options of gouda sweep. If a task is cancelled or runs
# out of time, submit it again with the same arguments, as in --array=3,7. It carries on from the rows that it has.
#
# When every task has ended, merge the parts with the same options. That names any part that is missing or unfinished.
#
#   gouda sweep --runtime virtual --vary delay=1ms,10ms --seeds 1000 --merge part-*.csv --out all.csv --report all.html
#
#SBATCH --job-name=gouda-sweep
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --output=part-%a.log
#SBATCH --open-mode=append
set -euo pipefail

# Put node and gouda on the path here, if the nodes of your cluster lack them, as with: module load nodejs

# The size of the array cannot stand in for this, since it is smaller when some tasks are submitted again.
shards=${1:?give the number of shards, and then the options of the sweep}
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-$shards}
shift

exec gouda sweep --workers "${SLURM_CPUS_PER_TASK:-1}" "$@" --shard "$shard/$shards" --out "part-$shard.csv"
