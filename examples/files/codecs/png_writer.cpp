// Writes PNG. libpng can compress only with zlib, on one thread, and that took most of a job's
// time.
#include "codecs.hpp"
#include "deflate_parts.hpp"
#include "exif.hpp"
#include "png_filters.hpp"
#include "png_keywords.hpp"
#include "support/tasks.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <cmath>

namespace {

/// Rows are compressed in parts of about this size.
constexpr std::size_t part_bytes = 1 << 19;

struct png_chunk {
  std::string name;
  byte_string data;
};

void write_chunk(std::ostream& out, const png_chunk& chunk) {
  byte_string words;
  append_big_endian(words, chunk.data.size());
  std::uint32_t crc = libdeflate_crc32(0, chunk.name.data(), 4);
  if (!chunk.data.empty()) {
    crc = libdeflate_crc32(crc, chunk.data.data(), chunk.data.size());
  }
  append_big_endian(words, crc);
  write_bytes(out, words.data(), 4);
  write_bytes(out, chunk.name.data(), 4);
  write_bytes(out, chunk.data.data(), chunk.data.size());
  write_bytes(out, &words[4], 4);
}

png_chunk header_chunk(const pb::const_image_view& view) {
  constexpr std::array<unsigned char, 4> colour_types{0, 4, 2, 6};
  const unsigned char bits = view.format().sample == pb::sample_type::u16 ? 16 : 8;
  png_chunk chunk{"IHDR", {}};
  append_big_endian(chunk.data, view.width());
  append_big_endian(chunk.data, view.height());
  chunk.data.insert(chunk.data.end(),
                    {bits, colour_types.at(view.format().channels() - 1), 0, 0, 0});
  return chunk;
}

png_chunk fractions_chunk(const std::string& name, std::span<const double> values) {
  png_chunk chunk{name, {}};
  for (const double value : values) {
    append_big_endian(chunk.data, static_cast<std::size_t>(std::lround(value * 1e5)));
  }
  return chunk;
}

/// In the numbers of ITU-T H.273, in which 2 is unspecified.
std::array<unsigned char, 2> code_points_of(const colour_space& space) {
  constexpr std::array<unsigned char, 6> of_curves{8, 13, 4, 1, 16, 18};
  constexpr std::array<unsigned char, 11> of_primaries{2, 1, 5, 6, 9, 10, 2, 2, 4, 6, 12};
  const auto index = space.gamut.is_srgb() ? 1 : static_cast<std::size_t>(space.gamut.name);
  return space.code_points.value_or(
      std::array{of_primaries[index < of_primaries.size() ? index : 0],
                 of_curves.at(static_cast<std::size_t>(space.curve))});
}

/// Programs read different ones of these, so unusual primaries are stated in each way there is.
std::vector<png_chunk> colour_chunks(const output_picture& made) {
  using enum pb::transfer_curve;
  const colour_space& space = made.means.space;
  const chromaticities& p = space.gamut.points;
  const bool is_wide = !space.gamut.is_srgb();
  std::vector<png_chunk> chunks;
  if (!space.profile) {
    const auto [of_primaries, of_curve] = code_points_of(space);
    if (space.code_points || space.curve > gamma22 ||
        (is_wide && of_primaries != 2 && space.gamma == 0)) {
      chunks.push_back({"cICP", {of_primaries, of_curve, 0, 1}});
    }
    if (space.gamma != 0 || space.curve == gamma22 || (is_wide && space.curve == srgb)) {
      chunks.push_back(
          fractions_chunk("gAMA", std::array{space.gamma != 0 ? space.gamma : 0.45455}));
    } else if (space.curve == srgb && made.means.curve == curve_source::stated &&
               !space.code_points) {
      chunks.push_back({"sRGB", {0}});
    }
    // libpng would take a point beyond this line as damage, and then drop the profile too.
    if (is_wide && space.gamut.suits_integers() &&
        std::max({p[2] + p[3], p[4] + p[5], p[6] + p[7]}) <= 1) {
      chunks.push_back(fractions_chunk("cHRM", p));
    }
  }
  if (const byte_string profile = made.profile(); !profile.empty()) {
    png_chunk& chunk = chunks.emplace_back(png_chunk{
        "iCCP", zlib_framer{}.frame(compress_part(profile, deflate_effort::thorough, true), true)});
    chunk.data.insert(chunk.data.begin(), {'I', 'C', 'C', 0, 0});
  }
  return chunks;
}

std::vector<png_chunk> metadata_chunks(const metadata& notes) {
  std::vector<png_chunk> chunks;
  if (const std::optional<resolution>& density = notes.density) {
    png_chunk& chunk = chunks.emplace_back(png_chunk{"pHYs", {}});
    for (const double each : {density->per_inch().first, density->per_inch().second}) {
      append_big_endian(chunk.data, static_cast<std::size_t>(std::lround(each * inches_per_metre)));
    }
    chunk.data.push_back(density->is_relative ? 0 : 1);
  }
  const auto add_text = [&](std::string_view key, const std::string& text) {
    const bool is_plain =
        key != png_xmp_keyword &&
        std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 128; });
    // An iTXt chunk also says that it is not compressed, and names no language.
    const std::string data = std::string{key}.append(is_plain ? 1 : 5, '\0').append(text);
    if (!text.empty()) {
      chunks.push_back({is_plain ? "tEXt" : "iTXt", {data.begin(), data.end()}});
    }
  };
  for (const auto& [key, field] : png_keywords) {
    add_text(key, notes.*field);
  }
  for (const auto& [key, text] : notes.other_texts) {
    add_text(key, text);
  }
  add_text(png_xmp_keyword, notes.xmp);
  if (const byte_string exif = exif_for(notes); !exif.empty()) {
    chunks.push_back({"eXIf", exif});
  }
  return chunks;
}

