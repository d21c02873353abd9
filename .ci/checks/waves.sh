#!/usr/bin/env bash
# The referee accepts the schedules of Ceph's placements, which are the same on a fleet, and
# together have no more waves than greedy by saturation needs.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

ours=0 reference=0
while IFS=$'\t' read -r file _ _ saturation _; do
    xz --decompress --stdout "$SHARED/data/placements/$file" >"$work/cluster.hgr"
    job=(solve "$work/cluster.hgr" --threshold weights --waves --quiet)
    "$HGMIS" "${job[@]}" -o "$work/threads.csv"
    "$HGMIS" "${job[@]}" --processes 3 -o "$work/fleet.csv"
    cmp "$work/threads.csv" "$work/fleet.csv"
    "$HGMIS" "${job[@]}" --improve-steps 20000 -o "$work/searched.csv"
    for plan in threads searched; do
        "$REFEREE" waves "$work/cluster.hgr" "$work/$plan.csv" weights
    done
    ours=$((ours + $(tail -n +2 "$work/threads.csv" | cut -d, -f2 | sort --unique | wc -l)))
    reference=$((reference + saturation))
done < <(tail -n +2 "$SHARED/data/placements/waves.tsv")
echo "$ours waves, against $reference"
((0 < ours && ours <= reference))

"$REFEREE" gen skewed 200000 "$work/skewed.hgr"
for threshold in mis 1 50%; do
    "$HGMIS" solve "$work/skewed.hgr" --threshold "$threshold" --waves -o "$work/plan.csv"
    "$REFEREE" waves "$work/skewed.hgr" "$work/plan.csv" "$threshold"
done
