// The dispatches of blit.comp that make a blit or a chain, and the buffers that they need.
#pragma once

#include "../../gpu/plan.hpp"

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

/// Step, in blit.comp. Places in scratch count texels, and are negative if there is none.
struct gpu_step {
  gpu_constants blit;
  gpu_coverage coverage;
  std::uint32_t table;
  std::int32_t source;
  std::int32_t partials;
  std::int32_t kept;
};

/// Push, in blit.comp.
struct gpu_push {
  enum stage_number : std::uint32_t { store, store_and_keep, count, tally, choose, rescale };

  stage_number stage = store;
  /// As pb_rough and pb_fine.
  std::int32_t round = 0;
  std::uint32_t first_step = 0;
  std::uint32_t levels = 1;
};

struct gpu_dispatch {
  /// Dispatches of one wave need no barrier between them.
  std::size_t wave = 0;
  /// Whose images it binds.
  std::size_t level = 0;
  std::size_t shared_texels = gpu_threads;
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
  /// What the device allows.
  std::size_t levels_at_once = 1;
  std::size_t largest_buffer = 0;
};

/// One level that is written.
struct gpu_level {
  /// Scratch holds the level above, as working texels or as it was stored.
  enum origin_kind { source, stored_above, scratch };

  origin_kind origin = source;
  gpu_plan plan;
  gpu_coverage coverage{};
  /// How many levels its dispatches write. It is 0 if those of an earlier level write this one.
  std::uint32_t levels = 1;
  /// Where its table starts, in words.
  std::uint32_t table = 0;
  std::int32_t partials = -1;
  std::int32_t kept = -1;

  [[nodiscard]] bool is_split() const { return plan.partial_texels() != 0; }
};

class gpu_schedule {
public:
  status build(const gpu_request& request, const filter& with) {
    PHASEBLIT_ASSERT(!request.results.empty() && request.results.size() <= most_gpu_levels);
    textures_ = request.each.layered ? request.source.size.depth : 1;
    keeps_coverage_ = request.alpha_coverage.has_value();
    is_chained_ = !request.from_base && !needs_base(with);
    // The next level must read neither scaled alpha nor noise.
    is_unrounded_ =
        request.unrounded || keeps_coverage_ || request.each.dither != dither_mode::none;
    PHASEBLIT_TRY(levels.allocate(request.results.size(), request.each.memory));
    PHASEBLIT_TRY(dispatches_.allocate(4 * levels.size() + 3, request.each.memory));
    PHASEBLIT_TRY(plan_levels(request, with));
    PHASEBLIT_TRY(plan_coverage(request));
    table_bytes = 3 * levels.size() * sizeof(gpu_step);
    for (gpu_level& level : levels) {
      level.table = narrow(table_bytes / 4);
      table_bytes += level.plan.table().size_bytes();
    }
    PHASEBLIT_REQUIRE((std::max)({table_bytes, 4 * counter_words, 16 * scratch_texels}) <=
                          request.largest_buffer,
                      status_code::limit_exceeded,
                      "the filter's tables, the histograms or the partial sums are larger than the "
                      "device's storage buffers");
    const std::size_t waves = list_filtering();
    if (keeps_coverage_) {
      const extent source = request.source.size;
      add({.push = {gpu_push::count},
           .groups = {narrow((std::min<std::size_t>)(source.height * source.depth, 65535)), 1, 1}});
      list_coverage(waves);
    }
    return {};
  }

  [[nodiscard]] std::span<const gpu_dispatch> dispatches() const {
    return {dispatches_.data(), dispatch_count_};
  }

  /// Writes `table_bytes`: the steps, and then each level's table.
  void write_tables(std::byte* out) const {
    for (std::size_t i = 0; i < levels.size(); ++i) {
      for (const step_kind kind : {filtering, finishing, repeating}) {
        const gpu_step step = step_of(kind, i);
        std::memcpy(out + step_number(kind, i) * sizeof step, &step, sizeof step);
      }
      const std::span<const std::uint32_t> table = levels[i].plan.table();
      std::memcpy(out + std::size_t{4} * levels[i].table, table.data(), table.size_bytes());
    }
  }

