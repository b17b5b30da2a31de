// The entry points of phaseblit.h. One file of a program includes this.
#pragma once

#include "../../blit/blit.hpp"
#include "../../blit/filter_spec.hpp"
#include "../../core/thread_pool.hpp"
#include "../../phaseblit.h"
#include "../../texture/compress.hpp"
#include "../../texture/mipmaps.hpp"
#include "../../texture/texture_view.hpp"
#include "gpu_plans.hpp"
#include "reports.hpp"

#include <array>
#include <cstddef>
#include <new>

struct phaseblit_pool {
  explicit phaseblit_pool(std::size_t count)
      : threads(count), executor{run, &threads, threads.workers()} {}

  static void run(void* threads, std::size_t count, void (*task)(void*, std::size_t), void* data) {
    static_cast<phaseblit::thread_pool*>(threads)->run(count, phaseblit::task_list{task, data});
  }

  phaseblit::thread_pool threads;
  phaseblit_executor executor;
};

struct phaseblit_plan {
  phaseblit::blit_plan plan;
};

struct phaseblit_chain {
  phaseblit::mip_chain chain;
  std::array<phaseblit_view, phaseblit::texture_view::max_levels> levels{};
};

namespace phaseblit::detail::c_api {

/// What a blit and a plan both take.
struct blit_request {
  filter with = catmull_rom{};
  blit_options options;
  channel_strides planes;

