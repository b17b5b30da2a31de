#include "../job.hpp"

#include <opencv2/imgproc.hpp>

namespace {

cv::Mat wrap(const pb::const_image_view& view) {
  return cv::Mat{static_cast<int>(view.height()), static_cast<int>(view.width()),
                 CV_8UC(static_cast<int>(view.format().channels())),
                 const_cast<void*>(view.data())};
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
  // It does not widen its kernels to shrink, and its Lanczos has four lobes.
  if (!is_plain(work) || work.kernel != "catmull_rom" ||
      work.format.sample != pb::sample_type::u8 || work.to.width < work.from.width ||
      work.to.height < work.from.height) {
    return std::nullopt;
  }
  cv::setNumThreads(1);
  return entrant{
      .name = "OpenCV",
      .run = [from = wrap(source),
              to = wrap(destination)] { cv::resize(from, to, to.size(), 0, 0, cv::INTER_CUBIC); },
      .other_cubic = 0.75};
}
