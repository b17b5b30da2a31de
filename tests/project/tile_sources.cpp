// The pipeline with sources that are not views. It is a program of its own, since it needs the
// engine's headers, which the other tests do not compile.
#include "support/engine_jobs.hpp"

#include <phaseblit/detail/pipeline/pipeline.hpp>

#include <algorithm>
#include <cstring>

namespace {

namespace detail = pb::detail;

/// Passes a view's tiles on, and notes which rows are asked for.
class watched_supply final : public detail::tile_supply, detail::tile_source {
public:
  explicit watched_supply(const pb::const_image_view& view) : view_(view) {}

  tile_source* start(const detail::pixel_decoder& decoder, std::size_t group,
                     detail::arena& scratch) const override {
    reader_ = detail::view_supply{view_}.start(decoder, group, scratch);
    return self_;
  }

  detail::source_span asked{PTRDIFF_MAX, PTRDIFF_MIN};

private:
  const detail::source_area& note(const detail::source_area& area) {
    asked = {std::min(asked.first, area.y), std::max(asked.end, area.bottom())};
    return area;
  }
  void seek(detail::position z) override { reader_->seek(z); }
  void read(const detail::source_area& area, detail::tile out) override {
    reader_->read(note(area), out);
  }
  detail::source_lines lines(const detail::source_area& area, detail::tile scratch) override {
    return reader_->lines(note(area), scratch);
  }
  detail::const_tile whole_lines(const detail::source_area& area, detail::tile scratch) override {
    return reader_->whole_lines(note(area), scratch);
  }
  detail::const_tile stored_lines(const detail::source_area& area, detail::tile scratch) override {
    return reader_->stored_lines(note(area), scratch);
  }

  pb::const_image_view view_;
  tile_source* self_ = this;
  mutable tile_source* reader_ = nullptr;
};

/// An endless image of one channel, which is never in memory: x + 100 y at each pixel's centre.
class ramp_supply final : public detail::tile_supply, detail::tile_source {
public:
  tile_source* start(const detail::pixel_decoder& /*decoder*/, std::size_t /*group*/,
                     detail::arena& /*scratch*/) const override {
    return self_;
  }

private:
  void read(const detail::source_area& area, detail::tile out) override {
    for (std::size_t y = 0; y < area.height; ++y) {
      for (std::size_t x = 0; x < area.width; ++x) {
        const auto value = static_cast<float>(area.x + detail::to_position(x) +
                                              100 * (area.y + detail::to_position(y))) +
                           50.5F;
        std::memcpy(out.row(y) + x * sizeof value, &value, sizeof value);
      }
    }
  }

  tile_source* self_ = this;
};

/// False if the engine does not take the job.
bool plan_by(std::string_view engine, const engine_job& job, const pb::filter& with,
             detail::pipeline& steps) {
  detail::filter_job planned = detail::job_between(job.from, job.to, job.options);
  planned.forced = engine;
  planned.runs_in_bands = job.seed % 3 == 0;
  require_ok(steps.plan(detail::route_between(job.from.format, job.to.format, job.options.border),
                        job.options, planned, with));
  return steps.engine_name() == engine;
}

void check_rows(const detail::pipeline& steps, const engine_job& job, std::size_t most_spare) {
  const test_image source = make_noise(job.from.size, job.from.format, job.seed);
  test_image from_view{job.to.size, job.to.format};
  test_image supplied = from_view;
  watched_supply supply{source.view()};
  require_ok(steps.run(source.view(), from_view.view(), {job.region}));
  detail::team crew{job.options};
  require_ok(steps.run_supplied(crew, supply, supplied.view(), {job.region}));
  check_same_bytes(supplied, from_view);
  const detail::source_span promised = steps.source_of(job.region).rows();
  CHECK(promised.first <= supply.asked.first);
  CHECK(promised.end >= supply.asked.end);
  CHECK(promised.size() <= supply.asked.size() + most_spare);
}

} // namespace

TEST_CASE("each engine reads the rows that it says a region needs, and few others") {
  for (unsigned seed = 0; seed < engine_job_count; ++seed) {
    engine_job job = random_engine_job(seed);
    job.options.anti_ringing = seed % 7 == 0;
    for (const std::string_view name : engine_names) {
      INFO(job.description() << " on " << name);
      if (detail::pipeline steps; plan_by(name, job, job.filter(), steps)) {
        check_rows(steps, job, 16);
      }
    }
  }
}

TEST_CASE("so do the stages of a comb") {
  std::size_t staged = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    engine_job job = random_engine_job(seed);
    job.from.size.height *= 8;
    job.to.size.height *= 8;
    job.region.y *= 8;
    INFO(job.description());
    if (detail::pipeline steps; plan_by("staged", job, pb::cardinal(pb::b_spline{}), steps)) {
      check_rows(steps, job, 64);
      ++staged;
    }
  }
  CHECK(staged > 20);
}

TEST_CASE("a source need not be in memory") {
  const engine_job job{.from = {{200, 120}, pb::formats::r32f},
                       .to = {{100, 60}, pb::formats::r32f}};
  for (const std::string_view name : {"pairs+even_odd", "gather+rows", "rows", "columns"}) {
    INFO(name);
    detail::pipeline steps;
    REQUIRE(plan_by(name, job, pb::mitchell{}, steps));
    test_image made{job.to.size, job.to.format};
    detail::team crew{job.options};
    require_ok(steps.run_supplied(crew, ramp_supply{}, made.view()));
    // A symmetric kernel leaves a ramp as it is.
    std::vector<double> expected;
    for (std::size_t i = 0; i < 6000; ++i) {
      const std::size_t row = i / 100;
      expected.push_back(static_cast<double>(2 * (i % 100) + 1 + 100 * (2 * row + 1)));
    }
    check_near(made.samples(), expected, 0.01);
  }
}
