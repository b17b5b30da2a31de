#include "recipe.hpp"

#include "files/colour/working.hpp"
#include "job_run.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace {

/// A colour in a flag is sRGB, whatever the input is.
pb::colour light_of_codes(const pb::colour& codes) {
  const pb::format floats = as_data(pb::formats::rgba32f);
  pb::colour light;
  convert_pixels({&codes, 1, floats.with(pb::transfer_curve::srgb)}, {&light, 1, floats});
  return light;
}

bool is_coloured(const std::optional<pb::colour>& colour) {
  return colour && (colour->r != colour->g || colour->g != colour->b);
}

std::optional<pb::format> format_for(const output_settings& asked, const intent& aim,
                                     const description& source) {
  using namespace pb::formats;
  if (asked.format || asked.target == gpu_target::none) {
    return asked.format ? asked.format : aim.format;
  }
  const bool are_vectors = source.means.kind == content::vectors;
  const bool is_bright = source.has_high_range() && !are_vectors;
  if (asked.target == gpu_target::mobile) {
    return rgba8.with(is_bright ? pb::sample_type::astc4x4_hdr : pb::sample_type::astc4x4);
  }
  if (is_bright) {
    return source.means.is_colour() ? bc6h : bc6h_signed;
  }
  if (source.means.is_colour() || asked.swizzle || aim.alpha_test) {
    return bc7;
  }
  if (are_vectors || source.layout.order == pb::channel_order::rg) {
    return bc5;
  }
  return source.layout.order == pb::channel_order::r ? bc4 : bc7;
}

storage_wishes wishes_for(const common_settings& asked, const intent& aim,
                          const description& source) {
  const filter_settings& filtering = asked.filtering;
  const bool has_border_edge = filtering.edge && (filtering.edge->x == pb::edge_mode::border ||
                                                  filtering.edge->y == pb::edge_mode::border);
  const bool shows_border = !aim.is_copy && !aim.makes && (aim.has_bare_corners || has_border_edge);
  const bool is_see_through = aim.has_bare_corners && source.means.is_colour() &&
                              filtering.border.value_or(pb::colour{}).a < 1;
  return {.format = format_for(asked.output, aim, source),
          .premultiplies = asked.output.premultiplies,
          .encoding = asked.input.encoding,
          .is_copy = aim.is_copy,
          .gains_alpha = is_see_through,
          .has_coloured_border = shows_border && is_coloured(filtering.border),
          .has_coloured_background = is_coloured(asked.output.background),
          .has_alpha_test = aim.alpha_test.has_value(),
          .swizzle = asked.output.swizzle};
}

std::optional<pb::colour> background_of(const common_settings& asked) {
  return asked.output.background ? std::optional{light_of_codes(*asked.output.background)}
                                 : std::nullopt;
}

/// Where the output has no alpha, the background `shows_through` the border too.
pb::colour border_for(const common_settings& asked, const description& working,
                      bool shows_through) {
  const pb::colour codes = asked.filtering.border.value_or(pb::colour{});
  if (!working.means.is_colour()) {
    return codes;
  }
  pb::colour light = light_of_codes(codes);
  if (shows_through) {
    const pb::colour back = background_of(asked).value_or(pb::colour{1, 1, 1, 1});
    light = {std::lerp(back.r, light.r, light.a), std::lerp(back.g, light.g, light.a),
             std::lerp(back.b, light.b, light.a), 1};
  }
  return light_in(working.means.space, light);
}

