#include "conversion.hpp"

#include "files/rewrite.hpp"

#include <algorithm>
#include <cmath>

namespace {

template <std::invocable<pb::colour> Change>
colour_change on_each_pixel(Change change) {
  return [change](std::span<pb::colour> row) {
    std::transform(row.begin(), row.end(), row.begin(), change);
  };
}

colour_change raising_to(double exponent) {
  const auto raised = [power = static_cast<float>(exponent)](float value) {
    return std::pow(std::max(value, 0.0F), power);
  };
  return on_each_pixel([raised](const pb::colour& c) {
    return pb::colour{raised(c.r), raised(c.g), raised(c.b), c.a};
  });
}

colour_matrix matrix_for_light(const colour_space& from, const colour_space& to) {
  colour_matrix matrix = from.gamut.matches(to.gamut)
                             ? colour_matrix{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}
                             : matrix_between(from.gamut, to.gamut);
  for (auto& row : matrix) {
    for (double& each : row) {
      each *= double{to.white} / double{from.white};
    }
  }
  return matrix;
}

/// A pixel is missing if each of its colours has the mark.
colour_change marking_missing(const description& from, float mark) {
  // The mark takes the way that a pixel takes, so that the two round alike.
  picture marked{1, from.layout};
  const pb::colour stored{mark, mark, mark, 1};
  convert_pixels({&stored, 1, as_data(pb::formats::rgba32f)}, marked.pixels());
  pb::colour loaded;
  convert_pixels(taken_as(marked.pixels(), from.format().with(pb::alpha_mode::independent)),
                 {&loaded, 1, as_data(pb::formats::rgba32f)});
  return on_each_pixel([value = loaded.r](const pb::colour& c) {
    return c.r == value && c.g == value && c.b == value ? pb::colour{NAN, NAN, NAN, c.a} : c;
  });
}

colour_change recoding(pb::vector_encoding to, bool has_signed_alpha) {
  const auto moved = [to](float value) {
    return to == pb::vector_encoding::biased ? value / 2 + 0.5F : value * 2 - 1;
  };
  return on_each_pixel([=](const pb::colour& c) {
    return pb::colour{moved(c.r), moved(c.g), moved(c.b), has_signed_alpha ? moved(c.a) : c.a};
  });
}

conversion::step flattening(const pb::colour& back, bool is_weighed) {
  return {[=](std::span<pb::colour> row) {
    bool shows_background = false;
    for (pb::colour& c : row) {
      const float covered = std::clamp(c.a, 0.0F, 1.0F);
      const float own = is_weighed ? 1 : covered;
      const float bare = 1 - covered;
      shows_background = shows_background || bare > 1e-6F;
      c = {own * c.r + bare * back.r, own * c.g + bare * back.g, own * c.b + bare * back.b, 1};
    }
    return shows_background;
  }};
}

void add_step(conversion& plan, const colour_change& change) {
  plan.steps.push_back({[change](std::span<pb::colour> row) {
    change(row);
    return false;
  }});
}

void plan_colour(conversion& plan, const std::optional<pb::colour>& background) {
  const colour_space& from = plan.from.means.space;
  const colour_space& to = plan.to.means.space;
  const bool flattens = plan.alpha != pb::alpha_mode::independent && !plan.to.layout.has_alpha();
  const bool moves_light = !from.has_gamut_of(to) || from.white != to.white;
  const bool changes_curve = moves_light || flattens || !from.has_curve_of(to);
  if (from.has_table() && from.profile && !from.has_gamut_of(to)) {
    add_step(plan, from.profile->to_srgb_light());
  } else if (changes_curve && from.has_own_curve()) {
    add_step(plan, from.has_profile_curves && from.profile ? from.profile->decoder()
                                                           : raising_to(1 / from.gamma));
  }
  if (moves_light) {
    add_step(plan, on_each_pixel([matrix = matrix_for_light(from, to)](const pb::colour& c) {
               return transformed(matrix, c);
             }));
  }
  if (flattens) {
    plan.steps.push_back(flattening(light_in(to, background.value_or(pb::colour{1, 1, 1, 1})),
                                    plan.alpha == pb::alpha_mode::premultiplied));
    plan.steps.back().loss = background ? ""
                                        : "the output cannot hold its alpha, so it was composited "
                                          "over white: --background gives another colour";
  }
  if (changes_curve && to.has_own_curve()) {
    add_step(plan,
             to.has_profile_curves && to.profile ? to.profile->encoder() : raising_to(to.gamma));
  }
}

/// Data keeps its numbers, so what a file says of their colour is either carried or lost.
void note_lost_space(conversion& plan) {
  const colour_space& from = plan.from.means.space;
  const colour_space& to = plan.to.means.space;
  if (!plan.from.means.is_colour() && from.profile && !to.profile) {
    plan.losses.emplace_back(
        "its colour profile was not carried to the output, nor applied to data");
  } else if (from.is_partly_unknown && !to.is_partly_unknown) {
    plan.losses.emplace_back(
        "its curve or its primaries are not known, and were not carried to the output");
  }
}

} // namespace

conversion plan_conversion(const description& from, const description& to,
                           const std::optional<pb::colour>& background) {
  conversion plan{from, to};
  plan.alpha = from.has_weighed_codes() ? pb::alpha_mode::straight : from.format().alpha;
  if (from.means.missing && from.means.missing != to.means.missing) {
    add_step(plan, marking_missing(from, *from.means.missing));
  }
  if (from.means.is_colour()) {
    plan_colour(plan, background);
  } else if (from.means.signs && to.means.signs && from.means.signs != to.means.signs) {
    add_step(plan, recoding(*to.means.signs, from.means.kind != content::vectors));
  }
  note_lost_space(plan);
  return plan;
}

picture converted(picture image, const conversion& plan, pb::dither_mode dither) {
  pb::format from = plan.from.format();
  if (plan.from.has_weighed_codes()) {
    from = colour_format(unpacked(from.sample), from.channels()).with(from.transfer);
    rewrite(image,
            {.alpha = pb::alpha_mode::premultiplied, .to = from.with(pb::transfer_curve::linear)},
            [](std::span<pb::colour>) {});
  }
  std::vector<bool> has_lost(plan.steps.size());
  if (!plan.steps.empty() || from != plan.to.format()) {
    rewrite(image, {from.transfer, plan.alpha, plan.to.format(), dither},
            [&](std::span<pb::colour> row) {
              for (std::size_t i = 0; i < plan.steps.size(); ++i) {
                has_lost[i] = plan.steps[i].apply(row) || has_lost[i];
              }
            });
  }
  image.means = plan.to.means;
  image.doubts.insert(image.doubts.end(), plan.losses.begin(), plan.losses.end());
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    if (has_lost[i] && !plan.steps[i].loss.empty()) {
      image.doubts.push_back(plan.steps[i].loss);
    }
  }
  return image;
}

pb::colour light_in(const colour_space& space, pb::colour colour) {
  const bool is_neutral = colour.r == colour.g && colour.g == colour.b;
  if (space.profile && space.has_table() && !is_neutral) {
    if (const colour_change to_codes = space.profile->from_srgb_light()) {
      to_codes({&colour, 1});
      space.profile->decoder()({&colour, 1});
    }
    return colour;
  }
  return transformed(matrix_for_light({}, is_neutral ? colour_space{.white = space.white} : space),
                     colour);
}
