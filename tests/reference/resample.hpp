// Resampling by the definitions, in double precision, one output at a time.
#pragma once

#include "kernels.hpp"
#include "pixels.hpp"

#include <optional>

namespace reference {

struct filter {
  kernel resample;
  /// Set for a composite.
  std::optional<kernel> reconstruct = std::nullopt;
  bool radial = false;
  /// The side of the grid that integrates a radial composite.
  int grid = 200;
};

struct setting {
  pb::edge_modes edge = {};
  pb::colour border = {};
  std::optional<pb::window> source = std::nullopt;
};

/// The source pixel that position `at` stands for, or nothing beyond a border or renormalised edge.
std::optional<std::size_t> resolve(long at, std::size_t size, pb::edge_mode mode);

picture resample_axis(const picture& source, std::size_t axis, std::size_t outputs,
                      const filter& with, const setting& how);
picture resample(const picture& source, pb::extent size, const filter& with,
                 const setting& how = {});

/// Anti-ringing: `filtered`, held within the range of the texels of `source` under the central
/// lobe. The result is to be stored as `to`.
picture limit_ringing(picture filtered, const picture& source, const filter& with,
                      const setting& how, const pb::format& to);

} // namespace reference
