#include "tiff_file.hpp"

#include <cstdio>
#include <mutex>

namespace {

/// Before version 4.5, libtiff has one error handler for all files.
thread_local std::array<char, 256> last_tiff_error{};

tiff_file& owner_of(thandle_t handle) { return *static_cast<tiff_file*>(handle); }

/// Without this, whether libtiff gives the tag's length with its text depends on its version.
void add_gdal_tag(TIFF* tiff) {
  static std::string name = "GDALNoDataValue";
  static const TIFFFieldInfo field{TIFFTAG_GDAL_NODATA, -1, -1, TIFF_ASCII,
                                   FIELD_CUSTOM,        1,  0,  name.data()};
  TIFFMergeFieldInfo(tiff, &field, 1);
}

} // namespace

tiff_file::tiff_file(input_file& file) : in_(&file) {
  const auto read = [](thandle_t handle, void* out, tmsize_t most) {
    tiff_file& self = owner_of(handle);
    const auto count =
        static_cast<tmsize_t>(self.in_->read_some(out, static_cast<std::size_t>(most)));
    self.passed_end_ = self.passed_end_ || count < most;
    return count;
  };
  const auto seek = [](thandle_t handle, toff_t offset, int from) -> toff_t {
    input_file& in = *owner_of(handle).in_;
    const toff_t to =
        offset + (from == SEEK_SET ? 0 : (from == SEEK_CUR ? in.position() : in.size()));
    in.seek(std::min<toff_t>(to, in.size())); // Past the end, it is the next read that fails.
    return to;
  };
  open("rm", read, seek, [](thandle_t handle) -> toff_t { return owner_of(handle).in_->size(); });
}

tiff_file::tiff_file(std::ostream& out, bool is_big) : out_(&out) {
  const auto write = [](thandle_t handle, void* bytes, tmsize_t count) {
    write_bytes(*owner_of(handle).out_, bytes, static_cast<std::size_t>(count));
    return count;
  };
  const auto seek = [](thandle_t handle, toff_t offset, int from) {
    std::ostream& to = *owner_of(handle).out_;
    to.seekp(static_cast<std::streamoff>(offset),
             from == SEEK_SET ? std::ios::beg : (from == SEEK_CUR ? std::ios::cur : std::ios::end));
    return static_cast<toff_t>(to.tellp());
  };
  open(is_big ? "wl8" : "wl", write, seek, [](thandle_t) -> toff_t { return 0; });
}

void tiff_file::open(const char* mode, TIFFReadWriteProc move_bytes, TIFFSeekProc seek,
                     TIFFSizeProc size) {
  static std::once_flag once;
  std::call_once(once, [] {
    TIFFSetWarningHandler(nullptr);
    TIFFSetTagExtender(add_gdal_tag);
    TIFFSetErrorHandler([](const char* /*module*/, const char* pattern, va_list values) {
      std::vsnprintf(last_tiff_error.data(), last_tiff_error.size(), pattern, values);
    });
  });
  last_tiff_error = {};
  const TIFFReadWriteProc nothing = [](thandle_t, void*, tmsize_t) { return tmsize_t{0}; };
  handle_.reset(TIFFClientOpen(
      "TIFF", mode, this, in_ != nullptr ? move_bytes : nothing,
      in_ != nullptr ? nothing : move_bytes, seek, [](thandle_t) { return 0; }, size, nullptr,
      nullptr));
  check(handle_ != nullptr);
}

void tiff_file::check(bool is_done) const {
  if (is_done) {
    return;
  }
  if (passed_end_) {
    throw std::runtime_error{"the file is truncated"};
  }
  throw std::runtime_error{(in_ != nullptr ? "the TIFF file is damaged or unsupported: "
                                           : "it cannot be written as TIFF: ") +
                           printable(last_tiff_error.data())};
}

std::string_view tiff_file::text(std::uint32_t number) const {
  const char* found = "";
  TIFFGetField(get(), number, &found);
  return found != nullptr ? found : "";
}

byte_string tiff_file::bytes(std::uint32_t number) const {
  std::uint32_t size = 0;
  const unsigned char* found = nullptr;
  TIFFGetField(get(), number, &size, &found);
  return {found, found + size};
}
