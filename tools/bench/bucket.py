"""A bucket on a real S3 server, SeaweedFS, that listens on loopback and has fixed keys."""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from tools.bench.fleet import free_ports
from tools.bench.process import Command, Variables, environment, measure

NAME = "inputs"
URL = f"s3://{NAME}"
KEY, SECRET = "key-for-tests", "secret-for-tests"


@dataclass(frozen=True)
class Bucket:
    port: int
    server: int

    def put(self, key: str, file: Path) -> str:
        """Stores `file`, and returns its URL."""
        self.request(f"/{quote(key)}", ["--upload-file", file])
        return f"{URL}/{quote(key)}"

    def request(self, path: str, flags: Command) -> None:
        """Tries for a minute, since the server takes requests before it can serve them."""
        signed = ["--aws-sigv4", "aws:amz:us-east-1:s3", "--user", f"{KEY}:{SECRET}"]
        signed += ["--header", "x-amz-content-sha256: UNSIGNED-PAYLOAD"]
        patient = ["--fail", "--retry", "60", "--retry-delay", "1", "--retry-all-errors"]
        url = f"http://127.0.0.1:{self.port}/{NAME}{path}"
        measure(["curl", "--disable", "--noproxy", "*", *signed, *patient, *flags, url])


def variables(port: int) -> Variables:
    """What lets hgmis read the bucket at `port`, and ask nowhere else."""
    return {
        "AWS_ENDPOINT_URL": f"http://127.0.0.1:{port}",
        "AWS_ACCESS_KEY_ID": KEY,
        "AWS_SECRET_ACCESS_KEY": SECRET,
        "NO_PROXY": "127.0.0.1",
    }


@contextmanager
def serving(weed: Path, scratch: Path) -> Iterator[Bucket]:
    """An empty bucket, whose server keeps its files below `scratch`."""
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        keys = [{"accessKey": KEY, "secretKey": SECRET}]
        identity = {"name": "tests", "credentials": keys, "actions": ["Admin"]}
        Path(folder, "s3.json").write_text(json.dumps({"identities": [identity]}))
        parts = ["s3", "master", "volume", "filer"]
        names = [f"{part}.port{kind}" for part in parts for kind in ("", ".grpc")]
        ports = dict(zip(names, free_ports(len(names)), strict=True))
        flags = ports | {
            "dir": ".",
            "ip": "127.0.0.1",
            "ip.bind": "127.0.0.1",
            "master.peers": "none",
            "master.telemetry": "false",
            "filer.localSocket": "filer.sock",
            "s3": "true",
            "s3.config": "s3.json",
            "s3.localSocket": "s3.sock",
            "s3.port.iceberg": 0,
        }
        server = subprocess.Popen(
            [str(weed), "server", *(f"-{name}={value}" for name, value in flags.items())],
            cwd=folder,
            env=environment() | {"HOME": folder, "TMPDIR": folder},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            bucket = Bucket(ports["s3.port"], server.pid)
            bucket.request("", ["--request", "PUT"])
            yield bucket
        finally:
            server.kill()
            server.wait()
            # No flag moves these.
            for part in parts:
                socket = f"/tmp/seaweedfs-{part}-grpc-{ports[f'{part}.port.grpc']}.sock"
                Path(socket).unlink(missing_ok=True)