/// Empty if the output can hold every value.
std::string clipping_of(const value_survey& found, const conversion& done, const storage& stored) {
  const bool has_left_gamut = done.from.means.is_colour() && !done.from.has_high_range() &&
                              !done.from.means.space.has_gamut_of(done.to.means.space);
  // Less than half a step of eight bits is only rounding. Profiles are rounded more coarsely.
  const float slack = has_left_gamut ? 0.01F : 0.0019F;
  const pb::value_range holds = stored.range();
  const bool is_above = found.high > holds.high + slack;
  std::ostringstream words;
  if (!is_above && found.low >= holds.low - slack) {
    const bool loses_glow =
        found.glows && holds.high == 1 && stored.pixels.format().alpha == pb::alpha_mode::straight;
    words << (loses_glow ? "its colour is brighter than its alpha allows, and was clipped, since "
                           "the output's alpha is straight"
                         : "");
  } else if (has_left_gamut) {
    words << "some of its colours lie outside sRGB, and were clipped, since the output cannot "
             "carry its profile or primaries";
  } else {
    words << "its values reach " << (is_above ? found.high : found.low)
          << ", and were clipped to the output's limit of " << (is_above ? holds.high : holds.low);
  }
  return words.str();
}

/// Converts it, and fills in its missing samples unless it `keeps` them.
value_survey bring_to_working(job_run& run, input& each, const conversion& plan, bool keeps,
                              const value_survey& if_unread = {}) {
  picture& image = each.image;
  return naming_file(each.path, [&] {
    change_pixels(image, [plan](picture& band) { band = converted(std::move(band), plan); });
    const value_survey found =
        image.unread_pixels
            ? if_unread
            : (is_float(image.format().sample) ? survey_values(image) : value_survey{});
    if (found.non_finite != 0 && !keeps) {
      replace_non_finite(image, found);
      image.doubts.push_back("NaN, infinity or a mark for no data was replaced in " +
                             std::to_string(found.non_finite) + " of its pixels");
    }
    for (const std::string& doubt : image.doubts) {
      run.warn(each.path, doubt);
    }
    return found;
  });
}

/// For an input whose numbers go into other pixels. It keeps its channels, and takes the `signs`.
description own_working(const description& source, std::optional<pb::vector_encoding> signs) {
  description kept{source.layout.with(pb::sample_type::f32), source.means};
  kept.means.signs = signs;
  kept.means.missing.reset();
  return choose_working({&source, 1}, kept, {});
}

/// Colour is composited instead, and a format without alpha that the user names needs no warning.
void warn_of_lost_alpha(job_run& run, std::span<const input> inputs, const recipe& plan,
                        const intent& aim) {
  const std::optional<pb::format>& format = run.asked.output.format;
  if (!plan.working.layout.has_alpha() || plan.stored.pixels.layout.has_alpha() ||
      (format && !format->has_alpha()) ||
      plan.output_swizzle.value_or(pb::swizzle{}).a != pb::channel::a) {
    return;
  }
  for (const input& each : inputs.first(aim.makes ? 1 : inputs.size())) {
    if (aim.makes ||
        (each.image.unread_pixels ? aim.values.is_see_through : !is_opaque(each.image))) {
      run.warn(each.path, "its alpha was dropped, since the output cannot hold it");
    }
  }
}

} // namespace

