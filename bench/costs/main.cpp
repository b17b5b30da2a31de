// Fits the `cost_rates` of detail/simd/tuning.hpp, which choose between the row and the column
// engine. It times both under AVX2 on many shapes, and prints the rates that would predict that
// best.
#include "common/noise.hpp"
#include "common/race.hpp"

#include <phaseblit/detail/pixels/decoder.hpp>
#include <phaseblit/detail/pixels/encoder.hpp>
#include <phaseblit/detail/separable/across/row_plan.hpp>
#include <phaseblit/phaseblit.hpp>

#include <array>
#include <cmath>
#include <cstdio>
#include <vector>

namespace {

namespace pb = phaseblit;
namespace detail = pb::detail;
using detail::cost_rates;

struct rate {
  const char* name;
  double cost_rates::*value;
};

#define RATE(name)                                                                                 \
  rate { #name, &cost_rates::name }
constexpr std::array all_rates{RATE(step_across),
                               RATE(picked_step),
                               RATE(picked_code_step),
                               RATE(step_down_ring),
                               RATE(step_down_floats),
                               RATE(step_down_codes),
                               RATE(step_down_bytes),
                               RATE(row_store),
                               RATE(ring_store),
                               RATE(transposing_floats),
                               RATE(transposing_integers),
                               RATE(converting),
                               RATE(decoding),
                               RATE(encoding),
                               RATE(narrow_writing)};
#undef RATE

/// Of the row engine, and then of the column engine.
using by_engine = std::array<double, 2>;

class timed_shape {
public:
  timed_shape(pb::format format, pb::extent from, pb::extent to, const pb::filter& with)
      : job_{.from = from,
             .to = to,
             .channels = format.channels(),
             .gives = detail::forms_given(format, {}, {}),
             .takes = detail::forms_taken(format, format, {}, false),
             .is_finite = !detail::facts_of(format.sample).is_float},
        across_(expect(job_.weights(0, with.along(0)))),
        down_(expect(job_.weights(1, with.along(1)))) {
    const pb::image source = make_noise(from, format);
    pb::image made = expect(pb::make_image(to, format));
    std::vector<std::function<void()>> runners;
    for (const char* engine : {"rows", "columns"}) {
      const pb::blit_plan plan =
          expect(detail::make_forced_plan(engine, source.view().shape(), made.view().shape(), with,
                                          {.simd = pb::simd_level::avx2}));
      runners.emplace_back([&, plan] { expect(plan.run(source.view(), made.view())); });
    }
    const std::vector<double> times = race(runners, {5, 0.005});
    const auto samples = static_cast<double>(to.width * to.height * format.channels());
    measured = {times[0] / samples, times[1] / samples};
  }

  [[nodiscard]] by_engine predict(const cost_rates& rates) const {
    static constexpr detail::row_loops avx2{.lanes = 8, .byte_window = 16, .float_window = 16};
    const detail::separable_job job{job_, across_, down_, nullptr, avx2, nullptr};
    const detail::engine_costs costs{job, rates};
    detail::window_shape shape = detail::shape_for(job, avx2, job.allows_integers());
    const double as_given = costs.by_rows(shape);
    shape.samples =
        job.gives.has(detail::sample_form::u16) ? detail::sample_form::u16 : shape.samples;
    return {std::fmin(as_given, costs.by_rows(shape)), costs.by_columns(detail::choose_order(job))};
  }

  by_engine measured{};

private:
  detail::filter_job job_;
  detail::axis_weights across_;
  detail::axis_weights down_;
};

std::vector<timed_shape> time_shapes() {
  namespace f = pb::formats;
  std::vector<timed_shape> shapes;
  for (const pb::format format : {f::r8, f::rgb8, f::rgba8.with(pb::alpha_mode::independent),
                                  f::r16, f::rgb16, f::r32f, f::rgb32f, f::rgb8_srgb}) {
    for (const pb::filter& with :
         {pb::filter{pb::tent{}}, pb::filter{pb::mitchell{}}, pb::filter{pb::lanczos{}}}) {
      for (const double scale : {0.3, 0.7, 1.1, 1.5, 2.2, 3.1, 4.3}) {
        // Each image has about a million pixels at most.
        const auto side = [&](double part) {
          return static_cast<std::size_t>(1000 * part / std::fmax(scale, 1));
        };
        shapes.emplace_back(format, pb::extent{side(scale), side(scale)},
                            pb::extent{side(1), side(1)}, with);
      }
    }
  }
  return shapes;
}

/// The mean and the variance of the logarithm of measured over predicted. The mean is only the
/// processor's clock.
std::array<double, 2> misfit(const std::vector<timed_shape>& shapes, const cost_rates& rates) {
  double sum = 0;
  double squares = 0;
  for (const timed_shape& each : shapes) {
    const by_engine predicted = each.predict(rates);
    for (std::size_t i = 0; i < 2; ++i) {
      const double miss = std::log(each.measured[i] / predicted[i]);
      sum += miss;
      squares += miss * miss;
    }
  }
  const auto count = static_cast<double>(2 * shapes.size());
  return {sum / count, squares / count - sum * sum / count / count};
}

/// Moves one rate at a time, by ever smaller steps. It keeps the clock, so that rates stay in
/// cycles.
cost_rates fit(const std::vector<timed_shape>& shapes) {
  cost_rates best;
  const double clock = misfit(shapes, best)[0];
  const auto error_of = [&](const cost_rates& rates) {
    const auto [mean, variance] = misfit(shapes, rates);
    return variance + (mean - clock) * (mean - clock);
  };
  for (int round = 0; round < 60; ++round) {
    const double step = 1 + 0.2 * std::pow(0.95, round);
    for (const rate& each : all_rates) {
      for (const double factor : {step, 1 / step}) {
        cost_rates tried = best;
        tried.*each.value *= factor;
        best = error_of(tried) < error_of(best) ? tried : best;
      }
    }
  }
  return best;
}

/// The mean share of time that is lost where the slower engine is chosen.
double loss(const std::vector<timed_shape>& shapes, const cost_rates& rates) {
  double sum = 0;
  for (const timed_shape& each : shapes) {
    const auto [rows, columns] = each.predict(rates);
    sum +=
        each.measured[rows < columns ? 0 : 1] / std::fmin(each.measured[0], each.measured[1]) - 1;
  }
  return sum / static_cast<double>(shapes.size());
}

} // namespace

int main() try {
  if (pb::available_simd_level(pb::simd_level::avx2) != pb::simd_level::avx2) {
    std::fprintf(stderr, "phaseblit_costs: the rates are for AVX2, which this processor lacks\n");
    return 1;
  }
  const std::vector<timed_shape> shapes = time_shapes();
  const cost_rates now;
  const cost_rates fitted = fit(shapes);
  std::printf("%-24s %6s %6s\n", "", "now", "fitted");
  for (const rate& each : all_rates) {
    std::printf("%-24s %6.2f %6.2f\n", each.name, now.*each.value, fitted.*each.value);
  }
  std::printf("%-24s %5.1f%% %5.1f%%   over %zu shapes\n", "lost to wrong choices",
              100 * loss(shapes, now), 100 * loss(shapes, fitted), shapes.size());
} catch (const std::exception& error) {
  std::fprintf(stderr, "phaseblit_costs: %s\n", error.what());
  return 1;
}
