// The blit for Direct3D 12. make_gpu_plan, in plan.hpp, gives its numbers. The entry point is main.
//
//   b0  the plan's constants       t2  the source             u4  the plan's partial texels, 16 bytes each
//   t1  the plan's table           u3  the destination
//
// Define PB_VOLUME for 3D textures, in place of 2D arrays. To bind things your own way, define
// PB_OWN_BINDINGS, and before including this give what it leaves out.

// For a specialised plan, define each of its choices.
#ifndef pb_path
#define pb_path 0
#endif
#ifndef pb_fixed_flags
#define pb_fixed_flags 0
#endif
#ifndef pb_fixed_edges
#define pb_fixed_edges 0
#endif
#ifndef pb_fixed_mending
#define pb_fixed_mending 0
#endif
#ifndef pb_fixed_swizzle
#define pb_fixed_swizzle 0
#endif
#ifndef pb_fixed_bits
#define pb_fixed_bits 0
#endif
#ifndef pb_fixed_dither
#define pb_fixed_dither 0
#endif
#ifndef pb_span_across
#define pb_span_across 0
#endif
#ifndef pb_step_across
#define pb_step_across 0
#endif
#ifndef pb_run
#define pb_run 0
#endif
#ifndef pb_span_down
#define pb_span_down 0
#endif
#ifndef pb_step_down
#define pb_step_down 0
#endif
#ifndef pb_batches
#define pb_batches 0
#endif
#ifndef pb_laps
#define pb_laps 0
#endif
#ifndef pb_ratio
#define pb_ratio 0
#endif
#ifndef pb_has_phases
#define pb_has_phases 0
#endif
#ifndef pb_terms
#define pb_terms 0
#endif
#ifndef pb_weight_0
#define pb_weight_0 0
#endif
#ifndef pb_weight_1
#define pb_weight_1 0
#endif
#ifndef pb_weight_2
#define pb_weight_2 0
#endif
#ifndef pb_weight_3
#define pb_weight_3 0
#endif
#ifndef pb_weight_4
#define pb_weight_4 0
#endif
#ifndef pb_weight_5
#define pb_weight_5 0
#endif
#ifndef pb_weight_6
#define pb_weight_6 0
#endif
#ifndef pb_weight_7
#define pb_weight_7 0
#endif
#ifndef pb_weight_8
#define pb_weight_8 0
#endif
#ifndef pb_weight_9
#define pb_weight_9 0
#endif
#ifndef pb_weight_10
#define pb_weight_10 0
#endif
#ifndef pb_weight_11
#define pb_weight_11 0
#endif
#ifndef pb_weight_12
#define pb_weight_12 0
#endif
#ifndef pb_weight_13
#define pb_weight_13 0
#endif
#ifndef pb_weight_14
#define pb_weight_14 0
#endif
#ifndef pb_weight_15
#define pb_weight_15 0
#endif
#ifndef pb_weight_16
#define pb_weight_16 0
#endif
#ifndef pb_weight_17
#define pb_weight_17 0
#endif
#ifndef pb_weight_18
#define pb_weight_18 0
#endif
#ifndef pb_weight_19
#define pb_weight_19 0
#endif
#ifndef pb_weight_20
#define pb_weight_20 0
#endif
#ifndef pb_weight_21
#define pb_weight_21 0
#endif
#ifndef pb_weight_22
#define pb_weight_22 0
#endif
#ifndef pb_weight_23
#define pb_weight_23 0
#endif

// At least the plan's shared_texels.
#ifndef PB_SHARED_TEXELS
#define PB_SHARED_TEXELS 1023
#endif
// It is `unorm float4` or `snorm float4` for a destination of that kind.
#ifndef PB_TEXEL
#define PB_TEXEL float4
#endif

#ifndef PB_OWN_BINDINGS
ByteAddressBuffer pb_words : register(t1);
#ifdef PB_VOLUME
Texture3D<float4> pb_source : register(t2);
RWTexture3D<PB_TEXEL> pb_destination : register(u3);
#else
Texture2DArray<float4> pb_source : register(t2);
RWTexture2DArray<PB_TEXEL> pb_destination : register(u3);
#endif
RWByteAddressBuffer pb_partials : register(u4);

uint pb_table(uint index) { return pb_words.Load(4 * index); }
#define PB_TABLE_QUAD(i) pb_words.Load4(16 * (i))
float4 pb_load(int3 at) { return pb_source.Load(int4(at, 0)); }
void pb_store(int3 at, float4 texel) { pb_destination[at] = texel; }
#endif

#ifndef PB_TABLE_QUAD
#define PB_TABLE_QUAD(i) uint4(pb_table(4 * (i)), pb_table(4 * (i) + 1), pb_table(4 * (i) + 2), pb_table(4 * (i) + 3))
#endif
uint4 pb_table_quad(int quad) { return PB_TABLE_QUAD(quad); }

groupshared float4 pb_texels[PB_SHARED_TEXELS];
groupshared uint pb_marked;
static uint pb_thread;
static int pb_weights[24];

void pb_clear_marks() { pb_marked = 0; }
void pb_mark(uint bits) { InterlockedOr(pb_marked, bits); }
uint pb_marks() { return pb_marked; }

// This part is translated from blit.glsl by tests/gpu/translate/translate.mjs. Do not edit it.

struct PbBlit
{
    int3 source;
    int flags;
    int3 destination;
    int last_axis;
    int3 tile;
    int second_buffer;
    int3 patch_size;
    int edges;
    int3 taps;
    int radial;
    int3 entries;
    int mending;
    float4 border;
};

struct PbBox
{
    int3 origin;
    int3 size;
};

struct PbTask
{
    int3 target;
    int part;
    int parts;
};

struct PbWalk
{
    bool finds_bounds;
    float side;
    int quad;
    int used;
    uint4 four;
};

struct PbStart
{
    int first;
    int record;
};

struct PbTile
{
    int3 top;
    int record;
    int3 target;
    PbStart across;
    bool has_column;
    bool has_runs;
};

struct PbRuns
{
    float4 upper[4];
    float4 lower[4];
};

int3 pb_tiles(PbBlit blit)
{
    return ((blit.destination + blit.tile) - int3(1, 1, 1)) / blit.tile;
}

int pb_volume(int3 size)
{
    return (size.x * size.y) * size.z;
}

PbBlit pb_as_chosen(inout PbBlit blit)
{
    if (pb_path != 0)
    {
        blit.flags = pb_fixed_flags;
        blit.edges = pb_fixed_edges;
        blit.mending = pb_fixed_mending;
    }
    return blit;
}

void pb_list_weights()
{
    int _0[24] = { pb_weight_0, pb_weight_1, pb_weight_2, pb_weight_3, pb_weight_4, pb_weight_5, pb_weight_6, pb_weight_7, pb_weight_8, pb_weight_9, pb_weight_10, pb_weight_11, pb_weight_12, pb_weight_13, pb_weight_14, pb_weight_15, pb_weight_16, pb_weight_17, pb_weight_18, pb_weight_19, pb_weight_20, pb_weight_21, pb_weight_22, pb_weight_23 };
    pb_weights = _0;
}

int pb_table_int(int index)
{
    return int(pb_table(uint(index)));
}

int pb_records_each()
{
    return ((pb_fixed_mending & 1) != 0) ? 2 : 1;
}

int pb_quads_down()
{
    return 1 + ((2 * pb_laps) * pb_span_down);
}

PbStart pb_start_down(PbBlit blit, int tile_row)
{
    if (pb_ratio != 0)
    {
        PbStart _0 = { blit.patch_size.z + ((pb_ratio * 8) * tile_row), 0 };
        return _0;
    }
    int param = 3;
    int record = pb_table_int(param) + ((tile_row * pb_records_each()) * pb_quads_down());
    int param_1 = 4 * record;
    PbStart _1 = { pb_table_int(param_1), record };
    return _1;
}

int pb_quads_across()
{
    return 1 + ((pb_run * pb_span_across) / 4);
}

PbStart pb_start_across(PbBlit blit, int x)
{
    if (pb_ratio != 0)
    {
        PbStart _0 = { blit.patch_size.y + (pb_ratio * x), 0 };
        return _0;
    }
    int param = 4;
    int record = pb_table_int(param) + ((int(uint(x) / uint(pb_run)) * pb_records_each()) * pb_quads_across());
    int param_1 = 4 * record;
    PbStart _1 = { pb_table_int(param_1), record };
    return _1;
}

int pb_flags_of(PbBlit blit, PbWalk walk)
{
    return blit.flags | (walk.finds_bounds ? 262144 : 0);
}

float4 pb_empty_sum(int flags)
{
    float _0;
    if ((flags & 262144) != 0)
    {
        _0 = 3.4028232635611925616003375953727e+38f;
    }
    else
    {
        _0 = ((flags & 524288) != 0) ? (-3.4028232635611925616003375953727e+38f) : 0.0f;
    }
    return _0.xxxx;
}

int pb_edge(PbBlit blit, int axis)
{
    return (blit.edges >> (4 * axis)) & 15;
}

bool pb_is_on_border(int cursor, int size, int edge)
{
    bool _0 = edge == 4;
    bool _1;
    if (_0)
    {
        _1 = uint(cursor) >= uint(size);
    }
    else
    {
        _1 = _0;
    }
    return _1;
}

int pb_cursor_at(int at, int size, int edge)
{
    bool _0 = (edge != 1) && (edge != 2);
    bool _1;
    if (!_0)
    {
        _1 = uint(at) < uint(size);
    }
    else
    {
        _1 = _0;
    }
    if (_1)
    {
        return at;
    }
    int _2;
    if (edge == 1)
    {
        _2 = size;
    }
    else
    {
        _2 = 2 * size;
    }
    int period = _2;
    int _3;
    if (at < 0)
    {
        _3 = (period - 1) - (((-1) - at) % period);
    }
    else
    {
        _3 = at % period;
    }
    return _3;
}

int pb_texel_under(int cursor, int size, int edge)
{
    if (edge == 1)
    {
        return cursor;
    }
    if (edge == 2)
    {
        return min(cursor, (((2 * size) - 1) - cursor));
    }
    int _0;
    if (edge == 3)
    {
        _0 = min(max(cursor, ((-1) - cursor)), (size - 1));
    }
    else
    {
        _0 = clamp(cursor, 0, size - 1);
    }
    return _0;
}

int pb_resolve(int at, int size, int edge)
{
    int param = at;
    int param_1 = size;
    int param_2 = edge;
    int param_3 = pb_cursor_at(param, param_1, param_2);
    int param_4 = size;
    int param_5 = edge;
    return pb_texel_under(param_3, param_4, param_5);
}

int pb_band_start(int output_number, int eighths)
{
    return (output_number * eighths) / 8;
}

int pb_steps_down()
{
    int param = 7;
    int param_1 = pb_step_down;
    return pb_band_start(param, param_1) + pb_span_down;
}

int pb_cursor_after(int cursor, int size, int edge)
{
    if ((edge != 1) && (edge != 2))
    {
        return cursor + 1;
    }
    int _0;
    if (edge == 1)
    {
        _0 = size;
    }
    else
    {
        _0 = 2 * size;
    }
    int _1;
    if ((cursor + 1) == _0)
    {
        _1 = 0;
    }
    else
    {
        _1 = cursor + 1;
    }
    return _1;
}

void pb_find_rows(PbBlit blit, int top, int count, inout int rows[13])
{
    int height = blit.source.y;
    PbBlit param = blit;
    int param_1 = 1;
    int edge = pb_edge(param, param_1);
    [unroll]
    for (int i = count; i < 13; i++)
    {
        rows[i] = 0;
    }
    bool _0 = top >= 0;
    bool _1;
    if (_0)
    {
        _1 = (top + count) <= height;
    }
    else
    {
        _1 = _0;
    }
    if (_1)
    {
        [unroll]
        for (int i_1 = 0; i_1 < count; i_1++)
        {
            rows[i_1] = top + i_1;
        }
    }
    else
    {
        int param_2 = top;
        int param_3 = height;
        int param_4 = edge;
        int cursor = pb_cursor_at(param_2, param_3, param_4);
        [unroll]
        for (int i_2 = 0; i_2 < count; i_2++)
        {
            int param_5 = cursor;
            int param_6 = height;
            int param_7 = edge;
            rows[i_2] = pb_texel_under(param_5, param_6, param_7);
            int param_8 = cursor;
            int param_9 = height;
            int param_10 = edge;
            cursor = pb_cursor_after(param_8, param_9, param_10);
        }
    }
}

bool pb_compares_stored(PbBlit blit)
{
    bool _0 = (blit.flags & 32834) == 2;
    bool _1;
    if (_0)
    {
        PbBlit param = blit;
        int param_1 = 0;
        _1 = pb_edge(param, param_1) != 4;
    }
    else
    {
        _1 = _0;
    }
    bool _2;
    if (_1)
    {
        PbBlit param_2 = blit;
        int param_3 = 1;
        _2 = pb_edge(param_2, param_3) != 4;
    }
    else
    {
        _2 = _1;
    }
    return _2;
}

bool pb_is_wholly_finite(float4 x)
{
    return (asuint(dot(x, 0.25f.xxxx)) & 2147483647u) < 2139095040u;
}

