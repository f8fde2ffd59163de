"""Completes a wheel that auditwheel has repaired on Debian. The argument is its unpacked folder."""

import importlib.metadata
import re
import shutil
import subprocess
import sys
from pathlib import Path

# Their code is compiled in, so auditwheel does not see them.
COMPILED_IN = [
    "*/include/CLI/CLI.hpp",
    "*/include/Random123/philox.h",
    "*/include/Spectra/SymEigsSolver.h",
    "*/include/asmjit/x86.h",
    "*/include/boost/version.hpp",
    "*/include/eigen3/Eigen/Core",
    "*/include/nlohmann/json.hpp",
]

# auditwheel's own launcher misses the program after `pip install --user`, and leaves it deaf to the signals
# that Python ignores.
LAUNCHER = """#!python
import importlib.util
import os
import signal
import sys

for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
    signal.signal(ignored, signal.SIG_DFL)
package = os.path.dirname(importlib.util.find_spec("syncscape").origin)
os.execv(os.path.join(package + ".scripts", "syncscape"), sys.argv)
"""


def bundled_packages(wheel: Path) -> set[str]:
    """auditwheel has put a checksum into the name of each library."""
    patterns = [f"*/{re.sub('-[0-9a-f]{8}', '', path.name)}" for path in wheel.glob("*.libs/*")]
    owners = subprocess.check_output(["dpkg-query", "--search", *patterns, *COMPILED_IN], text=True)
    return {line.split(":")[0] for line in owners.splitlines()}


def add_licences(wheel: Path) -> None:
    folder = next(wheel.glob("*.dist-info")) / "licenses" / "bundled"
    # Debian's notices refer to the long licences by their names in this folder.
    shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    for package in bundled_packages(wheel):
        shutil.copyfile(f"/usr/share/doc/{package}/copyright", folder / package)
    notice = next(file for file in importlib.metadata.files("nanobind") or [] if file.name == "LICENSE")
    (folder / "nanobind").write_text(notice.read_text())


if __name__ == "__main__":
    wheel = Path(sys.argv[1])
    add_licences(wheel)
    next(wheel.glob("*.data/scripts/syncscape")).write_text(LAUNCHER)
