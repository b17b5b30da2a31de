// The dispatches of blit.comp that make a blit or a chain, and the buffers that they need.
#pragma once

#include "../../gpu/plan.hpp"
#include "variant.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <utility>

namespace phaseblit::detail {

inline constexpr std::size_t most_gpu_levels = 32;
/// The most levels that one dispatch of blit.comp can write.
inline constexpr std::size_t most_levels_at_once = 6;

struct gpu_dispatch {
  /// Dispatches of one wave need no barrier between them.
  std::size_t wave = 0;
  /// Whose images it binds.
  std::size_t level = 0;
  gpu_variant variant;
  gpu_push push;
  std::array<std::uint32_t, 3> groups{};
};

struct gpu_request {
  image_shape source;
  std::span<const image_shape> results;
  gpu_options each;
  std::optional<float> alpha_coverage;
  bool from_base = false;
  bool unrounded = false;
  bool skips_non_finite = false;
  /// What the device allows.
  std::size_t levels_at_once = 1;
  std::size_t largest_buffer = 0;
};

/// One level that is written.
struct gpu_level {
  /// Scratch holds the level above as working texels.
  enum origin_kind { source, stored_above, scratch };

  origin_kind origin = source;
  /// The later levels of a pyramid have none.
  gpu_plan plan;
  gpu_level_facts facts;
  /// How many levels its dispatch makes. It is 0 if that of an earlier level makes this one.
  std::size_t levels = 0;
};

class gpu_schedule {
public:
  status build(const gpu_request& request, const filter& with) {
    PHASEBLIT_ASSERT(!request.results.empty() && request.results.size() <= most_gpu_levels);
    const format& stored = request.results[0].format;
    // Rounding keeps the order of values, so it does not change which is least or greatest.
    const bool stores_exactly = with.is_reduction() || (stored.sample == sample_type::f32 &&
                                                        stored.transfer == transfer_curve::linear &&
                                                        alpha_of(stored) != alpha_mode::straight);
    keeps_coverage = request.alpha_coverage.has_value();
    is_chained_ = !request.from_base && !needs_base(with);
    // The next level must read neither scaled alpha nor noise.
    is_unrounded_ = (request.unrounded && !stores_exactly) || keeps_coverage ||
                    request.each.dither != dither_mode::none;
    PHASEBLIT_TRY(levels.allocate(request.results.size(), request.each.memory));
    PHASEBLIT_TRY(dispatches_.allocate(4 * levels.size() + 5, request.each.memory));
    table_bytes = levels.size() * sizeof(gpu_level_facts);
    first_held_ = first_that_can_be_held(request);
    for (std::size_t i = 0; i < levels.size(); i += levels[i].levels) {
      PHASEBLIT_TRY(plan_from(i, request, with));
    }
    PHASEBLIT_TRY(plan_coverage(request));
    PHASEBLIT_REQUIRE((std::max)({table_bytes, 4 * counter_words, 16 * scratch_texels}) <=
                          request.largest_buffer,
                      status_code::limit_exceeded,
                      "the filter's tables, the histograms or the partial sums are larger than the "
                      "device's storage buffers");
    const std::size_t waves = list_filtering(request);
    if (keeps_coverage) {
      list_coverage(waves, request);
    }
    return {};
  }

  [[nodiscard]] std::span<const gpu_dispatch> dispatches() const {
    return {dispatches_.data(), dispatch_count_};
  }

  /// Writes `table_bytes`: the facts of each level, and then their tables.
  void write_tables(std::byte* out) const {
    for (std::size_t i = 0; i < levels.size(); ++i) {
      const gpu_level_facts& facts = levels[i].facts;
      std::memcpy(out + i * sizeof facts, &facts, sizeof facts);
      const std::span<const std::byte> table = std::as_bytes(levels[i].plan.table());
      std::copy(table.begin(), table.end(), out + std::ptrdiff_t{16} * facts.table);
    }
  }

  buffer<gpu_level> levels;
  std::size_t table_bytes = 0;
  /// They must be cleared before the first wave.
  std::size_t counter_words = 0;
  std::size_t scratch_texels = 0;
  /// Each level is then stored by a dispatch of its own.
  bool keeps_coverage = false;

private:
  /// As gpu/parts/chains.glsl lays a pyramid out in shared memory.
  static constexpr std::size_t pyramid_levels = 5;
  static constexpr std::size_t pyramid_texels = 256 + 128;