bool pb_is_visible(float4 texel)
{
    bool _0 = texel.w >= 8.881783667605660289451341427025e-16f;
    bool _1;
    if (_0)
    {
        float4 param = texel;
        _1 = pb_is_wholly_finite(param);
    }
    else
    {
        _1 = _0;
    }
    return _1;
}

float4 pb_bound_of(float4 texel, bool is_stored, float side)
{
    bool _0;
    if (is_stored)
    {
        _0 = texel.w > 0.0f;
    }
    else
    {
        float4 param = texel;
        _0 = pb_is_visible(param);
    }
    bool is_visible = _0;
    float3 _1;
    if (is_visible)
    {
        float _2;
        if (is_stored)
        {
            _2 = side;
        }
        else
        {
            _2 = side / texel.w;
        }
        _1 = texel.xyz * _2;
    }
    else
    {
        _1 = 3.4028232635611925616003375953727e+38f.xxx;
    }
    return float4(_1, 3.4028232635611925616003375953727e+38f);
}

float3 pb_power(float3 x, float exponent)
{
    return pow(max(x, 1.0000000031710768509710513471353e-30f.xxx), exponent.xxx);
}

float3 pb_to_light(inout float3 code, int curve)
{
    if (curve == 2)
    {
        float3 param = code;
        float param_1 = 2.2000000476837158203125f;
        float3 _0 = pb_power(param, param_1);
        bool3 _1 = bool3(code.x > 0.0f.xxx.x, code.y > 0.0f.xxx.y, code.z > 0.0f.xxx.z);
        return float3(_1.x ? _0.x : code.x, _1.y ? _0.y : code.y, _1.z ? _0.z : code.z);
    }
    if (curve == 3)
    {
        float3 _2 = code / 4.5f.xxx;
        float3 param_2 = (code + 0.099296830594539642333984375f.xxx) / 1.0992968082427978515625f.xxx;
        float param_3 = 2.22222232818603515625f;
        float3 _3 = pb_power(param_2, param_3);
        bool3 _4 = bool3(code.x > 0.081242859363555908203125f.xxx.x, code.y > 0.081242859363555908203125f.xxx.y, code.z > 0.081242859363555908203125f.xxx.z);
        return float3(_4.x ? _3.x : _2.x, _4.y ? _3.y : _2.y, _4.z ? _3.z : _2.z);
    }
    code = max(code, 0.0f.xxx);
    if (curve == 5)
    {
        float3 _5 = (code * code) / 3.0f.xxx;
        float3 _6 = (exp((code - 0.559910714626312255859375f.xxx) / 0.1788327693939208984375f.xxx) + 0.28466892242431640625f.xxx) / 12.0f.xxx;
        bool3 _7 = bool3(code.x > 0.5f.xxx.x, code.y > 0.5f.xxx.y, code.z > 0.5f.xxx.z);
        return float3(_7.x ? _6.x : _5.x, _7.y ? _6.y : _5.y, _7.z ? _6.z : _5.z);
    }
    float3 t = log(clamp(code, 1.0000000116860974230803549289703e-07f.xxx, 1.0f.xxx)) / 78.84375f.xxx;
    float3 gap = t * (1.0f.xxx + ((t / 2.0f.xxx) * (1.0f.xxx + ((t / 3.0f.xxx) * (1.0f.xxx + ((t / 4.0f.xxx) * (1.0f.xxx + (t / 5.0f.xxx))))))));
    float3 param_4 = (0.1640625f.xxx + gap) / (0.1640625f.xxx - (gap * 18.6875f));
    float param_5 = 6.277394771575927734375f;
    return pb_power(param_4, param_5);
}

float3 pb_rough_srgb(float3 x)
{
    float3 high = (((((x * (-0.052589945495128631591796875f)) + 0.22084988653659820556640625f.xxx) * x) - 0.4282854497432708740234375f.xxx) * x) + 0.713832855224609375f.xxx;
    return (((((high * x) + 0.512215554714202880859375f.xxx) * x) + 0.0330600328743457794189453125f.xxx) * x) + 0.00091710127890110015869140625f.xxx;
}

float4 pb_decode(inout float4 texel, int flags)
{
    if (((flags >> 8) & 7) >= 2)
    {
        float3 param = texel.xyz;
        int param_1 = (flags >> 8) & 7;
        float3 _0 = pb_to_light(param, param_1);
        texel.x = _0.x;
        texel.y = _0.y;
        texel.z = _0.z;
    }
    if ((flags & 1) != 0)
    {
        float3 _1;
        if ((flags & 2048) != 0)
        {
            float3 param_2 = texel.xyz;
            _1 = pb_rough_srgb(param_2);
        }
        else
        {
            _1 = pow(max((texel.xyz + 0.054999999701976776123046875f.xxx) / 1.05499994754791259765625f.xxx, 9.9999999747524270787835121154785e-07f.xxx), 2.400000095367431640625f.xxx);
        }
        float3 curve = _1;
        float4 _2 = texel;
        float3 _3 = _2.xyz * 0.077399380505084991455078125f;
        float4 _4 = texel;
        bool3 _5 = bool3(_4.xyz.x > 0.040449999272823333740234375f.xxx.x, _4.xyz.y > 0.040449999272823333740234375f.xxx.y, _4.xyz.z > 0.040449999272823333740234375f.xxx.z);
        float3 _6 = float3(_5.x ? curve.x : _3.x, _5.y ? curve.y : _3.y, _5.z ? curve.z : _3.z);
        texel.x = _6.x;
        texel.y = _6.y;
        texel.z = _6.z;
    }
    float4 _7;
    if ((flags & 2) != 0)
    {
        _7 = float4(texel.xyz, 1.0f) * (texel.w + 8.6736168628961526264173256123291e-19f);
    }
    else
    {
        _7 = texel;
    }
    return _7;
}

bool pb_is_ranked(PbBlit blit)
{
    bool _0 = (blit.flags & 786432) != 0;
    bool _1;
    if (_0)
    {
        _1 = blit.mending == 0;
    }
    else
    {
        _1 = _0;
    }
    return _1;
}

bool4 pb_is_nan(float4 x)
{
    uint4 _0 = asuint(x) & uint4(2147483647u, 2147483647u, 2147483647u, 2147483647u);
    return bool4(_0.x > uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u).x, _0.y > uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u).y, _0.z > uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u).z, _0.w > uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u).w);
}

float4 pb_to_rank(PbBlit blit, float4 texel)
{
    PbBlit param = blit;
    if (!pb_is_ranked(param))
    {
        return texel;
    }
    uint4 bits = asuint(texel);
    float4 rank = asfloat(bits - min((bits & uint4(2147483647u, 2147483647u, 2147483647u, 2147483647u)), uint4(3u, 3u, 3u, 3u)));
    int param_1 = blit.flags;
    float4 _0 = pb_empty_sum(param_1);
    float4 param_2 = texel;
    bool4 _1 = pb_is_nan(param_2);
    return float4(_1.x ? _0.x : rank.x, _1.y ? _0.y : rank.y, _1.z ? _0.z : rank.z, _1.w ? _0.w : rank.w);
}

float4 pb_fetch(PbBlit blit, int3 at)
{
    float4 texel = pb_load(at);
    float4 _0;
    if ((blit.flags & 64) != 0)
    {
        _0 = texel;
    }
    else
    {
        float4 param = texel;
        int param_1 = blit.flags;
        float4 _1 = pb_decode(param, param_1);
        _0 = _1;
    }
    PbBlit param_2 = blit;
    float4 param_3 = _0;
    return pb_to_rank(param_2, param_3);
}

float4 pb_or_border(PbBlit blit, float4 texel, bool is_border)
{
    float4 _0;
    if (is_border)
    {
        PbBlit param = blit;
        float4 param_1 = blit.border;
        _0 = pb_to_rank(param, param_1);
    }
    else
    {
        _0 = texel;
    }
    return _0;
}

float4 pb_take(PbBlit blit, PbWalk walk, int3 at, bool is_border)
{
    bool _0;
    if (walk.finds_bounds)
    {
        PbBlit param = blit;
        _0 = pb_compares_stored(param);
    }
    else
    {
        _0 = walk.finds_bounds;
    }
    if (_0)
    {
        float4 param_1 = pb_load(at);
        bool param_2 = true;
        float param_3 = walk.side;
        return pb_bound_of(param_1, param_2, param_3);
    }
    PbBlit param_4 = blit;
    int3 param_5 = at;
    PbBlit param_6 = blit;
    float4 param_7 = pb_fetch(param_4, param_5);
    bool param_8 = is_border;
    float4 texel = pb_or_border(param_6, param_7, param_8);
    float4 _1;
    if (walk.finds_bounds)
    {
        float4 param_9 = texel;
        bool param_10 = false;
        float param_11 = walk.side;
        _1 = pb_bound_of(param_9, param_10, param_11);
    }
    else
    {
        _1 = texel;
    }
    return _1;
}

float pb_next_weight(inout PbWalk walk, int tap)
{
    if (pb_ratio != 0)
    {
        float _0;
        if (walk.finds_bounds)
        {
            _0 = 1.0f;
        }
        else
        {
            _0 = asfloat(pb_weights[clamp(tap, 0, 23)]);
        }
        return _0;
    }
    uint4 _1;
    if ((walk.used & 3) == 0)
    {
        int param = walk.quad + (walk.used >> 2);
        _1 = pb_table_quad(param);
    }
    else
    {
        _1 = walk.four.yzww;
    }
    walk.four = _1;
    walk.used++;
    return asfloat(walk.four.x);
}

float4 pb_add(float4 sum, float weight, float4 texel, int flags)
{
    if ((flags & 786432) == 0)
    {
        return sum + (texel * weight);
    }
    float4 _0;
    if (weight == 0.0f)
    {
        _0 = sum;
    }
    else
    {
        float4 _1;
        if ((flags & 262144) != 0)
        {
            _1 = min(sum, texel);
        }
        else
        {
            _1 = max(sum, texel);
        }
        _0 = _1;
    }
    return _0;
}

float4 pb_add_in_band(float4 sum, float weight, float4 texel, int flags)
{
    bool _0 = pb_ratio != 0;
    bool _1;
    if (!_0)
    {
        _1 = (flags & 32768) != 0;
    }
    else
    {
        _1 = _0;
    }
    float4 _2;
    if (_1 && (weight == 0.0f))
    {
        _2 = sum;
    }
    else
    {
        float4 param = sum;
        float param_1 = weight;
        float4 param_2 = texel;
        int param_3 = flags;
        _2 = pb_add(param, param_1, param_2, param_3);
    }
    return _2;
}

void pb_walk_batch(PbBlit blit, inout PbWalk walk, int3 top, bool is_beside, int batch, inout float4 sums[8])
{
    int begin = (batch * pb_steps_down()) / pb_batches;
    int count = (((batch + 1) * pb_steps_down()) / pb_batches) - begin;
    PbBlit param = blit;
    int param_1 = top.y + begin;
    int param_2 = count;
    int param_3[13];
    pb_find_rows(param, param_1, param_2, param_3);
    int rows[13] = param_3;
    [unroll]
    for (int i = 0; i < count; i++)
    {
        bool _0;
        if (!is_beside)
        {
            PbBlit param_4 = blit;
            int param_5 = 1;
            int param_6 = (top.y + begin) + i;
            int param_7 = blit.source.y;
            int param_8 = pb_edge(param_4, param_5);
            _0 = pb_is_on_border(param_6, param_7, param_8);
        }
        else
        {
            _0 = is_beside;
        }
        bool is_border = _0;
        PbBlit param_9 = blit;
        PbWalk param_10 = walk;
        int3 param_11 = int3(top.x, rows[i], top.z);
        bool param_12 = is_border;
        float4 texel = pb_take(param_9, param_10, param_11, param_12);
        [unroll]
        for (int row = 0; row < 8; row++)
        {
            int param_13 = row;
            int param_14 = pb_step_down;
            int tap = (begin + i) - pb_band_start(param_13, param_14);
            if (uint(tap) < uint(pb_span_down))
            {
                PbWalk param_15 = walk;
                int param_16 = tap;
                float _1 = pb_next_weight(param_15, param_16);
                walk = param_15;
                PbBlit param_17 = blit;
                PbWalk param_18 = walk;
                float4 param_19 = sums[row];
                float param_20 = _1;
                float4 param_21 = texel;
                int param_22 = pb_flags_of(param_17, param_18);
                sums[row] = pb_add_in_band(param_19, param_20, param_21, param_22);
            }
        }
    }
}

