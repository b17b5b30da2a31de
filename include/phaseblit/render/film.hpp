// An image made from samples at any positions.
#pragma once

#include "../core/extent.hpp"
#include "../detail/base/linkage.hpp"
#include "../detail/base/shared.hpp"
#include "../image/view.hpp"
#include "../kernel/blackman_harris.hpp"
#include "../kernel/filter.hpp"
#include "resolve_options.hpp"

#include <cstddef>
#include <utility>

namespace phaseblit {

struct film_options {
  /// How many samples lie along a pixel's side. Only a composite needs it, to reconstruct at their
  /// spacing.
  double samples_per_side = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
};

/// It can be moved but not copied. One thread at a time may add to it, so give each a tile.
class film {
public:
  explicit film(detail::shared state) : state_(std::move(state)) {}
  film(film&&) = default;
  film& operator=(film&&) = default;
  ~film() = default;

  /// Spreads a sample over the pixels that the filter reaches from `at`. `area` is how much of the
  /// image it stands for, relative to the others. A sample with anything that is not finite, or is
  /// above 1e18, or with a negative area, is only counted as rejected.
  PHASEBLIT_API void add(point at, const colour& value, float area = 1);

  /// An empty film for the samples in `part`. It has the pixels round that which they reach.
  [[nodiscard]] PHASEBLIT_API result<film> tile(const rect& part) const;
  /// Adds what one of its tiles holds. Threads may call this, and `tile`, at once. The order of
  /// merging can change the last bit of a sum.
  PHASEBLIT_API status merge(const film& part);
  /// Forgets every sample.
  PHASEBLIT_API void clear();

  /// Where its samples belong: the whole image, or a tile's part.
  [[nodiscard]] PHASEBLIT_API rect area() const;
  /// How many samples it, and the tiles merged into it, have passed over.
  [[nodiscard]] PHASEBLIT_API std::size_t rejected() const;

  /// Stores each pixel's weighted mean into a view of the size of `area()`. One whose weights
  /// nearly cancel takes in its neighbours' samples. One that no sample reaches is transparent.
  PHASEBLIT_API status resolve(const image_view& destination,
                               const resolve_options& options = {}) const;

private:
  detail::shared state_;
};

/// `with` may be any filter but a minimum or maximum. It takes 32 bytes a pixel.
PHASEBLIT_API result<film> make_film(extent size, const filter& with,
                                     const film_options& options = {});

/// With Blackman-Harris.
inline result<film> make_film(extent size, const film_options& options = {}) {
  return make_film(size, blackman_harris{}, options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/render/film_impl.hpp"
#endif
