#!/usr/bin/env bash
# The Python package installs from a wheel and from a git URL, and each copy works on its own.
# Arguments go to pytest.
set -euo pipefail

root=$PWD
work=$(mktemp -d)
trap 'jobs -p | xargs --no-run-if-empty kill; wait; rm -rf "$work"' EXIT

# Python and the command of an environment give the binary's set: alone, in processes and on a fleet.
solve_the_example() {
    local bin=$work/$1/bin input=$root/examples/reboot.yaml url servers=()
    "$HGMIS" solve "$input" --quiet --output expected
    : >log
    "$bin/hgmis" coordinator --listen 127.0.0.1:0 --data-dir "$1.data" 2>>log &
    servers+=($!)
    for _ in {1..600}; do
        url=$(grep -o -m1 'http://127.0.0.1:[0-9]*' log) && break
        sleep 0.1
    done
    "$bin/hgmis" node --quiet --coordinator "${url:?the coordinator did not start}" &
    servers+=($!)

    "$bin/hgmis" solve "$input" --quiet | cmp expected
    "$bin/hgmis" solve "$input" --quiet --processes 2 | cmp expected
    "$bin/hgmis" submit "$input" --quiet --coordinator "$url" | cmp expected
    for call in "solve('$input')" "solve('$input', processes=2)" "Client('$url').solve('$input')"; do
        "$bin/python" -c "import hgmis; print(*hgmis.$call, sep='\n')" | cmp expected
    done
    kill "${servers[@]}"
    wait "${servers[@]}"
}

python3 -m venv "$work/from-wheel"
"$work/from-wheel/bin/pip" install --quiet --no-compile --requirement python/tests/requirements.txt &
libraries=$!
cargo clippy --workspace --all-targets --features hgmis-python/extension --locked -- -D warnings
pip wheel --quiet --wheel-dir "$work" .
wait "$libraries"

cd "$work"
from-wheel/bin/pip install --quiet --no-index hgmis-*-cp311-abi3-*.whl
solve_the_example from-wheel

# A copy of the checkout's build spares compiling the dependencies again. The clone's own crates are
# compiled anew, and sooner without optimization.
mkdir target
cp --archive "$root/target/release" target/
"$root/.ci/unoptimized.sh" >unoptimized.toml
python3 -m venv from-git
CARGO_TARGET_DIR=$work/target MATURIN_PEP517_ARGS="--config $work/unoptimized.toml" \
    from-git/bin/pip install --quiet "git+file://$root" &
from_git=$!

from-wheel/bin/python -m mypy.stubtest hgmis._native
from-wheel/bin/python -m pytest "$root/python/tests" "$@"

wait "$from_git"
# It has brought no other package.
[[ $(from-git/bin/pip freeze) =~ ^hgmis\ @\ git[^[:space:]]+$ ]]
solve_the_example from-git
