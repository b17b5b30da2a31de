// Filter importance sampling (Ernst, Stamminger and Greiner, 2006), by inverting a table of the
// kernel's running total.
#pragma once

#include "../../render/importance.hpp"
#include "../footprint/footprint_filter.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>

namespace phaseblit {
namespace detail {

class line_distribution {
public:
  template <std::invocable<double> Density>
  status build(double from, double to, const Density& density) {
    from_ = from;
    step_ = (to - from) / cells;
    weight_total total;
    for (std::size_t i = 0; i < cells; ++i) {
      const double value = density(from + (to_double(i) + 0.5) * step_);
      total.add(value);
      totals_[i] = total.size;
      is_negative_[i] = value < 0;
    }
    const status usable = total.check_usable();
    gain_ = usable ? total.size / total.sum : 0;
    return usable;
  }

  struct drawn {
    double place;
    double weight;
  };

  [[nodiscard]] drawn draw(double uniform) const {
    const double target =
        (is_finite(uniform) ? std::clamp(uniform, 0.0, 1 - 1e-15) : 0) * totals_.back();
    const auto cell =
        to_size(std::upper_bound(totals_.begin(), totals_.end() - 1, target) - totals_.begin());
    const double before = cell != 0 ? totals_[cell - 1] : 0;
    return {from_ + (to_double(cell) + (target - before) / (totals_[cell] - before)) * step_,
            is_negative_[cell] ? -gain_ : gain_};
  }

private:
  /// The zeros of the usual kernels fall between cells.
  static constexpr std::size_t cells = 960;

  double from_ = 0;
  double step_ = 0;
  double gain_ = 0;
  std::array<double, cells> totals_{};
  std::array<bool, cells> is_negative_{};
};

struct importance_state {
  bool is_radial = false;
  /// Along x and y; or the first by distance.
  std::array<line_distribution, 2> lines{};

  status build(const filter& with, const allocator& memory) {
    is_radial = with.is_radial();
    PHASEBLIT_TRY(check_linear_filter(with));
    if (is_radial) {
      radial_field field;
      PHASEBLIT_TRY(field.fit(with.along(0), 1, 1, memory));
      return lines[0].build(0, field.reach(0), [&](double r) { return r * field(r, 0); });
    }
    for (std::size_t axis = 0; axis < lines.size(); ++axis) {
      // A kernel takes the distance from the sample to the pixel.
      const any_kernel k = with.along(axis).joined(1, memory);
      PHASEBLIT_TRY(k.validate());
      PHASEBLIT_TRY(lines[axis].build(-k.radius(), k.radius(), [&](double x) { return k(-x); }));
    }
    return {};
  }
};

} // namespace detail

PHASEBLIT_API result<importance_sampler> make_importance_sampler(const filter& with,
                                                                 const allocator& memory) {
  detail::importance_state state;
  PHASEBLIT_TRY(detail::check_allocator(memory));
  PHASEBLIT_TRY(state.build(with, memory));
  return detail::keep<importance_sampler>(state, memory);
}

PHASEBLIT_API filter_sample importance_sampler::sample(point uniform) const {
  const auto* state = state_.get<detail::importance_state>();
  if (state == nullptr) {
    return {};
  }
  const auto first = state->lines[0].draw(uniform.x);
  if (state->is_radial) {
    const double angle = detail::is_finite(uniform.y) ? 2 * detail::pi * uniform.y : 0;
    return {{first.place * std::cos(angle), first.place * std::sin(angle)}, first.weight};
  }
  const auto second = state->lines[1].draw(uniform.y);
  return {{first.place, second.place}, first.weight * second.weight};
}

} // namespace phaseblit
