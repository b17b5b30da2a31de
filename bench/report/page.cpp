// The report as HTML.
#include "charts.hpp"
#include "outputs.hpp"
#include "page_assets.hpp"
#include "support/save_png.hpp"
#include "text.hpp"

#include <algorithm>
#include <sstream>

namespace {

std::string image_tag(const pb::const_image_view& view, const std::string& about) {
  std::ostringstream out;
  out << "<img alt='" << html_text(about) << "' width='" << view.width() << "' height='"
      << view.height() << "' style='--width:" << view.width() << "' src='data:image/png;base64,"
      << base64(as_png(view)) << "'>";
  return out.str();
}

/// A narrow cell may break it between its words.
std::string breakable(const std::string& name) {
  std::string made;
  for (const char c : html_text(name)) {
    made += c == '_' || c == '(' ? "<wbr>" : "";
    made += c;
  }
  return made;
}

void add_advice(std::ostream& out, const table& figures) {
  out << "<h2 id='advice'>Advice</h2><p>Each follows from the table by its rule.</p><div "
         "class='cards'>";
  for (const advice& each : advise(figures)) {
    out << "<section><h3>" << each.use << "</h3><p class='verdict'>"
        << html_text(each.on_waves.verdict) << "</p>";
    if (each.on_pictures) {
      out << "<p class='verdict'>On your pictures: " << html_text(each.on_pictures->verdict)
          << "</p>";
    }
    out << "<p class='note'>" << html_text(each.rule) << "</p></section>";
  }
  out << "</div><h2 id='charts'>Quality against time</h2><p>Up and to the left is better. The gray "
         "line is the frontier: the best quality to be had in each time. Kernels "
         "are blue, composites orange and radial filters green.</p>";
  for (const frontier& each : frontiers_of(figures)) {
    out << "<div class='scroll'>" << quality_chart(figures, each) << "</div>";
  }
}

void add_table(std::ostream& out, const table& figures, const std::string& method) {
  out << "<h2 id='figures'>Figures</h2><p>Press a heading to sort by it. Untick filters to hide "
         "their crops and plots. "
         "<button id='tick-all'>Tick all</button> <button id='tick-none'>Untick all</button></p>"
         "<div class='scroll'><table><thead><tr><th><button>filter</button></th>";
  for (const column& each : figures.columns) {
    out << "<th" << (each.more_is_better ? " data-best='high'" : "") << "><button title='"
        << html_text(each.definition) << "'>" << html_text(each.heading) << "</button></th>";
  }
  out << "</tr></thead><tbody>";
  for (std::size_t row = 0; row < figures.filters.size(); ++row) {
    out << "\n<tr><th scope='row'><label><input type='checkbox' checked value='" << row << "'> "
        << breakable(figures.filters[row].label()) << "</label></th>";
    for (const column& each : figures.columns) {
      out << "<td data-value='" << (each.values[row] ? fixed(*each.values[row], 6) : "") << "'>"
          << each.text(row) << "</td>";
    }
    out << "</tr>";
  }
  out << "</tbody></table></div><p class='note'>" << html_text(method)
      << " The response is that of the continuous filter when halving. A sinc used radially is "
         "labelled wrong, and is never advised.</p><dl>";
  for (const column& each : figures.columns) {
    out << "<div><dt>" << html_text(each.heading) << "</dt><dd>" << html_text(each.definition)
        << "</dd></div>";
  }
  out << "</dl>";
}

void add_crops(std::ostream& out, const findings& found) {
  out << "<h2 id='crops'>Crops</h2><p>Each pixel is a whole number of your screen's, and is not "
         "smoothed. <label>Zoom <select id='zoom'>"
         "<option>1</option><option>2</option><option>4</option></select></label></p>";
  for (std::size_t i = 0; i < found.scenes.size(); ++i) {
    const scene& shown = found.scenes[i];
    out << "<h3>" << html_text(shown.title) << "</h3><p class='note'>" << shown.about
        << "</p><div class='crops'>";
    for (std::size_t row = 0; row < found.filters.size(); ++row) {
      const std::string name = found.filters[row].of.label();
      out << "\n<figure data-filter='" << row << "'>"
          << image_tag(found.filters[row].crops[i].view(), shown.title + ": " + name)
          << "<figcaption>" << breakable(name) << "</figcaption></figure>";
    }
    out << "</div>";
  }
}

void add_shapes(std::ostream& out, const findings& found) {
  out << "<h2 id='shapes'>Kernels and responses</h2><p>Each filter when halving. The square "
         "picture is its response in two "
         "dimensions, from black at −60 dB to white at 0. What is light outside the orange square "
         "of Nyquist aliases.</p>";
  for (std::size_t row = 0; row < found.filters.size(); ++row) {
    const finding& each = found.filters[row];
    out << "\n<section data-filter='" << row << "'><h3>" << html_text(each.of.label())
        << "</h3><div class='plots'>" << kernel_chart(each.shape)
        << response_chart(each.shape, false) << response_chart(each.shape, true)
        << image_tag(response_picture(each.shape).view(), "The response in two dimensions")
        << "</div></section>";
  }
}

} // namespace

std::string as_html(const table& figures, const findings& found) {
  std::ostringstream out;
  out << "<!doctype html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' "
         "content='width=device-width, initial-scale=1'>"
         "<title>phaseblit: which kernel should I use?</title><link rel='icon' "
         "href='data:,'><style>"
      << page_style
      << "</style></head><body><h1>Which kernel should I use?</h1><nav><a "
         "href='#advice'>Advice</a> <a href='#charts'>Quality against time</a> "
         "<a href='#figures'>Figures</a> <a href='#crops'>Crops</a> <a href='#shapes'>Kernels and "
         "responses</a></nav>";
  add_advice(out, figures);
  add_table(out, figures, found.method);
  add_crops(out, found);
  add_shapes(out, found);
  out << "<script>" << page_script << "</script></body></html>\n";
  return out.str();
}
