// The polyphase table: a filter's weights along one axis.
#pragma once

#include "../core/allocator.hpp"
#include "../core/status.hpp"
#include "../detail/base/buffer.hpp"
#include "../detail/base/linkage.hpp"
#include "../kernel/filter.hpp"

#include <cstddef>
#include <optional>
#include <span>

namespace phaseblit {

namespace detail {
class lut_builder;
}

/// The most weights in one table.
inline constexpr std::size_t max_lut_weights = std::size_t{1} << 26;

/// Output o is the sum over t of weights(phase(o))[t] times source pixel first(o) + t. Pixels
/// outside the source are left to the user's edge mode.
class polyphase_lut {
public:
  /// out / gcd(in, out), or out if the window's length is fractional.
  [[nodiscard]] std::size_t phases() const { return first_.size(); }
  /// The weights in each phase. A phase that needs fewer ends in zeros.
  [[nodiscard]] std::size_t taps() const { return taps_; }
  /// Source pixels from an output to the next one of the same phase.
  [[nodiscard]] std::size_t period() const { return period_; }

  [[nodiscard]] std::size_t phase(std::size_t output) const { return output % phases(); }
  [[nodiscard]] std::ptrdiff_t first(std::size_t output) const {
    return first_[phase(output)] + static_cast<std::ptrdiff_t>(output / phases() * period_);
  }
  /// They sum to 1.
  [[nodiscard]] std::span<const double> weights(std::size_t of_phase) const {
    return weights().subspan(of_phase * taps_, taps_);
  }
  /// Every phase, one after the other.
  [[nodiscard]] std::span<const double> weights() const {
    return {weights_.data(), phases() * taps_};
  }

private:
  friend class detail::lut_builder;

  std::size_t taps_ = 0;
  std::size_t period_ = 0;
  detail::buffer<std::ptrdiff_t> first_;
  detail::buffer<double> weights_;
};

/// One axis of a blit's source window.
struct lut_options {
  /// The part of the source that the outputs cover: by default, all of it.
  double start = 0;
  std::optional<double> length = std::nullopt;
  allocator memory = {};
};

/// The table that takes `in` pixels to `out`.
PHASEBLIT_API result<polyphase_lut> make_polyphase_lut(std::size_t in, std::size_t out,
                                                       const axis_filter& along = catmull_rom{},
                                                       const lut_options& options = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/weights/polyphase_impl.hpp"
#endif
