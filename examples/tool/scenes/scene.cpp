#include "scene.hpp"

#include "files/input_file.hpp"

#ifndef WITH_GLTF

scene read_scene(const std::filesystem::path& path) {
  throw file_error{path, "this phaseblit was built without glTF: install TinyGLTF (Debian: "
                         "libtinygltf-dev), and build it again"};
}

#else

#include "files/file_types.hpp"
#include "gltf_text.hpp"

#include <tiny_gltf.h>

#include <charconv>
#include <cmath>
#include <map>
#include <set>

namespace fs = std::filesystem;

namespace {

using embedded_images = std::map<std::size_t, byte_string>;

/// It is given the bytes of each image that is inside the scene.
bool keep_bytes(tinygltf::Image* image, int index, std::string* /*error*/, std::string* /*warning*/,
                int /*width*/, int /*height*/, const unsigned char* bytes, int count, void* kept) {
  // The parser does not check that a view lies in its buffer, so those are read later.
  if (image->bufferView < 0) {
    (*static_cast<embedded_images*>(kept))[static_cast<std::size_t>(index)] = {bytes,
                                                                               bytes + count};
  }
  return true;
}

/// Images are read when they are baked, and not by the parser.
bool is_buffer_file(const std::string& path, void* /*context*/) {
  std::error_code ignored;
  return !is_named_as_picture(path) && fs::is_regular_file(path, ignored);
}

tinygltf::Model parse_model(const fs::path& path, embedded_images& embedded) {
  input_file file{path};
  const byte_string bytes = file.bytes_at(0, file.size());
  const std::string text = without_geometry(bytes);
  tinygltf::TinyGLTF parser;
  parser.SetImageLoader(keep_bytes, &embedded);
  tinygltf::FsCallbacks disk{};
  disk.FileExists = is_buffer_file;
  disk.ExpandFilePath = [](const std::string& name, void* /*context*/) { return name; };
  disk.ReadWholeFile = tinygltf::ReadWholeFile;
  parser.SetFsCallbacks(disk);
  tinygltf::Model model;
  std::string error;
  std::string warning;
  const auto size = static_cast<unsigned>(text.size());
  const std::string folder = path.parent_path().string();
  if (!(is_binary_gltf(bytes)
            ? parser.LoadBinaryFromMemory(&model, &error, &warning,
                                          reinterpret_cast<const unsigned char*>(text.data()), size,
                                          folder)
            : parser.LoadASCIIFromString(&model, &error, &warning, text.data(), size, folder))) {
    throw std::runtime_error{"the scene cannot be read: " +
                             error.substr(0, std::min<std::size_t>(error.find('\n'), 200))};
  }
  return model;
}

/// Some exporters leave spaces as they are, or write the separators of Windows.
fs::path file_named_by(const std::string& uri, const fs::path& scene_path) {
  std::string name;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    unsigned char code = 0;
    const char* digits = uri.data() + i + 1;
    const bool is_escape = uri[i] == '%' && i + 2 < uri.size() &&
                           std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2 &&
                           code != 0;
    name += is_escape ? static_cast<char>(code) : (uri[i] == '\\' ? '/' : uri[i]);
    i += is_escape ? 2 : 0;
  }
  const fs::path file = (scene_path.parent_path() / name).lexically_normal();
  return file.has_parent_path() ? file : "." / file; // So no name can stand for standard input.
}

template <std::movable Item>
const Item* item_at(const std::vector<Item>& list, int index) {
  return index >= 0 && static_cast<std::size_t>(index) < list.size()
             ? &list[static_cast<std::size_t>(index)]
             : nullptr;
}

/// It is empty if the view does not lie in its buffer, and that image then fails alone.
byte_string bytes_in_view(const tinygltf::Model& model, int index) {
  const tinygltf::BufferView* view = item_at(model.bufferViews, index);
  const tinygltf::Buffer* buffer = view != nullptr ? item_at(model.buffers, view->buffer) : nullptr;
  if (buffer == nullptr || view->byteOffset > buffer->data.size() ||
      view->byteLength > buffer->data.size() - view->byteOffset) {
    return {};
  }
  const unsigned char* first = buffer->data.data() + view->byteOffset;
  return {first, first + view->byteLength};
}

pb::edge_mode edge_for(int wrap) {
  return wrap == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE
             ? pb::edge_mode::clamp
             : (wrap == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? pb::edge_mode::mirror
                                                              : pb::edge_mode::repeat);
}

int number_in(const tinygltf::Value& object, const std::string& key) {
  return object.Has(key) && object.Get(key).IsNumber() ? object.Get(key).GetNumberAsInt() : -1;
}

