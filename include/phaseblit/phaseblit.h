// The C99 API: blits, plans, mip chains, block compression and plans for GPUs. Link phaseblit::c.
//
// Names mean what they do in the C++ API. In every struct, zero is a field's default. A function
// that can fail returns a phaseblit_code, which is 0 on success. It fills `error` unless that is
// null. A `spec` names a filter, such as "lanczos" or "composite(tent, kaiser)". A null spec or
// null options give the defaults. Nothing is global, so any thread may call any function.
#ifndef PHASEBLIT_H
#define PHASEBLIT_H

// NOLINTBEGIN(modernize-*)
#include "core/version.hpp"

#include <stddef.h>

#ifndef PHASEBLIT_C_EXPORT
#define PHASEBLIT_C_EXPORT
#endif

#ifdef __cplusplus
extern "C" {
#endif

// Errors

enum phaseblit_code {
  PHASEBLIT_OK,
  PHASEBLIT_NULL_DATA,
  PHASEBLIT_INVALID_EXTENT,
  PHASEBLIT_INVALID_STRIDE,
  PHASEBLIT_INVALID_FORMAT,
  /// Also for a filter spec.
  PHASEBLIT_INVALID_KERNEL,
  PHASEBLIT_INVALID_OPTION,
  /// What is read and what is written share a byte.
  PHASEBLIT_OVERLAP,
  /// Arguments that are each valid do not go together, or with their plan.
  PHASEBLIT_SHAPE_MISMATCH,
  PHASEBLIT_SCRATCH_TOO_SMALL,
  PHASEBLIT_LIMIT_EXCEEDED,
  PHASEBLIT_OUT_OF_MEMORY,
  /// The call's progress function returned 0.
  PHASEBLIT_CANCELLED = 16
};

typedef struct phaseblit_error {
  /// A phaseblit_code.
  int code;
  /// It names the argument at fault, and is empty on success.
  char message[252];
} phaseblit_error;

// Formats and views

enum phaseblit_sample {
  PHASEBLIT_SAMPLE_U8,
  PHASEBLIT_SAMPLE_U16,
  PHASEBLIT_SAMPLE_F16,
  PHASEBLIT_SAMPLE_F32,
  PHASEBLIT_SAMPLE_SNORM8,
  PHASEBLIT_SAMPLE_SNORM16,
  // A whole pixel in one word. The channel order counts from its lowest bits.
  PHASEBLIT_SAMPLE_U565,
  PHASEBLIT_SAMPLE_U4444,
  PHASEBLIT_SAMPLE_U5551,
  PHASEBLIT_SAMPLE_U1010102,
  PHASEBLIT_SAMPLE_F111110,
  PHASEBLIT_SAMPLE_F999E5,
  // Blocks of 4 by 4 pixels. All can be read, and phaseblit_compress writes BC1 and BC3 to BC7.
  PHASEBLIT_SAMPLE_BC1,
  PHASEBLIT_SAMPLE_BC2,
  PHASEBLIT_SAMPLE_BC3,
  PHASEBLIT_SAMPLE_BC4,
  PHASEBLIT_SAMPLE_BC4_SNORM,
  PHASEBLIT_SAMPLE_BC5,
  PHASEBLIT_SAMPLE_BC5_SNORM,
  PHASEBLIT_SAMPLE_BC6H,
  PHASEBLIT_SAMPLE_BC6H_SIGNED,
  PHASEBLIT_SAMPLE_BC7,
  PHASEBLIT_SAMPLE_ETC2,
  PHASEBLIT_SAMPLE_ETC2_A1,
  PHASEBLIT_SAMPLE_ETC2_A8,
  PHASEBLIT_SAMPLE_EAC_R11,
  PHASEBLIT_SAMPLE_EAC_R11_SNORM,
  PHASEBLIT_SAMPLE_EAC_RG11,
  PHASEBLIT_SAMPLE_EAC_RG11_SNORM
};

/// Channels in order of address.
enum phaseblit_order {
  PHASEBLIT_ORDER_R,
  PHASEBLIT_ORDER_RG,
  PHASEBLIT_ORDER_RGB,
  PHASEBLIT_ORDER_RGBA,
  PHASEBLIT_ORDER_BGR,
  PHASEBLIT_ORDER_BGRA,
  PHASEBLIT_ORDER_ARGB,
  PHASEBLIT_ORDER_ABGR,
  /// Gray with alpha.
  PHASEBLIT_ORDER_RA,
  /// `channel_count` linear, independent channels.
  PHASEBLIT_ORDER_MANY
};

/// The encoding of colour, which is filtered in linear light. Alpha is always linear.
enum phaseblit_transfer {
  PHASEBLIT_TRANSFER_LINEAR,
  PHASEBLIT_TRANSFER_SRGB,
  PHASEBLIT_TRANSFER_GAMMA22,
  PHASEBLIT_TRANSFER_BT709,
  PHASEBLIT_TRANSFER_PQ,
  PHASEBLIT_TRANSFER_HLG
};

enum phaseblit_alpha {
  /// Alpha is a channel like any other.
  PHASEBLIT_ALPHA_INDEPENDENT,
  /// Alpha weighs colour while filtering.
  PHASEBLIT_ALPHA_STRAIGHT,
  PHASEBLIT_ALPHA_PREMULTIPLIED
};

/// Each of the first four holds a value of the enum of its name.
typedef struct phaseblit_format {
  int sample;
  int order;
  int transfer;
  int alpha;
  /// From 5 to 65535 for PHASEBLIT_ORDER_MANY, and otherwise 0.
  int channel_count;
} phaseblit_format;

/// Pixels that the caller owns. They need no alignment and no padding.
typedef struct phaseblit_view {
  /// The first pixel of the first row, whatever the signs of the strides. A source is only read.
  void* data;
  size_t width;
  size_t height;
  /// 0 counts as 1.
  size_t depth;
  phaseblit_format format;
  /// In bytes, from pixel to pixel or from block to block. Any may be negative; 0 means packed.
  /// For an image in planes, the call's options give the stride from channel to channel.
  ptrdiff_t pixel_stride;
  ptrdiff_t row_stride;
  ptrdiff_t slice_stride;
} phaseblit_view;

/// The bytes that a packed image of this size and format takes, or 0 if there can be none. The
/// view's data and strides are not read.
PHASEBLIT_C_EXPORT size_t phaseblit_packed_size(const phaseblit_view* shape);

// Options
//
// Set each struct's `struct_size` to its sizeof. Later releases add fields at the end, and give
// them their defaults when the struct is shorter. What a field points to is read only in the call.

enum phaseblit_edge {
  /// A blit clamps, and a chain mirrors.
  PHASEBLIT_EDGE_DEFAULT,
  PHASEBLIT_EDGE_REPEAT,
  PHASEBLIT_EDGE_MIRROR,
  PHASEBLIT_EDGE_MIRROR_ONCE,
  PHASEBLIT_EDGE_BORDER,
  PHASEBLIT_EDGE_RENORMALISE,
  PHASEBLIT_EDGE_CLAMP
};

enum phaseblit_channel {
  /// Red for red, green for green, and so on.
  PHASEBLIT_CHANNEL_SAME,
  PHASEBLIT_CHANNEL_R,
  PHASEBLIT_CHANNEL_G,
  PHASEBLIT_CHANNEL_B,
  PHASEBLIT_CHANNEL_A,
  PHASEBLIT_CHANNEL_ZERO,
  PHASEBLIT_CHANNEL_ONE
};

enum phaseblit_dither {
  PHASEBLIT_DITHER_NONE,
  PHASEBLIT_DITHER_ORDERED,
  PHASEBLIT_DITHER_BLUE_NOISE
};

/// For `threads`: one for each processor that the process may use.
enum { PHASEBLIT_ALL_THREADS = -1 };

/// Workers that the caller owns. A plan keeps a copy of this, so `context` must outlive the plan.
typedef struct phaseblit_executor {
  /// Calls `task(data, i)` once for each i below `count`, in any order and on any threads, and
  /// returns when all have ended.
  void (*run)(void* context, size_t count, void (*task)(void* data, size_t index), void* data);
  void* context;
  /// How many tasks it can run at once.
  size_t workers;
} phaseblit_executor;

/// A plan keeps a copy of this too.
typedef struct phaseblit_progress {
  /// It is told the share of the call that is done, by one thread at a time. It returns 0 to cancel
  /// the call, and the destination may then be partly written.
  int (*report)(void* context, double done);
  void* context;
} phaseblit_progress;

/// Bounds on colour, in linear light.
typedef struct phaseblit_range {
  float low;
  float high;
} phaseblit_range;

/// The colour that is stored is `matrix` times red, green and blue, plus `offset`, in linear light.
typedef struct phaseblit_colour_map {
  float matrix[3][3];
  float offset[3];
} phaseblit_colour_map;

/// A rectangle with fractional edges. Pixel i covers [i, i + 1).
typedef struct phaseblit_window {
  double x;
  double y;
  double width;
  double height;
} phaseblit_window;

/// Threads that last from one call to the next. Any number of threads may use them at once.
typedef struct phaseblit_pool phaseblit_pool;

/// `threads` includes the caller of each job, and 0 means one for each processor. It is null if
/// memory runs out.
PHASEBLIT_C_EXPORT phaseblit_pool* phaseblit_make_pool(size_t threads);

/// It lasts as long as the pool. It is null if the pool is.
PHASEBLIT_C_EXPORT const phaseblit_executor* phaseblit_pool_executor(const phaseblit_pool* pool);

/// It may be null.
PHASEBLIT_C_EXPORT void phaseblit_pool_free(phaseblit_pool* pool);

// Blits

typedef struct phaseblit_blit_options {
  size_t struct_size;
  /// A phaseblit_edge for each of x, y and z.
  int edge[3];
  /// Red, green, blue and straight alpha, in linear light, for PHASEBLIT_EDGE_BORDER.
  float border[4];
  /// Unless it is 0, each output stays within the range of the source pixels nearest to it.
  int anti_ringing;
  /// The phaseblit_channel of the source that gives each of red, green, blue and alpha.
  int swizzle[4];
  /// A phaseblit_dither.
  int dither;
  /// The caller's included. 0 counts as 1.
  int threads;
  /// Limits the colour that is stored.
  const phaseblit_range* clamp;
  /// The part of the source that the destination shows: by default, all of it.
  const phaseblit_window* source;
  /// If there is one, `threads` has no effect.
  const phaseblit_executor* executor;
  const phaseblit_progress* progress;
  /// For images in planes: the bytes from one channel of a pixel to the next. 0 means interleaved.
  /// A plan takes them from each run.
  ptrdiff_t source_channel_stride;
  ptrdiff_t destination_channel_stride;
  const phaseblit_colour_map* colour_map;
  /// Unless it is 0, the centres of the corner pixels lie on each other, and not the outer edges.
  int align_corners;
} phaseblit_blit_options;

/// Resamples `source` to fill `destination`, converting the format on the way. The default filter
/// is "ringless(lanczos)" for floats, PQ and HLG, and otherwise "defringed(catmull_rom)". On
/// failure the destination is untouched.
PHASEBLIT_C_EXPORT int phaseblit_blit(const phaseblit_view* source,
                                      const phaseblit_view* destination, const char* spec,
                                      const phaseblit_blit_options* options,
                                      phaseblit_error* error);

// Plans

/// All the work of a blit that does not depend on the pixels. Many threads may run one at once.
typedef struct phaseblit_plan phaseblit_plan;

/// Whole pixels.
typedef struct phaseblit_rect {
  size_t x;
  size_t y;
  size_t width;
  size_t height;
} phaseblit_rect;

typedef struct phaseblit_run_options {
  size_t struct_size;
  /// The part of the destination to write: by default, all of it.
  const phaseblit_rect* region;
  /// Memory at any alignment, for this run alone. With it, a run allocates nothing.
  void* scratch;
  size_t scratch_size;
  /// In place of the one that the plan was made with.
  const phaseblit_progress* progress;
  /// For images in planes: the bytes from one channel of a pixel to the next. 0 means interleaved.
  ptrdiff_t source_channel_stride;
  ptrdiff_t destination_channel_stride;
} phaseblit_run_options;

/// It reads only the sizes and formats of the views. On failure `*plan` is null.
PHASEBLIT_C_EXPORT int phaseblit_make_plan(const phaseblit_view* source,
                                           const phaseblit_view* destination, const char* spec,
                                           const phaseblit_blit_options* options,
                                           phaseblit_plan** plan, phaseblit_error* error);

/// The views must have the planned sizes and formats; their strides are free.
PHASEBLIT_C_EXPORT int phaseblit_plan_run(const phaseblit_plan* plan, const phaseblit_view* source,
                                          const phaseblit_view* destination,
                                          const phaseblit_run_options* options,
                                          phaseblit_error* error);

/// The rows of the source that a region of the destination is made from. If it reads across an edge
/// that repeats, they are all the rows.
PHASEBLIT_C_EXPORT int phaseblit_plan_source_rows(const phaseblit_plan* plan,
                                                  const phaseblit_rect* region, size_t* first,
                                                  size_t* count, phaseblit_error* error);

/// Makes the options' region with neither image whole in memory. `rows` is the source from
/// `first_row` on, and has at least the region's source rows. `part` is the region alone.
PHASEBLIT_C_EXPORT int phaseblit_plan_run_part(const phaseblit_plan* plan,
                                               const phaseblit_view* rows, size_t first_row,
                                               const phaseblit_view* part,
                                               const phaseblit_run_options* options,
                                               phaseblit_error* error);

/// The bytes that one run needs, for all of its threads.
PHASEBLIT_C_EXPORT size_t phaseblit_plan_scratch_size(const phaseblit_plan* plan);

/// It may be null.
PHASEBLIT_C_EXPORT void phaseblit_plan_free(phaseblit_plan* plan);

// Mip chains

/// Levels that the library owns, each packed.
typedef struct phaseblit_chain phaseblit_chain;

/// How an axis of 600 shrinks.
enum phaseblit_rounding {
  /// 300, 150, 75, 37: what graphics APIs expect.
  PHASEBLIT_ROUNDING_FLOOR,
  /// 300, 150, 75, 38.
  PHASEBLIT_ROUNDING_CEIL,
  /// 512, 256, 128.
  PHASEBLIT_ROUNDING_POWER_OF_TWO
};

/// What the slices of a view are. Faces are in the order +X, -X, +Y, -Y, +Z, -Z.
enum phaseblit_slices { PHASEBLIT_SLICES_VOLUME, PHASEBLIT_SLICES_ARRAY, PHASEBLIT_SLICES_CUBE };

/// Those that phaseblit_blit_options has too mean the same here.
typedef struct phaseblit_mip_options {
  size_t struct_size;
  int edge[3];
  float border[4];
  int anti_ringing;
  int swizzle[4];
  int dither;
  int threads;
  const phaseblit_range* clamp;
  /// A phaseblit_rounding.
  int rounding;
  /// A phaseblit_slices.
  int slices;
  /// Unless it is 0, each level is filtered from the source, rather than from the level above.
  int from_base;
  /// Unless it is 0, colour is a unit vector, stored as x / 2 + 1 / 2 if the format is unsigned.
  int normal_map;
  /// The most levels, the first included. 0 means all, down to one pixel.
  size_t max_levels;
  /// The alpha test's reference. The same share of each level passes the test as of the source.
  const float* alpha_coverage;
  /// The format of the levels: by default the source's, or an uncompressed one like it.
  const phaseblit_format* output;
  const phaseblit_executor* executor;
  const phaseblit_progress* progress;
  ptrdiff_t source_channel_stride;
  const phaseblit_colour_map* colour_map;
} phaseblit_mip_options;

/// Every level of `source`, a copy of it included. The default filter is "ringless(lanczos)" for
/// floats, PQ and HLG, and otherwise or for normals "defringed(kaiser)". NaN and infinity are
/// filtered round. On failure `*chain` is null.
PHASEBLIT_C_EXPORT int phaseblit_make_mipmaps(const phaseblit_view* source, const char* spec,
                                              const phaseblit_mip_options* options,
                                              phaseblit_chain** chain, phaseblit_error* error);

/// The number of levels, the first included.
PHASEBLIT_C_EXPORT size_t phaseblit_chain_size(const phaseblit_chain* chain);

/// Null if there is no such level. It lasts as long as the chain, and none of its strides is 0.
PHASEBLIT_C_EXPORT const phaseblit_view* phaseblit_chain_level(const phaseblit_chain* chain,
                                                               size_t level);

/// It may be null.
PHASEBLIT_C_EXPORT void phaseblit_chain_free(phaseblit_chain* chain);

// Block compression

enum phaseblit_effort { PHASEBLIT_EFFORT_NORMAL, PHASEBLIT_EFFORT_FAST, PHASEBLIT_EFFORT_BEST };

/// Those that phaseblit_blit_options has too mean the same here.
typedef struct phaseblit_compress_options {
  size_t struct_size;
  int swizzle[4];
  int threads;
  /// A phaseblit_effort.
  int effort;
  /// The alpha test's reference. Each texel stays on its side of the test.
  const float* alpha_coverage;
  const phaseblit_executor* executor;
  const phaseblit_progress* progress;
  ptrdiff_t source_channel_stride;
} phaseblit_compress_options;

/// Encodes `source`, of any format, into BC blocks of the same size in pixels. If memory runs out,
/// part of the destination may have been written.
PHASEBLIT_C_EXPORT int phaseblit_compress(const phaseblit_view* source,
                                          const phaseblit_view* destination,
                                          const phaseblit_compress_options* options,
                                          phaseblit_error* error);

// Plans for the shaders

/// The numbers that make blit.glsl, blit.hlsl or blit.wgsl of this release do one blit.
typedef struct phaseblit_gpu_plan phaseblit_gpu_plan;

/// Those that phaseblit_blit_options has too mean the same here.
typedef struct phaseblit_gpu_options {
  size_t struct_size;
  int edge[3];
  float border[4];
  int swizzle[4];
  int dither;
  /// Unless it is 0, slices are the layers of an array, and so are not filtered together.
  int layered;
  /// Unless it is 0, many workgroups may share a large footprint, and a second dispatch joins them.
  int may_split;
  /// Unless it is 0, the pipeline will be compiled with the plan's choices, which is far quicker.
  int specialised;
  /// The bytes that a workgroup may use. 0 means 16384.
  size_t shared_memory;
  const phaseblit_window* source;
} phaseblit_gpu_options;

/// A specialisation constant of SPIR-V by its `id`, or by its `name` an override of WGSL or a
/// define of HLSL.
typedef struct phaseblit_gpu_choice {
  const char* name;
  unsigned id;
  int value;
} phaseblit_gpu_choice;

/// Later releases may add fields at the end.
typedef struct phaseblit_gpu_dispatch {
  /// For the shader's table.
  const void* table;
  size_t table_size;
  /// For the shader's constants: of the dispatch, and of the joining one. Both sizes are in bytes.
  const void* constants;
  const void* joining_constants;
  size_t constants_size;
  const phaseblit_gpu_choice* choices;
  size_t choice_count;
  /// The least that the shader's shared texels may be.
  size_t shared_texels;
  /// Unless it is 0, the shader needs so many partial texels of 16 bytes. After a barrier, a second
  /// dispatch then takes `joining_constants`, with one workgroup along z.
  size_t partial_texels;
  unsigned groups[3];
} phaseblit_gpu_dispatch;

/// It reads only the sizes and formats of the views. The default filter is "smooth_area" for
/// floats, PQ and HLG, and otherwise "defringed(catmull_rom)". On failure `*plan` is null.
PHASEBLIT_C_EXPORT int phaseblit_make_gpu_plan(const phaseblit_view* source,
                                               const phaseblit_view* destination, const char* spec,
                                               const phaseblit_gpu_options* options,
                                               phaseblit_gpu_plan** plan, phaseblit_error* error);

/// It lasts as long as the plan. It is null if the plan is.
PHASEBLIT_C_EXPORT const phaseblit_gpu_dispatch*
phaseblit_gpu_plan_dispatch(const phaseblit_gpu_plan* plan);

/// It may be null.
PHASEBLIT_C_EXPORT void phaseblit_gpu_plan_free(phaseblit_gpu_plan* plan);

// The library that is running

/// Such as "1.2.0".
PHASEBLIT_C_EXPORT const char* phaseblit_version(void);

/// The instruction set in use: "scalar", "sse4", "avx2", "avx512", "neon" or "simd128".
PHASEBLIT_C_EXPORT const char* phaseblit_simd(void);

#ifdef __cplusplus
}
#endif
// NOLINTEND(modernize-*)

#endif
