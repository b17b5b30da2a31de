#include "outputs.hpp"

#include "text.hpp"

#include <algorithm>
#include <sstream>

namespace {

std::string aligned(const table& figures, std::span<const column> columns) {
  std::size_t name_width = 0;
  for (const subject& each : figures.filters) {
    name_width = std::max(name_width, each.label().size());
  }
  std::ostringstream out;
  const auto add_row = [&](const std::string& name, char filler,
                           const std::function<std::string(const column&)>& cell) {
    out << "| " << printable(name) << std::string(name_width - name.size(), filler);
    for (const column& each : columns) {
      const std::string text = printable(cell(each));
      out << " | " << std::string(std::max(each.heading.size(), text.size()) - text.size(), filler)
          << text;
    }
    out << " |\n";
  };
  add_row("filter", ' ', &column::heading);
  add_row("", '-', [](const column&) { return ":"; });
  for (std::size_t row = 0; row < figures.filters.size(); ++row) {
    add_row(figures.filters[row].label(), ' ', [&](const column& each) { return each.text(row); });
  }
  return out.str();
}

/// To more places than a reader needs, so that they sort alike.
std::string exact(const std::optional<double>& value, const char* otherwise) {
  return value ? fixed(*value, 6) : otherwise;
}

} // namespace

std::string as_markdown(const table& figures) {
  const std::span all = figures.columns;
  const auto split =
      static_cast<std::size_t>(std::ranges::find_if(all, &column::more_is_better) - all.begin());
  std::string made =
      aligned(figures, all.first(split)) + '\n' + aligned(figures, all.subspan(split)) + '\n';
  for (const advice& each : advise(figures)) {
    made += "- " + each.use + ": " + printable(each.on_waves.verdict) + '\n';
    made += each.on_pictures ? "  On your pictures: " + printable(each.on_pictures->verdict) + '\n'
                             : "";
  }
  return made;
}

std::string as_json(const table& figures, const std::string& method) {
  std::ostringstream out;
  out << "{\n  \"method\": " << json_string(method) << ",\n  \"definitions\": {";
  const char* comma = "";
  for (const column& each : figures.columns) {
    out << std::exchange(comma, ",") << "\n    " << json_string(each.key) << ": "
        << json_string(each.heading + ". " + each.definition);
  }
  out << "\n  },\n  \"filters\": [";
  for (std::size_t row = 0; row < figures.filters.size(); ++row) {
    out << (row != 0 ? "," : "") << "\n    {\"filter\": " << json_string(figures.filters[row].spec)
        << ", \"wrong\": " << std::boolalpha << figures.filters[row].is_wrong;
    for (const column& each : figures.columns) {
      out << ", " << json_string(each.key) << ": " << exact(each.values[row], "null");
    }
    out << '}';
  }
  const auto name_of = [&](std::size_t row) { return json_string(figures.filters[row].spec); };
  out << "\n  ],\n  \"advice\": [";
  comma = "";
  for (const advice& each : advise(figures)) {
    out << std::exchange(comma, ",") << "\n    {\"use\": " << json_string(each.use)
        << ", \"best\": " << name_of(each.on_waves.best)
        << ", \"quick\": " << name_of(each.on_waves.quick);
    if (each.on_pictures) {
      out << ", \"best_on_pictures\": " << name_of(each.on_pictures->best)
          << ", \"quick_on_pictures\": " << name_of(each.on_pictures->quick);
    }
    out << ", \"rule\": " << json_string(each.rule) << '}';
  }
  out << "\n  ],\n  \"frontiers\": [";
  comma = "";
  for (const frontier& each : frontiers_of(figures)) {
    out << std::exchange(comma, ",") << "\n    {\"quality\": " << json_string(each.quality->key)
        << ", \"time\": " << json_string(each.time->key) << ", \"filters\": [";
    for (const std::size_t row : each.rows) {
      out << (row != each.rows[0] ? ", " : "") << name_of(row);
    }
    out << "]}";
  }
  out << "\n  ]\n}\n";
  return out.str();
}

std::string as_csv(const table& figures) {
  std::ostringstream out;
  out << "filter";
  for (const column& each : figures.columns) {
    out << ',' << csv_cell(each.key);
  }
  for (std::size_t row = 0; row < figures.filters.size(); ++row) {
    out << "\r\n" << csv_cell(figures.filters[row].label());
    for (const column& each : figures.columns) {
      out << ',' << exact(each.values[row], "");
    }
  }
  out << "\r\n";
  return out.str();
}