recipe prepare(job_run& run, std::span<input> inputs, const intent& aim) {
  const common_settings& asked = run.asked;
  run.announce("filtering", inputs[0].path);
  std::vector<description> sources;
  for (const input& each : inputs) {
    sources.push_back(each.image.described());
  }
  const description whole = aim.makes.value_or(joined(sources));
  const storage_wishes wishes = wishes_for(asked, aim, whole);
  const storage stored = choose_storage(whole, run.work.type->holds, wishes);
  for (description& source : sources) {
    source = aim.makes ? source : as_meant_for(source, stored.pixels);
    // Brighter light is the same light under a lower white.
    source.means.space.white /= std::exp2(asked.input.exposure);
  }
  if (asked.input.exposure != 0 && !stored.pixels.means.is_colour()) {
    throw std::runtime_error{
        "it holds data, which has no exposure: --input-curve linear takes it as colour"};
  }
  description working = aim.makes.value_or(choose_working(sources, stored.pixels, wishes));
  working.means.signs = stored.pixels.means.signs;

  const bool keeps = aim.keeps_non_finite || (aim.is_copy && stored.holds_nan());
  const bool makes_vectors = aim.makes && aim.makes->means.kind == content::vectors;
  float lowest = 0;
  bool has_non_finite = false;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const description target =
        aim.makes ? own_working(sources[i], makes_vectors ? std::nullopt : working.means.signs)
                  : working;
    const conversion to_working = plan_conversion(sources[i], target, background_of(asked));
    const value_survey found = bring_to_working(run, inputs[i], to_working, keeps, aim.values);
    lowest = std::min(lowest, found.low);
    has_non_finite = has_non_finite || (keeps && found.non_finite != 0);
    if (keeps && found.non_finite != 0 && !stored.holds_nan()) {
      run.warn(inputs[i].path,
               "the output cannot hold its NaN or infinity, which level 0 has clipped");
    }
    if (const std::string loss = clipping_of(found, to_working, stored);
        !loss.empty() && !makes_vectors && !asked.input.is_normal_map) {
      run.warn(inputs[i].path, loss);
    }
  }

  recipe plan{working, stored, plan_conversion(working, stored.pixels), stored.pixels.format()};
  if (!plan.to_stored.steps.empty()) {
    const description light{stored.pixels.layout.with(pb::sample_type::f32),
                            {.space = stored.pixels.means.space.as_light()}};
    plan.to_stored = plan_conversion(light, stored.pixels);
    plan.made = light.format();
  }
  // Ringing would leave negative light.
  if (stored.has_unsigned_floats) {
    plan.clamp = pb::value_range{};
  } else if (is_plain_float(plan.made.sample) && working.means.is_colour() && !has_non_finite) {
    plan.clamp = pb::value_range{.low = lowest};
  }
  plan.border = border_for(asked, working,
                           !stored.pixels.layout.has_alpha() &&
                               (whole.layout.has_alpha() || aim.has_bare_corners));
  plan.alpha_test = aim.alpha_test;
  plan.output_swizzle = asked.output.swizzle;
  plan.keeps_non_finite = keeps;
  plan.notes = inputs[0].image.notes.keeping(asked.output.metadata);
  plan.notes.environment = metadata::exr_layout::none;
  plan.is_1d =
      std::all_of(inputs.begin(), inputs.end(), [](const input& each) { return each.image.is_1d; });
  warn_of_lost_alpha(run, inputs, plan, aim);
  return plan;
}

pb::swizzle recipe::swizzle_from(const pb::format& source) const {
  if (!output_swizzle) {
    return swizzle_between(source, made);
  }
  const auto own = [&](pb::channel which) {
    return is_gray(source) && which < pb::channel::a ? pb::channel::r : which;
  };
  return {own(output_swizzle->r), own(output_swizzle->g), own(output_swizzle->b),
          own(output_swizzle->a)};
}

pb::image encoded(const pb::const_image_view& light, const recipe& plan, pb::dither_mode dither) {
  picture copy{light.size(), light.format()};
  convert_pixels(taken_as(light, copy.pixels().format()), copy.pixels());
  const picture codes = converted(std::move(copy), plan.to_stored, dither);
  return converted(codes.pixels(), codes.pixels().format());
}

void copy_pixels(const pb::const_image_view& source, const pb::image_view& made,
                 const pb::blit_options& options) {
  const bool keeps_alpha = source.format().alpha == made.format().alpha;
  const auto plain = [&](const auto& view) {
    return keeps_alpha ? taken_as(view, view.format().with(pb::alpha_mode::independent)) : view;
  };
  expect(pb::convert(plain(source), plain(made), options));
}

void prepare_side_input(job_run& run, input& side) {
  const description source = side.image.described();
  bring_to_working(run, side, plan_conversion(source, own_working(source, source.means.signs)),
                   false);
}
