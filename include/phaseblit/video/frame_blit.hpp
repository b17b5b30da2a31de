// Resampling from a frame, to one, or between two.
#pragma once

#include "../blit/blit.hpp"
#include "../detail/video/frame_sides.hpp"

#include <concepts>
#include <cstddef>
#include <utility>

namespace phaseblit {

/// As a `blit_plan`, where one side is a frame or both are.
class frame_plan {
public:
  explicit frame_plan(detail::shared state) : state_(std::move(state)) {}

  /// A region of a frame must have whole chroma samples.
  template <detail::readable_side Source, detail::writable_side Destination>
  status run(const Source& source, const Destination& destination,
             const run_options& options = {}) const {
    return run_sides(detail::side_of<const void>(source), detail::side_of<void>(destination),
                     options);
  }

  [[nodiscard]] PHASEBLIT_API std::size_t scratch_size() const;

private:
  PHASEBLIT_API status run_sides(const detail::source_side& source,
                                 const detail::destination_side& destination,
                                 const run_options& options) const;

  detail::shared state_;
};

namespace detail {
PHASEBLIT_API result<frame_plan> make_frame_plan(const side_shape& source,
                                                 const side_shape& destination, const filter& with,
                                                 const blit_options& options);

/// A frame's codes have no great range, whatever their light has.
inline filter default_frame_filter(const side_shape& source, const blit_options& options) {
  return source.frame ? filter{catmull_rom{}}
                      : default_blit_filter(source.image.format, options.align_corners);
}
} // namespace detail

/// Each is a `frame_shape` or an `image_shape`.
template <std::convertible_to<detail::side_shape> Source,
          std::convertible_to<detail::side_shape> Destination>
requires detail::has_frame<Source, Destination> result<frame_plan>
make_plan(const Source& source, const Destination& destination, const filter& with,
          const blit_options& options = {}) {
  return detail::make_frame_plan(source, destination, with, options);
}

/// With `catmull_rom` from a frame, and otherwise the image's default.
template <std::convertible_to<detail::side_shape> Source,
          std::convertible_to<detail::side_shape> Destination>
requires detail::has_frame<Source, Destination> result<frame_plan>
make_plan(const Source& source, const Destination& destination, const blit_options& options = {}) {
  return detail::make_frame_plan(source, destination, detail::default_frame_filter(source, options),
                                 options);
}

/// Converts and resizes in one pass. Each is a view of a frame or of an image.
template <detail::readable_side Source, detail::writable_side Destination>
requires detail::has_frame<Source, Destination> status blit(const Source& source,
                                                            const Destination& destination,
                                                            const filter& with,
                                                            const blit_options& options = {}) {
  const result<frame_plan> plan =
      detail::make_frame_plan(source.shape(), destination.shape(), with, options);
  return plan ? plan->run(source, destination) : plan.status();
}

/// With the filter that `make_plan` chooses.
template <detail::readable_side Source, detail::writable_side Destination>
requires detail::has_frame<Source, Destination> status blit(const Source& source,
                                                            const Destination& destination,
                                                            const blit_options& options = {}) {
  return blit(source, destination, detail::default_frame_filter(source.shape(), options), options);
}

/// For the `frame_decoder` of a texture file's `load_options`.
inline status decode_frame(const const_frame_view& frame, const image_view& image,
                           const allocator& memory) {
  return blit(frame, image, {.memory = memory});
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/video/frame_impl.hpp"
#endif
