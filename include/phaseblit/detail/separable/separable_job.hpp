// A filter job with its weights, as the separable engines are offered it.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../simd/row_table.hpp"

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace phaseblit::detail {

/// An axis that only copies pixels gets no pass.
enum class pass_order { vertical_first, horizontal_first, vertical_only, horizontal_only, neither };

struct separable_job : filter_job {
  const axis_weights& across;
  const axis_weights& down;
  /// Null unless there is depth.
  const axis_weights* through;
  const row_loops& rows;
  /// For an engine that hands a part of the job to another.
  status (*choose)(const separable_job&, engine& made);
  /// Its source is the rows that a way down has made, which have room before and after them.
  bool follows_way_down = false;

  [[nodiscard]] std::size_t reach() const { return (std::max)(across.taps, down.taps); }
  /// Only the column engine takes volumes, minima and maxima.
  [[nodiscard]] bool is_flat_sum() const { return is_sum() && !has_depth(); }

  /// The order of the passes changes their rounding. So where the result is to be the same at every
  /// level, each chooses as AVX2 would.
  [[nodiscard]] const row_loops& judge() const {
    static constexpr row_loops like_avx2{.lanes = 8, .byte_window = 16, .float_window = 16};
    return float_kind == arithmetic::reproducible ? like_avx2 : rows;
  }
};

/// A row of the table in choose.hpp.
struct candidate {
  std::string_view name;
  /// Whether it would give the right result.
  bool (*accepts)(const separable_job&);
  /// In cycles for eight output samples. It is 0 where the engine was measured to beat all the
  /// later ones, and endless where it should never be chosen.
  double (*cost)(const separable_job&);
  status (*plan)(const separable_job&, engine& made);
  /// The order in which the column engine rounds as this one does, if it must stand in.
  pass_order order;
};

constexpr double costs_nothing(const separable_job& /*job*/) { return 0; }
constexpr double costs_too_much(const separable_job& /*job*/) { return endless; }

template <tile_maker Worker, std::default_initializable Plan>
status plan_as(const separable_job& job, engine& made) {
  return made.build<Worker, Plan>(job.memory, job);
}

} // namespace phaseblit::detail
