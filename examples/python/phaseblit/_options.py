"""The options that blits and chains share."""

import ctypes as c
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

from ._c import BlitOptions, MipOptions, floats_of, number_of

Layout = Literal["hw", "hwc", "chw", "nhw", "nhwc", "nchw"]
Transfer = Literal["linear", "srgb", "gamma22", "bt709", "pq", "hlg"]
Alpha = Literal["independent", "straight", "premultiplied"]
Edge = Literal["clamp", "repeat", "mirror", "mirror_once", "border", "renormalise"]
Dither = Literal["none", "ordered", "blue_noise"]
Struct = TypeVar("Struct", BlitOptions, MipOptions)


@dataclass(frozen=True, kw_only=True)
class Options:
    """Its fields are the keywords that `resize`, `mipmaps` and `Plan` take.

    Values of colour are linear light. Integers of 8 and 16 bits run from 0 to 1 there, or from -1 if they are signed.

    layout: The order of the axes: n for a batch, h, w, and c for channels. It is needed where the shape does not tell.
    transfer: The curve of the colour, which is filtered in linear light. By default an array is linear, and a Pillow image sRGB.
    alpha: What the last of two or four channels is. By default it is independent in an array, and straight in a Pillow image.
    edge: What lies beyond the image: one mode, or one for y and one for x. By default a resize clamps, and a chain mirrors.
    border: The value of a border edge, or its red, green, blue and alpha.
    anti_ringing: Keeps each output within the range of the pixels nearest to it.
    clamp: The least and the greatest colour to store.
    swizzle: The channels to take as red, green, blue and alpha, such as "bgra" or "rrr1".
    dither: Of the rounding to integers.
    colour_map: Three rows of a matrix for the colour that is stored, each with its offset last.
    threads: 0 means one for each processor.
    window: Top, left, height and width of the part of the source to show. They may be fractions. Not for chains.
    align_corners: Lays the centres of the corner pixels on each other, and not the outer edges. Not for chains.
    """

    layout: Layout | None = None
    transfer: Transfer | None = None
    alpha: Alpha | None = None
    edge: Edge | tuple[Edge, Edge] | None = None
    border: float | Sequence[float] = 0
    anti_ringing: bool = False
    clamp: tuple[float, float] | None = None
    swizzle: str = "rgba"
    dither: Dither = "none"
    colour_map: Sequence[Sequence[float]] | None = None
    threads: int = 1
    window: tuple[float, float, float, float] | None = None
    align_corners: bool = False


def swizzle_of(letters: str) -> tuple[int, ...]:
    if len(letters) not in (3, 4) or not set(letters) <= set("rgba01"):
        raise ValueError(f"swizzle is {letters!r}, and must be three or four of r, g, b, a, 0 and 1")
    return tuple("rgba01".index(letter) + 1 for letter in letters)


def threads_of(count: int) -> int:
    if not 0 <= count < 2**31:
        raise ValueError("threads must be positive, or 0 for one on each processor")
    return count or -1


def in_c(options: Options, struct: type[Struct]) -> Struct:
    made = struct(c.sizeof(struct), anti_ringing=bool(options.anti_ringing), threads=threads_of(options.threads))
    if options.edge is not None:
        down, across = (options.edge,) * 2 if isinstance(options.edge, str) else options.edge
        edges = ("", "repeat", "mirror", "mirror_once", "border", "renormalise", "clamp")
        made.edge = number_of(edges, across, "edge"), number_of(edges, down, "edge")
        made.border = tuple(options.border) if hasattr(options.border, "__iter__") else (options.border,) * 4
    if options.swizzle != "rgba":
        made.swizzle = swizzle_of(options.swizzle)
    made.dither = number_of(("none", "ordered", "blue_noise"), options.dither, "dither")
    if options.clamp is not None:
        low, high = options.clamp
        made.clamp = floats_of(low, high)
    if options.colour_map is not None:
        if [len(row) for row in options.colour_map] != [4, 4, 4]:
            raise ValueError("colour_map must have three rows of four numbers")
        made.colour_map = floats_of(*(each for row in options.colour_map for each in row[:3]), *(row[3] for row in options.colour_map))
    if struct is MipOptions:
        if options.window is not None or options.align_corners:
            raise TypeError("a chain takes no window and no align_corners")
        return made
    if options.window is not None:
        top, left, height, width = options.window
        made.source = (c.c_double * 4)(left, top, width, height)
    made.align_corners = bool(options.align_corners)
    return made
