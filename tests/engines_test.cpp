// Each engine, forced on each job that it takes, at each SIMD level, against the reference.
#include "support/engine_jobs.hpp"

#include <algorithm>
#include <map>

namespace {

std::string engine_for(const pb::image_shape& from, pb::extent to, const pb::filter& with,
                       pb::simd_level level) {
  return std::string{pb::make_plan(from, {to, from.format}, with, {.simd = level})->engine()};
}

reference::picture exact_result(const engine_job& job, const reference::picture& source) {
  const reference::filter plain{.resample = reference::kernel_named(job.kernel),
                                .radial = job.is_radial};
  return reference::resample(source, job.to.size, plain, {job.options.edge, job.options.border});
}

/// Returns the engines that took it, once for each vector level.
std::vector<std::string_view> check_every_engine(engine_job job) {
  INFO(job.description());
  const test_image source = make_noise(job.from.size, job.from.format, job.seed,
                                       job.seed % 2 == 0 ? noise::uniform : noise::black_and_white);
  const reference::picture decoded = reference::decode(source.view());
  const reference::picture exact = exact_result(job, decoded);
  std::vector<std::string_view> takers;
  for (const pb::simd_level level : simd_levels()) {
    job.options.simd = level;
    const auto chosen = pb::make_plan(job.from, job.to, job.filter(), job.options);
    // A large image with alpha names the engine of its opaque parts, which is never forced.
    const bool names_another = job.from.format.has_alpha() &&
                               job.from.format.sample == pb::sample_type::u8 &&
                               std::max(job.from.size.width * job.from.size.height,
                                        job.to.size.width * job.to.size.height) >= 1 << 16;
    REQUIRE(((names_another && chosen->engine() == "light+dots") ||
             std::find(engine_names.begin(), engine_names.end(), chosen->engine()) !=
                 engine_names.end()));
    for (const std::string_view name : engine_names) {
      INFO(name << " at " << pb::name_of(level));
      const auto plan =
          pb::detail::make_forced_plan(name, job.from, job.to, job.filter(), job.options);
      if (!plan) {
        REQUIRE((names_another || name != chosen->engine()));
        check_refused(plan.status(), code::invalid_option, "does not take");
        continue;
      }
      test_image made{job.to.size, job.to.format};
      require_ok(plan->run(source.view(), made.view()));
      check_contract(made.view(), exact, std::max(reference::largest_value(decoded), 1.0),
                     job.is_radial);
      // The region is written over the whole, and must change nothing.
      test_image again = made;
      require_ok(plan->run(source.view(), again.view(), {job.region}));
      check_same_bytes(again, made);
      takers.push_back(name);
    }
  }
  return takers;
}

} // namespace

TEST_CASE("every engine meets the contract on every job that it takes", "[engines]") {
  std::map<std::string_view, std::size_t> taken;
  for (unsigned seed = 0; seed < engine_job_count; ++seed) {
    for (const std::string_view name : check_every_engine(random_engine_job(seed))) {
      ++taken[name];
    }
  }
  const std::size_t vector_levels = simd_levels().size() - 1;
  const std::size_t light_levels = light_level() == pb::simd_level::scalar ? 0 : 1;
  for (const std::string_view name : engine_names) {
    INFO(name);
    CHECK(taken[name] >=
          3 * (name.starts_with("light") || name.ends_with("dots") ? light_levels : vector_levels));
  }
}

TEST_CASE("a plan says which engine it chose", "[engines]") {
  namespace f = pb::formats;
  const pb::simd_level level = simd_levels().back();
  CHECK(engine_for({{600, 400}, f::rgb8}, {77, 50}, pb::nearest{}, level) == "picks");
  CHECK(
      engine_for({{60, 40, 9}, f::r32f}, {30, 20, 4}, pb::lanczos{}, level).starts_with("slices+"));
  CHECK(engine_for({{60, 40, 90}, f::r32f}, {60, 40, 4}, pb::lanczos{}, level) == "columns");
  CHECK(engine_for({{600, 400}, f::rgba8_srgb}, {300, 200}, pb::lanczos{},
                   pb::simd_level::scalar) == "columns");
  CHECK(engine_for({{60, 40}, f::r8}, {300, 200}, pb::cardinal(pb::b_spline{}), level) == "staged");
  if (level != pb::simd_level::scalar) {
    CHECK(engine_for({{600, 400}, f::r8}, {300, 200}, pb::box{}, level) == "halving");
    CHECK(engine_for({{300, 200}, f::r8}, {600, 400}, pb::tent{}, level) == "doubling");
    CHECK(engine_for({{300, 200}, f::r8}, {700, 500}, pb::lanczos{}, level) == "rows");
    CHECK(engine_for({{600, 400}, f::rgba32f}, {300, 200}, pb::lanczos{}, level) ==
          "pairs+even_odd");
    CHECK(
        engine_for({{600, 400}, f::rgb16}, {100, 67}, pb::lanczos{}, level).starts_with("slide+"));
  }
}