/// The bytes do not depend on the count of threads.
void write_rows(std::ostream& out, const output_picture& made, const pb::executor& workers) {
  const pb::const_image_view view = made.view();
  const std::size_t rows =
      std::max<std::size_t>(part_bytes / static_cast<std::size_t>(view.row_stride()), 1);
  const std::size_t parts = (view.height() + rows - 1) / rows;
  const deflate_effort effort = parts > 2 ? deflate_effort::quick : deflate_effort::thorough;
  // A part needs about four times its size while it is made, so few are made at once.
  const std::size_t at_once = std::min(workers.workers() > 1 ? 2 * workers.workers() : 1,
                                       std::max<std::size_t>(parts / 8, 2));
  zlib_framer framer;
  for (std::size_t done = 0; done < parts; done += at_once) {
    // The filters read the row above.
    const std::size_t top = done == 0 ? 0 : done * rows - 1;
    const pb::const_image_view held =
        made.rows(top, std::min((done + at_once) * rows, view.height()) - top);
    std::vector<deflate_part> compressed(std::min(at_once, parts - done));
    run_tasks(workers, compressed.size(), [&](std::size_t i) {
      const std::size_t first = (done + i) * rows - top;
      compressed[i] =
          compress_part(filtered_rows(held, first, std::min(rows, held.height() - first)), effort,
                        done + i + 1 == parts);
    });
    for (std::size_t i = 0; i < compressed.size(); ++i) {
      write_chunk(out, {"IDAT", framer.frame(std::move(compressed[i]), done + i + 1 == parts)});
    }
  }
}

} // namespace

void write_png(std::ostream& out, const output_picture& made, const write_options& options) {
  out << "\x89PNG\r\n\x1a\n";
  write_chunk(out, header_chunk(made.view()));
  for (const std::vector<png_chunk>& chunks : {colour_chunks(made), metadata_chunks(made.notes)}) {
    for (const png_chunk& chunk : chunks) {
      write_chunk(out, chunk);
    }
  }
  write_rows(out, made, options.workers);
  write_chunk(out, {"IEND", {}});
}
