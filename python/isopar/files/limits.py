"""How much a file may ask for. Each limit is far above what a real model needs, and docs/python.md states them."""

from .model import Unreadable

DEEPEST_INCLUDE = 50
MOST_INCLUDES = 20_000
MOST_BYTES = 16 << 30
# Compression, or including a file again, may give so many times the bytes on disk, and this many besides.
MOST_GROWTH, FREE_BYTES = 1000, 64 << 20
# Of a structured grid, which a file gives by its sides alone.
MOST_GENERATED = 20_000_000


def most_bytes(on_disk: int) -> int:
    return min(MOST_BYTES, FREE_BYTES + MOST_GROWTH * on_disk)


def require_size(path: object, size: int, on_disk: int) -> None:
    if size > MOST_BYTES:
        raise Unreadable(f"{path}: it holds more than the limit of {MOST_BYTES >> 30} GiB")
    if size > most_bytes(on_disk):
        raise Unreadable(f"{path}: it would grow past the limit of {MOST_GROWTH} times its size on disk")