  buffer<gpu_level> levels;
  std::size_t table_bytes = 0;
  /// They must be cleared before the first wave.
  std::size_t counter_words = 0;
  std::size_t scratch_texels = 0;

private:
  /// A level has a step of each kind. `finishing` joins its shares if it is split, and is otherwise
  /// the filter. `repeating` gives the same texels again, from scratch if they are kept.
  enum step_kind : std::uint8_t { filtering, finishing, repeating };

  static std::size_t texels_in(extent size) { return size.width * size.height * size.depth; }
  static std::uint32_t narrow(std::size_t n) { return static_cast<std::uint32_t>(n); }

  [[nodiscard]] std::uint32_t step_number(step_kind kind, std::size_t level) const {
    return narrow(kind * levels.size() + level);
  }

  std::int32_t take_scratch(std::size_t texels) {
    return static_cast<std::int32_t>(std::exchange(scratch_texels, scratch_texels + texels));
  }

  /// From the smallest up, so that those are the levels which scratch has room for.
  status plan_levels(const gpu_request& request, const filter& with) {
    // An eighth of a buffer is left for partial sums. Only a caller who asks pays for more than 16
    // MB.
    const std::size_t most = std::size_t{1} << (request.unrounded ? 30 : 20);
    const std::size_t room = (std::min)(request.largest_buffer / 16 / 8 * 7, most);
    const auto keep = [&](std::size_t i) {
      const std::size_t texels = texels_in(request.results[i].size);
      if (levels[i].kept < 0 && scratch_texels + texels <= room) {
        levels[i].kept = take_scratch(texels);
      }
      return levels[i].kept >= 0;
    };
    std::size_t tail = levels.size();
    PHASEBLIT_TRY(assign(tail, plan_tail(request, with, room)));
    for (std::size_t i = levels.size(); i-- > 0;) {
      gpu_level& level = levels[i];
      if (keeps_coverage_) {
        keep(i);
      }
      // Below a level that is too large to keep, the source gives an unrounded result too.
      if (is_chained_ && i > 0 && (is_unrounded_ || i > tail)) {
        level.origin = keep(i - 1) ? gpu_level::scratch : gpu_level::source;
      } else if (is_chained_ && i > 0) {
        level.origin = gpu_level::stored_above;
      }
      PHASEBLIT_ASSERT(i < tail || i == 0 || level.origin != gpu_level::source);
      if (i < tail) {
        const image_shape& from =
            level.origin == gpu_level::source ? request.source : request.results[i - 1];
        PHASEBLIT_TRY(
            assign(level.plan, make_gpu_plan(from, request.results[i], with, request.each)));
        level.partials = take_scratch(level.plan.partial_texels());
      }
    }
    return {};
  }

  /// Plans the small levels that share a dispatch, and returns the first of them.
  result<std::size_t> plan_tail(const gpu_request& request, const filter& with, std::size_t room) {
    constexpr std::size_t largest_level = 1024;
    gpu_options unsplit = request.each;
    unsplit.may_split = false;
    double turns_left = (std::min)(safe_iterations, static_cast<double>(unsplit.most_iterations));
    std::size_t texels = 0;
    std::size_t first = levels.size();
    for (; is_chained_ && first > 0 && levels.size() - first < request.levels_at_once; --first) {
      const image_shape& made = request.results[first - 1];
      const image_shape& from = first > 1 ? request.results[first - 2] : request.source;
      texels += texels_in(made.size);
      if (texels_in(made.size) > largest_level * textures_ ||
          texels + texels_in(from.size) > room || levels.size() == 1) {
        break;
      }
      result<counted_gpu_plan> counted = plan_dispatch(from, made, with, unsplit, 1);
      PHASEBLIT_REQUIRE(counted.code() != status_code::out_of_memory, no_memory);
      if (!counted || (turns_left -= counted->iterations * tiles_of_a_texture(counted->plan)) < 0) {
        break;
      }
      levels[first - 1].plan = std::move(counted->plan);
    }
    for (std::size_t i = first; i < levels.size(); ++i) {
      levels[i].levels = i == first ? narrow(levels.size() - first) : 0;
    }
    return first;
  }

