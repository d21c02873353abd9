#!/usr/bin/env bash
# A stock gRPC client, run as docs/api.md says, gets a valid set from a real coordinator and node.
set -euo pipefail

work=$(mktemp -d)
servers=()
trap 'kill "${servers[@]}" 2>/dev/null || true; wait; rm -rf "$work"' EXIT

pip install --quiet grpcio==1.86.1 grpcio-tools==1.86.0
python3 -m grpc_tools.protoc -I proto --python_out="$work" --grpc_python_out="$work" hgmis/v1/jobs.proto

export HGMIS_TOKEN="a-token-for-the-python-example"
"$HGMIS" coordinator --listen 127.0.0.1:0 --data-dir "$work/data" 2>"$work/log" &
servers+=($!)
for _ in {1..600}; do
    HGMIS_COORDINATOR=$(grep -o -m1 'http://127.0.0.1:[0-9]*' "$work/log") && break
    sleep 0.1
done
export HGMIS_COORDINATOR="${HGMIS_COORDINATOR:?the coordinator did not start}"
"$HGMIS" node --quiet &
servers+=($!)

PYTHONPATH="$work" python3 examples/python/submit.py | tee "$work/set"
"$HGMIS" verify - "$work/set" --format yaml <<'YAML'
hyperedges:
  - {vertices: [db-1, db-2, db-3], threshold: 1}
  - {vertices: [web-1, web-2, web-3, web-4], threshold: 2}
  - {vertices: [db-1, web-1], threshold: 1}
YAML

if HGMIS_TOKEN="" PYTHONPATH="$work" python3 examples/python/submit.py 2>"$work/refusal"; then
    echo "the coordinator took a job without its token" >&2
    exit 1
fi
grep -q UNAUTHENTICATED "$work/refusal"
