#include "recipe.hpp"

#include "curves.hpp"
#include "files/colour/profile.hpp"
#include "files/rewrite.hpp"
#include "values.hpp"

#include <algorithm>
#include <cmath>

namespace {

bool carries_profile(const picture& input, const pb::format& to, file_type type) {
  const byte_string& profile = input.tags.profile;
  constexpr std::size_t most_in_jpeg = 255 * std::size_t{65519};
  const bool has_a_place = type == file_type::png || type == file_type::tiff ||
                           type == file_type::webp ||
                           (type == file_type::jpeg && profile.size() <= most_in_jpeg);
  // A profile's curve is wrong for values that have been given another.
  return has_a_place && profile_suits(profile, to) && profile_suits(profile, input.format()) &&
         (input.format().transfer == to.transfer || input.tags.overrides_profile ||
          input.format().order == pb::channel_order::rg);
}

bool carries_primaries(const colour_tags& tags, file_type type) {
  const chromaticities& points = *tags.unusual_primaries;
  return type == file_type::exr ||
         (type == file_type::ktx2 && tags.primaries != pb::colour_primaries::unspecified) ||
         (type == file_type::png && std::all_of(points.begin(), points.end(), [](double each) {
            return each >= 0 && each <= 1;
          }));
}

colour_tags carried_tags(picture& input, const pb::format& to, file_type type,
                         const settings& asked) {
  if (!input.tags.profile.empty() && !carries_profile(input, to, type)) {
    if (asked.is_data) {
      input.tags.profile.clear();
      input.doubts.emplace_back(
          "its colour profile was not carried to the output, nor applied to data");
    }
    convert_to_srgb(input);
  }
  colour_tags kept = input.tags;
  const bool loses_primaries = kept.unusual_primaries && !carries_primaries(kept, type);
  if (loses_primaries) {
    kept.unusual_primaries.reset();
  }
  const bool has_own_meaning =
      kept.has_unusual_curve || kept.has_unnamed_primaries || (asked.is_data && kept.gamma);
  if (loses_primaries || (has_own_meaning && type != file_type::png)) {
    input.doubts.emplace_back("its gamma or primaries were not carried to the output");
  }
  return kept;
}

/// Floats that go to floats unfiltered, or with --skip-non-finite, may keep NaN and infinity.
void mend_floats(picture& input, const value_survey& found, const recipe& plan,
                 const settings& asked) {
  if (found.non_finite == 0) {
    return;
  }
  const bool holds_them =
      is_plain_float(plan.format.sample) && !plan.has_unsigned_floats && !plan.blocks;
  if (asked.keeps_non_finite) {
    if (!holds_them) {
      input.doubts.emplace_back(
          "the output cannot hold its NaN or infinity, which level 0 has clipped");
    }
    return;
  }
  const pb::const_image_view view = input.upright();
  const auto width = static_cast<double>(view.width());
  const auto height = static_cast<double>(view.height());
  const bool is_copy =
      asked.task == command::resize && !asked.filter && asked.degrees == 0 &&
      asked.size.of(width, height, input.is_1d) == pb::extent{view.width(), view.height()};
  if (!is_copy || !holds_them) {
    replace_non_finite(input, found);
  }
}

void remove_alpha(picture& input, recipe& plan, const settings& asked) {
  const bool has_alpha = input.format().has_alpha();
  if (asked.is_data || (has_alpha && input.format().alpha == pb::alpha_mode::independent)) {
    if (has_alpha && !asked.format) {
      input.doubts.emplace_back("its alpha was dropped, since the output's type cannot hold it");
    }
    return;
  }
  if (!has_alpha && !has_bare_corners(asked)) {
    return;
  }
  const pb::colour back = asked.background.value_or(pb::colour{1, 1, 1, 1});
  if (has_alpha || is_gray(input.format()) != is_gray(plan.format)) {
    flatten(input, back, plan.format, !asked.background);
  }
  const auto& [r, g, b, a] = asked.border;
  plan.border = {std::lerp(back.r, r, a), std::lerp(back.g, g, a), std::lerp(back.b, b, a), 1};
}

} // namespace

bool has_bare_corners(const settings& asked) {
  const pb::edge_modes edge = asked.edge.value_or(pb::edge_mode::border);
  const auto is_bare = [](pb::edge_mode mode) {
    return mode == pb::edge_mode::border || mode == pb::edge_mode::renormalise;
  };
  return std::fmod(asked.degrees, 90) != 0 && (is_bare(edge.x) || is_bare(edge.y));
}

recipe make_recipe(picture& input, file_type type, const settings& asked, const recipe* shared) {
  recipe plan{.format = shared != nullptr ? shared->format : output_format(input, type, asked),
              .border = asked.border};
  const pb::format to = plan.format;
  if (!asked.is_data) {
    match_curves(input, type, plan);
  }
  if (asked.format && asked.format->block_side() != 1) {
    plan.blocks = to.with(asked.format->sample);
  }
  plan.has_unsigned_floats = type == file_type::hdr || plan.blocks == pb::formats::bc6h;
  const bool has_floats = is_float(input.format().sample);
  value_survey found = has_floats ? survey_values(input) : value_survey{};
  mend_floats(input, found, plan, asked);
  plan.encoding = match_encodings(input, plan, asked);
  if (asked.task == command::normal) {
    return plan;
  }
  const bool has_profile = !input.tags.profile.empty();
  plan.tags = carried_tags(input, to, type, asked);
  if (has_floats && (has_profile || plan.encoding != pb::vector_encoding::automatic)) {
    found = survey_values(input);
  }
  if (!asked.mip.normal_map) {
    warn_of_clipping(input, found, plan);
  }
  if (!to.has_alpha()) {
    remove_alpha(input, plan, asked);
  } else if (std::fmod(asked.degrees, 90) != 0 && !input.format().has_alpha()) {
    // The border can be transparent only if the source has alpha.
    const pb::format from = input.format();
    convert_in_place(input,
                     colour_format(unpacked(from.sample), is_gray(from) && is_gray(to) ? 2 : 4)
                         .with(from.transfer));
  }
  // Ringing would leave negative light.
  if (plan.has_unsigned_floats) {
    plan.clamp = pb::value_range{};
  } else if (is_plain_float(to.sample) && !asked.is_data) {
    plan.clamp = pb::value_range{.low = std::min(found.low, 0.0F)};
  }
  return plan;
}
