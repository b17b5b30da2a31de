// Chooses the pixels of an output.
#include "curves.hpp"
#include "files/codecs/codecs.hpp"
#include "recipe.hpp"

namespace {

using enum pb::sample_type;
using enum pb::channel_order;

/// GPUs lack three channels, and would show gray colour as red.
pb::format for_texture(const pb::format& source, bool has_alpha, const settings& asked) {
  const bool is_narrow = !has_alpha && (source.order == rg || (source.order == r && asked.is_data));
  const bool needs_floats = is_float(source.sample) || is_hdr(source.transfer);
  return {needs_floats ? (asked.is_data ? f32 : f16) : unpacked(source.sample),
          is_narrow ? source.order : rgba};
}

/// The narrowest that loses nothing, or else the type's deepest.
pb::sample_type picture_sample(pb::sample_type source, file_type type) {
  switch (type) {
  case file_type::png: return is_deep(source) ? u16 : u8;
  case file_type::tiff:
    return is_float(source) ? f32 : unpacked(source); // Few programs read halves in a TIFF.
  case file_type::exr: return !is_deep(source) || unpacked(source) == f16 ? f16 : f32;
  default: return type == file_type::hdr ? f32 : u8;
  }
}

pb::format for_picture(const pb::format& source, bool has_alpha, file_type type,
                       const settings& asked) {
  const pb::sample_type sample = picture_sample(source.sample, type);
  for (const pb::channel_order order : {is_gray(source) ? ra : rgba, rgba}) {
    if (has_alpha && can_store(type, {sample, order})) {
      return {sample, order};
    }
  }
  const pb::colour back = asked.background.value_or(pb::colour{});
  const bool gains_colour = has_alpha && (back.r != back.g || back.g != back.b);
  return {sample, is_gray(source) && !gains_colour && can_store(type, {sample, r}) ? r : rgb};
}

pb::transfer_curve colour_curve(const pb::format& from, const pb::format& to, file_type type,
                                const colour_tags& tags) {
  using enum pb::transfer_curve;
  // A GPU decodes sRGB only from 8 bits.
  if (holds_textures(type)) {
    return to.sample == u8 && (from.transfer != linear || is_deep(from.sample)) ? srgb : linear;
  }
  // A PNG can state any curve. It stays linear only if its chunks, which it keeps, say so.
  if (type == file_type::png && (tags.is_linear || from.transfer != linear)) {
    return from.transfer;
  }
  return is_float(to.sample) || is_snorm(to.sample) ? linear : srgb;
}

} // namespace

pb::format output_format(const picture& input, file_type type, const settings& asked) {
  const pb::format source = input.format();
  const pb::format from =
      asked.task == command::normal ? pb::format{is_deep(source.sample) ? u16 : u8, rgb} : source;
  const bool has_alpha =
      from.has_alpha() || (has_bare_corners(asked) && asked.border.a < 1 && !asked.is_data);
  pb::format to =
      asked.format.value_or(holds_textures(type) ? for_texture(from, has_alpha, asked)
                                                 : for_picture(from, has_alpha, type, asked));
  if (to.block_side() != 1) { // The blends of BC4 and BC5 are finer than eight bits.
    to = pb::detail::uncompressed(to);
    to.sample = to.channels() <= 2 ? (is_snorm(to.sample) ? snorm16 : u16) : to.sample;
  }
  const bool is_colour = !asked.is_data && from.order != rg;
  to.transfer = is_colour ? colour_curve(from, to, type, input.tags) : pb::transfer_curve::linear;
  const bool is_premultiplied = asked.premultiply || type == file_type::exr ||
                                (type == file_type::tiff && is_float(to.sample) &&
                                 from.alpha == pb::alpha_mode::premultiplied);
  to.alpha = is_premultiplied ? pb::alpha_mode::premultiplied : pb::alpha_mode::straight;
  return asked.is_data || !to.has_alpha() ? to.with(pb::alpha_mode::independent) : to;
}
