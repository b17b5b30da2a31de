#include "shape.hpp"

#include <cmath>
#include <functional>
#include <numbers>

namespace {

using std::numbers::pi;

/// The ends are limits from inside, for a kernel that is cut.
sampled_curve sample(double end, std::size_t cells, const std::function<double(double)>& f) {
  sampled_curve curve{end, std::vector<double>(cells + 1)};
  for (std::size_t i = 0; i <= cells; ++i) {
    curve.values[i] = f(curve.place(i) * (1 - 1e-12));
  }
  return curve;
}

sampled_curve sample_even(double end, std::size_t cells, const std::function<double(double)>& f) {
  sampled_curve curve{end, std::vector<double>(cells + 1)};
  for (std::size_t i = 0; i <= cells / 2; ++i) {
    curve.values[i] = curve.values[cells - i] = f(-curve.place(i) * (1 - 1e-12));
  }
  return curve;
}

/// By the trapezium rule, of `f(x, curve(x))`.
double integrate(const sampled_curve& curve, const std::function<double(double, double)>& f) {
  double sum = 0;
  for (std::size_t i = 0; i < curve.values.size(); ++i) {
    sum += f(curve.place(i), curve.values[i]) * (i == 0 || i + 1 == curve.values.size() ? 0.5 : 1);
  }
  return sum * curve.step();
}

/// A convolution's response is the product of its parts', in one dimension and in two.
sampled_curve response_of(const pb::axis_filter& along, bool radial, double scale) {
  const auto of = [&](const pb::any_kernel& k, double frequency) {
    return radial ? pb::radial_frequency_response(k, frequency)
                  : pb::frequency_response(k, frequency);
  };
  const pb::any_kernel* reconstruct = along.reconstruct();
  const bool stretches = reconstruct != nullptr || along.resample().traits().stretches;
  return sample_even(filter_shape::highest_frequency, 2048, [&](double frequency) {
    return of(along.resample(), stretches ? frequency : frequency / scale) *
           (reconstruct != nullptr ? of(*reconstruct, frequency / scale) : 1);
  });
}

sampled_curve kernel_of(const pb::axis_filter& along, bool radial, double scale,
                        const sampled_curve& response) {
  const pb::any_kernel k = along.joined(scale);
  const double unit = along.reconstruct() != nullptr || !k.traits().stretches ? scale : 1;
  const double end = k.radius() / unit;
  if (radial && along.reconstruct() != nullptr) { // The inverse Hankel transform.
    return sample_even(end, 512, [&](double r) {
      return integrate(response, [&](double f, double gain) {
        return gain * std::abs(f) * ::j0(2 * pi * f * r);
      });
    });
  }
  return sample(end, 2048, [&](double x) { return k((radial ? std::abs(x) : x) * unit); });
}

} // namespace

double sampled_curve::operator()(double x) const {
  const double at = (x + end) / step();
  if (std::abs(x) >= end) {
    return 0;
  }
  const std::size_t i = std::min(static_cast<std::size_t>(at), values.size() - 2);
  return std::lerp(values[i], values[i + 1], at - static_cast<double>(i));
}

filter_shape::filter_shape(const pb::filter& with, double scale) : is_radial_(with.is_radial()) {
  for (std::size_t axis = 0; axis < (is_radial_ ? 1 : 2); ++axis) {
    responses_[axis] = responses_[1] = response_of(with.along(axis), is_radial_, scale);
    sampled_curve k = kernel_of(with.along(axis), is_radial_, scale, responses_[axis]);
    const double total = integrate(
        k, [&](double x, double value) { return is_radial_ ? pi * std::abs(x) * value : value; });
    for (double& value : k.values) {
      value /= total;
    }
    kernels_[axis] = kernels_[1] = k;
  }
}

double filter_shape::weight(double x, double y) const {
  return is_radial_ ? kernels_[0](std::sqrt(x * x + y * y)) : kernels_[0](x) * kernels_[1](y);
}

double filter_shape::response(double along_x, double along_y) const {
  return is_radial_ ? responses_[0](std::hypot(along_x, along_y))
                    : responses_[0](along_x) * responses_[1](along_y);
}

sampled_curve filter_shape::line_spread(std::size_t axis) const {
  if (!is_radial_) {
    return kernels_[axis];
  }
  return sample_even(radius(), 512, [&](double x) {
    return integrate(kernels_[0], [&](double y, double) { return weight(x, y); });
  });
}

double filter_shape::energy() const {
  const auto square = [&](double x, double value) {
    return value * value * (is_radial_ ? pi * std::abs(x) : 1);
  };
  return integrate(kernels_[0], square) * (is_radial_ ? 1 : integrate(kernels_[1], square));
}
