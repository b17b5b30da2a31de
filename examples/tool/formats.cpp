// Chooses the pixels of an output.
#include "commands.hpp"

namespace {

using enum pb::sample_type;
using enum pb::channel_order;

bool is_float(pb::sample_type sample) {
  return sample == f16 || sample == f32 || sample == f111110 || sample == f999e5;
}
bool is_deep(pb::sample_type sample) {
  return is_float(sample) || sample == u16 || sample == snorm16 || sample == u1010102;
}

/// GPUs lack three channels, and would show gray colour as red.
pb::format for_texture(const pb::format& source, bool has_alpha, const settings& asked) {
  const bool is_narrow = !has_alpha && (source.order == rg || (source.order == r && asked.is_data));
  const bool is_signed = source.sample == snorm8 || source.sample == snorm16;
  const pb::sample_type integer = is_signed ? source.sample : (is_deep(source.sample) ? u16 : u8);
  return {is_float(source.sample) ? (asked.is_data ? f32 : f16) : integer,
          is_narrow ? source.order : rgba};
}

pb::format for_picture(const pb::format& source, bool has_alpha, file_type type) {
  const bool is_gray = source.order == r || source.order == ra;
  const pb::sample_type sample =
      type == file_type::hdr ? f32 : (type == file_type::png && is_deep(source.sample) ? u16 : u8);
  for (const pb::channel_order order : {is_gray ? ra : rgba, rgba}) {
    if (has_alpha && can_store(type, {sample, order})) {
      return {sample, order};
    }
  }
  return {sample, is_gray ? r : rgb};
}

} // namespace

pb::format output_format(const pb::format& source, const colour_tags& tags, file_type type,
                         const settings& asked) {
  const bool is_normal = asked.task == command::normal;
  const pb::format from = is_normal ? pb::format{is_deep(source.sample) ? u16 : u8, rgb} : source;
  const bool has_alpha =
      from.has_alpha() || (has_bare_corners(asked) && asked.border.a < 1 && !asked.is_data);
  const bool texture = holds_textures(type);
  pb::format to = asked.format.value_or(texture ? for_texture(from, has_alpha, asked)
                                                : for_picture(from, has_alpha, type));

  // A GPU decodes sRGB only from 8 bits. A PNG stays linear if its gamma, which it keeps, says so.
  const bool is_colour =
      !asked.is_data && from.order != rg && from.sample != snorm8 && from.sample != snorm16;
  const bool is_srgb =
      texture
          ? to.sample == u8 && (from.transfer == pb::transfer_curve::srgb || is_deep(from.sample))
          : type != file_type::hdr && !(type == file_type::png && tags.is_linear);
  to.transfer = is_colour && is_srgb ? pb::transfer_curve::srgb : pb::transfer_curve::linear;
  const bool is_premultiplied =
      asked.premultiply || (texture && from.alpha == pb::alpha_mode::premultiplied);
  to.alpha = is_premultiplied ? pb::alpha_mode::premultiplied : pb::alpha_mode::straight;
  return asked.is_data || !to.has_alpha() ? to.with(pb::alpha_mode::independent) : to;
}
