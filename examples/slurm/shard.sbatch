#!/usr/bin/env bash
#SBATCH --job-name=fractile-shard
#SBATCH --cpus-per-task=1
#SBATCH --time=1:00:00
# One task of the array that submit.sh starts. Add your site's partition, account and memory above.
set -euo pipefail
shards=$1 folder=$2
shift 2
exec "${FRACTILE:-fractile}" simulate "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/$shards" --output "$folder/shards/$SLURM_ARRAY_TASK_ID.json"
