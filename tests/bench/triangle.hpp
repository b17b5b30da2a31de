// A kernel as a user would write it, for the report.
#include <cmath>

struct Triangle { // NOLINT(readability-identifier-naming)
  [[nodiscard]] static double radius() { return 1; }
  double operator()(double x) const { return 1 - std::abs(x); }
};
