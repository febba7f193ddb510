#!/usr/bin/env bash
# Runs one study as a Slurm job array, and merges its shards when the array has ended. Prints the merge job's id.
# usage: submit.sh SHARDS FOLDER OPTION...      The options are those of 'fractile simulate'.
# FRACTILE names the program if it is not on the PATH. RERUN=2,5-7 runs only those shards again, in the same FOLDER.
set -euo pipefail
(($# > 2)) || { sed -n '2,4s/^# //p' "$0" >&2; exit 2; }
shards=$1 folder=$2
shift 2
here=$(dirname "$0")

# If every new shard failed, an earlier study's shards would merge and pass for the new result.
if [[ -d $folder/shards && -z ${RERUN:-} ]]; then
  echo "submit.sh: $folder already holds a study. Choose a new folder, or set RERUN to the shards to run again." >&2
  exit 1
fi
mkdir -p "$folder/shards" "$folder/logs"

array=$(sbatch --parsable --array="${RERUN:-1-$shards}" --output="$folder/logs/shard-%a.log" "$here/shard.sbatch" "$shards" "$folder" "$@")

# With afterok a failed shard would leave the merge waiting for ever. With afterany it runs, and its log names the shard.
merge=$(sbatch --parsable --dependency="afterany:${array%%;*}" --output="$folder/logs/merge.log" "$here/merge.sbatch" "$folder")
echo "${merge%%;*}"
