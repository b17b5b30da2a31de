#include "../job.hpp"

#include <wand/MagickWand.h>

// ImageMagick's EWA. It is timed on its own 16-bit pixels, without the import.
std::function<void()> magick_runner(const pb::const_image_view& rgb8, pb::extent to,
                                    double degrees) {
  MagickWandGenesis();
  MagickSetResourceLimit(ThreadResource, 1);
  const std::shared_ptr<MagickWand> source{NewMagickWand(), DestroyMagickWand};
  MagickConstituteImage(source.get(), rgb8.width(), rgb8.height(), "RGB", CharPixel, rgb8.data());
  GetImageFromMagickWand(source.get())->filter = LanczosFilter;
  return [=] {
    const std::array size{static_cast<double>(to.width), static_cast<double>(to.height)};
    ExceptionInfo* failure = AcquireExceptionInfo();
    Image* from = GetImageFromMagickWand(source.get());
    Image* made =
        degrees == 0
            ? DistortImage(from, ResizeDistortion, 2, size.data(), MagickFalse, failure)
            : DistortImage(from, ScaleRotateTranslateDistortion, 1, &degrees, MagickFalse, failure);
    if (made == nullptr || made->columns != to.width || made->rows != to.height) {
      expect({pb::status_code::invalid_option, "ImageMagick did not make the image asked for"});
    }
    DestroyImage(made);
    DestroyExceptionInfo(failure);
  };
}
