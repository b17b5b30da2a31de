// The images of a glTF scene, and how its materials use them.
#pragma once

#include "files/bytes.hpp"
#include "support/expect.hpp"

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

enum class image_role {
  /// sRGB, whose alpha the material ignores.
  opaque_colour,
  /// sRGB, with alpha that is blended or tested.
  colour_with_alpha,
  /// sRGB, with another map in alpha.
  colour_and_data,
  data,
  normals,
};

/// Uses that are equal can share a texture.
struct image_use {
  image_role role = image_role::colour_with_alpha;
  /// A texel passes if its alpha is above this.
  std::optional<float> alpha_test = {};
  pb::edge_mode edge_across = pb::edge_mode::repeat;
  pb::edge_mode edge_down = pb::edge_mode::repeat;

  friend bool operator==(const image_use&, const image_use&) = default;
};

/// A place in a material that names an image.
struct material_slot {
  std::size_t material = 0;
  /// Such as "baseColorTexture".
  std::string name;
  image_use use;
};

struct scene_image {
  /// Its place in the scene's list.
  std::size_t index = 0;
  /// As the scene gives it. It may be any text.
  std::string name;
  /// Empty if it is inside the scene.
  std::filesystem::path file = {};
  std::shared_ptr<const byte_string> contents = {};
  std::vector<material_slot> slots = {};
};

struct scene {
  std::vector<scene_image> images;
  /// Those that were read for the images that are inside it.
  std::vector<std::filesystem::path> buffers;
};

/// Its failures name the file.
scene read_scene(const std::filesystem::path& path);
