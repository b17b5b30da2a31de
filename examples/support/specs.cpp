#include "specs.hpp"

#include "kernel_file.hpp"

#include <algorithm>
#include <cctype>
#include <deque>

namespace {

/// `samples(FILE)`, with the file's name in quotes if its parentheses are not in pairs.
struct file_mention {
  std::size_t at;
  std::size_t end;
  std::string path;
};

/// The first closing parenthesis that has no opening one from `first` on.
std::size_t closing_in(const std::string& spec, std::size_t first) {
  int depth = 0;
  for (std::size_t i = first; i < spec.size(); ++i) {
    depth += spec[i] == '(' ? 1 : (spec[i] == ')' ? -1 : 0);
    if (depth < 0) {
      return i;
    }
  }
  return std::string::npos;
}

std::vector<file_mention> mentions_in(const std::string& spec) {
  std::string lower = spec;
  std::transform(lower.begin(), lower.end(), lower.begin(),
                 [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  const std::string keyword = "samples(";
  std::vector<file_mention> found;
  for (std::size_t at = lower.find(keyword); at != std::string::npos;
       at = lower.find(keyword, found.back().end)) {
    std::size_t first = std::min(spec.find_first_not_of(' ', at + keyword.size()), spec.size());
    const bool is_quoted = spec[first] == '"' || spec[first] == '\'';
    const std::size_t stop =
        is_quoted ? spec.find(spec[first], first + 1) : closing_in(spec, first);
    first += is_quoted ? 1 : 0;
    const std::size_t close = spec.find(')', stop);
    if (close == std::string::npos || stop == first) {
      throw std::runtime_error{"--filter '" + spec + "': give a file as samples(FILE)"};
    }
    const std::size_t last = spec.find_last_not_of(' ', stop - 1);
    found.push_back({at, close + 1, spec.substr(first, last + 1 - first)});
  }
  return found;
}

} // namespace

std::vector<std::filesystem::path> files_in_spec(const std::string& spec) {
  std::vector<std::filesystem::path> paths;
  for (const file_mention& each : mentions_in(spec)) {
    paths.emplace_back(each.path);
  }
  return paths;
}

pb::filter filter_from(const std::string& spec, std::span<const pb::named_kernel> own) {
  std::vector<pb::named_kernel> kernels{own.begin(), own.end()};
  std::deque<std::string> names;
  std::string plain;
  std::size_t copied = 0;
  for (const auto& [at, end, path] : mentions_in(spec)) {
    names.push_back("samples_" + std::to_string(names.size() + 1));
    kernels.push_back({names.back(), read_kernel_file(path)});
    plain += spec.substr(copied, at - copied) + names.back();
    copied = end;
  }
  plain += spec.substr(copied);

  pb::spec_fault fault;
  const pb::result<pb::filter> parsed = pb::parse_filter(plain, &fault, kernels);
  if (parsed) {
    return *parsed;
  }
  std::string message = "--filter '" + spec + "': " + parsed.message();
  if (fault.text != plain) {
    message += fault.text.empty() ? ", at its end" : ", at '" + std::string{fault.text} + "'";
  }
  if (!fault.suggestion.empty()) {
    message += ". Did you mean '" + std::string{fault.suggestion} + "'?";
  }
  throw std::runtime_error{message};
}
