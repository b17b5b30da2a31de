// Reads KTX and DDS files, with all their levels.
#include "codecs.hpp"
#include "deflate_parts.hpp"
#include "files/rewrite.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx1.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/video.hpp>

#include <zstd.h>

#include <sstream>

namespace {

stored_texture owning(pb::owned_texture levels) {
  const auto owner = std::make_shared<pb::owned_texture>(std::move(levels));
  return {owner->view(), owner};
}

using file_contents = std::span<const std::byte>;

/// Pixels stay where they lie in the file, if `read` can show them. Otherwise `load` copies them.
/// The file is `stored_as` a format that is named if it is the cause of a failure.
stored_texture open_texture(input_file& file, pb::result<pb::texture_view> (*read)(file_contents),
                            pb::result<pb::owned_texture> (*load)(file_contents,
                                                                  const pb::load_options&),
                            const std::string& stored_as, const read_options& limits) {
  const std::shared_ptr<void> bytes = zero_bytes(file.size());
  file.seek(0);
  file.read(bytes.get(), file.size());
  const file_contents contents{static_cast<const std::byte*>(bytes.get()), file.size()};
  if (const pb::result<pb::texture_view> viewed = read(contents)) {
    check_pixel_limit(viewed->level(0).size(), limits.max_pixels, "it");
    return {*viewed, bytes};
  }
  pb::result<pb::owned_texture> loaded =
      load(contents, {.max_pixels = limits.max_pixels, .frame_decoder = pb::decode_frame});
  if (loaded.code() == pb::status_code::unsupported_file) {
    throw std::runtime_error{"it is unsupported: " + std::string{loaded.message()} +
                             ". It is stored as " + stored_as};
  }
  if (loaded.code() == pb::status_code::limit_exceeded) {
    throw std::runtime_error{"with all its slices it is past the limit of " +
                             std::to_string(limits.max_pixels) +
                             " pixels, which --max-pixels raises"};
  }
  return owning(expect(std::move(loaded)));
}

stored_texture without_blocks(const stored_texture& texture) {
  const pb::format format = texture.view.level(0).format();
  if (format.block_side() == 1) {
    return texture;
  }
  if (is_astc(format.sample)) {
    return owning(decode_astc(texture.view));
  }
  pb::owned_texture decoded =
      expect(pb::make_texture(texture.view, format.with(decompressed(format.sample))));
  for (std::size_t i = 0; i < texture.view.size(); ++i) {
    expect(pb::convert(texture.view.level(i), decoded.level(i)));
  }
  return owning(std::move(decoded));
}

/// Such as " (BC7)". Empty if `format` is not compressed.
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
  if (image.as_stored && image.as_stored->storage == image.levels[0].storage) {
    image.as_stored.reset(); // Its bytes are about to change.
  }
  apply_swizzle(image, picks, picks.r == picks.g && picks.g == picks.b ? 1 : 3);
}

/// Other programs call BC4 linear whatever it holds, but a file that `is_ours` means it.
void take_meaning(picture& image, const pb::format& stored, const pb::texture_metadata& says,
                  bool is_ours) {
  meaning& means = image.means;
  const pb::format layout = image.pixels().format();
  const bool is_stated = says.curve == pb::curve_statement::stated;
  const bool has_no_curve = stored.transfer == pb::transfer_curve::linear;
  const bool is_narrow =
      layout.order == pb::channel_order::rg ||
      (layout.order == pb::channel_order::r && stored.block_side() != 1 && !(is_stated && is_ours));
  const bool is_marked = is_stated && says.primaries == pb::colour_primaries::unspecified;
  means.space.gamut = primaries::named(says.primaries);
  if (says.holds_integers || says.holds_normals || (has_no_curve && (is_narrow || is_marked))) {
    means.kind = content::data;
  }
  if (is_stated) {
    means.curve = curve_source::stated;
  } else if (!is_float(layout.sample) && !is_snorm(layout.sample)) {
    means.space.set_curve(pb::transfer_curve::srgb);
    // Nearly every such file of eight bits is sRGB, unless it could have said so.
    means.curve = decompressed(stored.sample) == pb::sample_type::u8 ? curve_source::usual
                                                                     : curve_source::guessed;
  }
  if (says.curve == pb::curve_statement::unsupported) {
    means.curve = curve_source::usual;
    image.doubts.emplace_back("its transfer curve is not one that phaseblit has, and was neither "
                              "applied nor carried over");
  }
}