  static std::size_t texels_in(extent size) { return size.width * size.height * size.depth; }
  static std::uint32_t narrow(std::size_t n) { return static_cast<std::uint32_t>(n); }
  static std::size_t textures_in(const gpu_request& request) {
    return request.each.layered ? request.source.size.depth : 1;
  }

  /// The small levels come first. An eighth of a buffer is left for partial sums.
  static std::size_t first_that_can_be_held(const gpu_request& request) {
    std::size_t room = request.largest_buffer / 16 / 8 * 7;
    std::size_t first = request.results.size();
    for (; first > 0 && texels_in(request.results[first - 1].size) <= room; --first) {
      room -= texels_in(request.results[first - 1].size);
    }
    return first;
  }

  std::int32_t take_scratch(std::size_t texels) {
    return static_cast<std::int32_t>(std::exchange(scratch_texels, scratch_texels + texels));
  }

  void hold(std::size_t index, const gpu_request& request) {
    std::int32_t& kept = levels[index].facts.kept;
    kept = kept >= 0 ? kept : take_scratch(texels_in(request.results[index].size));
  }

  void take_plan(gpu_level& level, gpu_plan plan) {
    level.plan = std::move(plan);
    level.facts.blit = level.plan.constants();
    level.facts.table = static_cast<std::int32_t>(
        std::exchange(table_bytes, table_bytes + level.plan.table().size_bytes()) / 16);
    level.facts.partials = take_scratch(level.plan.partial_texels());
  }

  /// Plans a level, and those that the same dispatch can go on to.
  status plan_from(std::size_t first, const gpu_request& request, const filter& with) {
    gpu_level& level = levels[first];
    // Below a level that is too large to hold, the source gives an unrounded result too.
    if (is_chained_ && first > 0 && !is_unrounded_) {
      level.origin = gpu_level::stored_above;
    } else if (is_chained_ && first > first_held_) {
      level.origin = gpu_level::scratch;
      hold(first - 1, request);
    }
    const auto plan = [&](const image_shape& from, std::size_t index) {
      const bool fills_holes =
          request.skips_non_finite && facts_of(from.format.sample).is_float && !with.is_reduction();
      return gpu_planner{from,
                         request.results[index],
                         with,
                         request.each,
                         {level.origin == gpu_level::scratch, fills_holes, true, index > first,
                          (level.facts.blit.mending & mends_fringes) != 0}}
          .plan();
    };
    result<gpu_plan> made = plan(
        level.origin == gpu_level::source ? request.source : request.results[first - 1], first);
    PHASEBLIT_TRY(made.status());
    take_plan(level, *std::move(made));
    const gpu_path path = choices_of(level.plan).path;
    const bool may_go_on = is_chained_ && (!keeps_coverage || first >= first_held_);
    const std::size_t end =
        (std::min)(levels.size(), first + (may_go_on ? request.levels_at_once : 1));
    std::size_t next = first + 1;
    for (; path == gpu_path::halves && next < end && goes_on_halving(next, first, request);
         ++next) {
      levels[next].facts = {.blit = level.facts.blit, .table = level.facts.table};
      levels[next].facts.blit.destination[0] >>= next - first;
      levels[next].facts.blit.destination[1] >>= next - first;
    }
    for (; path == gpu_path::whole_level && next < end; ++next) {
      made = plan(request.results[next - 1], next);
      PHASEBLIT_TRY(made.status());
      if (choices_of(*made) != choices_of(level.plan)) {
        break;
      }
      take_plan(levels[next], *std::move(made));
    }
    level.levels = next - first;
    return {};
  }

  static bool goes_on_halving(std::size_t next, std::size_t first, const gpu_request& request) {
    const extent above = request.results[next - 1].size;
    return next - first < pyramid_levels && above.width % 2 == 0 && above.height % 2 == 0 &&
           above.depth == request.results[next].size.depth &&
           shared_texels_in(request.each.shared_memory) >= pyramid_texels;
  }

  status plan_coverage(const gpu_request& request) {
    counter_words = keeps_coverage ? textures_in(request) : 0;
    for (std::size_t i = 0; request.alpha_coverage && i < levels.size(); ++i) {
      PHASEBLIT_TRY(
          assign(levels[i].facts.coverage,
                 make_gpu_coverage(request.source, request.results[i], *request.alpha_coverage,
                                   request.each.layered, 0, narrow(counter_words))));
      counter_words += textures_in(request) * gpu_coverage::histogram_words;
      if (i >= first_held_) {
        hold(i, request);
      }
    }
    return {};
  }

