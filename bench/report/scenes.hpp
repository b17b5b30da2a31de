// Pictures that show a filter's faults, and what each filter makes of them.
#pragma once

#include "support/expect.hpp"

#include <functional>
#include <string>
#include <vector>

struct scene {
  std::string title;
  /// What to look for.
  std::string about;
  std::function<pb::image(const pb::filter&)> crop;
};

std::vector<scene> standard_scenes();

/// The middle of `picture`, shrunk and enlarged. The picture must outlive them.
std::vector<scene> scenes_of(const std::string& name, const pb::const_image_view& picture);

/// At most `side` pixels each way.
pb::const_image_view middle_of(const pb::const_image_view& view, std::size_t side);

/// Lines of small black letters on white, in linear floats.
pb::image page_of_text(std::size_t side, std::size_t zoom);
