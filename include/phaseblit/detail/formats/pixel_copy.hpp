// A copy between strided rows, either of which may have a plane for each channel.
#pragma once

#include "../../image/view.hpp"
#include "tile.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// The bytes from one plane to the next, or 0 if the channels of a pixel lie side by side.
constexpr position plane_stride(const const_image_view& view) {
  const bool adjoin = view.format().channels() == 1 ||
                      view.channel_stride() == to_position(facts_of(view.format().sample).bytes);
  return adjoin ? 0 : view.channel_stride();
}

/// The bytes from the first channel of a pixel to channel `c`.
constexpr position channel_offset(const const_image_view& view, std::size_t c) {
  const position sample = to_position(facts_of(view.format().sample).bytes);
  return to_position(c) * (view.channel_stride() != 0 ? view.channel_stride() : sample);
}

struct pixel_copy;
/// For packed planes on one side, and packed pixels of two to four channels on the other. It
/// returns how many pixels of each row it has copied.
using plane_mover = std::size_t (*)(const pixel_copy&);

/// Each side's `plane_stride`. The rest counts only if one is not 0.
struct plane_steps {
  position from = 0;
  position to = 0;
  std::size_t sample_size = 0;
  /// It may be null.
  plane_mover quick = nullptr;
};

constexpr plane_steps planes_between(const const_image_view& from, const const_image_view& to,
                                     plane_mover quick = nullptr) {
  return {plane_stride(from), plane_stride(to), facts_of(from.format().sample).bytes, quick};
}
/// To pixels whose channels lie side by side, and from them.
constexpr plane_steps planes_from(const const_image_view& view, plane_mover quick = nullptr) {
  return {plane_stride(view), 0, facts_of(view.format().sample).bytes, quick};
}
constexpr plane_steps planes_to(const const_image_view& view, plane_mover quick = nullptr) {
  return {0, plane_stride(view), facts_of(view.format().sample).bytes, quick};
}

/// `rows` rows of `count` pixels, each of `size` bytes.
struct pixel_copy {
  const_tile from;
  position from_step;
  tile to;
  position to_step;
  std::size_t size;
  std::size_t count;
  std::size_t rows;
  plane_steps planes = {};
};

/// Byte shuffles between the pixels in 16 bytes and a run of each of their channels, which is 8
/// bytes for two channels and otherwise 4. They are by direction, with pixels to runs first; by
/// channel count less two; and by half the size of a sample.
inline constexpr auto channel_runs = [] {
  std::array<std::array<std::array<std::array<std::uint8_t, 16>, 3>, 3>, 2> made{};
  for (std::size_t kind = 0; kind < 9; ++kind) {
    const std::size_t channels = 2 + kind / 3;
    const std::size_t sample = std::size_t{1} << kind % 3;
    const std::size_t run = channels == 2 ? 8 : 4;
    for (std::size_t at = 0; at < channels * run; ++at) {
      const std::size_t in_pixels =
          (at % run / sample * channels + at / run) * sample + at % sample;
      made[0][kind / 3][kind % 3][at] = static_cast<std::uint8_t>(in_pixels);
      made[1][kind / 3][kind % 3][in_pixels] = static_cast<std::uint8_t>(at);
    }
  }
  return made;
}();

} // namespace phaseblit::detail
