#include "storage.hpp"

#include <algorithm>
#include <cfloat>

namespace {

using enum pb::sample_type;
using enum pb::channel_order;

/// The type of sample that its values need.
pb::sample_type depth_of(const description& source) {
  const pb::sample_type sample = unpacked(source.layout.sample);
  if (is_float(sample) == source.has_high_range()) {
    return sample;
  }
  return is_float(sample) ? u16 : f16;
}

/// GPUs lack three channels, and would show gray colour as red.
pb::format texture_layout(const description& source, bool has_alpha) {
  const bool is_data = !source.means.is_colour();
  const pb::channel_order order = source.layout.order;
  const pb::sample_type depth = depth_of(source);
  return {is_float(depth) ? (is_data ? f32 : f16) : depth,
          is_data && !has_alpha && (order == r || order == rg) ? order : rgba};
}

/// The narrowest that loses nothing, or else the type's deepest.
pb::sample_type picture_sample(const description& source, const capacity& holds) {
  const auto has = [&](pb::sample_type sample) {
    return std::count(holds.samples.begin(), holds.samples.end(), sample) != 0 &&
           !(sample == f16 && holds.avoids_halves);
  };
  // PQ and HLG fit integers, if the type can state them.
  const bool keeps_codes = holds.curves == stated_curves::any && !is_float(source.layout.sample);
  const pb::sample_type depth = keeps_codes ? unpacked(source.layout.sample) : depth_of(source);
  if (has(depth)) {
    return depth;
  }
  return is_deep(depth) ? holds.samples.back() : holds.samples.front();
}

pb::format picture_layout(const description& source, bool has_alpha, const capacity& holds,
                          const storage_wishes& wishes) {
  const pb::sample_type sample = picture_sample(source, holds);
  const bool stays_gray = is_gray(source.layout) && !wishes.has_coloured_border;
  for (const pb::channel_order order : {stays_gray ? ra : rgba, rgba}) {
    if (has_alpha && holds.can_store({sample, order})) {
      return {sample, order};
    }
  }
  const bool gains_colour = has_alpha && wishes.has_coloured_background;
  return {sample, stays_gray && !gains_colour && holds.can_store({sample, r}) ? r : rgb};
}

pb::format layout_for(const description& source, const capacity& holds,
                      const storage_wishes& wishes) {
  if (!wishes.format) {
    const bool has_alpha = wishes.keeps_alpha() ? source.layout.has_alpha() || wishes.gains_alpha
                                                : wishes.swizzle->a != pb::channel::one;
    description moved = source;
    moved.layout = wishes.swizzle ? source.layout.with(unpacked(source.layout.sample)).with(rgb)
                                  : source.layout;
    return holds.is_texture() ? texture_layout(moved, has_alpha)
                              : picture_layout(moved, has_alpha, holds, wishes);
  }
  const pb::format asked = as_data(*wishes.format);
  const pb::sample_type sample = decompressed(asked.sample);
  if (asked.sample == bc1 &&
      (!source.means.is_colour() || source.means.alpha == pb::alpha_mode::independent) &&
      !wishes.has_alpha_test) {
    return {sample, rgb}; // A texel with a low alpha would turn black.
  }
  if (sample != asked.sample && asked.channels() <= 2) {
    return asked.with(is_snorm(sample) ? snorm16 : u16); // Their blends are finer than 8 bits.
  }
  return holds.puts_blue_first && asked == pb::format{u8, rgb} ? asked.with(bgr)
                                                               : asked.with(sample);
}

bool carries_profile(const description& source, const pb::format& to, const capacity& holds) {
  const colour_space& space = source.means.space;
  if (!space.profile || space.profile->bytes().size() > holds.profile_bytes ||
      space.profile->is_for_gray() != is_gray(to)) {
    return false;
  }
  // Floats hold light, and light in eight bits would show bands.
  const bool would_band = space.is_linear() && is_deep(source.layout.sample) && !is_deep(to.sample);
  return !source.means.is_colour() ||
         (is_float(to.sample) ? space.is_linear() : !would_band && !is_float(source.layout.sample));
}

bool carries_primaries(const colour_space& from, const pb::format& to, const capacity& holds) {
  if (is_gray(to) || from.has_table()) {
    return false;
  }
  if (holds.profile_bytes != 0) { // A profile is made for them.
    return from.gamut.suits_integers();
  }
  // Few programs read these statements. So a photograph, which came with a profile, is converted.
  return !from.profile &&
         (holds.primaries == stated_primaries::any ||
          (holds.primaries == stated_primaries::named &&
           (from.gamut.name != pb::colour_primaries::unspecified || from.gamut.is_srgb())));
}

colour_space space_for(const description& source, const pb::format& to, const capacity& holds) {
  const colour_space& from = source.means.space;
  const bool is_stated_by_chunks = from.gamma != 0 || from.code_points;
  if (carries_profile(source, to, holds) ||
      (holds.curves == stated_curves::any && !from.profile &&
       (is_stated_by_chunks ||
        (source.means.is_colour() && from.curve > pb::transfer_curve::srgb)))) {
    return from;
  }
  colour_space space;
  if (!source.means.is_colour()) {
    return space;
  }
  space.gamut = carries_primaries(from, to, holds) ? from.gamut : primaries{};
  if (holds.curves != stated_curves::of_gpus) {
    space.curve = is_float(to.sample) || is_snorm(to.sample) ? pb::transfer_curve::linear
                                                             : pb::transfer_curve::srgb;
  } else if (to.sample == u8 && (!from.is_linear() || is_deep(source.layout.sample))) {
    space.curve = pb::transfer_curve::srgb;
  } else if (is_float(to.sample)) {
    space.white = from.white; // A renderer gets the curve's own scale.
  }
  return space;
}

pb::alpha_mode alpha_for(const description& source, const pb::format& to, const capacity& holds,
                         const storage_wishes& wishes) {
  if (source.means.alpha == pb::alpha_mode::independent || !wishes.keeps_alpha()) {
    return pb::alpha_mode::independent;
  }
  const bool may_stay = holds.alpha == stored_alpha::either ||
                        (holds.alpha == stored_alpha::either_in_floats && is_float(to.sample));
  const bool is_premultiplied =
      wishes.premultiplies || holds.alpha == stored_alpha::premultiplied ||
      (may_stay && source.format().alpha == pb::alpha_mode::premultiplied);
  return is_premultiplied ? pb::alpha_mode::premultiplied : pb::alpha_mode::straight;
}

pb::vector_encoding signs_for(const description& source, const storage& stored,
                              const std::optional<pb::vector_encoding>& asked) {
  using enum pb::vector_encoding;
  const pb::sample_type sample = stored.pixels.layout.sample;
  const bool came_as_biased_floats =
      is_plain_float(source.layout.sample) && source.means.signs == biased;
  const bool floats_are_biased = asked ? asked == biased : came_as_biased_floats;
  const bool is_biased =
      is_plain_float(sample) ? floats_are_biased || stored.has_unsigned_floats : !is_snorm(sample);
  const pb::vector_encoding signs = is_biased ? biased : plain;
  if (asked && source.means.signs != asked && signs != asked) {
    throw std::runtime_error{
        "--normal-encoding cannot be kept: unsigned formats are always biased, "
        "and signed ones plain. Give a --format that holds floats"};
  }
  return signs;
}

} // namespace

