#include "gltf_text.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace {

using gltf_json = nlohmann::json;

/// The parser follows extensions and extras to any depth, on the stack.
bool refuse_if_deep(int depth, gltf_json::parse_event_t /*event*/, gltf_json& /*value*/) {
  return depth < 64 ? true : throw std::runtime_error{"its JSON is nested more than 64 deep"};
}

std::string trimmed(std::string_view text) try {
  const gltf_json whole = gltf_json::parse(text, refuse_if_deep);
  if (!whole.at("asset").at("version").get<std::string>().starts_with("2.")) {
    throw std::runtime_error{"it is unsupported: only glTF 2 is read"};
  }
  gltf_json kept;
  for (const char* key :
       {"asset", "images", "textures", "samplers", "materials", "bufferViews", "buffers"}) {
    kept[key] = whole.value(key, gltf_json::array());
  }
  std::set<std::size_t> needed;
  const std::string as_bytes = "data:application/octet-stream;base64,";
  for (gltf_json& image : kept["images"]) {
    const std::string uri = image.value("uri", "");
    if (image.contains("bufferView")) {
      needed.insert(kept["bufferViews"]
                        .at(image["bufferView"].get<std::size_t>())
                        .at("buffer")
                        .get<std::size_t>());
    } else if (uri.starts_with("data:") || uri.empty()) {
      // The parser knows only a few media types, and fails whole if an image has no bytes.
      const std::string digits = uri.substr(uri.find(',') + 1);
      image["uri"] =
          as_bytes + (digits.find_first_not_of(
                          "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/") < 4 ||
                              digits.size() < 4
                          ? "AAAA"
                          : digits);
    }
  }
  for (std::size_t i = 0; i < kept["buffers"].size(); ++i) {
    if (!needed.contains(i)) {
      kept["buffers"][i] = {{"byteLength", 3}, {"uri", as_bytes + "AAAA"}};
    }
  }
  return kept.dump();
} catch (const gltf_json::exception& error) {
  const std::string cause = error.what();
  throw std::runtime_error{"it is not a glTF scene: " + cause.substr(cause.find("] ") + 2, 200)};
}

void append_word(std::string& to, std::size_t value) {
  for (int shift = 0; shift < 32; shift += 8) {
    to += static_cast<char>(value >> shift);
  }
}

} // namespace

bool is_binary_gltf(const byte_string& file) {
  return file.size() >= 4 && byte_view{file}.has(0, "glTF");
}

std::string without_geometry(const byte_string& file) {
  const byte_view bytes{file};
  if (!is_binary_gltf(file)) {
    return trimmed(bytes.text());
  }
  // A header of 12 bytes, then the length and the type of the JSON, then the JSON and the buffer.
  constexpr std::size_t start = 20;
  const std::size_t length = bytes.number(12, 4);
  check_room(file.size(), start, length);
  std::string text = trimmed(bytes.text().substr(start, length));
  text.append((4 - text.size() % 4) % 4, ' ');
  const std::string_view rest = bytes.text().substr(start + length);
  std::string made{bytes.text().substr(0, 8)};
  append_word(made, start + text.size() + rest.size());
  append_word(made, text.size());
  return made.append("JSON").append(text).append(rest);
}