  status read(const phaseblit_view& source, const char* spec, const phaseblit_blit_options* given,
              spec_fault& fault) {
    PHASEBLIT_TRY(read_options(given, options, planes));
    with = default_blit_filter(format_of(source.format), options.align_corners);
    return spec != nullptr ? assign(with, parse_filter(spec, &fault)) : status{};
  }
};

inline status read_run(const phaseblit_plan* plan, const phaseblit_view* source,
                       const phaseblit_view* destination, const phaseblit_run_options* given,
                       run_options& made, channel_strides& planes) {
  PHASEBLIT_TRY(check_given(plan, "the plan is null"));
  PHASEBLIT_TRY(check_views(source, destination));
  return read_options(given, made, planes);
}

extern "C" {

PHASEBLIT_C_EXPORT std::size_t phaseblit_packed_size(const phaseblit_view* shape) {
  const image_shape asked = shape != nullptr ? view_of(*shape).shape() : image_shape{};
  return check_shape(asked, image_role) ? packed_size(asked) : 0;
}

PHASEBLIT_C_EXPORT phaseblit_pool* phaseblit_make_pool(std::size_t threads) {
  return new (std::nothrow) phaseblit_pool{threads};
}

PHASEBLIT_C_EXPORT const phaseblit_executor* phaseblit_pool_executor(const phaseblit_pool* pool) {
  return pool != nullptr ? &pool->executor : nullptr;
}

PHASEBLIT_C_EXPORT void phaseblit_pool_free(phaseblit_pool* pool) { delete pool; }

PHASEBLIT_C_EXPORT int phaseblit_blit(const phaseblit_view* source,
                                      const phaseblit_view* destination, const char* spec,
                                      const phaseblit_blit_options* options,
                                      phaseblit_error* error) {
  return report(error, [&](spec_fault& fault) {
    blit_request request;
    PHASEBLIT_TRY(check_views(source, destination));
    PHASEBLIT_TRY(request.read(*source, spec, options, fault));
    return blit(view_of(*source, request.planes.source),
                view_of(*destination, request.planes.destination), request.with, request.options);
  });
}

PHASEBLIT_C_EXPORT int phaseblit_make_plan(const phaseblit_view* source,
                                           const phaseblit_view* destination, const char* spec,
                                           const phaseblit_blit_options* options,
                                           phaseblit_plan** plan, phaseblit_error* error) {
  return report(error, [&](spec_fault& fault) {
    PHASEBLIT_TRY(check_given(plan, "the place for the plan is null"));
    *plan = nullptr;
    blit_request request;
    PHASEBLIT_TRY(check_views(source, destination));
    PHASEBLIT_TRY(request.read(*source, spec, options, fault));
    PHASEBLIT_REQUIRE(request.planes.source == 0 && request.planes.destination == 0,
                      "a plan takes its channel strides from the options of each run");
    return hand_over(make_plan(view_of(*source).shape(), view_of(*destination).shape(),
                               request.with, request.options),
                     *plan);
  });
}

PHASEBLIT_C_EXPORT int phaseblit_plan_run(const phaseblit_plan* plan, const phaseblit_view* source,
                                          const phaseblit_view* destination,
                                          const phaseblit_run_options* options,
                                          phaseblit_error* error) {
  return report(error, [&](spec_fault& /*fault*/) {
    run_options made;
    channel_strides planes;
    PHASEBLIT_TRY(read_run(plan, source, destination, options, made, planes));
    return plan->plan.run(view_of(*source, planes.source),
                          view_of(*destination, planes.destination), made);
  });
}

PHASEBLIT_C_EXPORT int phaseblit_plan_source_rows(const phaseblit_plan* plan,
                                                  const phaseblit_rect* region, std::size_t* first,
                                                  std::size_t* count, phaseblit_error* error) {
  return report(error, [&](spec_fault& /*fault*/) {
    PHASEBLIT_REQUIRE(plan != nullptr && region != nullptr && first != nullptr && count != nullptr,
                      status_code::null_data,
                      "the plan, the region or a place for the rows is null");
    row_range rows;
    PHASEBLIT_TRY(assign(
        rows, plan->plan.source_rows({region->x, region->y, region->width, region->height})));
    *first = rows.first;
    *count = rows.count;
    return status{};
  });
}

PHASEBLIT_C_EXPORT int phaseblit_plan_run_part(const phaseblit_plan* plan,
                                               const phaseblit_view* rows, std::size_t first_row,
                                               const phaseblit_view* part,
                                               const phaseblit_run_options* options,
                                               phaseblit_error* error) {
  return report(error, [&](spec_fault& /*fault*/) {
    run_options made;
    channel_strides planes;
    PHASEBLIT_TRY(read_run(plan, rows, part, options, made, planes));
    return plan->plan.run_part(view_of(*rows, planes.source), first_row,
                               view_of(*part, planes.destination), made);
  });
}

PHASEBLIT_C_EXPORT std::size_t phaseblit_plan_scratch_size(const phaseblit_plan* plan) {
  return plan != nullptr ? plan->plan.scratch_size() : 0;
}

PHASEBLIT_C_EXPORT void phaseblit_plan_free(phaseblit_plan* plan) { delete plan; }

PHASEBLIT_C_EXPORT int phaseblit_make_mipmaps(const phaseblit_view* source, const char* spec,
                                              const phaseblit_mip_options* options,
                                              phaseblit_chain** chain, phaseblit_error* error) {
  return report(error, [&](spec_fault& fault) {
    PHASEBLIT_TRY(check_given(chain, "the place for the chain is null"));
    *chain = nullptr;
    PHASEBLIT_TRY(check_given(source, "the source view is null"));
    mip_options made;
    channel_strides planes;
    PHASEBLIT_TRY(read_options(options, made, planes));
    filter with = default_chain_filter(format_of(source->format), made.normal_map.has_value());
    PHASEBLIT_TRY(spec != nullptr ? assign(with, parse_filter(spec, &fault)) : status{});
    PHASEBLIT_TRY(hand_over(make_mipmaps(view_of(*source, planes.source), with, made), *chain));
    for (std::size_t i = 0; i < (*chain)->chain.size(); ++i) {
      (*chain)->levels[i] = in_c((*chain)->chain.level(i));
    }
    return status{};
  });
}

PHASEBLIT_C_EXPORT std::size_t phaseblit_chain_size(const phaseblit_chain* chain) {
  return chain != nullptr ? chain->chain.size() : 0;
}

PHASEBLIT_C_EXPORT const phaseblit_view* phaseblit_chain_level(const phaseblit_chain* chain,
                                                               std::size_t level) {
  return level < phaseblit_chain_size(chain) ? &chain->levels[level] : nullptr;
}

PHASEBLIT_C_EXPORT void phaseblit_chain_free(phaseblit_chain* chain) { delete chain; }

PHASEBLIT_C_EXPORT int phaseblit_compress(const phaseblit_view* source,
                                          const phaseblit_view* destination,
                                          const phaseblit_compress_options* options,
                                          phaseblit_error* error) {
  return report(error, [&](spec_fault& /*fault*/) {
    compress_options made;
    PHASEBLIT_TRY(check_views(source, destination));
    channel_strides planes;
    PHASEBLIT_TRY(read_options(options, made, planes));
    return compress(view_of(*source, planes.source), view_of(*destination), made);
  });
}

PHASEBLIT_C_EXPORT const char* phaseblit_version() { return PHASEBLIT_VERSION_STRING; }

PHASEBLIT_C_EXPORT const char* phaseblit_simd() { return name_of(available_simd_level()).data(); }

} // extern "C"

} // namespace phaseblit::detail::c_api