void pb_walk_down(PbBlit blit, inout PbWalk walk, inout int3 top, inout float4 sums[8])
{
    PbBlit param = blit;
    int param_1 = 0;
    int param_2 = top.x;
    int param_3 = blit.source.x;
    int param_4 = pb_edge(param, param_1);
    bool is_beside = pb_is_on_border(param_2, param_3, param_4);
    PbBlit param_5 = blit;
    int param_6 = 0;
    int param_7 = top.x;
    int param_8 = blit.source.x;
    int param_9 = pb_edge(param_5, param_6);
    top.x = pb_resolve(param_7, param_8, param_9);
    int lap = 0;
    bool _0;
    for (;;)
    {
        walk.used = 0;
        PbBlit param_10 = blit;
        PbWalk param_11 = walk;
        int3 param_12 = top;
        bool param_13 = is_beside;
        int param_14 = 0;
        float4 param_15[8] = sums;
        pb_walk_batch(param_10, param_11, param_12, param_13, param_14, param_15);
        walk = param_11;
        sums = param_15;
        if (pb_batches > 1)
        {
            PbBlit param_16 = blit;
            PbWalk param_17 = walk;
            int3 param_18 = top;
            bool param_19 = is_beside;
            int param_20 = 1;
            float4 param_21[8] = sums;
            pb_walk_batch(param_16, param_17, param_18, param_19, param_20, param_21);
            walk = param_17;
            sums = param_21;
        }
        if (pb_batches > 2)
        {
            PbBlit param_22 = blit;
            PbWalk param_23 = walk;
            int3 param_24 = top;
            bool param_25 = is_beside;
            int param_26 = 2;
            float4 param_27[8] = sums;
            pb_walk_batch(param_22, param_23, param_24, param_25, param_26, param_27);
            walk = param_23;
            sums = param_27;
        }
        if (pb_batches > 3)
        {
            PbBlit param_28 = blit;
            PbWalk param_29 = walk;
            int3 param_30 = top;
            bool param_31 = is_beside;
            int param_32 = 3;
            float4 param_33[8] = sums;
            pb_walk_batch(param_28, param_29, param_30, param_31, param_32, param_33);
            walk = param_29;
            sums = param_33;
        }
        if (pb_batches > 4)
        {
            PbBlit param_34 = blit;
            PbWalk param_35 = walk;
            int3 param_36 = top;
            bool param_37 = is_beside;
            int param_38 = 4;
            float4 param_39[8] = sums;
            pb_walk_batch(param_34, param_35, param_36, param_37, param_38, param_39);
            walk = param_35;
            sums = param_39;
        }
        top.y += pb_steps_down();
        walk.quad += (2 * pb_span_down);
        bool _1 = pb_laps != 1;
        if (_1)
        {
            int _2 = lap;
            int _3 = _2 + 1;
            lap = _3;
            _0 = _3 < pb_laps;
        }
        else
        {
            _0 = _1;
        }
        if (_0)
        {
            continue;
        }
        else
        {
            break;
        }
    }
}

int pb_steps_across()
{
    int param = pb_run - 1;
    int param_1 = pb_step_across;
    return pb_band_start(param, param_1) + pb_span_across;
}

void pb_walk_across(PbBlit blit, inout PbWalk walk, int start, inout float4 sums[4])
{
    PbBlit param = blit;
    PbWalk param_1 = walk;
    int flags = pb_flags_of(param, param_1);
    int steps = pb_steps_across();
    PbWalk param_2 = walk;
    int param_3 = 0;
    float _0 = pb_next_weight(param_2, param_3);
    walk = param_2;
    [unroll]
    for (int column = 0; column < 4; column++)
    {
        int param_4 = flags;
        sums[column] = pb_empty_sum(param_4);
    }
    [unroll]
    for (int i = 0; i < steps; i++)
    {
        float4 texel = pb_texels[start + i];
        [unroll]
        for (int column_1 = 0; column_1 < pb_run; column_1++)
        {
            int param_5 = column_1;
            int param_6 = pb_step_across;
            int tap = i - pb_band_start(param_5, param_6);
            if (uint(tap) < uint(pb_span_across))
            {
                PbWalk param_7 = walk;
                int param_8 = tap;
                float _1 = pb_next_weight(param_7, param_8);
                walk = param_7;
                float4 param_9 = sums[column_1];
                float param_10 = _1;
                float4 param_11 = texel;
                int param_12 = flags;
                sums[column_1] = pb_add_in_band(param_9, param_10, param_11, param_12);
            }
        }
    }
}

PbRuns pb_filter_runs(PbBlit blit, PbTile tile, bool finds_bounds, float side)
{
    int thread = int(pb_thread);
    int _0;
    if (finds_bounds)
    {
        _0 = pb_quads_down();
    }
    else
    {
        _0 = 0;
    }
    PbWalk _1 = { finds_bounds, side, (tile.record + 1) + _0, 0, uint4(0u, 0u, 0u, 0u) };
    PbWalk down = _1;
    int _2;
    if (finds_bounds)
    {
        _2 = pb_quads_across();
    }
    else
    {
        _2 = 0;
    }
    PbWalk _3 = { finds_bounds, side, tile.across.record + _2, 0, uint4(0u, 0u, 0u, 0u) };
    PbWalk across = _3;
    float4 column[8];
    [unroll]
    for (int row = 0; row < 8; row++)
    {
        PbBlit param = blit;
        PbWalk param_1 = down;
        int param_2 = pb_flags_of(param, param_1);
        column[row] = pb_empty_sum(param_2);
    }
    if (tile.has_column)
    {
        PbBlit param_3 = blit;
        PbWalk param_4 = down;
        int3 param_5 = tile.top + int3(thread, 0, 0);
        float4 param_6[8] = column;
        pb_walk_down(param_3, param_4, param_5, param_6);
        column = param_6;
    }
    PbRuns runs;
    [unroll]
    for (int i = 0; i < 4; i++)
    {
        runs.lower[i] = 0.0f.xxxx;
        runs.upper[i] = 0.0f.xxxx;
    }
    float4 param_10[4];
    for (int part = 0; part < 2; part++)
    {
        if (finds_bounds || (part != 0))
        {
            GroupMemoryBarrierWithGroupSync();
        }
        [unroll]
        for (int row_1 = 0; row_1 < 4; row_1++)
        {
            if (tile.has_column)
            {
                pb_texels[(row_1 * 127) + thread] = column[row_1];
            }
            column[row_1] = column[row_1 + 4];
        }
        GroupMemoryBarrierWithGroupSync();
        runs.upper = runs.lower;
        if (tile.has_runs)
        {
            PbBlit param_7 = blit;
            PbWalk param_8 = across;
            int param_9 = ((thread & 3) * 127) + tile.across.first;
            pb_walk_across(param_7, param_8, param_9, param_10);
            runs.lower = param_10;
        }
    }
    return runs;
}

bool pb_may_have_fringe(float4 texel)
{
    bool _0 = abs(texel.w - 1.0f) >= 0.000244140625f;
    bool _1;
    if (_0)
    {
        _1 = abs(texel.w) >= 8.881783667605660289451341427025e-16f;
    }
    else
    {
        _1 = _0;
    }
    bool _2;
    if (_1)
    {
        float4 param = texel;
        _2 = pb_is_wholly_finite(param);
    }
    else
    {
        _2 = _1;
    }
    return _2;
}

float4 pb_held_to(PbBlit blit, float4 texel, float3 least, float side)
{
    PbBlit param = blit;
    float3 _0;
    if (pb_compares_stored(param))
    {
        float4 param_1 = float4(least * side, 1.0f);
        int param_2 = blit.flags & (-3);
        float4 _1 = pb_decode(param_1, param_2);
        _0 = _1.xyz;
    }
    else
    {
        _0 = least * side;
    }
    float3 bound = _0;
    float4 param_3 = texel;
    bool _2 = pb_may_have_fringe(param_3);
    bool _3;
    if (_2)
    {
        _3 = least.x < 3.4028232635611925616003375953727e+38f;
    }
    else
    {
        _3 = _2;
    }
    bool is_held = _3;
    float4 _4;
    if (is_held)
    {
        _4 = float4(max((texel.xyz * side) / texel.w.xxx, bound * side) * side, 1.0f) * texel.w;
    }
    else
    {
        _4 = texel;
    }
    return _4;
}

void pb_defringe_runs(PbBlit blit, inout PbTile tile, inout PbRuns runs)
{
    bool may_have_fringe = false;
    [unroll]
    for (int i = 0; i < pb_run; i++)
    {
        bool _0;
        if (!may_have_fringe)
        {
            float4 param = runs.upper[i];
            _0 = pb_may_have_fringe(param);
        }
        else
        {
            _0 = may_have_fringe;
        }
        bool _1;
        if (!_0)
        {
            float4 param_1 = runs.lower[i];
            _1 = pb_may_have_fringe(param_1);
        }
        else
        {
            _1 = _0;
        }
        may_have_fringe = _1;
    }
    tile.has_runs = tile.has_runs && may_have_fringe;
    if (tile.has_runs)
    {
        int _2 = pb_steps_across();
        pb_mark((2u << uint(((tile.across.first + _2) - 1) / 4)) - (1u << uint(tile.across.first / 4)));
    }
    GroupMemoryBarrierWithGroupSync();
    uint marks = pb_marks();
    bool _3;
    if (tile.has_column)
    {
        _3 = ((marks >> (pb_thread / 4u)) & 1u) != 0u;
    }
    else
    {
        _3 = tile.has_column;
    }
    tile.has_column = _3;
    for (int turn = 0; turn < 2; turn++)
    {
        float side = (turn == 0) ? 1.0f : (-1.0f);
        PbBlit param_2 = blit;
        PbTile param_3 = tile;
        bool param_4 = true;
        float param_5 = side;
        PbRuns _4 = pb_filter_runs(param_2, param_3, param_4, param_5);
        PbRuns least = _4;
        if (tile.has_runs)
        {
            [unroll]
            for (int i_1 = 0; i_1 < pb_run; i_1++)
            {
                PbBlit param_6 = blit;
                float4 param_7 = runs.upper[i_1];
                float3 param_8 = least.upper[i_1].xyz;
                float param_9 = side;
                runs.upper[i_1] = pb_held_to(param_6, param_7, param_8, param_9);
                PbBlit param_10 = blit;
                float4 param_11 = runs.lower[i_1];
                float3 param_12 = least.lower[i_1].xyz;
                float param_13 = side;
                runs.lower[i_1] = pb_held_to(param_10, param_11, param_12, param_13);
            }
        }
    }
}

PbBlit pb_by_filter_at(inout PbBlit blit, int words)
{
    int param = words;
    int param_1 = words + 1;
    int param_2 = words + 2;
    blit.entries = int3(pb_table_int(param), pb_table_int(param_1), pb_table_int(param_2));
    int param_3 = words + 3;
    int param_4 = words + 4;
    int param_5 = words + 5;
    blit.taps = int3(pb_table_int(param_3), pb_table_int(param_4), pb_table_int(param_5));
    blit.radial = 0;
    return blit;
}

int pb_along(int3 _all, int axis)
{
    int _0;
    if (axis == 0)
    {
        _0 = _all.x;
    }
    else
    {
        int _1;
        if (axis == 1)
        {
            _1 = _all.y;
        }
        else
        {
            _1 = _all.z;
        }
        _0 = _1;
    }
    return _0;
}

int pb_entry(PbBlit blit, int axis, int output_index)
{
    int3 param = blit.entries;
    int param_1 = axis;
    return pb_along(param, param_1) + (2 * output_index);
}

int pb_first(PbBlit blit, int axis, int output_index)
{
    PbBlit param = blit;
    int param_1 = axis;
    int param_2 = output_index;
    int param_3 = pb_entry(param, param_1, param_2);
    return pb_table_int(param_3);
}

int3 pb_firsts(PbBlit blit, int3 target)
{
    PbBlit param = blit;
    int param_1 = 0;
    int param_2 = target.x;
    PbBlit param_3 = blit;
    int param_4 = 1;
    int param_5 = target.y;
    PbBlit param_6 = blit;
    int param_7 = 2;
    int param_8 = target.z;
    return int3(pb_first(param, param_1, param_2), pb_first(param_3, param_4, param_5), pb_first(param_6, param_7, param_8));
}

int pb_second(PbBlit blit, int axis, int output_index)
{
    PbBlit param = blit;
    int param_1 = axis;
    int param_2 = output_index;
    int param_3 = pb_entry(param, param_1, param_2) + 1;
    return pb_table_int(param_3);
}

int3 pb_seconds(PbBlit blit, int3 target)
{
    PbBlit param = blit;
    int param_1 = 0;
    int param_2 = target.x;
    PbBlit param_3 = blit;
    int param_4 = 1;
    int param_5 = target.y;
    PbBlit param_6 = blit;
    int param_7 = 2;
    int param_8 = target.z;
    return int3(pb_second(param, param_1, param_2), pb_second(param_3, param_4, param_5), pb_second(param_6, param_7, param_8));
}

float pb_table_float(int index)
{
    return asfloat(pb_table(uint(index)));
}

int3 pb_replaced(int3 _all, int axis, int value)
{
    int _0;
    if (axis == 0)
    {
        _0 = value;
    }
    else
    {
        _0 = _all.x;
    }
    int _1;
    if (axis == 1)
    {
        _1 = value;
    }
    else
    {
        _1 = _all.y;
    }
    int _2;
    if (axis == 2)
    {
        _2 = value;
    }
    else
    {
        _2 = _all.z;
    }
    return int3(_0, _1, _2);
}

