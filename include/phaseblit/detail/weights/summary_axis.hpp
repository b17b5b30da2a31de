// A small image from which several strong shrinks can be made exactly, each without the source.
//
// If a kernel is made of tents, the weights of a shrink run in straight lines between the centres
// of its outputs. Call the source pixels beside any such centre knots. Then every row of weights
// is a sum of hats, each of which peaks at one knot and is zero at its neighbours. The summary
// holds the source's mean under each hat.
#pragma once

#include "axis_weights.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

class summary_axis {
public:
  /// For shrinks of `in` pixels to each of `sizes`, along `axis`. The edge is not `mirror_once`.
  PHASEBLIT_COLD status place_knots(std::size_t in, std::span<const extent> sizes, std::size_t axis,
                                    edge_mode edge, const allocator& memory) {
    in_ = to_position(in);
    edge_ = edge;
    buffer<bool> is_knot;
    PHASEBLIT_TRY(is_knot.allocate(in, memory));
    std::fill(is_knot.begin(), is_knot.end(), false);
    const auto mark_pair = [&](position left) {
      for (const position at : {left, left + 1}) {
        // Where a centre falls on a pixel, its pair is lopsided. A mirrored edge needs both sides.
        const std::size_t knot = to_size(std::clamp<position>(at, 0, in_ - 1));
        is_knot[knot] = is_knot[in - 1 - knot] = true;
      }
    };
    // The end pixels have hats to themselves, so the summary's edges are the source's.
    mark_pair(0);
    mark_pair(in_ - 2);
    for (const extent& size : sizes) {
      const position out = to_position(size[axis]);
      for (position o = 0; o < out; ++o) {
        mark_pair(((2 * o + 1) * in_ - out) / (2 * out));
      }
    }
    PHASEBLIT_TRY(
        knots_.allocate(to_size(std::count(is_knot.begin(), is_knot.end(), true)), memory));
    for (std::size_t at = 0, count = 0; at < in; ++at) {
      if (is_knot[at]) {
        knots_[count++] = to_position(at);
      }
    }
    return {};
  }

  [[nodiscard]] std::size_t size() const { return knots_.size(); }

  /// From the source to the summary.
  PHASEBLIT_COLD status make_hats(axis_weights& made, const allocator& memory) const {
    for (std::size_t k = 0; k < size(); ++k) {
      made.taps = (std::max)(made.taps, to_size(after(k) - before(k) - 1));
    }
    PHASEBLIT_TRY(made.allocate(size(), size(), memory));
    for (std::size_t k = 0; k < size(); ++k) {
      made.first[k] = before(k) + 1;
      made.row_of[k] = static_cast<std::uint32_t>(k);
      position at = made.first[k];
      for (double& weight : made.row(k)) {
        const position foot = at < knots_[k] ? before(k) : after(k);
        const double height = to_double(at++ - foot) / to_double(knots_[k] - foot);
        weight = (std::max)(height, 0.0) / area(k);
      }
    }
    return {};
  }

  /// Turns one shrink's weights over the source into the same over the summary.
  PHASEBLIT_COLD status reweigh(const axis_weights& whole, axis_weights& made,
                                const allocator& memory) const {
    const auto last_of = [&](std::size_t o) {
      return whole.first[o] + to_position(whole.taps) - 1;
    };
    for (std::size_t o = 0; o < whole.outputs(); ++o) {
      made.taps =
          (std::max)(made.taps, to_size(index_of(last_of(o)) - index_of(whole.first[o]) + 1));
    }
    PHASEBLIT_TRY(made.allocate(whole.outputs(), whole.outputs(), memory));
    for (std::size_t o = 0; o < whole.outputs(); ++o) {
      made.first[o] = index_of(whole.first[o]);
      made.row_of[o] = static_cast<std::uint32_t>(o);
      const std::span<const double> row = whole.row(whole.row_of[o]);
      for (std::size_t tap = 0; tap < made.taps; ++tap) {
        made.row(o)[tap] = weight_of(made.first[o] + to_position(tap), row, whole.first[o]);
      }
    }
    return {};
  }

private:
  [[nodiscard]] position before(std::size_t k) const { return k > 0 ? knots_[k - 1] : -1; }
  [[nodiscard]] position after(std::size_t k) const { return k + 1 < size() ? knots_[k + 1] : in_; }
  [[nodiscard]] double area(std::size_t k) const { return to_double(after(k) - before(k)) / 2; }
  /// The knots are symmetric, so a mirrored image has them where a repeated one does.
  [[nodiscard]] bool goes_round() const {
    return edge_ == edge_mode::repeat || edge_ == edge_mode::mirror;
  }

  /// The place in the summary of the first knot that is not before a source position. Unless the
  /// image goes round, one place beyond each end stands for all that lies there.
  [[nodiscard]] position index_of(position at) const {
    const position count = to_position(size());
    if (!goes_round() && (at < 0 || at >= in_)) {
      return at < 0 ? -1 : count;
    }
    const position inside = wrap(at, in_);
    return (at - inside) / in_ * count +
           (std::lower_bound(knots_.begin(), knots_.end(), inside) - knots_.begin());
  }

  /// `row` weighs the source from `first` on.
  [[nodiscard]] double weight_of(position index, std::span<const double> row,
                                 position first) const {
    const position count = to_position(size());
    const auto part = [&](position from, position end) {
      const auto tap = [&](position at) {
        return std::clamp<position>(at - first, 0, to_position(row.size()));
      };
      return total_of(row.subspan(to_size(tap(from)), to_size(tap(end) - tap(from)))).sum;
    };
    if (!goes_round() && (index < 0 || index >= count)) {
      const position end = (std::max)(first + to_position(row.size()), in_);
      return index < 0 ? part((std::min<position>)(first, 0), 0)
                       : (index == count ? part(in_, end) : 0);
    }
    const std::size_t k = to_size(wrap(index, count));
    const position at = (index - to_position(k)) / count * in_ + knots_[k];
    return part(at, at + 1) * area(k);
  }

  position in_ = 0;
  edge_mode edge_ = edge_mode::clamp;
  buffer<position> knots_;
};

} // namespace phaseblit::detail
