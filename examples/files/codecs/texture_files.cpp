// What the KTX and DDS readers share.
#include "files/readers.hpp"
#include "files/rewrite.hpp"

#include <array>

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

void take_curve_as_usual(picture& image) {
  image.curve = image.curve == curve_source::guessed ? curve_source::usual : image.curve;
}

std::string block_name(const pb::format& format) {
  constexpr std::array names{"BC1",
                             "BC2",
                             "BC3",
                             "BC4",
                             "signed BC4",
                             "BC5",
                             "signed BC5",
                             "BC6H",
                             "signed BC6H",
                             "BC7",
                             "ETC",
                             "ETC2 with cut-outs",
                             "ETC2 with alpha",
                             "EAC",
                             "signed EAC",
                             "EAC",
                             "signed EAC"};
  if (format.block_side() == 1) {
    return "";
  }
  const auto number =
      static_cast<std::size_t>(format.sample) - static_cast<std::size_t>(pb::sample_type::bc1);
  return " (" +
         (number < names.size()
              ? names.at(number)
              : "ASTC " + size_in_words({format.block_side(), format.block_height()})) +
         ")";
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
  image.is_data = metadata.holds_integers;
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
    image.doubts.emplace_back("its transfer curve is not one that phaseblit has, and was neither "
                              "applied nor carried over");
  }
}
