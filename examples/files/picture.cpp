#include "picture.hpp"

#include <algorithm>

pb::const_image_view oriented(const pb::const_image_view& view, const orientation& turn) {
  pb::extent size = view.size();
  pb::strides steps{turn.from_right ? -view.pixel_stride() : view.pixel_stride(),
                    turn.from_bottom ? -view.row_stride() : view.row_stride(),
                    turn.from_back ? -view.slice_stride() : view.slice_stride()};
  const std::byte* first = view.data() == nullptr ? nullptr
                                                  : view.at(turn.from_right ? size.width - 1 : 0,
                                                            turn.from_bottom ? size.height - 1 : 0,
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

void check_sides(pb::extent size) {
  if (size.width == 0 || size.height == 0 || std::max(size.width, size.height) > pb::max_extent) {
    throw std::runtime_error{"it is " + size_in_words(size) + ", and each side must be from 1 to " +
                             std::to_string(pb::max_extent)};
  }
}

picture_level::picture_level(pb::extent size, const pb::format& layout) {
  check_sides(size);
  storage = zero_bytes(size.width * size.height * size.depth, layout.pixel_size());
  pixels = {storage.get(), size, as_data(layout)};
}

picture::picture(const pb::image_view& view, std::shared_ptr<void> owner)
    : levels{{view, std::move(owner)}} {
  means.space.set_curve(view.format().transfer);
  means.alpha = view.format().has_alpha() ? view.format().alpha : pb::alpha_mode::straight;
}

picture::picture(pb::extent size, const pb::format& format) {
  const picture_level zeros{size, format};
  *this = {taken_as(zeros.pixels, format), zeros.storage};
}

void picture::show_channels(const pb::format& layout) {
  for (picture_level& level : levels) {
    level.pixels = taken_as(level.pixels, as_data(layout));
  }
}

void picture::take_profile(byte_string bytes) {
  if (bytes.empty()) {
    return;
  }
  // Gray pixels under an RGB profile, as some editors leave them, are its grays.
  const std::optional<icc_profile> profile = icc_profile::read(std::move(bytes));
  if (profile && (!profile->is_for_gray() || is_gray(pixels().format()))) {
    means.space.set_profile(*profile);
  } else {
    doubts.emplace_back(unusable_profile);
  }
}

void picture::take_orientation(std::size_t value) {
  if (value >= 2 && value <= 8 && turn == orientation{}) {
    turn = {.from_right = value == 2 || value == 3 || value >= 7,
            .from_bottom = value == 3 || value == 4 || value == 6 || value == 7,
            .swaps_axes = value >= 5};
    facts.emplace_back("orientation", std::to_string(value));
  }
}

void picture::note_dropped(std::size_t count, const std::string& things) {
  if (count > 1) {
    unread = things;
    facts.emplace_back(things, std::to_string(count));
    doubts.push_back("only the first of its " + std::to_string(count) + " " + things +
                     " was read, and the rest were dropped");
  }
}

void picture::note_flattened() {
  unread = "layers";
  doubts.emplace_back("only its flattened picture was read, and its layers were dropped");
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

void read_options::check(pb::extent size) const {
  check_pixel_limit(size, max_pixels, "it");
  if (check_job && size.width != 0 && size.height != 0) {
    check_job(size);
  }
}
