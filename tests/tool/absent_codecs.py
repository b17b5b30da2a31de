"""The command, built without its optional libraries."""

import unittest
from pathlib import Path

from harness import ToolTest, noise, save


class AbsentCodecs(ToolTest):
    def test_the_refusal_names_the_package(self):
        save("in.png", noise(4, 4, 3))
        for extension, start, package in (("exr", b"\x76\x2f\x31\x01", "libopenexr-dev"), ("tif", b"II*\0", "libtiff-dev"),
                                          ("webp", b"RIFF\0\0\0\0WEBP", "libwebp-dev")):
            Path("file").write_bytes(start)
            self.tool("resize file out.png", code=1, says=["file: ", package])
            self.tool(f"resize in.png out.{extension}", code=1, says=[f"out.{extension}: ", package])
        Path("file").write_bytes(b"\0\0\0\x1cftypavif")
        self.tool("resize file out.png", code=1, says=["AVIF", "libheif-dev"])
        self.tool("mip in.png out.ktx2 --format astc4x4", code=1, says=["libastcenc-dev"])


unittest.main(warnings="ignore")
