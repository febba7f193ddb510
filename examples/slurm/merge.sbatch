#!/usr/bin/env bash
#SBATCH --job-name=fractile-merge
#SBATCH --cpus-per-task=1
#SBATCH --time=10:00
# The step that follows the array that submit.sh starts. It needs only the shard files.
set -euo pipefail
folder=$1
for extension in txt json; do
  "${FRACTILE:-fractile}" merge "$folder/shards" --output "$folder/study.$extension"
done
