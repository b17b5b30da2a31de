// What KTX2 and DDS files have in common.
#pragma once

#include "../formats/gather.hpp"
#include "../formats/validate.hpp"
#include "../texture/texture_checks.hpp"

#include <cstddef>

namespace phaseblit::detail {

inline status check_texture(const texture_view& texture) {
  const const_image_view base = texture.level(0);
  const mip_options rule{.slices = texture.slices()};
  PHASEBLIT_TRY(check_levels(texture));
  PHASEBLIT_REQUIRE(texture.slices() >= slice_kind::volume && texture.slices() <= slice_kind::cube,
                    status_code::invalid_option, "slices is not a slice_kind");
  PHASEBLIT_REQUIRE(texture.slices() != slice_kind::cube ||
                        (base.width() == base.height() && base.depth() % 6 == 0),
                    status_code::invalid_extent,
                    "the texture's cubes are not six square faces each");
  for (std::size_t i = 1; i < texture.size(); ++i) {
    const const_image_view level = texture.level(i);
    const extent expected = mip_extent(base.size(), i, rule);
    PHASEBLIT_REQUIRE(
        i < mip_count(base.size(), rule) && level.width() == expected.width &&
            level.height() == expected.height,
        status_code::invalid_extent,
        "a level is not half the one above, rounded down: KTX2 and DDS do not store the "
        "levels' sizes, and assume floor rounding");
    PHASEBLIT_REQUIRE(
        level.depth() == expected.depth, status_code::invalid_extent,
        "a level's depth is not what the texture's slice_kind and floor rounding give");
  }
  return {};
}

/// Copies the pixels, or blocks, without padding. Returns their end.
inline std::byte* pack_view(const const_image_view& view, std::byte* out) {
  const extent size = view.shape().stored_size();
  const std::size_t pixel = view.format().pixel_size();
  for (std::size_t z = 0; z < size.depth; ++z, out += size.width * size.height * pixel) {
    copy_pixels({{view.at(0, 0, z), view.row_stride()},
                 view.pixel_stride(),
                 {out, to_position(size.width * pixel)},
                 to_position(pixel),
                 pixel,
                 size.width,
                 size.height});
  }
  return out;
}

constexpr status damaged_unless(bool valid, const char* message) {
  return fail_unless(valid, status_code::damaged_file, message);
}
constexpr status unsupported_unless(bool valid, const char* message) {
  return fail_unless(valid, status_code::unsupported_file, message);
}

/// What a file's header claims.
inline status check_stored_texture(const image_shape& base, slice_kind slices, std::size_t levels) {
  PHASEBLIT_TRY(damaged_unless(static_cast<bool>(check_shape(base, image_role)),
                               "the file's size in pixels is zero or impossibly large"));
  PHASEBLIT_TRY(damaged_unless(slices != slice_kind::cube || base.size.width == base.size.height,
                               "the file's cube faces are not square"));
  return damaged_unless(levels <= mip_count(base.size, {.slices = slices}),
                        "the file has more levels than its size allows");
}

} // namespace phaseblit::detail
