// Mip chains.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/buffer.hpp"
#include "../detail/base/linkage.hpp"
#include "../detail/base/shared.hpp"
#include "../detail/pipeline/default_filters.hpp"
#include "../image/view.hpp"
#include "../kernel/filter.hpp"
#include "mip_options.hpp"

#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {

/// Levels that it owns, each packed. It can be moved but not copied.
class mip_chain {
public:
  /// The number of levels, the first included.
  [[nodiscard]] std::size_t size() const { return levels_.size(); }
  /// Level 0 has the source's size. A level that does not exist is an empty view.
  [[nodiscard]] const_image_view level(std::size_t i) const {
    return i < size() ? levels_[i] : image_view{};
  }
  [[nodiscard]] image_view level(std::size_t i) { return i < size() ? levels_[i] : image_view{}; }
  /// What the slices of each level are.
  [[nodiscard]] slice_kind slices() const { return slices_; }

private:
  friend class mip_plan;

  slice_kind slices_ = slice_kind::volume;

  detail::buffer<image_view> levels_;
  detail::buffer<std::byte> pixels_;
};

/// All the work of a mip chain that does not depend on the pixels. Like a blit_plan, it never
/// changes, and any number of threads may run it at once.
class mip_plan {
public:
  explicit mip_plan(detail::shared state) : state_(std::move(state)) {}

  /// The number of levels, the first included.
  [[nodiscard]] PHASEBLIT_API std::size_t size() const;
  /// Empty for a level that does not exist.
  [[nodiscard]] PHASEBLIT_API image_shape level_shape(std::size_t i) const;
  /// The bytes that one run needs, for all of its threads.
  [[nodiscard]] PHASEBLIT_API std::size_t scratch_size() const;

  /// Writes the caller's views, one for each level. The first may be the source itself, and is then
  /// left alone. With `scratch` of at least `scratch_size()` bytes, it allocates nothing. On
  /// failure no level is touched, unless it was cancelled. A `watcher` takes the place of the
  /// plan's `progress`.
  PHASEBLIT_API status run(const const_image_view& source, std::span<const image_view> levels,
                           std::span<std::byte> scratch = {}, const progress& watcher = {}) const;

  /// Makes a chain that owns its levels, a copy of the source among them.
  PHASEBLIT_API result<mip_chain> run(const const_image_view& source) const;

private:
  detail::shared state_;
};

/// For any number of textures of one shape. It needs nothing of the filter afterwards.
PHASEBLIT_API result<mip_plan> make_mip_plan(const image_shape& source, const filter& with,
                                             const mip_options& options = {});

/// With `ringless(lanczos{})` if the source is floats, PQ or HLG, and is not a normal map.
/// Otherwise with `defringed(kaiser{})`.
inline result<mip_plan> make_mip_plan(const image_shape& source, const mip_options& options = {}) {
  return make_mip_plan(
      source, detail::default_chain_filter(source.format, options.normal_map.has_value()), options);
}

/// Every level of `source`. Each is filtered from the level above before that is rounded or
/// clamped, so errors do not pile up.
inline result<mip_chain> make_mipmaps(const const_image_view& source, const filter& with,
                                      const mip_options& options = {}) {
  const result<mip_plan> plan = make_mip_plan(source.shape(), with, options);
  return plan ? plan->run(source) : plan.status();
}

/// With the filter that `make_mip_plan` chooses.
inline result<mip_chain> make_mipmaps(const const_image_view& source,
                                      const mip_options& options = {}) {
  return make_mipmaps(source,
                      detail::default_chain_filter(source.format(), options.normal_map.has_value()),
                      options);
}

/// `blit`, with alpha scaled so that the same share of the destination's texels is above
/// `reference` as of the source's.
PHASEBLIT_API status blit_keeping_coverage(const const_image_view& source,
                                           const image_view& destination, const filter& with,
                                           float reference, const blit_options& options = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/texture/mipmaps_impl.hpp"
#endif