float4 pb_fetch_anywhere(PbBlit blit, inout int3 at)
{
    bool is_border = false;
    uint3 _0 = uint3(at);
    uint3 _1 = uint3(blit.source);
    if (any(bool3(_0.x >= _1.x, _0.y >= _1.y, _0.z >= _1.z)))
    {
        for (int axis = 0; axis < 3; axis++)
        {
            int3 param = at;
            int param_1 = axis;
            int place = pb_along(param, param_1);
            int3 param_2 = blit.source;
            int param_3 = axis;
            int size = pb_along(param_2, param_3);
            PbBlit param_4 = blit;
            int param_5 = axis;
            int edge = pb_edge(param_4, param_5);
            bool _2;
            if (!is_border)
            {
                int param_6 = place;
                int param_7 = size;
                int param_8 = edge;
                _2 = pb_is_on_border(param_6, param_7, param_8);
            }
            else
            {
                _2 = is_border;
            }
            is_border = _2;
            int param_9 = place;
            int param_10 = size;
            int param_11 = edge;
            int3 param_12 = at;
            int param_13 = axis;
            int param_14 = pb_resolve(param_9, param_10, param_11);
            at = pb_replaced(param_12, param_13, param_14);
        }
    }
    PbBlit param_15 = blit;
    int3 param_16 = at;
    PbBlit param_17 = blit;
    float4 param_18 = pb_fetch(param_15, param_16);
    bool param_19 = is_border;
    return pb_or_border(param_17, param_18, param_19);
}

int3 pb_next_place(int3 place, int3 size)
{
    if ((place.x + 1) < size.x)
    {
        return place + int3(1, 0, 0);
    }
    int3 _0;
    if ((place.y + 1) < size.y)
    {
        _0 = int3(0, place.y + 1, place.z);
    }
    else
    {
        _0 = int3(0, 0, place.z + 1);
    }
    return _0;
}

float4 pb_filled(float4 hole, float4 sum, float presence)
{
    float4 _0;
    if (presence > 0.0f)
    {
        _0 = sum / presence.xxxx;
    }
    else
    {
        _0 = asfloat(asuint(hole) | uint4(2147483647u, 2147483647u, 2147483647u, 2147483647u));
    }
    return _0;
}

float4 pb_filled_from(PbBlit lobe, int3 target, float4 hole)
{
    PbBlit param = lobe;
    int3 param_1 = target;
    int3 first = pb_firsts(param, param_1);
    PbBlit param_2 = lobe;
    int3 param_3 = target;
    int3 weights = pb_seconds(param_2, param_3);
    float4 sum = 0.0f.xxxx;
    float presence = 0.0f;
    int3 tap = int3(0, 0, 0);
    int3 param_10;
    int3 param_11;
    for (; tap.z < lobe.taps.z; param_10 = tap, param_11 = lobe.taps, tap = pb_next_place(param_10, param_11))
    {
        int param_4 = weights.x + tap.x;
        int param_5 = weights.y + tap.y;
        int param_6 = weights.z + tap.z;
        float weight = (pb_table_float(param_4) * pb_table_float(param_5)) * pb_table_float(param_6);
        PbBlit param_7 = lobe;
        int3 param_8 = first + tap;
        float4 _0 = pb_fetch_anywhere(param_7, param_8);
        float4 each = _0;
        float4 param_9 = each;
        if (pb_is_wholly_finite(param_9))
        {
            sum += (each * weight);
            presence += weight;
        }
    }
    float4 param_12 = hole;
    float4 param_13 = sum;
    float param_14 = presence;
    return pb_filled(param_12, param_13, param_14);
}

void pb_fill_holes_in_run(PbBlit blit, int3 target, inout float4 sums[4])
{
    bool is_finite = true;
    [unroll]
    for (int i = 0; i < pb_run; i++)
    {
        bool _0;
        if (is_finite)
        {
            float4 param = sums[i];
            _0 = pb_is_wholly_finite(param);
        }
        else
        {
            _0 = is_finite;
        }
        is_finite = _0;
    }
    float4 _1;
    for (int turn = 0; (!is_finite) && (turn < pb_run); turn++)
    {
        float4 front = sums[0];
        int3 each = target + int3(turn, 0, 0);
        bool _2 = each.x < blit.destination.x;
        bool _3;
        if (_2)
        {
            float4 param_1 = front;
            _3 = !pb_is_wholly_finite(param_1);
        }
        else
        {
            _3 = _2;
        }
        if (_3)
        {
            PbBlit param_2 = blit;
            int param_3 = 12;
            PbBlit _4 = pb_by_filter_at(param_2, param_3);
            PbBlit param_4 = _4;
            int3 param_5 = each;
            float4 param_6 = front;
            front = pb_filled_from(param_4, param_5, param_6);
        }
        [unroll]
        for (int i_1 = 0; i_1 < pb_run; i_1++)
        {
            if ((i_1 + 1) < pb_run)
            {
                _1 = sums[min((i_1 + 1), 3)];
            }
            else
            {
                _1 = front;
            }
            sums[i_1] = _1;
        }
    }
}

float4 pb_from_rank(float4 rank)
{
    uint4 bits = asuint(rank);
    uint4 size = bits & uint4(2147483647u, 2147483647u, 2147483647u, 2147483647u);
    return asfloat((bits - size) + min((size + min(size, uint4(3u, 3u, 3u, 3u))), uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u)));
}

float4 pb_unweigh(float4 texel, int flags)
{
    if ((flags & 4) == 0)
    {
        bool _0 = (flags & 2) != 0;
        bool _1;
        if (_0)
        {
            _1 = abs(texel.w) < 8.881783667605660289451341427025e-16f;
        }
        else
        {
            _1 = _0;
        }
        bool4 _2 = _1.xxxx;
        return float4(_2.x ? 0.0f.xxxx.x : texel.x, _2.y ? 0.0f.xxxx.y : texel.y, _2.z ? 0.0f.xxxx.z : texel.z, _2.w ? 0.0f.xxxx.w : texel.w);
    }
    float _3;
    if (abs(texel.w) < 1.0000000031710768509710513471353e-30f)
    {
        _3 = 1.0f;
    }
    else
    {
        _3 = texel.w;
    }
    float _4;
    if (texel.w < 8.881783667605660289451341427025e-16f)
    {
        _4 = 0.0f;
    }
    else
    {
        _4 = min(texel.w, 1.0f);
    }
    return float4(texel.xyz / _3.xxx, _4);
}

uint pb_setting(int word)
{
    if (pb_path != 0)
    {
        int _0;
        if (word == 0)
        {
            _0 = pb_fixed_swizzle;
        }
        else
        {
            _0 = (word == 1) ? pb_fixed_bits : pb_fixed_dither;
        }
        return uint(_0);
    }
    return pb_table(uint(word));
}

uint4 pb_bytes_of(uint word)
{
    return (word.xxxx >> uint4(0u, 8u, 16u, 24u)) & uint4(255u, 255u, 255u, 255u);
}

float pb_channel(float4 texel, uint pick)
{
    if (pick >= 4u)
    {
        return float(pick - 4u);
    }
    float _0;
    if (pick < 2u)
    {
        float _1;
        if (pick == 0u)
        {
            _1 = texel.x;
        }
        else
        {
            _1 = texel.y;
        }
        _0 = _1;
    }
    else
    {
        float _2;
        if (pick == 2u)
        {
            _2 = texel.z;
        }
        else
        {
            _2 = texel.w;
        }
        _0 = _2;
    }
    return _0;
}

float4 pb_swizzle(float4 texel)
{
    int param = 0;
    uint param_1 = pb_setting(param);
    uint4 picks = pb_bytes_of(param_1);
    float4 param_2 = texel;
    uint param_3 = picks.x;
    float4 param_4 = texel;
    uint param_5 = picks.y;
    float4 param_6 = texel;
    uint param_7 = picks.z;
    float4 param_8 = texel;
    uint param_9 = picks.w;
    return float4(pb_channel(param_2, param_3), pb_channel(param_4, param_5), pb_channel(param_6, param_7), pb_channel(param_8, param_9));
}

float pb_white_of(int curve)
{
    float _0;
    if (curve == 4)
    {
        _0 = 0.0203000009059906005859375f;
    }
    else
    {
        _0 = (curve == 5) ? 0.26496255397796630859375f : 1.0f;
    }
    return _0;
}

float3 pb_to_curve(inout float3 light, int curve)
{
    if (curve == 2)
    {
        float3 param = light;
        float param_1 = 0.4545454680919647216796875f;
        float3 _0 = pb_power(param, param_1);
        bool3 _1 = bool3(light.x > 0.0f.xxx.x, light.y > 0.0f.xxx.y, light.z > 0.0f.xxx.z);
        return float3(_1.x ? _0.x : light.x, _1.y ? _0.y : light.y, _1.z ? _0.z : light.z);
    }
    if (curve == 3)
    {
        float3 _2 = light * 4.5f;
        float3 param_2 = light;
        float param_3 = 0.449999988079071044921875f;
        float3 _3 = ((pb_power(param_2, param_3) - 1.0f.xxx) * 1.0992968082427978515625f) + 1.0f.xxx;
        bool3 _4 = bool3(light.x > 0.01805396936833858489990234375f.xxx.x, light.y > 0.01805396936833858489990234375f.xxx.y, light.z > 0.01805396936833858489990234375f.xxx.z);
        return float3(_4.x ? _3.x : _2.x, _4.y ? _3.y : _2.y, _4.z ? _3.z : _2.z);
    }
    light = max(light, 0.0f.xxx);
    if (curve == 5)
    {
        float3 _5 = sqrt(light * 3.0f);
        float3 _6 = (log(max((light * 12.0f) - 0.28466892242431640625f.xxx, 0.5f.xxx)) * 0.1788327693939208984375f) + 0.559910714626312255859375f.xxx;
        bool3 _7 = bool3(light.x > 0.083333335816860198974609375f.xxx.x, light.y > 0.083333335816860198974609375f.xxx.y, light.z > 0.083333335816860198974609375f.xxx.z);
        return float3(_7.x ? _6.x : _5.x, _7.y ? _6.y : _5.y, _7.z ? _6.z : _5.z);
    }
    float3 param_4 = min(light, 1.0f.xxx);
    float param_5 = 0.1593017578125f;
    float3 root = pb_power(param_4, param_5);
    float3 s = ((root - 1.0f.xxx) * 0.1640625f) / (1.8359375f.xxx + (root * 37.5390625f));
    return exp((s * 157.6875f) * (1.0f.xxx + ((s * s) * (0.3333333432674407958984375f.xxx + ((s * s) / 5.0f.xxx)))));
}

float4 pb_round_float(float4 x, float4 size, int4 fraction_bits)
{
    int4 spacing = (asint(size) >> int4(23, 23, 23, 23)) - fraction_bits;
    return round(x * asfloat((int4(254, 254, 254, 254) - spacing) << int4(23, 23, 23, 23))) * asfloat(spacing << int4(23, 23, 23, 23));
}

float4 pb_round_floats(float4 texel, int flags)
{
    if ((flags & 16) != 0)
    {
        uint4 bits = asuint(texel);
        uint4 size = bits & uint4(2147483647u, 2147483647u, 2147483647u, 2147483647u);
        uint2 least = min((size.xy - uint2(1u, 1u)), (size.zw - uint2(1u, 1u)));
        uint2 most = max(size.xy, size.zw);
        bool _0 = min(least.x, least.y) >= 947912703u;
        bool _1;
        if (_0)
        {
            _1 = max(most.x, most.y) <= 1199562752u;
        }
        else
        {
            _1 = _0;
        }
        if (_1)
        {
            return asfloat(((bits + uint4(4095u, 4095u, 4095u, 4095u)) + ((bits >> uint4(13u, 13u, 13u, 13u)) & uint4(1u, 1u, 1u, 1u))) & uint4(4294959104u, 4294959104u, 4294959104u, 4294959104u));
        }
        float4 held = clamp(texel, (-65504.0f).xxxx, 65504.0f.xxxx);
        float4 param = held;
        float4 param_1 = max(abs(held), 6.103515625e-05f.xxxx);
        int4 param_2 = int4(10, 10, 10, 10);
        float4 _2 = pb_round_float(param, param_1, param_2);
        float4 param_3 = texel;
        bool4 _3 = pb_is_nan(param_3);
        return float4(_3.x ? texel.x : _2.x, _3.y ? texel.y : _2.y, _3.z ? texel.z : _2.z, _3.w ? texel.w : _2.w);
    }
    if ((flags & 196608) == 0)
    {
        return texel;
    }
    float4 _4 = max(texel, 0.0f.xxxx);
    float4 param_4 = texel;
    bool4 _5 = pb_is_nan(param_4);
    float4 unsigned_part = float4(_5.x ? 0.0f.xxxx.x : _4.x, _5.y ? 0.0f.xxxx.y : _4.y, _5.z ? 0.0f.xxxx.z : _4.z, _5.w ? 0.0f.xxxx.w : _4.w);
    if ((flags & 65536) != 0)
    {
        float4 held_1 = min(unsigned_part, float4(65024.0f, 65024.0f, 64512.0f, 1.0f));
        float4 param_5 = held_1;
        float4 param_6 = max(held_1, 6.103515625e-05f.xxxx);
        int4 param_7 = int4(6, 6, 5, 6);
        return pb_round_float(param_5, param_6, param_7);
    }
    float4 held_2 = min(unsigned_part, 65408.0f.xxxx);
    float largest = max(max(held_2.x, held_2.y), max(held_2.z, 1.52587890625e-05f));
    float4 param_8 = held_2;
    float4 param_9 = asfloat(asint(largest) + 16384).xxxx;
    int4 param_10 = int4(8, 8, 8, 8);
    return pb_round_float(param_8, param_9, param_10);
}

