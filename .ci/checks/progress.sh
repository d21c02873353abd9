#!/usr/bin/env bash
# On a terminal, progress shows, from threads and from a coordinator alike. --quiet hides it.
set -euo pipefail

# Usage: on_terminal FLAG.... The search holds the job in one phase for long enough to be drawn.
on_terminal() {
    TERM=xterm script --quiet --return /dev/null --command \
        "stty cols 80 rows 24; '$HGMIS' solve '$SHARED/data/ispd/ibm01.hgr' --improve 3 -o /dev/null $*" </dev/null
}

for sharing in --shards=2 --processes=2; do
    shown=$(on_terminal "$sharing")
    if [[ $shown != *"Reading ibm01.hgr"*"Improving the set: "*", bound "*"Checked: "* ]]; then
        printf 'no progress under %s: %q\n' "$sharing" "$shown" >&2
        exit 1
    fi
    echo "$sharing: progress shows"
done

shown=$(on_terminal --quiet)
[[ -z $shown ]] || { printf 'output under --quiet: %q\n' "$shown" >&2; exit 1; }
