#include "output_names.hpp"

#include "support/disk.hpp"

output_names::output_names(const std::vector<job>& jobs, bool may_replace) {
  for (const job& work : jobs) {
    for (const auto* paths : {&work.inputs, &work.side_inputs}) {
      std::transform(paths->begin(), paths->end(), std::inserter(inputs_, inputs_.end()),
                     identity_of);
    }
  }
  std::map<std::string, const job*> writers;
  for (const job& work : jobs) {
    const std::filesystem::path output = identity_of(work.output);
    const std::string key = lower_case(output.string());
    if (const auto [other, is_new] = writers.emplace(key, &work); !is_new) {
      throw usage_error{other->second->inputs[0].string() + " and " + work.inputs[0].string() +
                        " would both be written to " + work.output.string()};
    }
    if (work.is_numbered()) {
      continue;
    }
    if (!may_replace && inputs_.contains(output)) {
      throw usage_error{work.output.string() +
                        " is an input, and would be replaced: choose another --out-dir"};
    }
    owners_[key] = {&work, false};
  }
}

void output_names::claim(const job& work, const std::filesystem::path& path) {
  const std::filesystem::path identity = identity_of(path);
  if (path != work.output && inputs_.contains(identity)) {
    throw std::runtime_error{path.string() + " is an input, and would be replaced"};
  }
  const std::scoped_lock lock{mutex_};
  owner& found = owners_.emplace(lower_case(identity.string()), owner{&work, false}).first->second;
  if (found.work != &work || std::exchange(found.has_claimed, true)) {
    throw std::runtime_error{path.string() + " would be written twice"};
  }
}
