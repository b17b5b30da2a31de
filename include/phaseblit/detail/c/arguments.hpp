// Turns the C API's arguments into the C++ API's, which then checks their values.
#pragma once

#include "../../blit/filter_spec.hpp"
#include "../../image/view.hpp"
#include "../../phaseblit.h"
#include "../../texture/compress_options.hpp"
#include "../../texture/mip_options.hpp"
#include "../base/failures.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <type_traits>

namespace phaseblit::detail::c_api {

template <class Enum>
requires std::is_enum_v<Enum>
constexpr bool ends_alike(Enum last, int in_c) { return static_cast<int>(last) == in_c; }

// These enums are converted by their numbers.
static_assert(ends_alike(status_code::out_of_memory, PHASEBLIT_OUT_OF_MEMORY));
static_assert(ends_alike(status_code::cancelled, PHASEBLIT_CANCELLED));
static_assert(ends_alike(sample_type::eac_rg11_snorm, PHASEBLIT_SAMPLE_EAC_RG11_SNORM));
static_assert(ends_alike(channel_order::many, PHASEBLIT_ORDER_MANY));
static_assert(ends_alike(transfer_curve::hlg, PHASEBLIT_TRANSFER_HLG));
static_assert(ends_alike(alpha_mode::premultiplied, PHASEBLIT_ALPHA_PREMULTIPLIED));
static_assert(ends_alike(edge_mode::renormalise, PHASEBLIT_EDGE_RENORMALISE));
static_assert(ends_alike(channel::one, PHASEBLIT_CHANNEL_ONE - PHASEBLIT_CHANNEL_R));
static_assert(ends_alike(dither_mode::blue_noise, PHASEBLIT_DITHER_BLUE_NOISE));
static_assert(ends_alike(mip_rounding::power_of_two, PHASEBLIT_ROUNDING_POWER_OF_TWO));
static_assert(ends_alike(slice_kind::cube, PHASEBLIT_SLICES_CUBE));

inline format format_of(const phaseblit_format& given) {
  // No format has a count of 1, so one that does not fit is refused rather than wrapped.
  const bool count_fits = given.channel_count >= 0 && given.channel_count <= UINT16_MAX;
  return {static_cast<sample_type>(given.sample), static_cast<channel_order>(given.order),
          static_cast<transfer_curve>(given.transfer), static_cast<alpha_mode>(given.alpha),
          static_cast<std::uint16_t>(count_fits ? given.channel_count : 1)};
}

inline image_view view_of(const phaseblit_view& given, std::ptrdiff_t channel_stride = 0) {
  return {given.data,
          {given.width, given.height, given.depth != 0 ? given.depth : 1},
          format_of(given.format),
          {given.pixel_stride, given.row_stride, given.slice_stride, channel_stride}};
}

inline phaseblit_view in_c(const image_view& view) {
  const format f = view.format();
  return {view.data(),
          view.width(),
          view.height(),
          view.depth(),
          {static_cast<int>(f.sample), static_cast<int>(f.order), static_cast<int>(f.transfer),
           static_cast<int>(f.alpha), f.channel_count},
          view.pixel_stride(),
          view.row_stride(),
          view.slice_stride()};
}

inline std::optional<window> window_of(const phaseblit_window* given) {
  return given != nullptr ? std::optional{window{given->x, given->y, given->width, given->height}}
                          : std::nullopt;
}

/// A view's struct cannot grow, so options carry these.
struct channel_strides {
  std::ptrdiff_t source = 0;
  std::ptrdiff_t destination = 0;
};

template <class Options>
concept sized_options = std::same_as<decltype(Options::struct_size), std::size_t>;

/// The caller's struct may be from an earlier or a later release than this one. `least` is the size
/// that it had when it was first released.
template <sized_options Options>
status read_sized(const Options* given, std::size_t least, Options& known) {
  known = {};
  if (given == nullptr) {
    return {};
  }
  const auto* bytes = reinterpret_cast<const unsigned char*>(given);
  const std::size_t size = given->struct_size;
  constexpr std::size_t most = 4096;
  PHASEBLIT_REQUIRE(size >= least && size <= most && size % alignof(Options) == 0,
                    "the options' struct_size is not set to their sizeof");
  const std::size_t shared_size = (std::min)(size, sizeof known);
  std::memcpy(&known, bytes, shared_size);
  return fail_unless(
      std::all_of(bytes + shared_size, bytes + size, [](unsigned char byte) { return byte == 0; }),
      status_code::invalid_option,
      "the options set a field that only a later release of the library has");
}

inline status read_progress(const phaseblit_progress* given, progress& made) {
  if (given != nullptr) {
    PHASEBLIT_REQUIRE(given->report != nullptr, "the progress has no report function");
    made = [own = *given](double done) { return own.report(own.context, done) != 0; };
  }
  return {};
}

template <sized_options Given, class Made>
requires requires(Made made) { made.swizzle; }
void read_swizzle(const Given& given, Made& made) {
  const auto source_of = [&](channel same) {
    const int picked = given.swizzle[static_cast<int>(same)];
    return picked == PHASEBLIT_CHANNEL_SAME
               ? same
               : static_cast<channel>((std::max)(picked, 0) - PHASEBLIT_CHANNEL_R);
  };
  made.swizzle = {source_of(channel::r), source_of(channel::g), source_of(channel::b),
                  source_of(channel::a)};
}

template <sized_options Given, class Made>
requires requires(Made made) { made.edge; }
void read_edges(const Given& given, Made& made) {
  const auto edge_along = [&](std::size_t axis) {
    const int named = given.edge[axis];
    if (named == PHASEBLIT_EDGE_DEFAULT) {
      return Made{}.edge[axis];
    }
    return named == PHASEBLIT_EDGE_CLAMP ? edge_mode::clamp : static_cast<edge_mode>(named);
  };
  made.edge = {edge_along(0), edge_along(1), edge_along(2)};
  made.border = {given.border[0], given.border[1], given.border[2], given.border[3]};
}

/// The options that blits, chains and encoders all have.
template <sized_options Given, class Made>
requires requires(Made made) { made.swizzle; }
status read_swizzle_and_workers(const Given& given, Made& made) {
  read_swizzle(given, made);
  if (const phaseblit_executor* jobs = given.executor) {
    PHASEBLIT_REQUIRE(jobs->run != nullptr && jobs->workers != 0,
                      "the executor has no run function, or no workers");
    made.executor = {jobs->run, jobs->context, jobs->workers};
  }
  PHASEBLIT_TRY(read_progress(given.progress, made.progress));
  made.threads = given.threads == PHASEBLIT_ALL_THREADS ? 0 : (std::max)(given.threads, 1);
  return fail_unless(given.threads >= PHASEBLIT_ALL_THREADS,
                     "threads is negative, and is not PHASEBLIT_ALL_THREADS");
}

/// The options that blits and chains both have.
template <sized_options Given, class Made>
requires requires(Made made) { made.edge; }
status read_filtering(const Given& given, Made& made) {
  read_edges(given, made);
  made.anti_ringing = given.anti_ringing != 0;
  made.dither = static_cast<dither_mode>(given.dither);
  if (given.clamp != nullptr) {
    made.clamp = value_range{given.clamp->low, given.clamp->high};
  }
  if (given.colour_map != nullptr) {
    colour_map& map = made.colour_map.emplace();
    for (std::size_t c = 0; c < 3; ++c) {
      std::copy_n(given.colour_map->matrix[c], 3, map.matrix[c].begin());
      map.offset[c] = given.colour_map->offset[c];
    }
  }
  return read_swizzle_and_workers(given, made);
}

inline status read_options(const phaseblit_blit_options* sized, blit_options& made,
                           channel_strides& planes) {
  phaseblit_blit_options given;
  PHASEBLIT_TRY(read_sized(sized, offsetof(phaseblit_blit_options, source) + sizeof(void*), given));
  planes = {given.source_channel_stride, given.destination_channel_stride};
  made.align_corners = given.align_corners != 0;
  made.source = window_of(given.source);
  return read_filtering(given, made);
}

inline status read_options(const phaseblit_run_options* sized, run_options& made,
                           channel_strides& planes) {
  phaseblit_run_options given;
  PHASEBLIT_TRY(read_sized(
      sized, offsetof(phaseblit_run_options, scratch_size) + sizeof(std::size_t), given));
  planes = {given.source_channel_stride, given.destination_channel_stride};
  if (const phaseblit_rect* region = given.region) {
    made.region = rect{region->x, region->y, region->width, region->height};
  }
  PHASEBLIT_REQUIRE((given.scratch == nullptr) == (given.scratch_size == 0),
                    "only one of scratch and scratch_size is set");
  made.scratch = {static_cast<std::byte*>(given.scratch), given.scratch_size};
  return read_progress(given.progress, made.progress);
}

inline status read_options(const phaseblit_mip_options* sized, mip_options& made,
                           channel_strides& planes) {
  phaseblit_mip_options given;
  PHASEBLIT_TRY(read_sized(sized, offsetof(phaseblit_mip_options, output) + sizeof(void*), given));
  planes = {given.source_channel_stride};
  made.rounding = static_cast<mip_rounding>(given.rounding);
  made.slices = static_cast<slice_kind>(given.slices);
  made.from_base = given.from_base != 0;
  made.max_levels = given.max_levels;
  if (given.normal_map != 0) {
    made.normal_map.emplace();
  }
  if (given.alpha_coverage != nullptr) {
    made.alpha_coverage = *given.alpha_coverage;
  }
  if (given.output != nullptr) {
    made.output = format_of(*given.output);
  }
  return read_filtering(given, made);
}

inline status read_options(const phaseblit_compress_options* sized, compress_options& made,
                           channel_strides& planes) {
  phaseblit_compress_options given;
  PHASEBLIT_TRY(read_sized(
      sized, offsetof(phaseblit_compress_options, alpha_coverage) + sizeof(void*), given));
  planes = {given.source_channel_stride};
  constexpr std::array efforts{compression_effort::normal, compression_effort::fast,
                               compression_effort::best};
  PHASEBLIT_REQUIRE(given.effort >= 0 && given.effort <= PHASEBLIT_EFFORT_BEST,
                    "effort is not a phaseblit_effort");
  made.effort = efforts[static_cast<std::size_t>(given.effort)];
  if (given.alpha_coverage != nullptr) {
    made.alpha_coverage = *given.alpha_coverage;
  }
  return read_swizzle_and_workers(given, made);
}

} // namespace phaseblit::detail::c_api
