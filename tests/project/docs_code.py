"""Makes one program of all the C++ in the docs: each block is a function, and each is run."""

import re
import sys
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "resize_and_mip.cpp"


def functions_of(page: Path) -> list[str]:
    text = page.read_text(encoding="utf-8")
    functions = []
    for block in re.finditer(r"^```cpp\n(.*?)^```", text, re.M | re.S):
        if "int main(" in block.group(1):
            if block.group(1) != EXAMPLE.read_text(encoding="utf-8"):
                sys.exit(f"the program in {page.name} is not {EXAMPLE.name}")
            continue
        line = text.count("\n", 0, block.start(1)) + 1
        # The prelude has the headers, and the engine is linked in.
        code = re.sub(r"^(#include|#define PHASEBLIT_|namespace pb).*$", "", block.group(1), flags=re.M)
        functions.append(f'[] {{\n#line {line} "{page.as_posix()}"\n{code}}}')
    return functions


def main() -> None:
    functions = [function for page in sys.argv[2:] for function in functions_of(Path(page))]
    if not functions:
        sys.exit("the docs have no C++")
    calls = "".join(f"run_block({function});\n" for function in functions)
    Path(sys.argv[1]).write_text(f'#include "docs_prelude.hpp"\nint main() {{\n{calls}return failures;\n}}\n', encoding="utf-8")


if __name__ == "__main__":
    main()
