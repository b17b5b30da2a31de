// Signed values are stored plain, or biased as x / 2 + 1 / 2.
#include "files/rewrite.hpp"
#include "values.hpp"

#include <cmath>

namespace {

/// Floats can hold normals in either way. The right one gives lengths of 1.
bool looks_biased(const picture& image) {
  bool has_negatives = false;
  double lead = 0;
  for_each_row(image.pixels, as_data(pb::formats::rgba32f), [&](const pb::image_view& row) {
    for (const auto& [x, y, z, alpha] : colours_of(row)) {
      const float as_plain = std::abs(x * x + y * y + z * z - 1);
      const float as_biased = std::abs(4 * (x * x - x + y * y - y + z * z - z) + 2);
      lead += std::isfinite(as_plain - as_biased) ? double{as_plain - as_biased} : 0;
      has_negatives = has_negatives || x < -0.05F || y < -0.05F || z < -0.05F;
    }
  });
  return image.format().channels() >= 3 && !has_negatives && lead > 0;
}

void recode(picture& image, bool to_biased, const pb::format& to, bool has_signed_alpha) {
  using enum pb::sample_type;
  const pb::format from = image.format();
  pb::format recoded = from.with(unpacked(from.sample));
  if (!is_float(from.sample)) {
    const bool is_wide = is_deep(from.sample) || is_deep(to.sample);
    const pb::sample_type integer = to_biased ? (is_wide ? u16 : u8) : (is_wide ? snorm16 : snorm8);
    recoded.sample = is_float(to.sample) ? f32 : integer;
  }
  const auto moved = [&](float value) { return to_biased ? value / 2 + 0.5F : value * 2 - 1; };
  change_stored_values(image, recoded, [&](const pb::image_view& row) {
    for (pb::colour& pixel : colours_of(row)) {
      pixel = {moved(pixel.r), moved(pixel.g), moved(pixel.b),
               has_signed_alpha ? moved(pixel.a) : pixel.a};
    }
  });
}

/// What the library takes a format to be, unless it is told.
bool is_biased_by_default(const pb::format& format) {
  return !is_plain_float(format.sample) && !is_snorm(format.sample);
}

} // namespace

pb::vector_encoding encoding_of_normals(const picture& image) {
  return is_plain_float(image.format().sample) && looks_biased(image)
             ? pb::vector_encoding::biased
             : pb::vector_encoding::automatic;
}

pb::vector_encoding match_encodings(picture& image, const recipe& plan, const settings& asked) {
  using enum pb::vector_encoding;
  const pb::format from = image.format();
  const pb::format& to = plan.format;
  const bool makes_normals = asked.task == command::normal;
  const std::optional<pb::vector_encoding> given = asked.normal_encoding;
  if (!makes_normals && !asked.mip.normal_map && !given && !is_snorm(from.sample)) {
    return automatic;
  }
  const bool reads_floats = is_plain_float(from.sample) && !makes_normals;
  const bool floats_are_biased = given ? given == biased : reads_floats && looks_biased(image);
  const bool is_biased_out = is_plain_float(to.sample)
                                 ? floats_are_biased || plan.has_unsigned_floats
                                 : !is_snorm(to.sample);
  bool is_biased_in = reads_floats ? floats_are_biased : !is_snorm(from.sample);
  is_biased_in = makes_normals ? is_biased_out : is_biased_in;
  if (given && is_biased_in != floats_are_biased && is_biased_out != floats_are_biased) {
    throw std::runtime_error{
        "--normal-encoding cannot be kept: unsigned formats are always biased, "
        "and signed ones plain. Give a --format that holds floats"};
  }
  if (is_biased_in != is_biased_out) {
    if (asked.mip.normal_map && is_biased_in == is_biased_by_default(from) &&
        is_biased_out == is_biased_by_default(to)) {
      return automatic;
    }
    recode(image, is_biased_out, to, is_snorm(from.sample) && !asked.mip.normal_map);
  }
  return is_biased_out ? biased : plain;
}