float4 pb_encode(inout float4 texel, int flags)
{
    bool _0 = ((flags >> 8) & 7) != 0;
    bool _1;
    if (_0)
    {
        _1 = ((flags >> 12) & 7) != 0;
    }
    else
    {
        _1 = _0;
    }
    if (_1)
    {
        int param = (flags >> 12) & 7;
        int param_1 = (flags >> 8) & 7;
        float4 _2 = texel;
        float3 _3 = _2.xyz * (pb_white_of(param) / pb_white_of(param_1));
        texel.x = _3.x;
        texel.y = _3.y;
        texel.z = _3.z;
    }
    if (((flags >> 12) & 7) >= 2)
    {
        float3 param_2 = texel.xyz;
        int param_3 = (flags >> 12) & 7;
        float3 _4 = pb_to_curve(param_2, param_3);
        texel.x = _4.x;
        texel.y = _4.y;
        texel.z = _4.z;
    }
    if ((flags & 8) != 0)
    {
        float3 curve = ((pow(max(texel.xyz, 9.9999999747524270787835121154785e-07f.xxx), 0.4166666567325592041015625f.xxx) - 1.0f.xxx) * 1.05499994754791259765625f) + 1.0f.xxx;
        float4 _5 = texel;
        float3 _6 = _5.xyz * 12.9200000762939453125f;
        float4 _7 = texel;
        bool3 _8 = bool3(_7.xyz.x > 0.003130800090730190277099609375f.xxx.x, _7.xyz.y > 0.003130800090730190277099609375f.xxx.y, _7.xyz.z > 0.003130800090730190277099609375f.xxx.z);
        float3 _9 = float3(_8.x ? curve.x : _6.x, _8.y ? curve.y : _6.y, _8.z ? curve.z : _6.z);
        texel.x = _9.x;
        texel.y = _9.y;
        texel.z = _9.z;
    }
    float4 param_4 = texel;
    int param_5 = flags;
    return pb_round_floats(param_4, param_5);
}

float4 pb_highest_codes()
{
    int param = 1;
    uint param_1 = pb_setting(param);
    return float4((uint4(1u, 1u, 1u, 1u) << (pb_bytes_of(param_1) & uint4(31u, 31u, 31u, 31u))) - uint4(1u, 1u, 1u, 1u));
}

bool pb_stores_signs()
{
    int param = 1;
    return (pb_setting(param) & 128u) != 0u;
}

float pb_dither_at(int3 target)
{
    int param = 2;
    uint pattern = pb_setting(param);
    if (pattern == 0u)
    {
        return 0.0f;
    }
    uint cell = uint(((target.y & 63) * 64) + (target.x & 63));
    return (float((pb_table(pattern + (cell / 2u)) >> (16u * (cell & 1u))) & 65535u) - 2047.5f) / 4096.0f;
}

float4 pb_codes_of(int3 target, float4 texel, int flags, bool dithers_alpha)
{
    float4 param = texel;
    float4 param_1 = pb_swizzle(param);
    int param_2 = flags;
    float4 _0 = pb_encode(param_1, param_2);
    float4 encoded = _0;
    float4 highest = pb_highest_codes();
    float4 lowest = (pb_stores_signs() ? (-1.0f) : 0.0f).xxxx;
    float4 held = clamp(encoded, lowest, 1.0f.xxxx);
    if ((flags & 32768) != 0)
    {
        float4 param_3 = encoded;
        bool4 _1 = pb_is_nan(param_3);
        held = float4(_1.x ? lowest.x : held.x, _1.y ? lowest.y : held.y, _1.z ? lowest.z : held.z, _1.w ? lowest.w : held.w);
    }
    int3 param_4 = target;
    float4 _noise = ((1.0f.xxxx - (highest * 3.9999999899009708315134048461914e-06f)) * pb_dither_at(param_4)) * float4(1.0f, 1.0f, 1.0f, float(dithers_alpha));
    float4 _2 = floor((held * highest) + (_noise + 0.5f.xxxx));
    bool4 _3 = bool4(highest.x > 0.0f.xxxx.x, highest.y > 0.0f.xxxx.y, highest.z > 0.0f.xxxx.z, highest.w > 0.0f.xxxx.w);
    return float4(_3.x ? _2.x : encoded.x, _3.y ? _2.y : encoded.y, _3.z ? _2.z : encoded.z, _3.w ? _2.w : encoded.w);
}

float4 pb_value_of(float4 codes)
{
    return codes * (1.0f.xxxx / max(pb_highest_codes(), 1.0f.xxxx));
}

void pb_store_codes(int3 target, float4 codes)
{
    float4 _0;
    if (pb_stores_signs())
    {
        float4 param = codes + (sign(codes) * 0.125f);
        _0 = clamp(pb_value_of(param), (-1.0f).xxxx, 1.0f.xxxx);
    }
    else
    {
        float4 param_1 = codes + 0.125f.xxxx;
        _0 = clamp(pb_value_of(param_1), 0.0f.xxxx, 1.0f.xxxx);
    }
    float4 nudged = _0;
    float4 _1 = pb_highest_codes();
    bool4 _2 = bool4(_1.x > 0.0f.xxxx.x, _1.y > 0.0f.xxxx.y, _1.z > 0.0f.xxxx.z, _1.w > 0.0f.xxxx.w);
    pb_store(target, float4(_2.x ? nudged.x : codes.x, _2.y ? nudged.y : codes.y, _2.z ? nudged.z : codes.z, _2.w ? nudged.w : codes.w));
}

void pb_round_and_store(int3 target, float4 texel, int flags, bool dithers_alpha)
{
    int3 param = target;
    float4 param_1 = texel;
    int param_2 = flags;
    bool param_3 = dithers_alpha;
    int3 param_4 = target;
    float4 param_5 = pb_codes_of(param, param_1, param_2, param_3);
    pb_store_codes(param_4, param_5);
}

void pb_finish(PbBlit blit, int3 target, float4 texel)
{
    float4 param = texel;
    int param_1 = blit.flags;
    int3 param_2 = target;
    float4 param_3 = pb_unweigh(param, param_1);
    int param_4 = blit.flags;
    bool param_5 = true;
    pb_round_and_store(param_2, param_3, param_4, param_5);
}

void pb_finish_run(PbBlit blit, int3 target, inout float4 sums[4])
{
    if ((pb_fixed_mending & 2) != 0)
    {
        PbBlit param = blit;
        int3 param_1 = target;
        float4 param_2[4] = sums;
        pb_fill_holes_in_run(param, param_1, param_2);
        sums = param_2;
    }
    float4 _0;
    [unroll]
    for (int i = 0; i < pb_run; i++)
    {
        if ((target.x + i) < blit.destination.x)
        {
            PbBlit param_3 = blit;
            if (pb_is_ranked(param_3))
            {
                float4 param_4 = sums[i];
                _0 = pb_from_rank(param_4);
            }
            else
            {
                _0 = sums[i];
            }
            PbBlit param_5 = blit;
            int3 param_6 = target + int3(i, 0, 0);
            float4 param_7 = _0;
            pb_finish(param_5, param_6, param_7);
        }
    }
}

void pb_make_tile(PbBlit blit, int3 workgroup)
{
    pb_list_weights();
    uint thread = pb_thread;
    int3 corner = workgroup * int3(blit.tile.x, 8, 1);
    int3 target = corner + int3(int((thread / 4u) * uint(pb_run)), int(thread % 4u), 0);
    bool has_runs = target.x < min((corner.x + blit.tile.x), blit.destination.x);
    PbBlit param = blit;
    int param_1 = workgroup.y;
    PbStart down = pb_start_down(param, param_1);
    int _0;
    if (has_runs)
    {
        _0 = target.x;
    }
    else
    {
        _0 = corner.x;
    }
    PbBlit param_2 = blit;
    int param_3 = _0;
    PbStart across = pb_start_across(param_2, param_3);
    PbBlit param_4 = blit;
    int param_5 = corner.x;
    int3 top = int3(pb_start_across(param_4, param_5).first, down.first, corner.z);
    across.first -= top.x;
    PbTile _1 = { top, down.record, target, across, int(thread) < blit.patch_size.x, has_runs };
    PbTile tile = _1;
    if (((pb_fixed_mending & 1) != 0) && (thread == 0u))
    {
        pb_clear_marks();
    }
    PbBlit param_6 = blit;
    PbTile param_7 = tile;
    bool param_8 = false;
    float param_9 = 1.0f;
    PbRuns _2 = pb_filter_runs(param_6, param_7, param_8, param_9);
    PbRuns runs = _2;
    if ((pb_fixed_mending & 1) != 0)
    {
        PbBlit param_10 = blit;
        PbTile param_11 = tile;
        PbRuns param_12 = runs;
        pb_defringe_runs(param_10, param_11, param_12);
        runs = param_12;
    }
    for (;;)
    {
        bool _3;
        if (has_runs)
        {
            _3 = target.y < min((corner.y + 8), blit.destination.y);
        }
        else
        {
            _3 = has_runs;
        }
        if (_3)
        {
            PbBlit param_13 = blit;
            int3 param_14 = target;
            float4 param_15[4] = runs.upper;
            pb_finish_run(param_13, param_14, param_15);
            runs.upper = runs.lower;
            target.y += 4;
            continue;
        }
        else
        {
            break;
        }
    }
}

int3 pb_top_of_four(int3 workgroup)
{
    uint thread = pb_thread;
    return (workgroup * int3(32, 16, 1)) + int3(int(thread % 32u), int((thread / 32u) * 4u), 0);
}

float4 pb_for_pass(float4 texel, int _pass)
{
    if (_pass == 0)
    {
        return texel;
    }
    if (_pass < 3)
    {
        float4 param = texel;
        float4 _0;
        if (pb_is_visible(param))
        {
            _0 = texel / texel.w.xxxx;
        }
        else
        {
            _0 = ((_pass == 1) ? 3.4028232635611925616003375953727e+38f : (-3.4028232635611925616003375953727e+38f)).xxxx;
        }
        return _0;
    }
    float4 param_1 = texel;
    float4 _1;
    if (pb_is_wholly_finite(param_1))
    {
        bool4 _2 = (_pass == 3).xxxx;
        _1 = float4(_2.x ? texel.x : 1.0f.xxxx.x, _2.y ? texel.y : 1.0f.xxxx.y, _2.z ? texel.z : 1.0f.xxxx.z, _2.w ? texel.w : 1.0f.xxxx.w);
    }
    else
    {
        _1 = 0.0f.xxxx;
    }
    return _1;
}

float4 pb_halved(PbBlit blit, float4 a, float4 b, float4 c, float4 d)
{
    int flags = blit.flags;
    PbBlit param = blit;
    if (pb_is_ranked(param))
    {
        float4 param_1 = a;
        float param_2 = 1.0f;
        float4 param_3 = b;
        int param_4 = flags;
        float4 param_5 = c;
        float param_6 = 1.0f;
        float4 param_7 = d;
        int param_8 = flags;
        float4 param_9 = pb_add(param_1, param_2, param_3, param_4);
        float param_10 = 1.0f;
        float4 param_11 = pb_add(param_5, param_6, param_7, param_8);
        int param_12 = flags;
        float4 param_13 = pb_add(param_9, param_10, param_11, param_12);
        return pb_from_rank(param_13);
    }
    float4 mean = (((a * 0.25f) + (b * 0.25f)) + (c * 0.25f)) + (d * 0.25f);
    bool _0 = (blit.mending & 2) == 0;
    bool _1;
    if (!_0)
    {
        float4 param_14 = mean;
        _1 = pb_is_wholly_finite(param_14);
    }
    else
    {
        _1 = _0;
    }
    if (_1)
    {
        return mean;
    }
    int lobe = 3;
    int presence = 4;
    float4 param_15 = a;
    int param_16 = lobe;
    float4 param_17 = b;
    int param_18 = lobe;
    float4 param_19 = c;
    int param_20 = lobe;
    float4 param_21 = d;
    int param_22 = lobe;
    float4 param_23 = a;
    int param_24 = presence;
    float4 param_25 = b;
    int param_26 = presence;
    float4 param_27 = c;
    int param_28 = presence;
    float4 param_29 = d;
    int param_30 = presence;
    float4 param_31 = mean;
    float4 param_32 = (((pb_for_pass(param_15, param_16) * 0.25f) + (pb_for_pass(param_17, param_18) * 0.25f)) + (pb_for_pass(param_19, param_20) * 0.25f)) + (pb_for_pass(param_21, param_22) * 0.25f);
    float param_33 = 0.25f * (((pb_for_pass(param_23, param_24) + pb_for_pass(param_25, param_26)) + pb_for_pass(param_27, param_28)) + pb_for_pass(param_29, param_30)).x;
    return pb_filled(param_31, param_32, param_33);
}

void pb_halve_four(PbBlit blit, int3 top, inout float4 made[4])
{
    [unroll]
    for (int row = 0; row < 4; row++)
    {
        int3 at = int3(int2(2, 2) * min((top.xy + int2(0, row)), (blit.destination.xy - int2(1, 1))), top.z);
        PbBlit param = blit;
        int3 param_1 = at;
        PbBlit param_2 = blit;
        int3 param_3 = at + int3(1, 0, 0);
        PbBlit param_4 = blit;
        int3 param_5 = at + int3(0, 1, 0);
        PbBlit param_6 = blit;
        int3 param_7 = at + int3(1, 1, 0);
        PbBlit param_8 = blit;
        float4 param_9 = pb_fetch(param, param_1);
        float4 param_10 = pb_fetch(param_2, param_3);
        float4 param_11 = pb_fetch(param_4, param_5);
        float4 param_12 = pb_fetch(param_6, param_7);
        made[row] = pb_halved(param_8, param_9, param_10, param_11, param_12);
    }
}

