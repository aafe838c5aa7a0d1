"""Run the tests that are marked `long`, which the usual command leaves out."""

import subprocess
import sys
from pathlib import Path


def run() -> bool:
    command = [sys.executable, "-m", "pytest", "-q", "-n", "2", "-m", "long"]
    return subprocess.run(command, cwd=Path(__file__).parent.parent, check=False).returncode == 0
