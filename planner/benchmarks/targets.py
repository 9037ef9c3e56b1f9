"""What the benchmarks share: where the data is, and how a target is reported."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else 'MISSED'}"