void pb_make_halves(PbBlit blit, int3 workgroup)
{
    int3 param = workgroup;
    int3 top = pb_top_of_four(param);
    PbBlit param_1 = blit;
    int3 param_2 = top;
    float4 param_3[4];
    pb_halve_four(param_1, param_2, param_3);
    float4 made[4] = param_3;
    [unroll]
    for (int row = 0; row < 4; row++)
    {
        bool _0 = top.x < blit.destination.x;
        bool _1;
        if (_0)
        {
            _1 = (top.y + row) < blit.destination.y;
        }
        else
        {
            _1 = _0;
        }
        if (_1)
        {
            PbBlit param_4 = blit;
            int3 param_5 = top + int3(0, row, 0);
            float4 param_6 = made[row];
            pb_finish(param_4, param_5, param_6);
        }
    }
}

int2 pb_place_in_rows(int index, int width)
{
    int row = int((float(index) + 0.5f) / float(width));
    return int2(index - (row * width), row);
}

void pb_load_band(PbBlit blit, int3 corner, int2 size)
{
    PbBlit param = blit;
    int param_1 = 0;
    PbBlit param_2 = blit;
    int param_3 = 1;
    int2 edge = int2(pb_edge(param, param_1), pb_edge(param_2, param_3));
    bool _0 = all(bool2(corner.xy.x >= int2(0, 0).x, corner.xy.y >= int2(0, 0).y));
    bool _1;
    if (_0)
    {
        int2 _2 = corner.xy + size;
        _1 = all(bool2(_2.x <= blit.source.xy.x, _2.y <= blit.source.xy.y));
    }
    else
    {
        _1 = _0;
    }
    bool is_inside = _1;
    int count = size.x * size.y;
    int _3 = int(pb_thread);
    int2 places[4];
    int2 wanted[4];
    float4 texels[4];
    for (int index = _3; index < count; index += 512)
    {
        [unroll]
        for (int i = 0; i < 4; i++)
        {
            int param_4 = min((index + (i * 128)), (count - 1));
            int param_5 = size.x;
            int2 _4 = corner.xy + pb_place_in_rows(param_4, param_5);
            wanted[i] = _4;
            places[i] = _4;
        }
        if (!is_inside)
        {
            [unroll]
            for (int i_1 = 0; i_1 < 4; i_1++)
            {
                int param_6 = wanted[i_1].x;
                int param_7 = blit.source.x;
                int param_8 = edge.x;
                int param_9 = wanted[i_1].y;
                int param_10 = blit.source.y;
                int param_11 = edge.y;
                places[i_1] = int2(pb_resolve(param_6, param_7, param_8), pb_resolve(param_9, param_10, param_11));
            }
        }
        [unroll]
        for (int i_2 = 0; i_2 < 4; i_2++)
        {
            PbBlit param_12 = blit;
            int3 param_13 = int3(places[i_2], corner.z);
            texels[i_2] = pb_fetch(param_12, param_13);
        }
        [unroll]
        for (int i_3 = 0; i_3 < 4; i_3++)
        {
            int param_14 = wanted[i_3].x;
            int param_15 = blit.source.x;
            int param_16 = edge.x;
            bool _5 = pb_is_on_border(param_14, param_15, param_16);
            bool _6;
            if (!_5)
            {
                int param_17 = wanted[i_3].y;
                int param_18 = blit.source.y;
                int param_19 = edge.y;
                _6 = pb_is_on_border(param_17, param_18, param_19);
            }
            else
            {
                _6 = _5;
            }
            bool is_border = _6;
            if ((index + (i_3 * 128)) < count)
            {
                PbBlit param_20 = blit;
                float4 param_21 = texels[i_3];
                bool param_22 = is_border;
                pb_texels[index + (i_3 * 128)] = pb_or_border(param_20, param_21, param_22);
            }
        }
    }
}

float4 pb_add_by_phase(inout float4 sum, float4 texels[16], int quad, int phases)
{
    float4 four = 0.0f.xxxx;
    float4 _0;
    [unroll]
    for (int tap = 0; tap < pb_span_across; tap++)
    {
        if ((tap % 4) == 0)
        {
            int param = quad + ((tap / 4) * phases);
            _0 = asfloat(pb_table_quad(param));
        }
        else
        {
            _0 = four.yzww;
        }
        four = _0;
        sum += (texels[tap] * four.x);
    }
    return sum;
}

float pb_radial_weight(int table, float2 gap)
{
    int param = table + 2;
    int cells = pb_table_int(param);
    int param_1 = table + 3;
    bool planar = pb_table_int(param_1) != 0;
    float2 _0;
    if (planar)
    {
        _0 = abs(gap);
    }
    else
    {
        _0 = float2(length(gap), 0.0f);
    }
    float2 at = _0;
    if (max(at.x, at.y) > 0.999999523162841796875f)
    {
        float _1;
        if (max(at.x, at.y) < 1.000000476837158203125f)
        {
            int param_2 = table + 4;
            _1 = pb_table_float(param_2);
        }
        else
        {
            _1 = 0.0f;
        }
        return _1;
    }
    float2 share = frac(at * float(cells));
    int corner = ((table + 5) + (int(at.y * float(cells)) * (cells + 1))) + int(at.x * float(cells));
    int param_3 = corner;
    int param_4 = corner + 1;
    float weight = lerp(pb_table_float(param_3), pb_table_float(param_4), share.x);
    corner += (cells + 1);
    float _2;
    if (planar)
    {
        int param_5 = corner;
        int param_6 = corner + 1;
        _2 = lerp(weight, lerp(pb_table_float(param_5), pb_table_float(param_6), share.x), share.y);
    }
    else
    {
        _2 = weight;
    }
    return _2;
}

float pb_disc_weight(PbBlit blit, float2 gap)
{
    if (pb_terms == 0)
    {
        int param = blit.radial;
        float2 param_1 = gap;
        return pb_radial_weight(param, param_1);
    }
    float t = min((((2.0f * gap.x) * gap.x) - 1.0f) + ((2.0f * gap.y) * gap.y), 1.0f);
    float weight = asfloat(pb_weights[0]);
    [unroll]
    for (int term = 1; term < pb_terms; term++)
    {
        weight = (weight * t) + asfloat(pb_weights[min(term, 23)]);
    }
    return weight;
}

void pb_add_by_distance(PbBlit blit, float4 texels[16], int2 first, float2 gap, float2 scale, inout float4 sum, inout float total)
{
    PbBlit param = blit;
    int param_1 = 1;
    bool _0 = pb_edge(param, param_1) == 5;
    bool _1;
    if (_0)
    {
        _1 = uint(first.y) >= uint(blit.source.y);
    }
    else
    {
        _1 = _0;
    }
    if (_1)
    {
        return;
    }
    float _2;
    [unroll]
    for (int tap = 0; tap < pb_span_across; tap++)
    {
        PbBlit param_2 = blit;
        int param_3 = 0;
        bool _3 = pb_edge(param_2, param_3) == 5;
        bool _4;
        if (_3)
        {
            _4 = uint(first.x + tap) >= uint(blit.source.x);
        }
        else
        {
            _4 = _3;
        }
        bool is_lost = _4;
        if (is_lost)
        {
            _2 = 0.0f;
        }
        else
        {
            PbBlit param_4 = blit;
            float2 param_5 = (gap - float2(float(tap), 0.0f)) * scale;
            _2 = pb_disc_weight(param_4, param_5);
        }
        float weight = _2;
        sum += (texels[tap] * weight);
        total += weight;
    }
}

int pb_outwards(int turn, int count)
{
    int _0;
    if ((turn & 1) != 0)
    {
        _0 = (-1) - (turn / 2);
    }
    else
    {
        _0 = turn / 2;
    }
    return (count / 2) + _0;
}

float4 pb_held_within(float4 texel, float3 low, float3 high)
{
    float4 _0;
    if (low.x <= high.x)
    {
        _0 = float4(clamp(texel.xyz / texel.w.xxx, low, high), 1.0f) * texel.w;
    }
    else
    {
        _0 = texel;
    }
    return _0;
}

float4 pb_defringed(PbBlit footprint, int3 target, float4 texel)
{
    PbBlit param = footprint;
    int3 param_1 = target;
    int3 first = pb_firsts(param, param_1);
    int param_2 = 5;
    PbBlit param_3 = footprint;
    int3 param_4 = target;
    int3 count = pb_table_int(param_2).xxx - pb_seconds(param_3, param_4);
    float3 colour = texel.xyz / texel.w.xxx;
    float3 slack = (abs(colour) * 3.9999999899009708315134048461914e-06f) + 9.999999717180685365747194737196e-10f.xxx;
    float3 low = 3.4028232635611925616003375953727e+38f.xxx;
    float3 high = (-3.4028232635611925616003375953727e+38f).xxx;
    int3 turn = int3(0, 0, 0);
    int3 param_14;
    int3 param_15;
    for (; turn.z < count.z; param_14 = turn, param_15 = count, turn = pb_next_place(param_14, param_15))
    {
        int param_5 = turn.x;
        int param_6 = count.x;
        int param_7 = turn.y;
        int param_8 = count.y;
        int param_9 = turn.z;
        int param_10 = count.z;
        PbBlit param_11 = footprint;
        int3 param_12 = first + int3(pb_outwards(param_5, param_6), pb_outwards(param_7, param_8), pb_outwards(param_9, param_10));
        float4 _0 = pb_fetch_anywhere(param_11, param_12);
        float4 each = _0;
        float4 param_13 = each;
        if (pb_is_visible(param_13))
        {
            low = min(low, each.xyz / each.w.xxx);
            high = max(high, each.xyz / each.w.xxx);
        }
        float3 _1 = colour + slack;
        bool _2 = all(bool3(low.x <= _1.x, low.y <= _1.y, low.z <= _1.z));
        bool _3;
        if (_2)
        {
            float3 _4 = colour - slack;
            _3 = all(bool3(high.x >= _4.x, high.y >= _4.y, high.z >= _4.z));
        }
        else
        {
            _3 = _2;
        }
        if (_3)
        {
            break;
        }
    }
    float4 param_16 = texel;
    float3 param_17 = low;
    float3 param_18 = high;
    return pb_held_within(param_16, param_17, param_18);
}

void pb_mend(PbBlit blit, int3 target, inout float4 sum)
{
    bool _0 = (blit.mending & 1) != 0;
    bool _1;
    if (_0)
    {
        float4 param = sum;
        _1 = pb_may_have_fringe(param);
    }
    else
    {
        _1 = _0;
    }
    if (_1)
    {
        PbBlit param_1 = blit;
        int param_2 = 6;
        PbBlit _2 = pb_by_filter_at(param_1, param_2);
        PbBlit param_3 = _2;
        int3 param_4 = target;
        float4 param_5 = sum;
        sum = pb_defringed(param_3, param_4, param_5);
    }
    bool _3 = (blit.mending & 2) != 0;
    bool _4;
    if (_3)
    {
        float4 param_6 = sum;
        _4 = !pb_is_wholly_finite(param_6);
    }
    else
    {
        _4 = _3;
    }
    if (_4)
    {
        PbBlit param_7 = blit;
        int param_8 = 12;
        PbBlit _5 = pb_by_filter_at(param_7, param_8);
        PbBlit param_9 = _5;
        int3 param_10 = target;
        float4 param_11 = sum;
        sum = pb_filled_from(param_9, param_10, param_11);
    }
}

float4 pb_mended(PbBlit blit, int3 target, inout float4 sum)
{
    if ((pb_path == 0) || (pb_fixed_mending != 0))
    {
        PbBlit param = blit;
        int3 param_1 = target;
        float4 param_2 = sum;
        pb_mend(param, param_1, param_2);
        sum = param_2;
    }
    PbBlit param_3 = blit;
    float4 _0;
    if (pb_is_ranked(param_3))
    {
        float4 param_4 = sum;
        _0 = pb_from_rank(param_4);
    }
    else
    {
        _0 = sum;
    }
    return _0;
}

