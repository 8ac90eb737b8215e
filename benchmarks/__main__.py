"""Run every benchmark, or those named: `python -m benchmarks [NAME ...]`."""

import pkgutil
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).parent

found = [module.name for module in pkgutil.iter_modules([str(FOLDER)]) if module.name[0] != "_"]
for name in sys.argv[1:] or found:
    print(f"\n== {name}", flush=True)
    # A process for each, so that none inherits another's imports, caches or memory.
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], cwd=FOLDER.parent, check=True)
