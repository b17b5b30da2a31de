// The findings as one table, which every output shows.
#pragma once

#include "findings.hpp"

struct column {
  /// In JSON and CSV.
  std::string key;
  std::string heading;
  std::string definition;
  int decimals = 1;
  bool more_is_better = false;
  /// One for each filter.
  std::vector<std::optional<double>> values = {};

  /// Empty where there is no value.
  [[nodiscard]] std::string text(std::size_t row) const;
};

struct table {
  /// Of the rows.
  std::vector<subject> filters;
  std::vector<column> columns;

  [[nodiscard]] const column& operator[](const std::string& key) const;
  /// The column that has the same trial as `key` on the user's pictures, or null.
  [[nodiscard]] const column* on_pictures(const std::string& key) const;
};

table tabulate(const findings& found);
