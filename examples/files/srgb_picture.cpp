#include "srgb_picture.hpp"

#include "colour/conversion.hpp"
#include "colour/working.hpp"

pb::image read_in_srgb(const std::filesystem::path& path) {
  picture image = read_picture(path);
  const description stored = choose_storage(image.described(), {}, {}).pixels;
  const description source = as_meant_for(image.described(), stored);
  image = converted(std::move(image),
                    plan_conversion(source, choose_working({&source, 1}, stored, {})));
  return converted(image.upright().slice(0), image.format());
}
