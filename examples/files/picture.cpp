#include "picture.hpp"

#include <algorithm>

pb::const_image_view oriented(const pb::const_image_view& view, const orientation& turn) {
  pb::extent size = view.size();
  pb::strides steps{turn.from_right ? -view.pixel_stride() : view.pixel_stride(),
                    turn.from_bottom ? -view.row_stride() : view.row_stride(),
                    turn.from_back ? -view.slice_stride() : view.slice_stride()};
  const std::byte* first =
      view.at(turn.from_right ? size.width - 1 : 0, turn.from_bottom ? size.height - 1 : 0,
              turn.from_back ? size.depth - 1 : 0);
  if (turn.swaps_axes) {
    std::swap(size.width, size.height);
    std::swap(steps.pixel, steps.row);
  }
  return {first, size, view.format(), steps};
}

owned_bytes zero_bytes(std::size_t count, std::size_t each) {
  owned_bytes bytes{static_cast<unsigned char*>(std::calloc(count, each))};
  return bytes ? std::move(bytes) : throw std::bad_alloc{};
}

picture::picture(pb::extent size, const pb::format& format) {
  if (size.width == 0 || size.height == 0 || std::max(size.width, size.height) > pb::max_extent) {
    throw std::runtime_error{"it is " + size_in_words(size) + ", and each side must be from 1 to " +
                             std::to_string(pb::max_extent)};
  }
  storage = zero_bytes(size.width * size.height * size.depth, format.pixel_size());
  pixels = {storage.get(), size, format};
}

void picture::note_dropped(std::size_t count, const std::string& things) {
  if (count > 1) {
    facts.emplace_back(things, std::to_string(count));
    doubts.push_back("only the first of its " + std::to_string(count) + " " + things +
                     " was read, and the rest were dropped");
  }
}

std::string size_in_words(pb::extent size) {
  const std::string flat = std::to_string(size.width) + 'x' + std::to_string(size.height);
  return size.depth > 1 ? flat + 'x' + std::to_string(size.depth) : flat;
}

void check_pixel_limit(pb::extent size, std::size_t max_pixels, const std::string& what) {
  if (static_cast<double>(size.width) * static_cast<double>(size.height) *
          static_cast<double>(size.depth) >
      static_cast<double>(max_pixels)) {
    throw std::runtime_error{what + " is " + size_in_words(size) + ", past the limit of " +
                             std::to_string(max_pixels) + " pixels, which --max-pixels raises"};
  }
}
