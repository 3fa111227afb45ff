#!/bin/bash
# Runs a campaign as a Slurm job array, one part for each task:
#
#   sbatch --array=1-100 campaign.sbatch study.flab 100 parts
#
# The script study.flab must save its campaign under the name in its variable `part`. A part is written whole or not at
# all, and one that is there is skipped, so after a cancellation or a time-out the same command finishes the rest.
# FAULTLAB is the command to run, where `faultlab` is not on the PATH.
#SBATCH --job-name=faultlab
set -euo pipefail

usage="usage: sbatch --array=1-PARTS campaign.sbatch SCRIPT PARTS [FOLDER]"
script=${1:?$usage} parts=${2:?$usage} folder=${3:-parts} task=${SLURM_ARRAY_TASK_ID:?$usage}

mkdir -p -- "$folder"
part="$(cd -- "$folder" && pwd)/$task-of-$parts.campaign"
if [ -e "$part" ]; then
  echo "part $task of $parts is finished already"
  exit 0
fi
exec "${FAULTLAB:-faultlab}" run "$script" --shard "$task/$parts" --threads "${SLURM_CPUS_PER_TASK:-1}" --set "part=$part"
