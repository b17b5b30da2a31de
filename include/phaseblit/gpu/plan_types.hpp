// What a plan for the shader is asked, and what it holds.
#pragma once

#include "../core/extent.hpp"
#include "../detail/base/buffer.hpp"
#include "../detail/gpu/choices.hpp"
#include "../image/colour.hpp"
#include "../image/dither.hpp"
#include "../image/edge.hpp"
#include "../image/swizzle.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

namespace phaseblit {

/// PbBlit, byte for byte, for push constants or a uniform buffer.
struct gpu_constants {
  using triple = std::array<std::int32_t, 3>;

  triple source;
  std::int32_t flags;
  triple destination;
  std::int32_t last_axis;
  /// The outputs of a workgroup.
  triple tile;
  std::int32_t second_buffer;
  /// The source texels that it holds at once.
  triple patch_size;
  std::int32_t edges;
  triple taps;
  std::int32_t radial;
  triple entries;
  std::int32_t mending;
  std::array<float, 4> border;
};

/// PbCoverage, byte for byte.
struct gpu_coverage {
  static constexpr std::uint32_t histogram_words = 4097;

  float source_threshold;
  float threshold;
  float highest_failing;
  float lowest_passing;
  float shrink;
  std::uint32_t count;
  std::uint32_t histogram;
  std::uint32_t layered;
};

/// What the device allows. Those that blit_options has too mean the same here.
struct gpu_options {
  edge_modes edge = edge_mode::clamp;
  colour border = {};
  /// Whether slices are the layers of an array, and so are not filtered together.
  bool layered = false;
  /// The bytes that a workgroup may use. Every Vulkan device has the default.
  std::size_t shared_memory = 16384;
  /// The most turns of its loops that one invocation may take. A plan that needs more is refused,
  /// since it could trip a driver's watchdog.
  std::size_t most_iterations = 65535;
  allocator memory = {};
  std::optional<window> source = std::nullopt;
  phaseblit::swizzle swizzle = {};
  dither_mode dither = dither_mode::none;
  /// Lets many workgroups share a large footprint. See gpu_plan::partial_texels.
  bool may_split = false;
  /// The plan is for a pipeline that is compiled with gpu_plan::choices, which is far quicker.
  bool specialised = false;
};

/// A specialisation constant of SPIR-V by its `id`, or by its `name` an override of WGSL or a
/// define of HLSL.
struct gpu_choice {
  std::uint32_t id;
  const char* name;
  std::int32_t value;
};

/// The numbers for one dispatch, or two if it is split. It can be moved but not copied.
class gpu_plan {
public:
  gpu_plan() = default;
  gpu_plan(const gpu_constants& values, const detail::gpu_choices& chosen,
           std::array<std::uint32_t, 3> group_counts, std::size_t texels,
           detail::buffer<std::uint32_t> words)
      : constants_(values), choices_(chosen), groups_(group_counts), shared_texels_(texels),
        words_(std::move(words)) {}

  /// The polyphase tables, for a storage or texel buffer of 32-bit words.
  [[nodiscard]] std::span<const std::uint32_t> table() const {
    return {words_.data(), words_.size()};
  }
  [[nodiscard]] const gpu_constants& constants() const { return constants_; }
  /// To dispatch. No count is above 65535.
  [[nodiscard]] std::array<std::uint32_t, 3> groups() const { return groups_; }
  /// The least that PB_SHARED_TEXELS may be.
  [[nodiscard]] std::size_t shared_texels() const { return shared_texels_; }
  /// To compile the pipeline with. Plans whose values are the same can share one. They are all 0
  /// unless the plan is specialised.
  [[nodiscard]] inline std::array<gpu_choice, detail::gpu_choice_names.size()> choices() const;

  /// It is 0 unless the plan is split. Then PB_PARTIAL needs so many elements, and after a barrier
  /// a second dispatch takes `joining_constants()`, with one workgroup along z.
  [[nodiscard]] inline std::size_t partial_texels() const;
  [[nodiscard]] inline gpu_constants joining_constants() const;

private:
  friend const detail::gpu_choices& choices_of(const gpu_plan& plan) { return plan.choices_; }

  gpu_constants constants_{};
  detail::gpu_choices choices_;
  std::array<std::uint32_t, 3> groups_{};
  std::size_t shared_texels_ = 0;
  detail::buffer<std::uint32_t> words_;
};

} // namespace phaseblit
