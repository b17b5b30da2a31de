// The loops of ringless filters. They run along any axis: a line holds some samples from one source
// pixel along that axis, and each lane is filtered on its own.
#pragma once

#include "../formats/tile.hpp"
#include "../weights/flow_weights.hpp"
#include "lookahead.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// What tap runs read.
struct tapped_lines {
  const_tile lines;
  /// The number of the first of `lines`, as runs count them.
  position first = 0;
  const float* weights = nullptr;

  [[nodiscard]] tapped_lines from(std::size_t bytes) const {
    return {lines.from(bytes), first, weights};
  }
  [[nodiscard]] const std::byte* start_of(const tap_run& run) const {
    return lines.data + (run.first - first) * lines.pitch;
  }
};

struct line_sum_job {
  tapped_lines in;
  const tap_run* runs;
  std::size_t outputs;
  /// Of each line: whole columns.
  std::size_t bytes;
  tile out;
};

struct flow_job {
  tapped_lines in;
  /// That of the first output. Those of its halo are read too.
  const flow_entry* entries;
  std::size_t outputs;
  /// Of each line: whole columns.
  std::size_t bytes;
  tile out;
  lookahead ahead = {};
};

/// Where alpha is among the samples of a line.
struct alpha_place {
  std::size_t channels = 0;
  std::size_t alpha = 0;
  /// Whether the channels take turns by whole columns, and not by samples.
  bool is_by_columns = false;
};

struct flow_loops {
  void (*sum)(const line_sum_job&) = nullptr;
  void (*limit)(const flow_job&) = nullptr;
  /// For colour that is weighed by alpha, by columns. Where alpha is even it has the same bits.
  void (*limit_weighed)(const flow_job&, const alpha_place&) = nullptr;
  /// Whether every alpha in some lines has the bits of the first.
  bool (*has_one_alpha)(const_tile lines, std::size_t count, std::size_t bytes,
                        const alpha_place&) = nullptr;
};

} // namespace phaseblit::detail