void pb_make_discs(PbBlit blit, int3 workgroup)
{
    pb_list_weights();
    int3 corner = workgroup * int3(128, 4, 1);
    int x = corner.x + int(pb_thread);
    PbBlit param = blit;
    int param_1 = 0;
    int param_2 = corner.x;
    PbBlit param_3 = blit;
    int param_4 = 1;
    int param_5 = corner.y;
    int2 origin = int2(pb_first(param, param_1, param_2), pb_first(param_3, param_4, param_5));
    PbBlit param_6 = blit;
    int param_7 = 0;
    int param_8 = min(x, (blit.destination.x - 1));
    int left = pb_first(param_6, param_7, param_8);
    PbBlit param_9 = blit;
    int param_10 = 0;
    int param_11 = min(x, (blit.destination.x - 1));
    int second_x = pb_second(param_9, param_10, param_11);
    int param_12 = 4;
    int phases = pb_table_int(param_12);
    int quads_each = ((pb_span_across + 3) / 4) * phases;
    int param_13 = blit.radial;
    int param_14 = blit.radial + 1;
    float2 scale = float2(pb_table_float(param_13), pb_table_float(param_14));
    int tops[4];
    int seconds[4];
    float4 sums[4];
    float totals[4];
    [unroll]
    for (int i = 0; i < 4; i++)
    {
        PbBlit param_15 = blit;
        int param_16 = 1;
        int param_17 = min((corner.y + i), (blit.destination.y - 1));
        tops[i] = pb_first(param_15, param_16, param_17);
        PbBlit param_18 = blit;
        int param_19 = 1;
        int param_20 = min((corner.y + i), (blit.destination.y - 1));
        seconds[i] = pb_second(param_18, param_19, param_20);
        sums[i] = 0.0f.xxxx;
        totals[i] = 0.0f;
    }
    float4 texels[16];
    float4 _0;
    for (int band = 0; band < blit.patch_size.y; band += blit.patch_size.z)
    {
        int rows = min(blit.patch_size.z, (blit.patch_size.y - band));
        if (band != 0)
        {
            GroupMemoryBarrierWithGroupSync();
        }
        PbBlit param_21 = blit;
        int3 param_22 = int3(origin.x, origin.y + band, corner.z);
        int2 param_23 = int2(blit.patch_size.x, rows);
        pb_load_band(param_21, param_22, param_23);
        GroupMemoryBarrierWithGroupSync();
        int turn = 0;
        for (;;)
        {
            bool _1 = x < blit.destination.x;
            bool _2;
            if (_1)
            {
                _2 = turn < (rows * pb_laps);
            }
            else
            {
                _2 = _1;
            }
            if (_2)
            {
                int row = int(uint(turn) / uint(pb_laps));
                int lap = turn - (row * pb_laps);
                int2 first = int2(left + (lap * pb_span_across), (origin.y + band) + row);
                [unroll]
                for (int tap = 0; tap < 16; tap++)
                {
                    if (tap < pb_span_across)
                    {
                        _0 = pb_texels[(((row * blit.patch_size.x) + first.x) - origin.x) + tap];
                    }
                    else
                    {
                        _0 = 0.0f.xxxx;
                    }
                    texels[tap] = _0;
                }
                [unroll]
                for (int i_1 = 0; i_1 < 4; i_1++)
                {
                    int below = first.y - tops[i_1];
                    if (uint(below) >= uint(blit.taps.y))
                    {
                        continue;
                    }
                    if (pb_has_phases != 0)
                    {
                        float4 param_24 = sums[i_1];
                        float4 param_25[16] = texels;
                        int param_26 = (second_x + seconds[i_1]) + (((below * pb_laps) + lap) * quads_each);
                        int param_27 = phases;
                        float4 _3 = pb_add_by_phase(param_24, param_25, param_26, param_27);
                        sums[i_1] = _3;
                    }
                    else
                    {
                        PbBlit param_28 = blit;
                        float4 param_29[16] = texels;
                        int2 param_30 = first;
                        float2 param_31 = asfloat(int2(second_x, seconds[i_1])) - float2(float(first.x - left), float(below));
                        float2 param_32 = scale;
                        float4 param_33 = sums[i_1];
                        float param_34 = totals[i_1];
                        pb_add_by_distance(param_28, param_29, param_30, param_31, param_32, param_33, param_34);
                        sums[i_1] = param_33;
                        totals[i_1] = param_34;
                    }
                }
                turn++;
                continue;
            }
            else
            {
                break;
            }
        }
    }
    int3 target = int3(x, corner.yz);
    float4 _4;
    for (;;)
    {
        bool _5 = x < blit.destination.x;
        bool _6;
        if (_5)
        {
            _6 = target.y < min((corner.y + 4), blit.destination.y);
        }
        else
        {
            _6 = _5;
        }
        if (_6)
        {
            if (totals[0] != 0.0f)
            {
                _4 = sums[0] / totals[0].xxxx;
            }
            else
            {
                _4 = sums[0];
            }
            PbBlit param_35 = blit;
            int3 param_36 = target;
            float4 param_37 = _4;
            float4 _7 = pb_mended(param_35, param_36, param_37);
            PbBlit param_38 = blit;
            int3 param_39 = target;
            float4 param_40 = _7;
            pb_finish(param_38, param_39, param_40);
            [unroll]
            for (int i_2 = 1; i_2 < 4; i_2++)
            {
                sums[i_2 - 1] = sums[i_2];
                totals[i_2 - 1] = totals[i_2];
            }
            target.y++;
            continue;
        }
        else
        {
            break;
        }
    }
}

int3 pb_place(int index, int3 size)
{
    return int3(index % size.x, (index / size.x) % size.y, index / (size.x * size.y));
}

bool pb_has_pass(PbBlit blit, int _pass)
{
    bool _0 = _pass == 0;
    bool _1;
    if (!_0)
    {
        _1 = (blit.mending & ((_pass < 3) ? 1 : 2)) != 0;
    }
    else
    {
        _1 = _0;
    }
    return _1;
}

PbBlit pb_blit_of_pass(inout PbBlit blit, int _pass)
{
    if (_pass == 0)
    {
        return blit;
    }
    int _0;
    if (_pass == 1)
    {
        _0 = 262144;
    }
    else
    {
        _0 = (_pass == 2) ? 524288 : 0;
    }
    blit.flags |= _0;
    PbBlit param = blit;
    int param_1 = (_pass < 3) ? 6 : 12;
    PbBlit _1 = pb_by_filter_at(param, param_1);
    return _1;
}

void pb_load_patch(PbBlit blit, PbBox box, int _pass)
{
    int i = int(pb_thread);
    for (;;)
    {
        int3 param = box.size;
        int _0 = pb_volume(param);
        if (i < _0)
        {
            int param_1 = i;
            int3 param_2 = box.size;
            PbBlit param_3 = blit;
            int3 param_4 = box.origin + pb_place(param_1, param_2);
            float4 _1 = pb_fetch_anywhere(param_3, param_4);
            float4 param_5 = _1;
            int param_6 = _pass;
            pb_texels[i] = pb_for_pass(param_5, param_6);
            i += 128;
            continue;
        }
        else
        {
            break;
        }
    }
}

void pb_sum_radially(PbBlit blit, PbBox box, int2 target, int part, int parts, inout float4 sum, inout float total)
{
    PbBlit param = blit;
    int param_1 = 0;
    int param_2 = target.x;
    PbBlit param_3 = blit;
    int param_4 = 1;
    int param_5 = target.y;
    int2 first = int2(pb_first(param, param_1, param_2), pb_first(param_3, param_4, param_5));
    PbBlit param_6 = blit;
    int param_7 = 0;
    int param_8 = target.x;
    int param_9 = pb_entry(param_6, param_7, param_8) + 1;
    PbBlit param_10 = blit;
    int param_11 = 1;
    int param_12 = target.y;
    int param_13 = pb_entry(param_10, param_11, param_12) + 1;
    float2 offset = float2(pb_table_float(param_9), pb_table_float(param_13));
    int param_14 = blit.radial;
    int param_15 = blit.radial + 1;
    float2 scale = float2(pb_table_float(param_14), pb_table_float(param_15));
    int2 begin = max(first, box.origin.xy);
    int2 end = min((first + blit.taps.xy), (box.origin.xy + box.size.xy));
    PbBlit param_16 = blit;
    int param_17 = 0;
    PbBlit param_18 = blit;
    int param_19 = 1;
    int2 _0 = int2(pb_edge(param_16, param_17), pb_edge(param_18, param_19));
    bool2 stops = bool2(_0.x == int2(5, 5).x, _0.y == int2(5, 5).y);
    int2 _1 = max(begin, int2(0, 0));
    begin = int2(stops.x ? _1.x : begin.x, stops.y ? _1.y : begin.y);
    int2 _2 = min(end, blit.source.xy);
    end = int2(stops.x ? _2.x : end.x, stops.y ? _2.y : end.y);
    float4 patch_sum = 0.0f.xxxx;
    float patch_total = 0.0f;
    int _3 = begin.y + part;
    for (int y = _3; y < end.y; y += parts)
    {
        for (int x = begin.x; x < end.x; x++)
        {
            int param_20 = blit.radial;
            float2 param_21 = (offset - float2(int2(x, y) - first)) * scale;
            float weight = pb_radial_weight(param_20, param_21);
            patch_sum += (pb_texels[(((y - box.origin.y) * box.size.x) + x) - box.origin.x] * weight);
            patch_total += weight;
        }
    }
    sum += patch_sum;
    total += patch_total;
}

int pb_index(int3 place, int3 size)
{
    return place.x + (size.x * (place.y + (size.y * place.z)));
}

int3 pb_strides(int3 size)
{
    return int3(1, size.x, size.x * size.y);
}

float4 pb_sum_line(PbBlit blit, int axis, PbBox box, int buffer_start, int3 place, int part, int parts)
{
    int3 param = place;
    int param_1 = axis;
    PbBlit param_2 = blit;
    int param_3 = axis;
    int param_4 = pb_along(param, param_1);
    int3 param_5 = box.origin;
    int param_6 = axis;
    int first = pb_first(param_2, param_3, param_4) - pb_along(param_5, param_6);
    int3 param_7 = place;
    int param_8 = axis;
    PbBlit param_9 = blit;
    int param_10 = axis;
    int param_11 = pb_along(param_7, param_8);
    int weights = pb_second(param_9, param_10, param_11) - first;
    int3 param_12 = place;
    int param_13 = axis;
    int param_14 = 0;
    int3 param_15 = pb_replaced(param_12, param_13, param_14);
    int3 param_16 = box.size;
    int start = buffer_start + pb_index(param_15, param_16);
    int3 param_17 = box.size;
    int3 param_18 = pb_strides(param_17);
    int param_19 = axis;
    int stride = pb_along(param_18, param_19);
    int3 param_20 = blit.taps;
    int param_21 = axis;
    int3 param_22 = box.size;
    int param_23 = axis;
    int end = min((first + pb_along(param_20, param_21)), pb_along(param_22, param_23));
    int param_24 = blit.flags;
    float4 sum = pb_empty_sum(param_24);
    int _0 = max(first, 0) + part;
    for (int i = _0; i < end; i += parts)
    {
        int param_25 = weights + i;
        float4 param_26 = sum;
        float param_27 = pb_table_float(param_25);
        float4 param_28 = pb_texels[start + (i * stride)];
        int param_29 = blit.flags;
        sum = pb_add(param_26, param_27, param_28, param_29);
    }
    return sum;
}

void pb_filter_axis(PbBlit blit, int axis, PbBox tile, inout PbBox box)
{
    int3 param = tile.origin;
    int param_1 = axis;
    int3 param_2 = box.origin;
    int param_3 = axis;
    int param_4 = pb_along(param, param_1);
    int3 param_5 = tile.size;
    int param_6 = axis;
    int3 param_7 = box.size;
    int param_8 = axis;
    int param_9 = pb_along(param_5, param_6);
    PbBox _0 = { pb_replaced(param_2, param_3, param_4), pb_replaced(param_7, param_8, param_9) };
    PbBox filtered = _0;
    int _1;
    if (axis == 0)
    {
        _1 = 0;
    }
    else
    {
        _1 = blit.second_buffer;
    }
    int from = _1;
    int i = int(pb_thread);
    for (;;)
    {
        int3 param_10 = filtered.size;
        int _2 = pb_volume(param_10);
        if (i < _2)
        {
            int param_11 = i;
            int3 param_12 = filtered.size;
            int3 param_13 = tile.origin;
            int param_14 = axis;
            int3 param_15 = int3(0, 0, 0);
            int param_16 = axis;
            int param_17 = pb_along(param_13, param_14);
            int3 place = pb_place(param_11, param_12) + pb_replaced(param_15, param_16, param_17);
            PbBlit param_18 = blit;
            int param_19 = axis;
            PbBox param_20 = box;
            int param_21 = from;
            int3 param_22 = place;
            int param_23 = 0;
            int param_24 = 1;
            pb_texels[(blit.second_buffer - from) + i] = pb_sum_line(param_18, param_19, param_20, param_21, param_22, param_23, param_24);
            i += 128;
            continue;
        }
        else
        {
            break;
        }
    }
    box = filtered;
    GroupMemoryBarrierWithGroupSync();
}

int pb_shares(PbBlit blit)
{
    return (blit.flags >> 20) + 1;
}

