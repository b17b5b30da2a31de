// What reading and writing JPEG share.
#pragma once

#include "jpeg_coefficients.hpp"

#include <csetjmp>
#include <cstdio>
#include <deque>

#include <jpeglib.h>

#include <jerror.h>

/// What comes before XMP data in its segment.
inline constexpr std::string_view xmp_label{"http://ns.adobe.com/xap/1.0/\0", 29};

template <class State>
concept jpeg_state =
    std::same_as<State, jpeg_decompress_struct> || std::same_as<State, jpeg_compress_struct>;

/// Owns libjpeg's state, and turns its errors into exceptions.
class jpeg_session {
public:
  template <jpeg_state State>
  jpeg_session(State& state, std::string on_failure)
      : common_(reinterpret_cast<j_common_ptr>(&state)), on_failure_(std::move(on_failure)) {
    state.err = jpeg_std_error(&errors_);
    state.client_data = this;
    errors_.error_exit = [](j_common_ptr failed) {
      std::longjmp(static_cast<jpeg_session*>(failed->client_data)->jump_, 1);
    };
    errors_.emit_message = on_message;
  }
  jpeg_session(const jpeg_session&) = delete;
  jpeg_session& operator=(const jpeg_session&) = delete;
  ~jpeg_session() { jpeg_destroy(common_); }

  /// libjpeg fails by longjmp, so `calls` may hold nothing that needs destroying.
  template <std::invocable Calls>
  void run(const Calls& calls) {
    if (setjmp(jump_) != 0) {
      if (errors_.msg_code == JERR_OUT_OF_MEMORY) {
        throw std::bad_alloc{};
      }
      message text{};
      errors_.format_message(common_, text.data());
      throw std::runtime_error{on_failure_ + text.data()};
    }
    calls();
  }

  /// Has libjpeg keep whole planes of coefficients in our memory, and not in its own.
  void hold_coefficients() {
    common_->mem->request_virt_barray = add_plane;
    common_->mem->access_virt_barray = [](j_common_ptr, jvirt_barray_ptr plane, JDIMENSION first,
                                          JDIMENSION, boolean is_writing) {
      return reinterpret_cast<coefficient_plane*>(plane)->rows_from(first, is_writing != 0);
    };
  }

  using message = std::array<char, JMSG_LENGTH_MAX>;
  /// The first warning that means that pixels may be wrong.
  message damage{};
  bool ran_out_of_data = false;

private:
  static void on_message(j_common_ptr common, int level) {
    auto& self = *static_cast<jpeg_session*>(common->client_data);
    const int code = common->err->msg_code;
    const bool is_harmless = code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL ||
                             code == JWRN_ADOBE_XFORM ||
                             (code == JWRN_EXTRANEOUS_DATA &&
                              reinterpret_cast<j_decompress_ptr>(common)->input_scan_number == 0);
    if (level < 0 && !is_harmless && self.damage[0] == 0) {
      common->err->format_message(common, self.damage.data());
    }
    self.ran_out_of_data = self.ran_out_of_data || code == JWRN_HIT_MARKER;
  }

  static jvirt_barray_ptr add_plane(j_common_ptr common, int /*pool*/, boolean /*zeroed*/,
                                    JDIMENSION across, JDIMENSION rows,
                                    JDIMENSION /*rows_at_once*/) {
    auto& self = *static_cast<jpeg_session*>(common->client_data);
    try {
      return reinterpret_cast<jvirt_barray_ptr>(&self.planes_.emplace_back(across, rows));
    } catch (const std::bad_alloc&) {
      self.errors_.msg_code = JERR_OUT_OF_MEMORY;
    }
    std::longjmp(self.jump_, 1);
  }

  j_common_ptr common_;
  std::deque<coefficient_plane> planes_;
  std::string on_failure_;
  jpeg_error_mgr errors_{};
  std::jmp_buf jump_{};
};
