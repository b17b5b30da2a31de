// A TIFF file holds EXIF tags among its own, where other types hold them as one block.
#pragma once

#include "tiff_file.hpp"

/// As a block. It is empty if there are none, and leaves out any that lie outside the file.
byte_string exif_of_tiff(input_file& file);

/// `out` must hold only the header of a little-endian file that is not BigTIFF.
void write_tiff_exif(const tiff_file& file, std::ostream& out, const metadata& notes);
