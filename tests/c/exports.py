"""Checks that the shared library exports the functions of the header and nothing else. Usage: exports.py NM LIBRARY HEADER"""

import re
import subprocess
import sys
from pathlib import Path


def main() -> None:
    nm, library, header = sys.argv[1:]
    listing = subprocess.run([nm, "--dynamic", "--defined-only", library], check=True, capture_output=True, text=True).stdout
    exported = {line.split()[-1] for line in listing.splitlines()}
    declared = set(re.findall(r"^PHASEBLIT_C_EXPORT [^(]*?(\w+)\(", Path(header).read_text(), re.M))
    if exported != declared or not declared:
        sys.exit(f"Not declared: {sorted(exported - declared)}\nNot exported: {sorted(declared - exported)}")


if __name__ == "__main__":
    main()
