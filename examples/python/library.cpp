// setuptools takes sources only from inside the package's own folder.
#include <phaseblit/compiled/c_api.cpp> // NOLINT(bugprone-suspicious-include)
