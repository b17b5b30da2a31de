// A function that is slow to evaluate, held as a Chebyshev series on each of several intervals.
#pragma once

#include "../base/buffer.hpp"
#include "chebyshev.hpp"
#include "kernel_members.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

namespace phaseblit::detail {

struct series_piece {
  static constexpr std::size_t most_terms = 16;

  double from;
  double to;
  std::size_t terms;
  std::array<double, most_terms> series;

  /// Replaces positions by the values there, by Clenshaw's recurrence.
  template <std::size_t Count>
  void evaluate(std::array<double, Count>& points) const {
    PHASEBLIT_ASSERT(terms >= 1 && terms <= most_terms);
    std::array<double, Count> next{};
    std::array<double, Count> after{};
    const double scale = 1 / (to - from);
    for (double& x : points) {
      x = (2 * x - from - to) * scale;
    }
    for (std::size_t k = terms - 1; k > 0; --k) {
      for (std::size_t i = 0; i < Count; ++i) {
        after[i] = std::exchange(next[i], 2 * points[i] * next[i] + (series[k] - after[i]));
      }
    }
    for (std::size_t i = 0; i < Count; ++i) {
      points[i] = points[i] * next[i] - after[i] + series[0];
    }
  }

  [[nodiscard]] series_piece derivative() const {
    series_piece made{from, to, terms, {}};
    for (std::size_t k = terms - 1; k > 0; --k) {
      made.series[k - 1] = (k + 1 < terms ? made.series[k + 1] : 0) +
                           4 * static_cast<double>(k) * series[k] / (to - from);
    }
    made.series[0] /= 2;
    return made;
  }
};

/// Intervals are halved until each series is good to 1e-11 of the function's peak. A corner or a
/// jump that is not among the breakpoints is found, and becomes the end of a piece. Noise leaves a
/// gap.
class piecewise_series {
public:
  /// It stops early, with a gap, once it has `most_pieces`.
  template <std::invocable<double> Function>
  PHASEBLIT_COLD status fit(const Function& f, const breakpoint_list& ends, std::size_t most_pieces,
                            const allocator& memory) {
    most_pieces_ = most_pieces;
    PHASEBLIT_ASSERT(!ends.empty() && count_ == 0);
    const double radius = *(ends.end() - 1);
    for (int i = -4; i <= 4; ++i) {
      peak_ = (std::max)(peak_, abs(f(radius * i * abs(i) / 19)));
    }
    for (const double* from = ends.begin(); from + 1 < ends.end(); ++from) {
      PHASEBLIT_TRY(fit_between(f, from[0], from[1], 0, memory));
    }
    return {};
  }

  /// From left to right.
  [[nodiscard]] std::span<const series_piece> pieces() const { return {pieces_.data(), count_}; }
  [[nodiscard]] bool has_gaps() const { return gaps_ != 0; }

  /// The first piece that ends after `x`, or the end of `pieces()`.
  [[nodiscard]] const series_piece* piece_at(double x) const {
    return std::partition_point(pieces_.data(), pieces_.data() + count_,
                                [x](const series_piece& piece) { return piece.to <= x; });
  }

private:
  static constexpr int most_halvings = 14;
  static constexpr int most_gaps = 16;

  template <std::invocable<double> Function>
  std::optional<series_piece> piece_between(const Function& f, double from, double to) {
    constexpr std::size_t nodes = series_piece::most_terms;
    series_piece made{from, to, nodes, chebyshev_series<nodes>([&](double u) {
                        const double value = f((from + to + u * (to - from)) / 2);
                        peak_ = (std::max)(peak_, abs(value));
                        return value;
                      })};
    while (made.terms > 1 && abs(made.series[made.terms - 1]) <= 1e-11 * peak_) {
      --made.terms;
    }
    // A corner could hide between the outermost node and the end.
    const double inset = 1e-6 * (to - from);
    std::array ends{from + inset, to - inset};
    made.evaluate(ends);
    const bool fits = made.terms <= nodes - 2 &&
                      abs(ends[0] - f(from + inset)) + abs(ends[1] - f(to - inset)) <= 1e-9 * peak_;
    return fits ? std::optional{made} : std::nullopt;
  }

  /// Closes in on a corner for as long as just one half fails to fit. With none, or several, it
  /// gives the middle.
  template <std::invocable<double> Function>
  double find_corner(const Function& f, double from, double to) {
    for (int step = 0; step < 40; ++step) {
      const double middle = (from + to) / 2;
      const bool is_left = !piece_between(f, from, middle);
      if (is_left == !piece_between(f, middle, to)) {
        break;
      }
      (is_left ? to : from) = middle;
    }
    return (from + to) / 2;
  }

  template <std::invocable<double> Function>
  status fit_between(const Function& f, double from, double to, int halvings,
                     const allocator& memory) {
    if (halvings > most_halvings || gaps_ >= most_gaps || count_ >= most_pieces_) {
      ++gaps_;
      return {};
    }
    if (const std::optional<series_piece> made = piece_between(f, from, to)) {
      return append(*made, memory);
    }
    const double cut = halvings >= 2 ? find_corner(f, from, to) : (from + to) / 2;
    PHASEBLIT_TRY(fit_between(f, from, cut, halvings + 1, memory));
    return fit_between(f, cut, to, halvings + 1, memory);
  }

  status append(const series_piece& piece, const allocator& memory) {
    if (count_ == pieces_.size()) {
      PHASEBLIT_TRY(pieces_.grow(2 * count_ + 16, memory));
    }
    pieces_[count_++] = piece;
    return {};
  }

  buffer<series_piece> pieces_;
  std::size_t count_ = 0;
  std::size_t most_pieces_ = 0;
  int gaps_ = 0;
  double peak_ = 0;
};

} // namespace phaseblit::detail
