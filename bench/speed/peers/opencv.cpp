#include "../job.hpp"

#include <opencv2/imgproc.hpp>

std::optional<entrant> enter_opencv(const job& work, const pb::const_image_view& source,
                                    const pb::image_view& destination) {
  // It does not widen its kernels to shrink, and its Lanczos has four lobes.
  if (!is_plain(work) || work.kernel != "catmull_rom" ||
      work.format.sample != pb::sample_type::u8 || work.to.width < work.from.width ||
      work.to.height < work.from.height) {
    return std::nullopt;
  }
  cv::setNumThreads(1);
  const auto wrap = [](const pb::const_image_view& view) {
    return cv::Mat{static_cast<int>(view.height()), static_cast<int>(view.width()),
                   CV_8UC(static_cast<int>(view.format().channels())),
                   const_cast<void*>(view.data())};
  };
  return entrant{
      .name = "OpenCV",
      .run = [from = wrap(source),
              to = wrap(destination)] { cv::resize(from, to, to.size(), 0, 0, cv::INTER_CUBIC); },
      .other_cubic = 0.75};
}
