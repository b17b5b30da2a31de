// Resampling one image into another.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/linkage.hpp"
#include "../detail/base/shared.hpp"
#include "../detail/pipeline/default_filters.hpp"
#include "../image/view.hpp"
#include "../kernel/filter.hpp"
#include "options.hpp"

#include <cstddef>
#include <string_view>
#include <utility>

namespace phaseblit {

/// All the work of a blit that does not depend on the pixels. It never changes, so any number of
/// threads may run it at once, and copies share it.
class blit_plan {
public:
  explicit blit_plan(detail::shared state) : state_(std::move(state)) {}

  /// The views must have the planned shapes; their strides are free. On failure the destination is
  /// untouched.
  PHASEBLIT_API status run(const const_image_view& source, const image_view& destination,
                           const run_options& options = {}) const;

  /// The rows of the source that a region of the destination is made from. If it reads across an
  /// edge that repeats, they are all the rows.
  PHASEBLIT_API result<row_range> source_rows(const rect& region) const;

  /// Makes `options.region` with neither image whole in memory. `rows` is the source from
  /// `first_row` on, and has at least the region's `source_rows`. `part` is the region alone.
  PHASEBLIT_API status run_part(const const_image_view& rows, std::size_t first_row,
                                const image_view& part, const run_options& options) const;

  /// The bytes that one run needs, for all of its threads.
  [[nodiscard]] PHASEBLIT_API std::size_t scratch_size() const;
  /// The instruction set that it runs with.
  [[nodiscard]] PHASEBLIT_API simd_level simd() const;
  /// The name of the loops that it chose, such as "slide+rows", for a profile or a bug report.
  /// If opaque parts of an image have loops of their own, it names those.
  /// Names may change in any release. The text lasts as long as the plan.
  [[nodiscard]] PHASEBLIT_API std::string_view engine() const;

private:
  detail::shared state_;
};

namespace detail {
/// For tests and benchmarks: a plan whose `engine()` is the one named. It fails if there is none.
PHASEBLIT_API result<blit_plan> make_forced_plan(std::string_view engine, const image_shape& source,
                                                 const image_shape& destination, const filter& with,
                                                 const blit_options& options);
} // namespace detail

/// For any number of blits between two shapes. It needs nothing of the filter afterwards.
PHASEBLIT_API result<blit_plan> make_plan(const image_shape& source, const image_shape& destination,
                                          const filter& with, const blit_options& options = {});

/// Resamples `source` to fill `destination`, converting the format on the way. The two must not
/// overlap. On failure the destination is untouched.
PHASEBLIT_API status blit(const const_image_view& source, const image_view& destination,
                          const filter& with, const blit_options& options = {});

/// With `ringless(lanczos{})` if the source is floats, PQ or HLG, and otherwise
/// `defringed(catmull_rom{})`.
inline result<blit_plan> make_plan(const image_shape& source, const image_shape& destination,
                                   const blit_options& options = {}) {
  return make_plan(source, destination,
                   detail::default_blit_filter(source.format, options.align_corners), options);
}

/// With the filter that `make_plan` chooses.
inline status blit(const const_image_view& source, const image_view& destination,
                   const blit_options& options = {}) {
  return blit(source, destination,
              detail::default_blit_filter(source.format(), options.align_corners), options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/pipeline/blit_impl.hpp"
#endif