picture picture_of(const stored_texture& stored, const std::string& stored_as, bool is_ours,
                   const read_options& limits) {
  const pb::texture_metadata says = stored.view.metadata();
  const pb::format format = stored.view.level(0).format();
  const stored_texture plain = without_blocks(stored);
  const auto level = [&](std::size_t i) {
    const pb::const_image_view view = plain.view.level(i);
    return pb::image_view{const_cast<void*>(view.data()), view.size(), view.format(), view.steps()};
  };
  picture image{level(0), plain.storage};
  for (std::size_t i = 1; i < plain.view.size(); ++i) {
    image.levels.emplace_back(level(i), plain.storage);
  }
  image.slices = plain.view.slices();
  const std::size_t count = image.levels.size();
  image.stored_levels =
      count > 1 && count == pb::mip_count(level(0).size(), {.slices = image.slices}) ? 0 : count;
  image.is_1d = says.is_1d;
  image.turn = {.from_right = says.runs_left,
                .from_bottom = says.runs_up,
                .from_back = says.runs_out && image.slices == pb::slice_kind::volume};
  image.facts = {{"stored as", stored_as + block_name(format)},
                 {"levels", std::to_string(image.levels.size())}};
  if (image.turn != orientation{}) {
    image.facts.emplace_back("orientation", std::string{says.runs_left ? "left" : "right"} +
                                                (says.runs_up ? ", up" : ", down") +
                                                (says.runs_out ? ", out" : ""));
  }
  if (says.is_cut_short) {
    image.doubts.emplace_back("it is shorter than its header says, but its first level is whole");
  }
  if (limits.keeps_stored_texture) {
    image.as_stored = stored;
  }
  apply_stored_swizzle(image, says.swizzle);
  take_meaning(image, format, says, is_ours);
  return image;
}

std::size_t decompress_level(pb::supercompression scheme, file_contents in,
                             std::span<std::byte> out) {
  return scheme == pb::supercompression::zstd
             ? ZSTD_decompress(out.data(), out.size(), in.data(), in.size())
             : inflate_into(in, out);
}

/// "DXGI format 98", "FourCC DXT1" and the like.
std::string dds_format_in_words(const byte_view& header) {
  const std::string letters{header.text().substr(84, 4)};
  const std::size_t code = header.number(84, 4);
  std::ostringstream words;
  if (letters == "DX10") {
    words << "DXGI format " << header.number(128, 4);
  } else if (code == 0 || (header[80] & 4) == 0) {
    words << header.number(88, 4) << " bits with flags 0x" << std::hex << header.number(80, 4)
          << " and masks";
    for (std::size_t at = 92; at < 108; at += 4) {
      words << " 0x" << header.number(at, 4);
    }
  } else if (std::all_of(letters.begin(), letters.end(),
                         [](char c) { return c >= ' ' && c <= '~'; })) {
    words << "FourCC " << letters << " (" << code << ")";
  } else {
    words << "Direct3D 9 format " << code;
  }
  return words.str();
}

} // namespace

picture read_ktx2(input_file& file, const read_options& limits) {
  const byte_string start = file.padded_start(2048);
  const byte_view header{start};
  limits.check({header.number(20, 4), std::max<std::size_t>(header.number(24, 4), 1)});
  constexpr std::array schemes{"", "", ", with Zstandard", ", with zlib", ""};
  const std::string stored_as = "VkFormat " + std::to_string(header.number(12, 4)) +
                                schemes.at(std::min<std::size_t>(header.number(44, 4), 4));
  const auto load = [](file_contents contents, const pb::load_options& options) {
    return pb::load_ktx2(contents, decompress_level, options);
  };
  const stored_texture texture = open_texture(file, pb::read_ktx2, load, stored_as, limits);
  const bool is_ours = header.text().find({"KTXwriter\0phaseblit", 19}) != std::string_view::npos;
  picture image = picture_of(texture, stored_as, is_ours, limits);
  if (texture.view.metadata().curve == pb::curve_statement::unstated &&
      !image.means.space.is_linear()) {
    image.means.curve = curve_source::guessed;
  }
  return image;
}

picture read_ktx1(input_file& file, const read_options& limits) {
  const byte_string start = file.padded_start(64);
  const auto word = [&](std::size_t at) { return byte_view{start}.number(at, 4, start[12] == 4); };
  limits.check({word(36), std::max<std::size_t>(word(40), 1)});
  std::ostringstream stored_as;
  stored_as << "GL format 0x" << std::hex << std::uppercase << word(28);
  return picture_of(open_texture(file, pb::read_ktx1, pb::load_ktx1, stored_as.str(), limits),
                    stored_as.str(), false, limits);
}

picture read_dds(input_file& file, const read_options& limits) {
  const byte_string start = file.padded_start(148);
  const byte_view header{start};
  limits.check({header.number(16, 4), std::max<std::size_t>(header.number(12, 4), 1)});
  const std::string stored_as = dds_format_in_words(header);
  // Only our own files state that a curve is linear.
  picture image = picture_of(open_texture(file, pb::read_dds, pb::load_dds, stored_as, limits),
                             stored_as, true, limits);
  if (image.pixels().format().sample == pb::sample_type::u1010102 && !header.has(84, "DX10") &&
      !header.has(68, "NVTT")) {
    image.doubts.emplace_back("writers disagree on the masks of 10:10:10:2, so red was taken from "
                              "the lowest bits: if red and blue are swapped, give --swizzle bgra");
  }
  return image;
}
