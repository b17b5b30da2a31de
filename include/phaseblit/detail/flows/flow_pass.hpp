// Runs a ringless filter along one axis, over lines that it holds in scratch.
#pragma once

#include "../base/bits.hpp"
#include "../formats/gather.hpp"
#include "averaged_lines.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

class flow_pass {
public:
  /// So many bytes of a line are parted into columns at once: a square of words.
  static constexpr std::size_t square_bytes = band_rows * column_bytes;

  PHASEBLIT_COLD flow_pass(const flow_axis& axis, const line_layout& layout, arena& scratch)
      : axis_(&axis), layout_(&layout), means_(axis.average, layout, scratch),
        lines_(layout.take_lines(scratch, axis.most_lines + line_supply::spare_lines)),
        results_(layout.take_lines(scratch, axis.stretch.runs.empty() ? 0 : axis.most_results)),
        squares_(take_tile(scratch, square_bytes,
                           layout.alpha.channels != 0 && !layout.alpha.is_by_columns
                               ? axis.most_lines + axis.most_results + 1
                               : 0)) {}

  /// The supply is about to give other samples.
  void forget() {
    held_ = {0, 0};
    means_.forget();
  }

  /// Makes a line of `bytes` for each of `outputs`. It reads only the lines that it does not hold.
  void make(line_supply& supply, source_span outputs, std::size_t bytes, tile out,
            const lookahead& ahead = {}) {
    PHASEBLIT_ASSERT(outputs.size() <= axis_->most_outputs && bytes <= layout_->bytes);
    const source_span results = axis_->results_for(outputs);
    const source_span lines = axis_->lines_for(outputs);
    hold(supply, lines, bytes);
    const flow_weights& flows = axis_->flows;
    const last_stretch& stretch = axis_->stretch;
    const flow_job job{{lines_.from(0, to_size(lines.first - held_.first)),
                        lines.first - flows.origin(), flows.weights()},
                       flows.entry(results.first),
                       results.size(),
                       bytes,
                       stretch.runs.empty() ? out : results_,
                       ahead};
    if (layout_->alpha.channels == 0 || has_even_alpha(job.in.lines, lines.size(), bytes)) {
      layout_->flows->limit(job);
    } else if (layout_->alpha.is_by_columns) {
      layout_->flows->limit_weighed(job, layout_->alpha);
    } else {
      limit_in_squares(job, lines.size());
    }
    if (!stretch.runs.empty()) {
      layout_->flows->sum({{results_, results.first - stretch.origin, stretch.weights.data()},
                           &stretch.runs[to_size(outputs.first)],
                           outputs.size(),
                           bytes,
                           out});
    }
  }

private:
  void hold(line_supply& supply, source_span lines, std::size_t bytes) {
    if (lines.first < held_.first || lines.first >= held_.end) {
      held_ = {lines.first, lines.first};
    }
    if (lines.end <= held_.end) {
      return;
    }
    const std::size_t kept = to_size(held_.end - lines.first);
    for (std::size_t i = 0; i < kept && lines.first != held_.first; ++i) {
      std::memcpy(lines_.row(i), lines_.row(to_size(lines.first - held_.first) + i), bytes);
    }
    const source_span fresh{
        held_.end, held_.end + to_position(round_up(to_size(lines.end - held_.end), axis_->step))};
    held_ = {lines.first, fresh.end};
    PHASEBLIT_ASSERT(held_.size() <= axis_->most_lines);
    if (axis_->average.means != 0) {
      means_.fill(supply, fresh, bytes, lines_.from(0, kept));
    } else {
      supply.fill(fresh, lines_.from(0, kept));
    }
  }

  /// Whether all is opaque, or all is clear.
  [[nodiscard]] bool has_even_alpha(const_tile lines, std::size_t count, std::size_t bytes) const {
    const alpha_place& place = layout_->alpha;
    std::uint32_t first = 0;
    std::memcpy(&first, lines.data + place.alpha * (place.is_by_columns ? column_bytes : 4), 4);
    return (first == 0 || first == bits_as<std::uint32_t>(1.0F) ||
            first == bits_as<std::uint32_t>(transparent_weight)) &&
           layout_->flows->has_one_alpha(lines, count, bytes, place);
  }

  /// Transposing a square of words puts each channel in columns of its own.
  void limit_in_squares(const flow_job& job, std::size_t count) const {
    const filter_loops& moves = layout_->loops->filter(arithmetic::fused);
    const tile made = squares_.from(0, count);
    std::byte* spare = made.row(job.outputs);
    for (std::size_t at = 0; at < job.bytes; at += square_bytes) {
      const std::size_t bytes = (std::min)(square_bytes, job.bytes - at);
      const bool is_whole = bytes == square_bytes;
      std::memset(spare, 0, is_whole ? 0 : square_bytes);
      for (std::size_t i = 0; i < count; ++i) {
        const std::byte* line = job.in.lines.row(i) + at;
        std::memcpy(spare, line, is_whole ? 0 : bytes);
        moves.to_columns[0](
            {{is_whole ? line : spare, column_bytes}, squares_.row(i), band_rows, 1, {}});
      }
      layout_->flows->limit_weighed(
          {{squares_, job.in.first, job.in.weights}, job.entries, job.outputs, square_bytes, made},
          layout_->alpha);
      for (std::size_t i = 0; i < job.outputs; ++i) {
        std::byte* line = job.out.row(i) + at;
        moves.to_rows({made.row(i), {is_whole ? line : spare, column_bytes}, band_rows, {}});
        std::memcpy(line, spare, is_whole ? 0 : bytes);
      }
    }
  }

  const flow_axis* axis_;
  const line_layout* layout_;
  averaged_lines means_;
  tile lines_;
  source_span held_{0, 0};
  /// Of flows, before they are stretched.
  tile results_;
  /// A square from each line, then one for each result, and a spare.
  tile squares_;
};

} // namespace phaseblit::detail