/// The image of a texture comes first, and then those that extensions offer in its place.
std::vector<int> sources_of(const tinygltf::Texture& texture) {
  std::vector<int> sources{texture.source};
  for (const auto& [name, extension] : texture.extensions) {
    sources.push_back(number_in(extension, "source"));
  }
  std::erase(sources, -1);
  return sources;
}

image_use use_as_base_colour(const tinygltf::Material& material) {
  const std::vector<double>& factor = material.pbrMetallicRoughness.baseColorFactor;
  // The shader multiplies alpha by the factor, and passes it if it is at least the cut-off.
  const double least = material.alphaCutoff / (factor.size() == 4 ? factor[3] : 1);
  if (material.alphaMode == "MASK" && least > 0 && least <= 1) {
    return {image_role::colour_with_alpha,
            std::nextafter(static_cast<float>(std::min(least, 0.999)), 0.0F)};
  }
  return {material.alphaMode == "BLEND" ? image_role::colour_with_alpha
                                        : image_role::opaque_colour};
}

/// Khronos's extensions name their slots alike.
image_use use_in(const std::string& slot, const tinygltf::Material& material) {
  if (slot == "baseColorTexture" || slot == "diffuseTexture") {
    return use_as_base_colour(material);
  }
  if (slot == "specularGlossinessTexture") {
    return {image_role::colour_and_data};
  }
  if (slot == "emissiveTexture" || slot.ends_with("ColorTexture")) {
    return {image_role::opaque_colour};
  }
  return {slot == "normalTexture" || slot.ends_with("NormalTexture") ? image_role::normals
                                                                     : image_role::data};
}

void add_slots(const tinygltf::Model& model, std::size_t number, std::vector<scene_image>& images) {
  const tinygltf::Material& material = model.materials[number];
  std::vector<std::pair<std::string, int>> textures{
      {"baseColorTexture", material.pbrMetallicRoughness.baseColorTexture.index},
      {"metallicRoughnessTexture", material.pbrMetallicRoughness.metallicRoughnessTexture.index},
      {"normalTexture", material.normalTexture.index},
      {"occlusionTexture", material.occlusionTexture.index},
      {"emissiveTexture", material.emissiveTexture.index}};
  for (const auto& [name, extension] : material.extensions) {
    for (const std::string& key : extension.Keys()) {
      textures.emplace_back(key,
                            key.ends_with("Texture") ? number_in(extension.Get(key), "index") : -1);
    }
  }
  for (const auto& [slot, index] : textures) {
    const tinygltf::Texture* texture = item_at(model.textures, index);
    const std::vector<int> sources = texture != nullptr ? sources_of(*texture) : std::vector<int>{};
    if (sources.empty() || item_at(model.images, sources[0]) == nullptr) {
      continue;
    }
    image_use use = use_in(slot, material);
    if (const tinygltf::Sampler* sampler = item_at(model.samplers, texture->sampler)) {
      use.edge_across = edge_for(sampler->wrapS);
      use.edge_down = edge_for(sampler->wrapT);
    }
    images[static_cast<std::size_t>(sources[0])].slots.push_back({number, slot, use});
  }
}

scene scene_in(const fs::path& path) {
  embedded_images embedded;
  const tinygltf::Model model = parse_model(path, embedded);
  scene found;
  for (const tinygltf::Image& image : model.images) {
    scene_image& made = found.images.emplace_back(scene_image{found.images.size(), image.name});
    if (!image.uri.empty()) {
      made.file = file_named_by(image.uri, path);
    } else {
      made.contents = std::make_shared<byte_string>(image.bufferView >= 0
                                                        ? bytes_in_view(model, image.bufferView)
                                                        : std::move(embedded[made.index]));
    }
  }
  for (std::size_t i = 0; i < model.materials.size(); ++i) {
    add_slots(model, i, found.images);
  }
  std::set<int> alternatives;
  for (const tinygltf::Texture& texture : model.textures) {
    const std::vector<int> sources = sources_of(texture);
    alternatives.insert(sources.begin() + (sources.empty() ? 0 : 1), sources.end());
  }
  std::erase_if(found.images, [&](const scene_image& image) {
    return image.slots.empty() && alternatives.contains(static_cast<int>(image.index));
  });
  for (const tinygltf::Buffer& buffer : model.buffers) {
    if (!buffer.uri.empty() && !buffer.uri.starts_with("data:")) {
      found.buffers.push_back(file_named_by(buffer.uri, path));
    }
  }
  return found;
}

} // namespace

scene read_scene(const fs::path& path) {
  return naming_file(path, [&] { return scene_in(path); });
}

#endif
