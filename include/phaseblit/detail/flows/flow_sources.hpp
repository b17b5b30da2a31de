// A pass of flows along each axis. Each is a source that reads another, so they join in any order.
#pragma once

#include "flow_pass.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

struct flow_stage {
  flow_axis axis;
  line_layout lines;
  std::size_t channels = 0;

  [[nodiscard]] std::size_t pixel_size() const { return channels * sizeof(float); }
  [[nodiscard]] std::size_t row_bytes(std::size_t pixels) const {
    return in_blocks(pixels, channels) * pixel_size();
  }
};

/// A line is a part of a row.
class flows_down final : public tile_source, line_supply {
public:
  PHASEBLIT_COLD flows_down(const flow_stage& plan, arena& scratch)
      : plan_(&plan), pass_(plan.axis, plan.lines, scratch) {}

  tile_source& over(tile_source& source) {
    source_ = &source;
    columns_ = {};
    return *this;
  }

  void read(const source_area& area, tile out) override {
    const extent most{plan_->lines.bytes / plan_->pixel_size(), plan_->axis.most_outputs};
    for_each_part(area, most, [&](const source_area& part, std::size_t x, std::size_t y) {
      if (part.columns() != columns_) {
        columns_ = part.columns();
        pass_.forget();
      }
      const source_span rows = plan_->axis.source_of(to_size(part.y), part.height);
      pass_.make(*this, part.rows(), plan_->row_bytes(part.width),
                 out.from(x * plan_->pixel_size(), y),
                 plan_->axis.average.means != 0
                     ? lookahead{}
                     : source_->locate({part.right(), rows.first, part.width, rows.size()}));
    });
  }

private:
  void fill(source_span lines, tile out) override { source_->read(area_of(columns_, lines), out); }

  const flow_stage* plan_;
  flow_pass pass_;
  tile_source* source_ = nullptr;
  source_span columns_{};
};

/// A line is one pixel from each row of a band, with a column for each channel.
class flows_across final : public tile_source, line_supply {
public:
  /// The most samples of a row that are transposed at once.
  static constexpr std::size_t read_samples = 1024;

  PHASEBLIT_COLD flows_across(const flow_stage& plan, arena& scratch)
      : plan_(&plan), pass_(plan.axis, plan.lines, scratch),
        read_width_(read_samples / (plan.channels == 3 ? 4 : plan.channels)),
        rows_(take_tile(scratch, plan.row_bytes((std::max)(read_width_, plan.axis.most_outputs)),
                        band_rows)),
        made_(plan.lines.take_lines(scratch, plan.axis.most_outputs + spare_lines)) {}

  tile_source& over(tile_source& source) {
    source_ = &source;
    band_ = {};
    return *this;
  }

  void read(const source_area& area, tile out) override {
    const filter_loops& moves = plan_->lines.loops->filter(arithmetic::fused);
    for_each_part(
        area, {plan_->axis.most_outputs, band_rows},
        [&](const source_area& part, std::size_t x, std::size_t y) {
          if (part.rows() != band_) {
            band_ = part.rows();
            pass_.forget();
          }
          pass_.make(*this, part.columns(), plan_->lines.bytes, made_);
          const std::size_t words = round_up(part.width * plan_->channels, band_rows);
          const tile place = out.from(x * plan_->pixel_size(), y);
          moves.to_rows({made_.data, part.height == band_rows ? place : rows_, words, {}});
          if (part.height != band_rows) {
            copy_rows(rows_, place, 4 * words, part.height);
          }
        });
  }

private:
  void fill(source_span lines, tile out) override {
    for (std::size_t done = 0; done < lines.size(); done += read_width_) {
      const source_area area{lines.first + to_position(done), band_.first,
                             (std::min)(read_width_, lines.size() - done), band_.size()};
      const std::size_t words = round_up(area.width * plan_->channels, band_rows);
      const_tile rows = rows_;
      if (area.height == band_rows && words == area.width * plan_->channels) {
        rows = source_->whole_lines(area, rows_);
      } else {
        // Spare rows are filtered too. As copies, they keep an opaque band opaque.
        source_->read(area, rows_);
        copy_rows({rows_.data, 0}, rows_.from(0, area.height), 4 * words, band_rows - area.height);
      }
      plan_->lines.loops->filter(arithmetic::fused)
          .to_columns[0]({rows, out.row(done), words, 1, {}});
    }
  }

  const flow_stage* plan_;
  flow_pass pass_;
  std::size_t read_width_;
  tile rows_;
  tile made_;
  tile_source* source_ = nullptr;
  source_span band_{};
};

/// A line is a few rows from one slice, one after the other.
class flows_through final : public tile_source, line_supply {
public:
  static constexpr std::size_t rows = 4;

  PHASEBLIT_COLD flows_through(const flow_stage& plan, arena& scratch)
      : plan_(&plan), pass_(plan.axis, plan.lines, scratch),
        made_(plan.lines.take_lines(scratch, 1)) {}

  tile_source& over(tile_source& slices) {
    slices_ = &slices;
    return *this;
  }

  void seek(position z) override { z_ = z; }

  void read(const source_area& area, tile out) override {
    const extent most{plan_->lines.bytes / rows / plan_->pixel_size(), rows};
    for_each_part(area, most, [&](const source_area& part, std::size_t x, std::size_t y) {
      const std::size_t bytes = plan_->row_bytes(part.width);
      part_ = part;
      pass_.forget();
      pass_.make(*this, {z_, z_ + 1}, bytes * part.height, made_);
      copy_rows({made_.data, to_position(bytes)}, out.from(x * plan_->pixel_size(), y), bytes,
                part.height);
    });
  }

private:
  void fill(source_span lines, tile out) override {
    for (position z = lines.first; z < lines.end; ++z) {
      slices_->seek(z);
      slices_->read(
          part_, {out.row(to_size(z - lines.first)), to_position(plan_->row_bytes(part_.width))});
    }
  }

  const flow_stage* plan_;
  flow_pass pass_;
  tile made_;
  tile_source* slices_ = nullptr;
  source_area part_;
  position z_ = 0;
};

} // namespace phaseblit::detail