pb::value_range storage::range() const {
  switch (pixels.layout.sample) {
  case f32: return {has_unsigned_floats ? 0 : -FLT_MAX, FLT_MAX};
  case f16: return {has_unsigned_floats ? 0.0F : -65504.0F, 65504};
  case f111110: return {0, 64512};
  case f999e5: return {0, 65408};
  default: return {is_snorm(pixels.layout.sample) ? -1.0F : 0.0F, 1};
  }
}

storage choose_storage(const description& source, const capacity& holds,
                       const storage_wishes& wishes) {
  const pb::format layout = layout_for(source, holds, wishes);
  storage stored{{layout,
                  {.kind = source.means.kind,
                   .space = space_for(source, layout, holds),
                   .curve = source.means.curve,
                   .alpha = alpha_for(source, layout, holds, wishes)}}};
  if (wishes.format && wishes.format->block_side() != 1) {
    stored.blocks = stored.pixels.format().with(wishes.format->sample).with(wishes.format->order);
  }
  stored.has_unsigned_floats =
      !holds.has_negative_floats ||
      (stored.blocks && (stored.blocks->sample == bc6h || stored.blocks->sample >= astc4x4_hdr));
  if (source.means.signs) {
    stored.pixels.means.signs = signs_for(source, stored, wishes.encoding);
  }
  if (holds.has_missing_mark && wishes.is_copy && layout.sample == source.layout.sample) {
    stored.pixels.means.missing = source.means.missing;
  }
  return stored;
}