void pb_sum_patches(PbBlit blit, PbBox tile, PbTask task, int share, int _pass, inout float4 sum, inout float total)
{
    PbBlit param = blit;
    int3 param_1 = tile.origin;
    int3 begin = pb_firsts(param, param_1);
    PbBlit param_2 = blit;
    int3 param_3 = (tile.origin + tile.size) - int3(1, 1, 1);
    int3 end = pb_firsts(param_2, param_3) + blit.taps;
    int3 patches = (((end - begin) + blit.patch_size) - int3(1, 1, 1)) / blit.patch_size;
    int i = share;
    PbBox box;
    int _0;
    PbBlit param_39;
    for (;;)
    {
        int3 param_4 = patches;
        int _1 = pb_volume(param_4);
        if (i < _1)
        {
            int param_5 = i;
            int3 param_6 = patches;
            box.origin = begin + (pb_place(param_5, param_6) * blit.patch_size);
            box.size = min(blit.patch_size, (end - box.origin));
            PbBlit param_7 = blit;
            PbBox param_8 = box;
            int param_9 = _pass;
            pb_load_patch(param_7, param_8, param_9);
            GroupMemoryBarrierWithGroupSync();
            if (blit.radial != 0)
            {
                if (task.part < task.parts)
                {
                    PbBlit param_10 = blit;
                    PbBox param_11 = box;
                    int2 param_12 = task.target.xy;
                    int param_13 = task.part;
                    int param_14 = task.parts;
                    float4 param_15 = sum;
                    float param_16 = total;
                    pb_sum_radially(param_10, param_11, param_12, param_13, param_14, param_15, param_16);
                    sum = param_15;
                    total = param_16;
                }
            }
            else
            {
                if (blit.last_axis > 0)
                {
                    PbBlit param_17 = blit;
                    int param_18 = 0;
                    PbBox param_19 = tile;
                    PbBox param_20 = box;
                    pb_filter_axis(param_17, param_18, param_19, param_20);
                    box = param_20;
                }
                if (blit.last_axis > 1)
                {
                    PbBlit param_21 = blit;
                    int param_22 = 1;
                    PbBox param_23 = tile;
                    PbBox param_24 = box;
                    pb_filter_axis(param_21, param_22, param_23, param_24);
                    box = param_24;
                }
                int3 param_25 = tile.origin;
                int param_26 = blit.last_axis;
                int param_27 = 0;
                int3 place = task.target - pb_replaced(param_25, param_26, param_27);
                if (blit.last_axis == 1)
                {
                    _0 = blit.second_buffer;
                }
                else
                {
                    _0 = 0;
                }
                int buffer_start = _0;
                if (task.part < task.parts)
                {
                    PbBlit param_28 = blit;
                    int param_29 = blit.last_axis;
                    PbBox param_30 = box;
                    int param_31 = buffer_start;
                    int3 param_32 = place;
                    int param_33 = task.part;
                    int param_34 = task.parts;
                    float4 param_35 = sum;
                    float param_36 = 1.0f;
                    float4 param_37 = pb_sum_line(param_28, param_29, param_30, param_31, param_32, param_33, param_34);
                    int param_38 = blit.flags;
                    sum = pb_add(param_35, param_36, param_37, param_38);
                }
            }
            GroupMemoryBarrierWithGroupSync();
            param_39 = blit;
            i += pb_shares(param_39);
            continue;
        }
        else
        {
            break;
        }
    }
}

int pb_partial_index(PbBlit blit, int3 target, int number, int share)
{
    PbBlit param = blit;
    int3 param_1 = blit.destination;
    int3 param_2 = target;
    int3 param_3 = blit.destination;
    return (((number * pb_shares(param)) + share) * pb_volume(param_1)) + pb_index(param_2, param_3);
}

void pb_sum_shares(PbBlit blit, PbTask task, int number, inout float4 sum, inout float total)
{
    int share = task.part;
    for (;;)
    {
        bool _0 = task.part < task.parts;
        bool _1;
        if (_0)
        {
            PbBlit param = blit;
            _1 = share < pb_shares(param);
        }
        else
        {
            _1 = _0;
        }
        if (_1)
        {
            PbBlit param_1 = blit;
            int3 param_2 = task.target;
            int param_3 = number;
            int param_4 = share;
            float4 param_5 = sum;
            float param_6 = 1.0f;
            float4 param_7 = asfloat(pb_partials.Load4(pb_partial_index(param_1, param_2, param_3, param_4) * 16 + 0));
            int param_8 = blit.flags;
            sum = pb_add(param_5, param_6, param_7, param_8);
            if (blit.radial != 0)
            {
                PbBlit param_9 = blit;
                int3 param_10 = task.target;
                int param_11 = 1;
                int param_12 = share;
                total += asfloat(pb_partials.Load(pb_partial_index(param_9, param_10, param_11, param_12) * 16 + 0));
            }
            share += task.parts;
            continue;
        }
        else
        {
            break;
        }
    }
}

float4 pb_join_parts(inout float4 own, int outputs, int parts, int flags)
{
    int thread = int(pb_thread);
    pb_texels[thread] = own;
    GroupMemoryBarrierWithGroupSync();
    for (int part = 1; (thread < outputs) && (part < parts); part++)
    {
        float4 param = own;
        float param_1 = 1.0f;
        float4 param_2 = pb_texels[thread + (part * outputs)];
        int param_3 = flags;
        own = pb_add(param, param_1, param_2, param_3);
    }
    GroupMemoryBarrierWithGroupSync();
    return own;
}

void pb_keep_share(PbBlit blit, int3 target, int number, int share, float4 sum, float total)
{
    PbBlit param = blit;
    int3 param_1 = target;
    int param_2 = number;
    int param_3 = share;
    pb_partials.Store4(pb_partial_index(param, param_1, param_2, param_3) * 16 + 0, asuint(sum));
    if (blit.radial != 0)
    {
        PbBlit param_4 = blit;
        int3 param_5 = target;
        int param_6 = 1;
        int param_7 = share;
        pb_partials.Store4(pb_partial_index(param_4, param_5, param_6, param_7) * 16 + 0, asuint(total.xxxx));
    }
}

float4 pb_sum_tile(PbBlit blit, PbBox tile, PbTask task, int share, int _pass, int number)
{
    int param = blit.flags;
    float4 sum = pb_empty_sum(param);
    float total = 0.0f;
    bool joins = (blit.flags & 128) != 0;
    if (!joins)
    {
        PbBlit param_1 = blit;
        PbBox param_2 = tile;
        PbTask param_3 = task;
        int param_4 = share;
        int param_5 = _pass;
        float4 param_6 = sum;
        float param_7 = total;
        pb_sum_patches(param_1, param_2, param_3, param_4, param_5, param_6, param_7);
        sum = param_6;
        total = param_7;
    }
    if (joins)
    {
        PbBlit param_8 = blit;
        PbTask param_9 = task;
        int param_10 = number;
        float4 param_11 = sum;
        float param_12 = total;
        pb_sum_shares(param_8, param_9, param_10, param_11, param_12);
        sum = param_11;
        total = param_12;
    }
    int3 param_13 = tile.size;
    int outputs = pb_volume(param_13);
    int parts = 128 / outputs;
    if (parts > 1)
    {
        float4 param_14 = sum;
        int param_15 = outputs;
        int param_16 = parts;
        int param_17 = blit.flags;
        float4 _0 = pb_join_parts(param_14, param_15, param_16, param_17);
        sum = _0;
        if (blit.radial != 0)
        {
            float4 param_18 = total.xxxx;
            int param_19 = outputs;
            int param_20 = parts;
            int param_21 = 0;
            float4 _1 = pb_join_parts(param_18, param_19, param_20, param_21);
            total = _1.x;
        }
    }
    bool _2 = !joins;
    bool _3;
    if (_2)
    {
        PbBlit param_22 = blit;
        _3 = pb_shares(param_22) > 1;
    }
    else
    {
        _3 = _2;
    }
    bool _4;
    if (_3)
    {
        _4 = task.part == 0;
    }
    else
    {
        _4 = _3;
    }
    if (_4)
    {
        PbBlit param_23 = blit;
        int3 param_24 = task.target;
        int param_25 = number;
        int param_26 = share;
        float4 param_27 = sum;
        float param_28 = total;
        pb_keep_share(param_23, param_24, param_25, param_26, param_27, param_28);
    }
    float4 _5;
    if ((blit.radial != 0) && (total != 0.0f))
    {
        _5 = sum / total.xxxx;
    }
    else
    {
        _5 = sum;
    }
    return _5;
}

bool pb_filter_group(PbBlit blit, int group, int share, inout int3 target, inout float4 sum)
{
    target = int3(0, 0, 0);
    sum = 0.0f.xxxx;
    PbBlit param = blit;
    int3 param_1 = pb_tiles(param);
    if (group >= pb_volume(param_1))
    {
        return false;
    }
    PbBlit param_2 = blit;
    int param_3 = group;
    int3 param_4 = pb_tiles(param_2);
    PbBox tile;
    tile.origin = pb_place(param_3, param_4) * blit.tile;
    tile.size = min(blit.tile, (blit.destination - tile.origin));
    int3 param_5 = tile.size;
    int outputs = pb_volume(param_5);
    int param_6 = int(pb_thread) % outputs;
    int3 param_7 = tile.size;
    target = tile.origin + pb_place(param_6, param_7);
    PbTask _0 = { target, int(pb_thread) / outputs, 128 / outputs };
    PbTask task = _0;
    bool has_passes = (blit.mending & 4) != 0;
    int number = 0;
    float4 earlier = 0.0f.xxxx;
    for (int _pass = 0; _pass <= (has_passes ? 4 : 0); _pass++)
    {
        PbBlit param_8 = blit;
        int param_9 = _pass;
        if (!pb_has_pass(param_8, param_9))
        {
            continue;
        }
        PbBlit param_10 = blit;
        int param_11 = _pass;
        PbBlit _1 = pb_blit_of_pass(param_10, param_11);
        PbBlit param_12 = _1;
        PbBox param_13 = tile;
        PbTask param_14 = task;
        int param_15 = share;
        int param_16 = _pass;
        int param_17 = number;
        float4 _2 = pb_sum_tile(param_12, param_13, param_14, param_15, param_16, param_17);
        float4 made = _2;
        bool _3 = _pass == 0;
        bool _4;
        if (_3)
        {
            _4 = blit.radial != 0;
        }
        else
        {
            _4 = _3;
        }
        number += (_4 ? 2 : 1);
        if (_pass == 0)
        {
            sum = made;
        }
        bool _5 = _pass == 2;
        bool _6;
        if (_5)
        {
            float4 param_18 = sum;
            _6 = pb_may_have_fringe(param_18);
        }
        else
        {
            _6 = _5;
        }
        if (_6)
        {
            float4 param_19 = sum;
            float3 param_20 = earlier.xyz;
            float3 param_21 = made.xyz;
            sum = pb_held_within(param_19, param_20, param_21);
        }
        bool _7 = _pass == 4;
        bool _8;
        if (_7)
        {
            float4 param_22 = sum;
            _8 = !pb_is_wholly_finite(param_22);
        }
        else
        {
            _8 = _7;
        }
        if (_8)
        {
            float4 param_23 = sum;
            float4 param_24 = earlier;
            float param_25 = made.x;
            sum = pb_filled(param_23, param_24, param_25);
        }
        earlier = made;
    }
    bool _9 = task.part != 0;
    bool _10;
    if (!_9)
    {
        PbBlit param_26 = blit;
        bool _11 = pb_shares(param_26) > 1;
        bool _12;
        if (_11)
        {
            _12 = (blit.flags & 128) == 0;
        }
        else
        {
            _12 = _11;
        }
        _10 = _12;
    }
    else
    {
        _10 = _9;
    }
    if (_10)
    {
        return false;
    }
    if (!has_passes)
    {
        PbBlit param_27 = blit;
        int3 param_28 = target;
        float4 param_29 = sum;
        float4 _13 = pb_mended(param_27, param_28, param_29);
        sum = _13;
    }
    return true;
}

void pb_make_general_tile(PbBlit blit, int group, int share)
{
    PbBlit param = blit;
    int param_1 = group;
    int param_2 = share;
    int3 param_3;
    float4 param_4;
    bool _0 = pb_filter_group(param, param_1, param_2, param_3, param_4);
    int3 target = param_3;
    float4 texel = param_4;
    if (_0)
    {
        PbBlit param_5 = blit;
        int3 param_6 = target;
        float4 param_7 = texel;
        pb_finish(param_5, param_6, param_7);
    }
}

void pb_blit_workgroup(inout PbBlit blit, int3 workgroup, int group)
{
    PbBlit param = blit;
    PbBlit _0 = pb_as_chosen(param);
    blit = _0;
    if (pb_path == 1)
    {
        PbBlit param_1 = blit;
        int3 param_2 = workgroup;
        pb_make_tile(param_1, param_2);
    }
    if (pb_path == 2)
    {
        PbBlit param_3 = blit;
        int3 param_4 = workgroup;
        pb_make_halves(param_3, param_4);
    }
    if (pb_path == 3)
    {
        PbBlit param_5 = blit;
        int3 param_6 = workgroup;
        pb_make_discs(param_5, param_6);
    }
    if (pb_path == 0)
    {
        PbBlit param_7 = blit;
        int param_8 = group;
        int param_9 = workgroup.z;
        pb_make_general_tile(param_7, param_8, param_9);
    }
}

void pb_blit_group(PbBlit blit, uint3 workgroup)
{
    int _0;
    if (pb_path == 0)
    {
        PbBlit param = blit;
        int3 param_1 = pb_tiles(param);
        _0 = pb_volume(param_1);
    }
    else
    {
        _0 = 1;
    }
    int tiles = _0;
    int rows = (tiles + 65534) / 65535;
    PbBlit param_2 = blit;
    int3 param_3 = int3(workgroup);
    int param_4 = (int(workgroup.y) * (((tiles + rows) - 1) / rows)) + int(workgroup.x);
    pb_blit_workgroup(param_2, param_3, param_4);
}

#ifndef PB_OWN_BINDINGS
cbuffer PbConstants : register(b0) { PbBlit pb_constants; };

[numthreads(128, 1, 1)]
void main(uint3 workgroup : SV_GroupID, uint thread : SV_GroupIndex) {
  pb_thread = thread;
  pb_blit_group(pb_constants, workgroup);
}
#endif
