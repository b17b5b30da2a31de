// Writes PNG. libpng can compress only with zlib, on one thread, and that took most of a job's
// time.
#include "codecs.hpp"
#include "deflate_parts.hpp"
#include "png_filters.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <future>

namespace {

/// Rows are compressed in parts of about this size.
constexpr std::size_t part_bytes = 1 << 19;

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
png_chunk code_points_chunk(pb::transfer_curve curve, pb::colour_primaries primaries) {
  constexpr std::array<unsigned char, 6> of_curves{8, 13, 4, 1, 16, 18};
  constexpr std::array<unsigned char, 11> of_primaries{2, 1, 5, 6, 9, 10, 2, 2, 4, 6, 12};
  const auto index = static_cast<std::size_t>(primaries);
  return {"cICP",
          {of_primaries[index < of_primaries.size() ? index : 0],
           of_curves.at(static_cast<std::size_t>(curve)), 0, 1}};
}

std::vector<png_chunk> colour_chunks(const colour_tags& tags, pb::transfer_curve curve) {
  std::vector<png_chunk> chunks = tags.chunks;
  if (chunks.empty() && curve > pb::transfer_curve::gamma22) {
    chunks = {code_points_chunk(curve, tags.primaries)};
  } else if (chunks.empty() && (tags.unusual_primaries || curve == pb::transfer_curve::gamma22)) {
    chunks = {fractions_chunk("gAMA", std::array{0.45455})};
    if (tags.unusual_primaries) {
      chunks.push_back(fractions_chunk("cHRM", *tags.unusual_primaries));
    }
  }
  if (!tags.profile.empty()) {
    png_chunk& chunk = chunks.emplace_back(png_chunk{
        "iCCP",
        zlib_framer{}.frame(compress_part(tags.profile, deflate_effort::thorough, true), true)});
    chunk.data.insert(chunk.data.begin(), {'I', 'C', 'C', 0, 0});
  }
  return chunks;
}

/// The bytes do not depend on the count of threads.
void write_rows(std::ostream& out, const pb::const_image_view& view, std::size_t threads) {
  const std::size_t rows =
      std::max<std::size_t>(part_bytes / static_cast<std::size_t>(view.row_stride()), 1);
  const std::size_t parts = (view.height() + rows - 1) / rows;
  const deflate_effort effort = parts > 2 ? deflate_effort::quick : deflate_effort::thorough;
  const auto make = [&](std::size_t i) {
    return compress_part(filtered_rows(view, i * rows, std::min(rows, view.height() - i * rows)),
                         effort, i + 1 == parts);
  };
  // A part needs about four times its size while it is made, so few are made at once.
  const std::size_t at_once = std::min(threads, std::max<std::size_t>(parts / 8, 2));
  const std::launch how =
      threads > 1 && parts > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred;
  std::deque<std::future<deflate_part>> waiting;
  zlib_framer framer;
  for (std::size_t done = 0; done < parts; ++done) {
    while (waiting.size() < std::min(at_once, parts - done)) {
      waiting.push_back(std::async(how, make, done + waiting.size()));
    }
    write_chunk(out, {"IDAT", framer.frame(waiting.front().get(), done + 1 == parts)});
    waiting.pop_front();
  }
}

} // namespace

void write_png(std::ostream& out, const pb::const_image_view& view, const write_options& options) {
  out << "\x89PNG\r\n\x1a\n";
  write_chunk(out, header_chunk(view));
  for (const png_chunk& chunk : colour_chunks(options.tags, view.format().transfer)) {
    write_chunk(out, chunk);
  }
  write_rows(out, view, static_cast<std::size_t>(options.threads));
  write_chunk(out, {"IEND", {}});
}
