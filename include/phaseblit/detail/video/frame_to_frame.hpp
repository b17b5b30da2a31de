// Between frames whose colours mean the same, so that each plane is resampled alone.
#pragma once

#include "code_writer.hpp"
#include "plane_filter.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

/// The samples of chroma that `region` has, which starts at one.
constexpr rect chroma_of(const rect& region, const frame_format& f) {
  const extent size = frame_shape{{region.width, region.height}, f}.chroma_size();
  return {region.x / pixels_sharing(f, 0), region.y / pixels_sharing(f, 1), size.width,
          size.height};
}

class frame_resizer {
public:
  PHASEBLIT_COLD status plan(const frame_shape& source, transfer_curve curve,
                             const frame_shape& destination, const filter& with,
                             const blit_options& options) {
    to_ = destination.format;
    const frame_format& from = source.format;
    // The usual writer rounds to whole bytes and words.
    is_stored_alike_ = from.bits == to_.bits && from.range == to_.range && from.bits % 8 == 0 &&
                       options.dither == dither_mode::none;
    std::array<plane_request, 2> asked;
    PHASEBLIT_TRY(assign(asked, requests_for(source, curve, destination.size, options)));
    asked[1].to = chroma_grid(destination);
    for (std::size_t i = 0; i < 2; ++i) {
      asked[i].is_stored_alike = is_stored_alike_;
      asked[i].integer_tolerance = to_.bits == 8 && options.dither == dither_mode::none ? 0.25 : 0;
      PHASEBLIT_TRY(plan_plane(asked[i], with, options, planes_[i]));
      codes_[i] = {to_, i + 1, from_sample(from, i != 0), options};
    }
    return {};
  }

  [[nodiscard]] PHASEBLIT_COLD std::size_t scratch_size() const {
    std::size_t most = 0;
    for (std::size_t i = 0; i < 2; ++i) {
      arena counter;
      const plane_worker filtering{planes_[i], counter};
      const code_writer writing{codes_[i], counter};
      most = (std::max)(most, saturating_product(counter.bytes_needed(), planes_[i].threads()));
    }
    return most;
  }

  status run(team& crew, const source_side& source, const destination_side& destination,
             const rect& region, std::span<std::byte> scratch) const {
    PHASEBLIT_TRY(
        run_plane(crew.next(2.0 / 3), 0, source.image, destination.image, {region, scratch}));
    return run_plane(crew.rest(), 1, source.chroma, destination.chroma,
                     {chroma_of(region, to_), scratch});
  }

private:
  status run_plane(team& crew, std::size_t i, const const_image_view& source,
                   const image_view& destination, const run_options& options) const {
    if (is_stored_alike_) {
      return planes_[i].run(crew, source, destination, options);
    }
    return planes_[i].share_out(crew, destination.size(), 1, options, scratch_size(),
                                [&](arena& space, const rect& region, std::size_t /*z*/) {
                                  const plane_worker filtering{planes_[i], space};
                                  code_writer writing{codes_[i], space};
                                  filtering.reader->open(source);
                                  writing.open(destination);
                                  filtering.make(writing, region);
                                });
  }

  frame_format to_;
  bool is_stored_alike_ = false;
  /// For luma, and for chroma.
  std::array<pipeline, 2> planes_;
  std::array<code_plan, 2> codes_;
};

} // namespace phaseblit::detail
