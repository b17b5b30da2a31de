#include "png_filters.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>

namespace {

enum filter_kind : unsigned char { none, sub, up, average, paeth };

/// Loops of this fixed length become vector code.
constexpr std::size_t run_bytes = 32;
using byte_run = std::array<unsigned char, run_bytes>;

/// The bytes from one place in a row, and those to their left and above.
struct neighbourhood {
  const unsigned char* row;
  const unsigned char* above;
  std::size_t pixel_bytes;
};

template <filter_kind Kind>
unsigned char predict(unsigned char left, unsigned char above, unsigned char corner) {
  if constexpr (Kind == paeth) {
    const auto magnitude = [](std::int16_t n) {
      return std::max(n, static_cast<std::int16_t>(-n));
    };
    const auto down = static_cast<std::int16_t>(left - corner);
    const auto across = static_cast<std::int16_t>(above - corner);
    const std::int16_t from_left = magnitude(across);
    const std::int16_t from_above = magnitude(down);
    const std::int16_t from_corner = magnitude(static_cast<std::int16_t>(down + across));
    const unsigned char other = from_above <= from_corner ? above : corner;
    return from_left <= std::min(from_above, from_corner) ? left : other;
  } else if constexpr (Kind == average) {
    return static_cast<unsigned char>((left + above) / 2);
  } else {
    return Kind == none ? 0 : (Kind == sub ? left : above);
  }
}

template <filter_kind Kind>
byte_run differences(const neighbourhood& near, std::size_t at) {
  const unsigned char* here = near.row + at;
  const unsigned char* above = near.above + at;
  const unsigned char* left = here - near.pixel_bytes;
  const unsigned char* corner = above - near.pixel_bytes;
  byte_run run;
  for (std::size_t i = 0; i < run_bytes; ++i) {
    run[i] = static_cast<unsigned char>(here[i] - predict<Kind>(left[i], above[i], corner[i]));
  }
  return run;
}

constexpr std::array row_filters{differences<none>, differences<sub>, differences<up>,
                                 differences<average>, differences<paeth>};

/// The specification's advice is the least sum of differences. A long row is judged by an eighth.
std::size_t best_filter(const neighbourhood& near, std::size_t bytes) {
  const std::size_t step = run_bytes * std::clamp<std::size_t>(bytes / 512, 1, 8);
  std::array<std::size_t, row_filters.size()> sums{};
  for (std::size_t at = 0; at < bytes; at += step) {
    for (std::size_t kind = 0; kind < sums.size(); ++kind) {
      unsigned sum = 0;
      for (const unsigned char value : row_filters[kind](near, at)) {
        sum += std::min(value, static_cast<unsigned char>(-value));
      }
      sums[kind] += sum;
    }
  }
  return static_cast<std::size_t>(std::min_element(sums.begin(), sums.end()) - sums.begin());
}

} // namespace

byte_string filtered_rows(const pb::const_image_view& view, std::size_t top, std::size_t count) {
  const std::size_t pixel_bytes = view.format().pixel_size();
  const std::size_t bytes = view.width() * pixel_bytes;
  // Each copy of a row has a pixel of zeros before it, and room for a whole run after it.
  byte_string row(pixel_bytes + bytes + run_bytes);
  byte_string above = row;
  const auto load_row = [&](std::size_t y) {
    row.swap(above);
    std::memcpy(&row[pixel_bytes], view.at(0, y), bytes);
    for (std::size_t i = 0; view.format().sample == pb::sample_type::u16 && i < bytes; i += 2) {
      std::swap(row[pixel_bytes + i], row[pixel_bytes + i + 1]);
    }
  };
  if (top > 0) {
    load_row(top - 1);
  }
  byte_string out(count * (1 + bytes) + run_bytes);
  for (std::size_t i = 0; i < count; ++i) {
    load_row(top + i);
    const neighbourhood near{&row[pixel_bytes], &above[pixel_bytes], pixel_bytes};
    const std::size_t kind = best_filter(near, bytes);
    unsigned char* to = &out[i * (1 + bytes)];
    *to++ = static_cast<unsigned char>(kind);
    for (std::size_t at = 0; at < bytes; at += run_bytes) {
      std::memcpy(to + at, row_filters[kind](near, at).data(), run_bytes);
    }
  }
  out.resize(count * (1 + bytes));
  return out;
}
