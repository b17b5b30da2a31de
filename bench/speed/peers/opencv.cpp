#include "../job.hpp"

#include <opencv2/imgproc.hpp>

namespace {

cv::Mat wrap(const pb::const_image_view& view) {
  constexpr std::array depths{CV_8U, CV_16U, CV_16F, CV_32F};
  return cv::Mat{static_cast<int>(view.height()), static_cast<int>(view.width()),
                 CV_MAKETYPE(depths.at(static_cast<std::size_t>(view.format().sample)),
                             static_cast<int>(view.format().channels())),
                 const_cast<void*>(view.data())};
}

/// It does not widen its kernels to shrink, and its Lanczos has four lobes.
std::optional<int> method_for(const job& work) {
  if (work.kernel == "nearest") {
    return cv::INTER_NEAREST_EXACT;
  }
  if (work.kernel == "box" && is_halving(work)) {
    return cv::INTER_AREA;
  }
  if (is_enlargement(work) && (work.kernel == "tent" || work.kernel == "catmull_rom")) {
    return work.kernel == "tent" ? cv::INTER_LINEAR : cv::INTER_CUBIC;
  }
  return std::nullopt;
}

} // namespace

std::function<void()> opencv_remap_runner(const pb::const_image_view& source,
                                          std::span<const pb::point> at,
                                          const pb::image_view& destination) {
  cv::setNumThreads(1);
  cv::Mat_<cv::Point2f> map(wrap(destination).size());
  std::ranges::transform(at, map.begin(), [](pb::point p) {
    return cv::Point2f(static_cast<float>(p.x - 0.5), static_cast<float>(p.y - 0.5));
  });
  return [map, from = wrap(source), to = wrap(destination)] {
    cv::remap(from, to, map, cv::noArray(), cv::INTER_CUBIC, cv::BORDER_REPLICATE);
  };
}

std::optional<entrant> enter_opencv(const job& work, const pb::const_image_view& source,
                                    const pb::image_view& destination) {
  const std::optional<int> method = method_for(work);
  if (!is_plain(work) || !method || work.format.sample == pb::sample_type::f16) {
    return std::nullopt;
  }
  cv::setNumThreads(1);
  return entrant{.name = "OpenCV",
                 .run = [from = wrap(source), to = wrap(destination),
                         how = *method] { cv::resize(from, to, to.size(), 0, 0, how); },
                 .other_cubic = is_cubic(work) ? std::optional{0.75} : std::nullopt};
}
