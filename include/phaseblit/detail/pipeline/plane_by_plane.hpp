// Between two images in planes, channels that share nothing are filtered one at a time. That is
// quicker than joining them into pixels and parting them again.
#pragma once

#include "routed_blit.hpp"

#include <cstddef>

namespace phaseblit::detail {

constexpr format one_channel_of(const format& f) {
  return {f.sample, channel_order::r, f.transfer};
}

/// Whether each channel of the destination comes from that of the source alone, and all in one way.
PHASEBLIT_COLD inline bool channels_share_nothing(const format& from, const format& to,
                                                  const blit_options& options) {
  const auto is_plain = [](const format& f) {
    return facts_of(f.sample).kind == storage::plain && alpha_of(f) == alpha_mode::independent &&
           (!f.has_alpha() || f.transfer == transfer_curve::linear);
  };
  return from.order == to.order && from.channels() > 1 && is_plain(from) && is_plain(to) &&
         only_encodes(options) && options.edge.x != edge_mode::border &&
         options.edge.y != edge_mode::border;
}

inline bool are_both_in_planes(const const_image_view& a, const const_image_view& b) {
  return plane_stride(a) != 0 && plane_stride(b) != 0;
}

/// `one` was planned for one channel, and `bytes` is enough scratch for it.
PHASEBLIT_COLD inline status run_plane_by_plane(const routed_blit& one, team& crew,
                                                const const_image_view& source,
                                                const image_view& destination,
                                                const run_options& options, std::size_t bytes) {
  // With its scratch taken first, no plane can fail after another has been written.
  run_scratch scratch;
  PHASEBLIT_TRY(scratch.acquire(options.scratch, bytes, one.how().memory));
  const std::size_t channels = source.format().channels();
  for (std::size_t c = 0; c < channels; ++c) {
    const auto plane_of = [c]<any_void Void>(const basic_image_view<Void>& all) {
      return basic_image_view<Void>{all.at(0) + channel_offset(all, c),
                                    all.size(),
                                    one_channel_of(all.format()),
                                    {all.pixel_stride(), all.row_stride(), all.slice_stride()}};
    };
    PHASEBLIT_TRY(one.run(crew.next(1 / to_double(channels)), plane_of(source),
                          plane_of(destination), {options.region, {scratch.data(), bytes}}));
  }
  return {};
}

} // namespace phaseblit::detail
