// The entry points of phaseblit.h that plan for the shaders.
#pragma once

#include "../../gpu/plan.hpp"
#include "reports.hpp"

#include <array>
#include <cstddef>
#include <utility>

struct phaseblit_gpu_plan {
  explicit phaseblit_gpu_plan(phaseblit::gpu_plan made)
      : plan(std::move(made)), joining(plan.joining_constants()) {
    const auto chosen = plan.choices();
    for (std::size_t i = 0; i < choices.size(); ++i) {
      choices[i] = {chosen[i].name, chosen[i].id, chosen[i].value};
    }
    const auto [x, y, z] = plan.groups();
    dispatch = {plan.table().data(),   plan.table().size_bytes(),
                &plan.constants(),     &joining,
                sizeof joining,        choices.data(),
                choices.size(),        plan.shared_texels(),
                plan.partial_texels(), {x, y, z}};
  }

  phaseblit::gpu_plan plan;
  phaseblit::gpu_constants joining;
  std::array<phaseblit_gpu_choice, phaseblit::detail::gpu_choice_names.size()> choices{};
  phaseblit_gpu_dispatch dispatch{};
};

namespace phaseblit::detail::c_api {

inline status read_options(const phaseblit_gpu_options* sized, gpu_options& made) {
  phaseblit_gpu_options given;
  PHASEBLIT_TRY(read_sized(sized, offsetof(phaseblit_gpu_options, source) + sizeof(void*), given));
  read_edges(given, made);
  read_swizzle(given, made);
  made.dither = static_cast<dither_mode>(given.dither);
  made.layered = given.layered != 0;
  made.may_split = given.may_split != 0;
  made.specialised = given.specialised != 0;
  made.shared_memory = given.shared_memory != 0 ? given.shared_memory : made.shared_memory;
  made.source = window_of(given.source);
  return {};
}

extern "C" {

PHASEBLIT_C_EXPORT int phaseblit_make_gpu_plan(const phaseblit_view* source,
                                               const phaseblit_view* destination, const char* spec,
                                               const phaseblit_gpu_options* options,
                                               phaseblit_gpu_plan** plan, phaseblit_error* error) {
  return report(error, [&](spec_fault& fault) {
    PHASEBLIT_TRY(check_given(plan, "the place for the plan is null"));
    *plan = nullptr;
    PHASEBLIT_TRY(check_views(source, destination));
    gpu_options made;
    PHASEBLIT_TRY(read_options(options, made));
    filter with = default_gpu_filter(format_of(source->format), catmull_rom{});
    PHASEBLIT_TRY(spec != nullptr ? assign(with, parse_filter(spec, &fault)) : status{});
    return hand_over(
        make_gpu_plan(view_of(*source).shape(), view_of(*destination).shape(), with, made), *plan);
  });
}

PHASEBLIT_C_EXPORT const phaseblit_gpu_dispatch*
phaseblit_gpu_plan_dispatch(const phaseblit_gpu_plan* plan) {
  return plan != nullptr ? &plan->dispatch : nullptr;
}

PHASEBLIT_C_EXPORT void phaseblit_gpu_plan_free(phaseblit_gpu_plan* plan) { delete plan; }

} // extern "C"

} // namespace phaseblit::detail::c_api
