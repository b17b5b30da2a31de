// Summed-area tables (Crow, 1984): the sum over any rectangle in constant time.
#pragma once

#include "../core/extent.hpp"
#include "../core/status.hpp"
#include "../detail/base/buffer.hpp"
#include "../detail/base/linkage.hpp"
#include "../image/view.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit {

namespace detail {
class summed_area_builder;
}

/// Sums are integers, so they neither overflow nor drift, and a small rectangle's sum is as good in
/// the far corner as in the near one. Plain linear integer formats take 8 bytes a sample and are
/// exact. The others take 16, with a step below 2^-70 of the largest value.
class summed_area_table {
public:
  /// Red, green, blue and alpha, normalised and in linear light. Straight alpha weighs colour. A
  /// channel that the image lacks is 0.
  using values = std::array<double, 4>;

  [[nodiscard]] extent size() const { return size_; }

  /// The sum over the part of `area` that is inside the image.
  [[nodiscard]] PHASEBLIT_API values sum(const rect& area) const;

  /// The mean over the part of `area` that is inside the image, with pixels as squares of one
  /// value. 0 if there is no such part.
  [[nodiscard]] PHASEBLIT_API values mean(const window& area) const;

private:
  friend class detail::summed_area_builder;

  [[nodiscard]] std::size_t index(std::size_t x, std::size_t y) const {
    return (y * (size_.width + 1) + x) * format_.channels();
  }

  extent size_{0, 0};
  format format_;
  /// The value of one unit of a sum.
  double step_ = 0;
  /// With a row and a column of zeros first. `high_` is empty where 64 bits are enough.
  detail::buffer<std::uint64_t> low_;
  detail::buffer<std::uint64_t> high_;
};

/// Of a 1D or 2D image with up to four channels, whose values are all finite.
PHASEBLIT_API result<summed_area_table> make_summed_area_table(const const_image_view& source,
                                                               const allocator& memory = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/texture/summed_area_impl.hpp"
#endif
