#include "kernel_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <iterator>
#include <locale>
#include <memory>
#include <optional>
#include <sstream>
#include <system_error>
#include <vector>

namespace {

constexpr std::size_t most_bytes = std::size_t{4} << 20;

struct kernel_sample {
  double distance;
  double value;
  std::size_t line;
};

struct joined_samples {
  /// In order. Planning copies a kernel many times.
  std::shared_ptr<const std::vector<kernel_sample>> samples;

  [[nodiscard]] double radius() const {
    return std::max(-samples->front().distance, samples->back().distance);
  }
  double operator()(double x) const {
    x = samples->front().distance < 0 ? x : std::abs(x);
    const auto after =
        std::partition_point(samples->begin(), samples->end(),
                             [&](const kernel_sample& each) { return each.distance <= x; });
    if (after == samples->begin() || after == samples->end() || std::abs(x) >= radius()) {
      return 0;
    }
    const kernel_sample& before = *(after - 1);
    return std::lerp(before.value, after->value,
                     (x - before.distance) / (after->distance - before.distance));
  }
};

/// Where semicolons or tabs part the columns, a comma is a decimal point.
std::vector<std::string> words_of(std::string line) {
  line.erase(std::min(line.find('#'), line.size()));
  const bool has_decimal_commas =
      line.find_first_of(";\t") != std::string::npos && line.find('.') == std::string::npos;
  for (char& c : line) {
    c = c == ',' && has_decimal_commas ? '.' : (c == ',' || c == ';' || c == '"' ? ' ' : c);
  }
  std::istringstream stream{line};
  return {std::istream_iterator<std::string>{stream}, {}};
}

std::optional<double> number_in(const std::string& word) {
  std::istringstream stream{word};
  stream.imbue(std::locale::classic());
  double number = 0;
  return stream >> number && stream.eof() ? std::optional{number} : std::nullopt;
}

std::string text_of(const std::filesystem::path& path) {
  std::ifstream file{path, std::ios::binary};
  std::string text(most_bytes + 1, '\0');
  file.read(text.data(), static_cast<std::streamsize>(text.size()));
  if (!file.is_open() || file.bad()) {
    throw std::runtime_error{std::generic_category().message(errno)};
  }
  text.resize(static_cast<std::size_t>(file.gcount()));
  if (text.size() > most_bytes || text.find('\0') != std::string::npos) {
    throw std::runtime_error{"it must be UTF-8 text of at most 4 MB"};
  }
  return text.substr(text.starts_with("\xef\xbb\xbf") ? 3 : 0);
}

[[noreturn]] void refuse_line(std::size_t line, const std::string& cause) {
  throw std::runtime_error{"line " + std::to_string(line) + ": " + cause};
}

std::vector<kernel_sample> samples_in(const std::string& text) {
  std::vector<kernel_sample> samples;
  for (std::size_t at = 0, line = 1; at < text.size(); ++line) {
    const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
    const std::vector<std::string> words = words_of(text.substr(at, end - at));
    at = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    // Headings are passed over, but not a word and a number, which may be a mistyped sample.
    if (words.empty() ||
        (samples.empty() && !number_in(words[0]) && (words.size() != 2 || !number_in(words[1])))) {
      continue;
    }
    const std::optional<double> distance = number_in(words[0]);
    const std::optional<double> value = words.size() == 2 ? number_in(words[1]) : std::nullopt;
    if (!distance || !value) {
      refuse_line(line, "give two numbers, a distance and a value, such as 0.5 0.6079");
    }
    if (std::abs(*distance) > pb::max_kernel_radius) {
      refuse_line(line, "the distance is above 4096");
    }
    samples.push_back({*distance, *value, line});
  }
  return samples;
}

} // namespace

pb::any_kernel read_kernel_file(const std::filesystem::path& path) try {
  std::vector<kernel_sample> samples = samples_in(text_of(path));
  if (samples.size() < 2) {
    throw std::runtime_error{"it needs at least two lines, each with a distance and a value"};
  }
  // Sorting them would hide columns that are swapped.
  const bool rises = samples[0].distance < samples[1].distance;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double step = samples[i].distance - samples[i - 1].distance;
    if (rises ? step <= 0 : step >= 0) {
      refuse_line(samples[i].line,
                  "its distance, which is the first column, is repeated or out of order");
    }
  }
  if (!rises) {
    std::reverse(samples.begin(), samples.end());
  }
  if (samples.front().distance > 0 || samples.back().distance <= 0) {
    refuse_line(samples.front().line,
                "the distances must run from 0 upward, or from below 0 to above it");
  }
  return joined_samples{std::make_shared<const std::vector<kernel_sample>>(std::move(samples))};
} catch (const std::runtime_error& error) {
  throw std::runtime_error{path.string() + ": " + error.what()};
}
