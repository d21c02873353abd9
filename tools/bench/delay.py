"""Slow links on loopback: relays that hold every byte back for a fixed time."""

import queue
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

CHUNK_BYTES = 1 << 16
CHUNKS_IN_FLIGHT = 1024

# Is told the length of each chunk, which waits until it returns.
Watcher = Callable[[int], None]


def in_background(work: Callable[[], None]) -> None:
    def until_closed() -> None:
        with suppress(OSError):
            work()

    threading.Thread(target=until_closed, daemon=True).start()


def forward(
    source: socket.socket, sink: socket.socket, seconds: float, watcher: Watcher | None = None
) -> None:
    in_flight: queue.Queue[tuple[float, bytes]] = queue.Queue(CHUNKS_IN_FLIGHT)
    sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def receive() -> None:
        try:
            while chunk := source.recv(CHUNK_BYTES):
                in_flight.put((time.perf_counter() + seconds, chunk))
        finally:
            in_flight.put((0, b""))

    def send() -> None:
        while (entry := in_flight.get())[1]:
            time.sleep(max(0, entry[0] - time.perf_counter()))
            if watcher:
                watcher(len(entry[1]))
            sink.sendall(entry[1])
        sink.shutdown(socket.SHUT_WR)

    in_background(receive)
    in_background(send)


@contextmanager
def delayed(port: int, seconds: float, watcher: Watcher | None = None) -> Iterator[int]:
    """A port that leads to `port`, with a delay of `seconds` each way. `watcher` sees replies."""
    with socket.create_server(("127.0.0.1", 0)) as listener:

        def accept() -> None:
            while True:
                near, _ = listener.accept()
                with suppress(ConnectionRefusedError):
                    far = socket.create_connection(("127.0.0.1", port))
                    forward(near, far, seconds)
                    forward(far, near, seconds, watcher)

        in_background(accept)
        yield listener.getsockname()[1]
