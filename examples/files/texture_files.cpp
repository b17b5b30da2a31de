// What the KTX2 and DDS readers share.
#include "readers.hpp"
#include "rewrite.hpp"

namespace {

void apply_stored_swizzle(picture& image, const pb::swizzle& stated) {
  using enum pb::channel;
  // A GPU reads a colour that the format lacks as 0, and a missing alpha as 1.
  const auto as_read = [&](const pb::swizzle& picks) {
    const auto one_of = [&](pb::channel each) {
      const bool is_lacking =
          each <= a && static_cast<std::size_t>(each) >= image.format().channels();
      return is_lacking ? (each == a ? one : zero) : each;
    };
    return pb::swizzle{one_of(picks.r), one_of(picks.g), one_of(picks.b), one_of(picks.a)};
  };
  const pb::swizzle picks = as_read(stated);
  if (stated == pb::swizzle{} || picks == as_read({})) {
    return;
  }
  std::string letters;
  for (const pb::channel each : {stated.r, stated.g, stated.b, stated.a}) {
    letters += "rgba01"[static_cast<std::size_t>(each)];
  }
  image.facts.emplace_back("swizzle", letters);
  apply_swizzle(image, picks, picks.r == picks.g && picks.g == picks.b);
}

} // namespace

pb::format decompressed(const pb::format& format) {
  using enum pb::sample_type;
  if (format.block_side() == 1) {
    return format;
  }
  return format.with(format.sample == bc4_snorm || format.sample == bc5_snorm ? snorm8 : u8);
}

void apply_metadata(picture& image, const pb::texture_metadata& metadata, std::size_t levels) {
  image.facts.emplace_back("levels", std::to_string(levels));
  apply_stored_swizzle(image, metadata.swizzle);
  image.turn = {.from_right = metadata.runs_left,
                .from_bottom = metadata.runs_up,
                .from_back = metadata.runs_out && image.slices == pb::slice_kind::volume};
  if (image.turn != orientation{}) {
    image.facts.emplace_back("orientation", std::string{metadata.runs_left ? "left" : "right"} +
                                                (metadata.runs_up ? ", up" : ", down") +
                                                (metadata.runs_out ? ", out" : ""));
  }
  image.is_1d = metadata.is_1d;
  image.tags.set_primaries(metadata.primaries);

  // Two channels, or signed ones, are not colour.
  const pb::format format = image.format();
  if (metadata.curve == pb::curve_statement::stated) {
    image.curve = curve_source::stated;
  } else if (!is_float(format.sample) && !is_snorm(format.sample) &&
             format.order != pb::channel_order::rg) {
    image.relabel(format.with(pb::transfer_curve::srgb));
    image.curve = curve_source::guessed;
  }
  if (metadata.curve == pb::curve_statement::unsupported) {
    image.curve = curve_source::usual;
    image.doubts.emplace_back(
        "its transfer curve is neither sRGB nor linear, and was neither applied nor carried over");
  }
}
