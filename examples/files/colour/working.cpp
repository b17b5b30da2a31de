#include "working.hpp"

#include <algorithm>

namespace {

using enum pb::sample_type;

pb::format layout_holding(const pb::format& a, const pb::format& b) {
  if (a == b) {
    return a;
  }
  pb::format both{unpacked(a.sample), a.order};
  if (const pb::sample_type other = unpacked(b.sample); both.sample != other) {
    const bool are_alike =
        !is_float(both.sample) && !is_float(other) && is_snorm(both.sample) == is_snorm(other);
    both.sample = are_alike ? (is_snorm(other) ? snorm16 : u16) : f32;
  }
  const bool has_alpha = a.has_alpha() || b.has_alpha();
  if (a.channels() > 2 || a.order != b.order) {
    both.order =
        colour_format(u8, (is_gray(a) && is_gray(b) ? 1U : 3U) + (has_alpha ? 1U : 0U)).order;
  }
  return both;
}

/// For inputs that differ. sRGB stands for integers, and light for floats.
colour_space space_holding(std::span<const description> sources, bool has_floats) {
  const colour_space& first = sources[0].means.space;
  const auto all_have = [&](bool (colour_space::*is_like)(const colour_space&) const) {
    return std::all_of(sources.begin(), sources.end(),
                       [&](const description& each) { return (each.means.space.*is_like)(first); });
  };
  colour_space space;
  if (all_have(&colour_space::has_curve_of) && !first.has_own_curve()) {
    space.set_curve(first.curve);
  } else if (!has_floats) {
    space.set_curve(pb::transfer_curve::srgb);
  }
  const bool has_no_profile =
      std::none_of(sources.begin(), sources.end(),
                   [](const description& each) { return each.means.space.profile.has_value(); });
  if (all_have(&colour_space::has_gamut_of) && has_no_profile) {
    space.gamut = first.gamut;
  }
  return space;
}

/// Whether the library could not take `source` to `stored` as it filters, with the curve of
/// `whole`.
bool needs_light(const description& source, const description& whole, const description& stored,
                 bool stays_encoded) {
  const colour_space& from = source.means.space;
  const colour_space& to = stored.means.space;
  return !from.has_gamut_of(to) || !from.has_curve_of(whole.means.space) ||
         (from.white != to.white) ||
         (from.has_own_curve() && !(stays_encoded && from.has_curve_of(to)));
}

} // namespace

description joined(std::span<const description> sources) {
  description whole = sources[0];
  bool has_one_space = true;
  bool has_high_range = false;
  for (const description& each : sources) {
    const bool had_alpha = whole.layout.has_alpha();
    whole.layout = layout_holding(whole.layout, each.layout);
    meaning& all = whole.means;
    all.kind = std::max(all.kind, each.means.kind);
    all.curve = std::max(all.curve, each.means.curve);
    // Premultiplied colour can hold a glow, and alpha that weighs colour must go on doing so.
    if (each.layout.has_alpha()) {
      all.alpha = had_alpha ? std::max(all.alpha, each.means.alpha) : each.means.alpha;
    }
    if (each.means.signs && all.signs != each.means.signs) {
      all.signs = all.signs ? pb::vector_encoding::plain : each.means.signs;
    }
    all.missing = all.missing == each.means.missing ? all.missing : std::nullopt;
    has_one_space = has_one_space && each.means.space == all.space;
    has_high_range = has_high_range || each.has_high_range();
  }
  whole.means.is_bounded = !has_high_range;
  if (!has_one_space) {
    whole.means.space = space_holding(sources, has_high_range);
    if (has_high_range && !whole.has_high_range()) {
      whole.layout = whole.layout.with(f32);
    }
  }
  return whole;
}

description as_meant_for(description source, const description& stored) {
  colour_space& space = source.means.space;
  source.means.kind = stored.means.kind;
  if (space.curve == pb::transfer_curve::gamma22 && space.gamma != 0 && space.gamut.is_srgb() &&
      stored.means.space.curve == pb::transfer_curve::srgb) {
    space.set_curve(pb::transfer_curve::srgb);
  }
  return source;
}

description choose_working(std::span<const description> sources, const description& stored,
                           const storage_wishes& wishes) {
  const description whole = joined(sources);
  const auto any = [&](const auto& holds) {
    return std::any_of(sources.begin(), sources.end(), holds);
  };
  const bool is_colour = stored.means.is_colour();
  const bool flattens = whole.format().alpha != pb::alpha_mode::independent &&
                        !stored.layout.has_alpha() && wishes.keeps_alpha();
  const bool is_light = is_colour && any([&](const description& each) {
                          return needs_light(each, whole, stored, wishes.is_copy && !flattens);
                        });
  const bool has_marks = any([&](const description& each) {
    return each.means.missing && each.means.missing != stored.means.missing;
  });
  const bool is_recoded = stored.means.signs && any([&](const description& each) {
                            return each.means.signs && each.means.signs != stored.means.signs;
                          });

  description working = whole;
  working.means.curve = curve_source::stated;
  working.means.signs = stored.means.signs;
  working.means.missing = stored.means.missing;
  working.means.alpha = whole.has_weighed_codes() || !whole.layout.has_alpha()
                            ? pb::alpha_mode::straight
                            : whole.means.alpha;
  if (!is_colour) {
    working.means.space = stored.means.space;
  } else if (is_light || has_marks) {
    working.means.space = stored.means.space.as_light();
  } else if (whole.means.space.is_partly_unknown) {
    working.means.space.is_partly_unknown = stored.means.space.is_partly_unknown;
  }

  // Each change of the values needs room to round less than the output does.
  const bool is_narrow = !is_deep(whole.layout.sample) && !is_deep(stored.layout.sample);
  pb::sample_type sample = unpacked(whole.layout.sample);
  if (has_marks || is_light) {
    sample = is_narrow && !has_marks && !stored.means.space.has_own_curve() ? f16 : f32;
  } else if (is_recoded) {
    const pb::sample_type words = stored.means.signs == pb::vector_encoding::biased ? u16 : snorm16;
    sample = is_deep(whole.layout.sample) || is_float(stored.layout.sample) ? f32 : words;
  } else if (flattens && sample == u8 &&
             (!is_narrow || !whole.means.space.has_curve_of(stored.means.space))) {
    sample = u16;
  }

  const bool shows_colour = wishes.has_coloured_border || wishes.has_coloured_background;
  const bool stays_gray = is_gray(whole.layout) && (is_gray(stored.layout) || !shows_colour);
  const bool has_alpha =
      (whole.layout.has_alpha() && !flattens) || (wishes.gains_alpha && stored.layout.has_alpha());
  if (stays_gray != is_gray(whole.layout) || has_alpha != whole.layout.has_alpha() ||
      whole.has_weighed_codes()) {
    working.layout = as_data(colour_format(sample, (stays_gray ? 1U : 3U) + (has_alpha ? 1U : 0U)));
  } else if (sample != unpacked(whole.layout.sample)) {
    working.layout.sample = sample;
  }
  return working;
}
