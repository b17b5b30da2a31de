// A radial table as a sum of separable terms: weight(dx, dy) is nearly the sum of a(dx) b(dy).
//
// The terms are the leading singular vectors of the weights on a grid of distances, found one at a
// time by power iteration. No sum of as many terms is closer (Eckart and Young, 1936).
#pragma once

#include "radial_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

inline constexpr std::size_t most_radial_terms = 16;

/// One output's taps along an axis.
struct tap_row {
  std::size_t phase = 0;
  tap_range weighted;
};

/// The factors of every term along one axis, at its nodes. With few phases, the nodes are the taps
/// themselves. Otherwise they are evenly spaced, and interpolated.
class axis_factors {
public:
  status allocate(const radial_axis& axis, const allocator& memory) {
    axis_ = &axis;
    const double radius = axis.reach() / std::fmax(axis.scale(), 1);
    count_ = static_cast<std::size_t>(std::clamp(20 * radius, 48.0, 160.0));
    spacing_ = axis.reach() / to_double(count_ - stencil);
    on_taps_ = saturating_product(axis.phases(), axis.taps()) <= count_;
    count_ = on_taps_ ? axis.phases() * axis.taps() : count_;
    return values_.allocate(count_ * most_radial_terms, memory);
  }

  [[nodiscard]] std::size_t nodes() const { return count_; }
  [[nodiscard]] double distance(std::size_t node) const {
    return on_taps_ ? axis_->distance(node / axis_->taps(), node % axis_->taps())
                    : (to_double(node) + 0.5) * spacing_;
  }
  [[nodiscard]] std::span<double> term(std::size_t index) {
    return {values_.data() + index * count_, count_};
  }

  /// Writes the weight of each term, row and tap, nested in that order.
  void sample(std::span<const tap_row> rows, std::size_t terms, double* out) const {
    const std::size_t taps = axis_->taps();
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const double first = axis_->distance(rows[row].phase, 0);
      for (std::size_t tap = 0; tap < taps; ++tap) {
        blend from{};
        if (rows[row].weighted.holds(tap)) {
          from = on_taps_ ? blend{{rows[row].phase * taps + tap}, {1}}
                          : blend_at(abs(first - to_double(tap)));
        }
        for (std::size_t index = 0; index < terms; ++index) {
          double sum = 0;
          for (std::size_t i = 0; i < stencil; ++i) {
            sum += from.shares[i] * values_[index * count_ + from.nodes[i]];
          }
          out[(index * rows.size() + row) * taps + tap] = sum;
        }
      }
    }
  }

private:
  static constexpr std::size_t stencil = 6;

  struct blend {
    std::array<std::size_t, stencil> nodes;
    std::array<double, stencil> shares;
  };

  /// Lagrange's quintic through the nearest nodes, which are mirrored about distance 0.
  [[nodiscard]] blend blend_at(double distance) const {
    blend made{};
    if (distance > axis_->reach()) {
      return made;
    }
    constexpr std::array<double, stencil> scales{-1.0 / 120, 1.0 / 24,  -1.0 / 12,
                                                 1.0 / 12,   -1.0 / 24, 1.0 / 120};
    const double at = distance / spacing_ + 0.5;
    const position first = static_cast<position>(at) - 3;
    const double t = at - 1 - to_double(first);
    double below = 1;
    double above = 1;
    made.shares = scales;
    for (std::size_t i = 0; i < stencil; ++i) {
      const position node = first + to_position(i);
      made.nodes[i] = to_size(node < 0 ? -1 - node : node);
      made.shares[i] *= below;
      made.shares[stencil - 1 - i] *= above;
      below *= t - to_double(i);
      above *= t - to_double(stencil - 1 - i);
    }
    return made;
  }

  const radial_axis* axis_ = nullptr;
  std::size_t count_ = 0;
  double spacing_ = 0;
  bool on_taps_ = false;
  buffer<double> values_;
};

class radial_factors {
public:
  status start(const radial_table& table, const allocator& memory) {
    PHASEBLIT_TRY(x.allocate(table.x, memory));
    PHASEBLIT_TRY(y.allocate(table.y, memory));
    PHASEBLIT_TRY(residual_.allocate(x.nodes() * y.nodes(), memory));
    for (std::size_t i = 0; i < residual_.size(); ++i) {
      residual_[i] = table.field(x.distance(i % x.nodes()), y.distance(i / x.nodes()));
    }
    return {};
  }

  [[nodiscard]] std::size_t terms() const { return terms_; }

  /// Takes the strongest term out of what is left. Its two factors get the same length, so that
  /// rounding either costs the same.
  void add_term() {
    const std::span<double> across = x.term(terms_);
    const std::span<double> down = y.term(terms_++);
    const auto smaller = [](double a, double b) { return abs(a) < abs(b); };
    const std::size_t peak =
        to_size(std::max_element(residual_.begin(), residual_.end(), smaller) - residual_.begin());
    std::fill(down.begin(), down.end(), 0.0);
    down[peak / x.nodes()] = 1;
    double strength = 0;
    for (int pass = 0; pass < 6; ++pass) {
      strength = multiply(down, across, 1, x.nodes());
      strength = strength > 0 ? multiply(across, down, x.nodes(), 1) : 0;
    }
    for (const std::span<double> factor : {across, down}) {
      for (double& value : factor) {
        value *= std::sqrt(strength);
      }
    }
    for (std::size_t row = 0; row < down.size(); ++row) {
      for (std::size_t column = 0; column < across.size(); ++column) {
        residual_[row * across.size() + column] -= across[column] * down[row];
      }
    }
  }

  axis_factors x;
  axis_factors y;

private:
  /// The residual, or its transpose, times `in`. Leaves its direction in `out`, and returns its
  /// length.
  [[nodiscard]] double multiply(std::span<const double> in, std::span<double> out,
                                std::size_t out_step, std::size_t in_step) const {
    std::fill(out.begin(), out.end(), 0.0);
    for (std::size_t i = 0; i < in.size(); ++i) {
      for (std::size_t o = 0; o < out.size(); ++o) {
        out[o] += in[i] * residual_[i * in_step + o * out_step];
      }
    }
    double length = 0;
    for (const double value : out) {
      length += value * value;
    }
    length = std::sqrt(length);
    for (double& value : out) {
      value = length > 0 ? value / length : 0;
    }
    return length;
  }

  buffer<double> residual_;
  std::size_t terms_ = 0;
};

} // namespace phaseblit::detail