  gpu_dispatch& add(std::size_t wave, std::size_t index, gpu_stage stage, std::size_t round,
                    std::array<std::uint32_t, 3> groups) {
    const gpu_level& level = levels[index];
    const gpu_push push{level.facts.blit, level.facts.table,
                        level.origin == gpu_level::scratch ? levels[index - 1].facts.kept : -1,
                        level.facts.kept, narrow(index | level.levels << 8 | round << 16)};
    return dispatches_[dispatch_count_++] = {
               wave, index, {.shared_texels = gpu_threads, .stage = stage}, push, groups};
  }

  /// Of a split plan, it `joins` the shares, or else makes them.
  void add_filter(std::size_t wave, std::size_t index, bool joins, std::size_t round,
                  const gpu_request& request) {
    const gpu_level& level = levels[index];
    const gpu_stage if_covered = index >= first_held_ ? gpu_stage::hold : gpu_stage::refilter;
    gpu_dispatch& added = add(wave, index, keeps_coverage ? if_covered : gpu_stage::store, round,
                              level.plan.groups());
    if (joins) {
      added.push.blit = level.plan.joining_constants();
      added.groups[2] = 1;
    }
    gpu_variant& variant = added.variant;
    variant.choices = choices_of(level.plan);
    const gpu_path path = variant.choices.path;
    const std::size_t room = shared_texels_in(request.each.shared_memory);
    // The less that it takes, the more workgroups run at once. Rounding up lets more jobs share a
    // pipeline.
    const std::size_t wanted = path == gpu_path::halves
                                   ? pyramid_texels
                                   : round_up(level.plan.shared_texels() + 1, 128) - 1;
    variant.shared_texels = narrow(path == gpu_path::general ? room : (std::min)(room, wanted));
    variant.reads_scratch = level.origin == gpu_level::scratch ? 1 : 0;
    variant.carries_rounded =
        !is_unrounded_ && (path == gpu_path::halves || path == gpu_path::whole_level) ? 1 : 0;
    variant.reads_one_channel =
        path != gpu_path::general && request.source.format.order == channel_order::r ? 1 : 0;
  }

  /// Returns the number of waves.
  std::size_t list_filtering(const gpu_request& request) {
    std::size_t wave_after_above = 0;
    std::size_t waves = 0;
    for (std::size_t i = 0; i < levels.size(); i += levels[i].levels) {
      std::size_t wave = levels[i].origin == gpu_level::source ? 0 : wave_after_above;
      const bool is_split = levels[i].plan.partial_texels() != 0;
      if (is_split) {
        add_filter(wave++, i, false, 0, request);
      }
      add_filter(wave, i, is_split, 0, request);
      wave_after_above = wave + 1;
      waves = (std::max)(waves, wave_after_above);
    }
    return waves;
  }

  /// The sizes of workgroups are those of gpu/parts/held_coverage.glsl.
  void list_coverage(std::size_t wave, const gpu_request& request) {
    const extent source = request.source.size;
    const std::uint32_t textures = narrow(textures_in(request));
    gpu_choices formats = fixed_choices(gpu_path::whole_level, {}, levels[0].plan.table());
    formats.flags = levels[0].facts.blit.flags % further_share;
    add(0, 0, gpu_stage::count, 0,
        {narrow((std::min<std::size_t>)(source.height * source.depth, 65535)), 1, 1});
    for (const std::size_t round : {0U, 1U}) {
      if (first_held_ < levels.size()) {
        const std::size_t stretches =
            divide_up(texels_in(request.results[first_held_].size) / textures, 16384);
        gpu_variant& variant = add(wave, 0, gpu_stage::tally, round,
                                   {narrow(stretches), textures, narrow(levels.size())})
                                   .variant;
        variant.choices = formats;
        variant.tally_words = 2048;
      }
      add(wave + 1, 0, gpu_stage::choose, round, {textures, narrow(levels.size()), 1});
      wave += 2;
      for (std::size_t i = 0; i < first_held_; ++i) {
        add_filter(wave, i, levels[i].plan.partial_texels() != 0, round + 1, request);
      }
    }
    for (std::size_t i = first_held_; i < levels.size(); ++i) {
      const extent size = request.results[i].size;
      add(wave, i, gpu_stage::rescale, 0,
          {narrow(divide_up(size.width, 32)), narrow(divide_up(size.height, 16)),
           narrow(size.depth)})
          .variant.choices = formats;
    }
  }

  bool is_chained_ = false;
  bool is_unrounded_ = false;
  /// Scratch has room for this level and all below it.
  std::size_t first_held_ = 0;
  buffer<gpu_dispatch> dispatches_;
  std::size_t dispatch_count_ = 0;
};

} // namespace phaseblit::detail