  [[nodiscard]] double tiles_of_a_texture(const gpu_plan& plan) const {
    return static_cast<double>(plan.groups()[0]) * plan.groups()[1] /
           static_cast<double>(textures_);
  }

  status plan_coverage(const gpu_request& request) {
    counter_words = keeps_coverage_ ? textures_ : 0;
    for (std::size_t i = 0; keeps_coverage_ && i < levels.size(); ++i) {
      PHASEBLIT_TRY(
          assign(levels[i].coverage,
                 make_gpu_coverage(request.source, request.results[i], *request.alpha_coverage,
                                   request.each.layered, 0, narrow(counter_words))));
      counter_words += textures_ * gpu_coverage::histogram_words;
    }
    return {};
  }

  [[nodiscard]] gpu_step step_of(step_kind kind, std::size_t index) const {
    const gpu_level& level = levels[index];
    const bool reads_scratch = level.origin == gpu_level::scratch;
    gpu_step step{kind != filtering && level.is_split() ? level.plan.joining_constants()
                                                        : level.plan.constants(),
                  level.coverage,
                  level.table,
                  reads_scratch ? levels[index - 1].kept : -1,
                  level.partials,
                  kind == repeating ? -1 : level.kept};
    step.blit.flags |= reads_scratch && is_unrounded_ ? std::int32_t{source_is_decoded} : 0;
    if (kind == repeating && level.kept >= 0) {
      // Kept texels are read as the only share of a sum.
      step.blit.flags = step.blit.flags % further_share | joins_shares;
      step.blit.radial = 0;
      step.partials = level.kept;
    }
    return step;
  }

  void add(const gpu_dispatch& dispatch) { dispatches_[dispatch_count_++] = dispatch; }

  void add(std::size_t wave, std::size_t index, step_kind kind, gpu_push::stage_number stage,
           std::int32_t round = 0) {
    const gpu_level& level = levels[index];
    gpu_dispatch dispatch{wave,
                          index,
                          gpu_threads,
                          {stage, round, step_number(kind, index), level.levels},
                          level.plan.groups()};
    for (const gpu_level& each : std::span{&level, level.levels}) {
      dispatch.shared_texels = (std::max)(dispatch.shared_texels, each.plan.shared_texels());
    }
    dispatch.groups[2] = kind == filtering ? dispatch.groups[2] : 1;
    if (level.levels > 1) {
      dispatch.groups = {narrow(textures_), 1, 1};
    }
    if (level.levels != 0) {
      add(dispatch);
    }
  }

  /// Returns the number of waves.
  std::size_t list_filtering() {
    std::size_t wave_after_above = 0;
    std::size_t waves = 0;
    for (std::size_t i = 0; i < levels.size() && levels[i].levels != 0; ++i) {
      std::size_t wave = levels[i].origin == gpu_level::source ? 0 : wave_after_above;
      if (levels[i].is_split()) {
        add(wave++, i, filtering, gpu_push::store);
      }
      add(wave, i, finishing,
          keeps_coverage_ ? gpu_push::tally
                          : (is_unrounded_ ? gpu_push::store : gpu_push::store_and_keep));
      wave_after_above = wave + 1;
      waves = (std::max)(waves, wave_after_above);
    }
    return waves;
  }

  void list_coverage(std::size_t wave) {
    for (const std::int32_t round : {0, 1}) {
      add({.wave = wave,
           .push = {gpu_push::choose, round},
           .groups = {narrow(textures_), narrow(levels.size()), 1}});
      for (std::size_t i = 0; i < levels.size(); ++i) {
        add(wave + 1, i, repeating, round == 0 ? gpu_push::tally : gpu_push::rescale, 1);
      }
      wave += 2;
    }
  }

  /// The layers of an array, or 1.
  std::size_t textures_ = 1;
  bool keeps_coverage_ = false;
  bool is_chained_ = false;
  bool is_unrounded_ = false;
  buffer<gpu_dispatch> dispatches_;
  std::size_t dispatch_count_ = 0;
};

} // namespace phaseblit::detail
