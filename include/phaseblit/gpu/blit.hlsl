// The blit for Direct3D 12. make_gpu_plan, in plan.hpp, gives its numbers. The entry point is main.
//
//   b0  the plan's constants       t2  the source             u4  the plan's partial texels, 16 bytes each
//   t1  the plan's table           u3  the destination
//
// Define PB_VOLUME for 3D textures, in place of 2D arrays. To bind things your own way, define
// PB_OWN_BINDINGS, and before including this give what it leaves out.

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
float4 pb_load(int3 at) { return pb_source.Load(int4(at, 0)); }
void pb_store(int3 at, float4 texel) { pb_destination[at] = texel; }
#endif

groupshared float4 pb_texels[PB_SHARED_TEXELS];
static uint pb_thread;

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
    int unused;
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

int3 pb_tiles(PbBlit blit)
{
    return ((blit.destination + blit.tile) - int3(1, 1, 1)) / blit.tile;
}

int pb_volume(int3 size)
{
    return (size.x * size.y) * size.z;
}

float4 pb_empty_sum(int flags)
{
    uint _0;
    if ((flags & 262144) != 0)
    {
        _0 = 2139095040u;
    }
    else
    {
        _0 = ((flags & 524288) != 0) ? 4286578688u : 0u;
    }
    return asfloat(_0).xxxx;
}

int3 pb_place(int index, int3 size)
{
    return int3(index % size.x, (index / size.x) % size.y, index / (size.x * size.y));
}

int pb_entry(PbBlit blit, int axis, int output_index)
{
    return blit.entries[axis] + (2 * output_index);
}

int pb_first(PbBlit blit, int axis, int output_index)
{
    PbBlit param = blit;
    int param_1 = axis;
    int param_2 = output_index;
    return int(pb_table(uint(pb_entry(param, param_1, param_2))));
}

int pb_edge(PbBlit blit, int axis)
{
    return (blit.edges >> (4 * axis)) & 15;
}

int pb_resolve(int at, int size, int edge)
{
    if ((at >= 0) && (at < size))
    {
        return at;
    }
    int _0;
    if (at < 0)
    {
        _0 = (-1) - at;
    }
    else
    {
        _0 = at;
    }
    int reflected = _0;
    if (edge == 1)
    {
        int _1;
        if (at < 0)
        {
            _1 = (size - 1) - (reflected % size);
        }
        else
        {
            _1 = at % size;
        }
        return _1;
    }
    if (edge == 2)
    {
        return min((reflected % (2 * size)), (((2 * size) - 1) - (reflected % (2 * size))));
    }
    if (edge == 3)
    {
        return min(reflected, (size - 1));
    }
    int _2;
    if (edge == 4)
    {
        _2 = -1;
    }
    else
    {
        _2 = clamp(at, 0, size - 1);
    }
    return _2;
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

float4 pb_decode(inout float4 texel, int flags)
{
    if (((flags >> 8) & 15) != 0)
    {
        float3 param = texel.xyz;
        int param_1 = (flags >> 8) & 15;
        float3 _0 = pb_to_light(param, param_1);
        texel.x = _0.x;
        texel.y = _0.y;
        texel.z = _0.z;
    }
    if ((flags & 1) != 0)
    {
        float3 curve = pow(max((texel.xyz + 0.054999999701976776123046875f.xxx) / 1.05499994754791259765625f.xxx, 9.9999999747524270787835121154785e-07f.xxx), 2.400000095367431640625f.xxx);
        float4 _1 = texel;
        float3 _2 = _1.xyz / 12.9200000762939453125f.xxx;
        float4 _3 = texel;
        bool3 _4 = bool3(_3.xyz.x > 0.040449999272823333740234375f.xxx.x, _3.xyz.y > 0.040449999272823333740234375f.xxx.y, _3.xyz.z > 0.040449999272823333740234375f.xxx.z);
        float3 _5 = float3(_4.x ? curve.x : _2.x, _4.y ? curve.y : _2.y, _4.z ? curve.z : _2.z);
        texel.x = _5.x;
        texel.y = _5.y;
        texel.z = _5.z;
    }
    float4 _6;
    if ((flags & 2) != 0)
    {
        _6 = float4(texel.xyz, 1.0f) * (texel.w + 8.6736168628961526264173256123291e-19f);
    }
    else
    {
        _6 = texel;
    }
    return _6;
}

void pb_load_patch(PbBlit blit, PbBox box)
{
    int i = int(pb_thread);
    int _0;
    for (;;)
    {
        int3 param = box.size;
        int _1 = pb_volume(param);
        if (i < _1)
        {
            int param_1 = i;
            int3 param_2 = box.size;
            int3 at = box.origin + pb_place(param_1, param_2);
            PbBlit param_3 = blit;
            int param_4 = 0;
            int param_5 = at.x;
            int param_6 = blit.source.x;
            int param_7 = pb_edge(param_3, param_4);
            PbBlit param_8 = blit;
            int param_9 = 1;
            int param_10 = at.y;
            int param_11 = blit.source.y;
            int param_12 = pb_edge(param_8, param_9);
            PbBlit param_13 = blit;
            int param_14 = 2;
            int param_15 = at.z;
            int param_16 = blit.source.z;
            int param_17 = pb_edge(param_13, param_14);
            at = int3(pb_resolve(param_5, param_6, param_7), pb_resolve(param_10, param_11, param_12), pb_resolve(param_15, param_16, param_17));
            if ((blit.flags & 64) != 0)
            {
                _0 = 0;
            }
            else
            {
                _0 = blit.flags;
            }
            int decoding = _0;
            float4 texel = blit.border;
            if (all(bool3(at.x >= int3(0, 0, 0).x, at.y >= int3(0, 0, 0).y, at.z >= int3(0, 0, 0).z)))
            {
                float4 param_18 = pb_load(at);
                int param_19 = decoding;
                float4 _2 = pb_decode(param_18, param_19);
                texel = _2;
            }
            pb_texels[i] = texel;
            i += 128;
            continue;
        }
        else
        {
            break;
        }
    }
}

float pb_table_float(int index)
{
    return asfloat(pb_table(uint(index)));
}

float pb_radial_weight(int table, float2 gap)
{
    int cells = int(pb_table(uint(table + 2)));
    bool planar = pb_table(uint(table + 3)) != 0u;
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
            int param = table + 4;
            _1 = pb_table_float(param);
        }
        else
        {
            _1 = 0.0f;
        }
        return _1;
    }
    float2 share = frac(at * float(cells));
    int corner = ((table + 5) + (int(at.y * float(cells)) * (cells + 1))) + int(at.x * float(cells));
    int param_1 = corner;
    int param_2 = corner + 1;
    float weight = lerp(pb_table_float(param_1), pb_table_float(param_2), share.x);
    corner += (cells + 1);
    float _2;
    if (planar)
    {
        int param_3 = corner;
        int param_4 = corner + 1;
        _2 = lerp(weight, lerp(pb_table_float(param_3), pb_table_float(param_4), share.x), share.y);
    }
    else
    {
        _2 = weight;
    }
    return _2;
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

float4 pb_add(float4 sum, float weight, float4 texel, int flags)
{
    if ((flags & 786432) == 0)
    {
        return sum + (texel * weight);
    }
    float side = ((flags & 262144) != 0) ? 1.0f : (-1.0f);
    float4 _0;
    if (weight != 0.0f)
    {
        float4 _1 = texel * side;
        float4 _2 = sum * side;
        bool4 _3 = bool4(_1.x < _2.x, _1.y < _2.y, _1.z < _2.z, _1.w < _2.w);
        _0 = float4(_3.x ? texel.x : sum.x, _3.y ? texel.y : sum.y, _3.z ? texel.z : sum.z, _3.w ? texel.w : sum.w);
    }
    else
    {
        _0 = sum;
    }
    return _0;
}

float4 pb_sum_line(PbBlit blit, int axis, PbBox box, int buffer_start, inout int3 place, int part, int parts)
{
    PbBlit param = blit;
    int param_1 = axis;
    int param_2 = place[axis];
    int first = pb_first(param, param_1, param_2) - box.origin[axis];
    PbBlit param_3 = blit;
    int param_4 = axis;
    int param_5 = place[axis];
    int weights = int(pb_table(uint(pb_entry(param_3, param_4, param_5) + 1))) - first;
    place[axis] = 0;
    int3 param_6 = place;
    int3 param_7 = box.size;
    int start = buffer_start + pb_index(param_6, param_7);
    int3 param_8 = box.size;
    int stride = pb_strides(param_8)[axis];
    int end = min((first + blit.taps[axis]), box.size[axis]);
    int param_9 = blit.flags;
    float4 sum = pb_empty_sum(param_9);
    int _0 = max(first, 0) + part;
    for (int i = _0; i < end; i += parts)
    {
        int param_10 = weights + i;
        float4 param_11 = sum;
        float param_12 = pb_table_float(param_10);
        float4 param_13 = pb_texels[start + (i * stride)];
        int param_14 = blit.flags;
        sum = pb_add(param_11, param_12, param_13, param_14);
    }
    return sum;
}

void pb_filter_axis(PbBlit blit, int axis, PbBox tile, inout PbBox box)
{
    PbBox filtered = box;
    filtered.origin[axis] = tile.origin[axis];
    filtered.size[axis] = tile.size[axis];
    int _0;
    if (axis == 0)
    {
        _0 = 0;
    }
    else
    {
        _0 = blit.second_buffer;
    }
    int from = _0;
    int i = int(pb_thread);
    for (;;)
    {
        int3 param = filtered.size;
        int _1 = pb_volume(param);
        if (i < _1)
        {
            int param_1 = i;
            int3 param_2 = filtered.size;
            int3 place = pb_place(param_1, param_2);
            place[axis] += tile.origin[axis];
            PbBlit param_3 = blit;
            int param_4 = axis;
            PbBox param_5 = box;
            int param_6 = from;
            int3 param_7 = place;
            int param_8 = 0;
            int param_9 = 1;
            float4 _2 = pb_sum_line(param_3, param_4, param_5, param_6, param_7, param_8, param_9);
            pb_texels[(blit.second_buffer - from) + i] = _2;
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

void pb_sum_patches(PbBlit blit, PbBox tile, PbTask task, int share, inout float4 sum, inout float total)
{
    int3 last = (tile.origin + tile.size) - int3(1, 1, 1);
    PbBlit param = blit;
    int param_1 = 0;
    int param_2 = tile.origin.x;
    PbBlit param_3 = blit;
    int param_4 = 1;
    int param_5 = tile.origin.y;
    PbBlit param_6 = blit;
    int param_7 = 2;
    int param_8 = tile.origin.z;
    int3 begin = int3(pb_first(param, param_1, param_2), pb_first(param_3, param_4, param_5), pb_first(param_6, param_7, param_8));
    PbBlit param_9 = blit;
    int param_10 = 0;
    int param_11 = last.x;
    PbBlit param_12 = blit;
    int param_13 = 1;
    int param_14 = last.y;
    PbBlit param_15 = blit;
    int param_16 = 2;
    int param_17 = last.z;
    int3 end = int3(pb_first(param_9, param_10, param_11), pb_first(param_12, param_13, param_14), pb_first(param_15, param_16, param_17)) + blit.taps;
    int3 patches = (((end - begin) + blit.patch_size) - int3(1, 1, 1)) / blit.patch_size;
    int i = share;
    PbBox box;
    int _0;
    PbBlit param_49;
    for (;;)
    {
        int3 param_18 = patches;
        int _1 = pb_volume(param_18);
        if (i < _1)
        {
            int param_19 = i;
            int3 param_20 = patches;
            box.origin = begin + (pb_place(param_19, param_20) * blit.patch_size);
            box.size = min(blit.patch_size, (end - box.origin));
            PbBlit param_21 = blit;
            PbBox param_22 = box;
            pb_load_patch(param_21, param_22);
            GroupMemoryBarrierWithGroupSync();
            if (blit.radial != 0)
            {
                if (task.part < task.parts)
                {
                    PbBlit param_23 = blit;
                    PbBox param_24 = box;
                    int2 param_25 = task.target.xy;
                    int param_26 = task.part;
                    int param_27 = task.parts;
                    float4 param_28 = sum;
                    float param_29 = total;
                    pb_sum_radially(param_23, param_24, param_25, param_26, param_27, param_28, param_29);
                    sum = param_28;
                    total = param_29;
                }
            }
            else
            {
                if (blit.last_axis > 0)
                {
                    PbBlit param_30 = blit;
                    int param_31 = 0;
                    PbBox param_32 = tile;
                    PbBox param_33 = box;
                    pb_filter_axis(param_30, param_31, param_32, param_33);
                    box = param_33;
                }
                if (blit.last_axis > 1)
                {
                    PbBlit param_34 = blit;
                    int param_35 = 1;
                    PbBox param_36 = tile;
                    PbBox param_37 = box;
                    pb_filter_axis(param_34, param_35, param_36, param_37);
                    box = param_37;
                }
                int3 place = task.target - tile.origin;
                place[blit.last_axis] = task.target[blit.last_axis];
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
                    PbBlit param_38 = blit;
                    int param_39 = blit.last_axis;
                    PbBox param_40 = box;
                    int param_41 = buffer_start;
                    int3 param_42 = place;
                    int param_43 = task.part;
                    int param_44 = task.parts;
                    float4 _2 = pb_sum_line(param_38, param_39, param_40, param_41, param_42, param_43, param_44);
                    float4 param_45 = sum;
                    float param_46 = 1.0f;
                    float4 param_47 = _2;
                    int param_48 = blit.flags;
                    sum = pb_add(param_45, param_46, param_47, param_48);
                }
            }
            GroupMemoryBarrierWithGroupSync();
            param_49 = blit;
            i += pb_shares(param_49);
            continue;
        }
        else
        {
            break;
        }
    }
}

int pb_partial_index(PbBlit blit, int3 target, int share)
{
    int3 param = blit.destination;
    int3 param_1 = target;
    int3 param_2 = blit.destination;
    return (share * pb_volume(param)) + pb_index(param_1, param_2);
}

void pb_sum_shares(PbBlit blit, PbTask task, inout float4 sum, inout float total)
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
            int param_3 = share;
            float4 param_4 = sum;
            float param_5 = 1.0f;
            float4 param_6 = asfloat(pb_partials.Load4(pb_partial_index(param_1, param_2, param_3) * 16 + 0));
            int param_7 = blit.flags;
            sum = pb_add(param_4, param_5, param_6, param_7);
            if (blit.radial != 0)
            {
                PbBlit param_8 = blit;
                PbBlit param_9 = blit;
                int3 param_10 = task.target;
                int param_11 = pb_shares(param_8) + share;
                total += asfloat(pb_partials.Load(pb_partial_index(param_9, param_10, param_11) * 16 + 0));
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

void pb_keep_share(PbBlit blit, int3 target, int share, float4 sum, float total)
{
    PbBlit param = blit;
    int3 param_1 = target;
    int param_2 = share;
    pb_partials.Store4(pb_partial_index(param, param_1, param_2) * 16 + 0, asuint(sum));
    if (blit.radial != 0)
    {
        PbBlit param_3 = blit;
        PbBlit param_4 = blit;
        int3 param_5 = target;
        int param_6 = pb_shares(param_3) + share;
        pb_partials.Store4(pb_partial_index(param_4, param_5, param_6) * 16 + 0, asuint(total.xxxx));
    }
}

bool pb_filter_group(PbBlit blit, int group, int share, inout int3 target, inout float4 sum)
{
    target = int3(0, 0, 0);
    int param = blit.flags;
    sum = pb_empty_sum(param);
    PbBlit param_1 = blit;
    int3 param_2 = pb_tiles(param_1);
    if (group >= pb_volume(param_2))
    {
        return false;
    }
    PbBlit param_3 = blit;
    int param_4 = group;
    int3 param_5 = pb_tiles(param_3);
    PbBox tile;
    tile.origin = pb_place(param_4, param_5) * blit.tile;
    tile.size = min(blit.tile, (blit.destination - tile.origin));
    int3 param_6 = tile.size;
    int outputs = pb_volume(param_6);
    int parts = 128 / outputs;
    int param_7 = int(pb_thread) % outputs;
    int3 param_8 = tile.size;
    target = tile.origin + pb_place(param_7, param_8);
    PbTask _0 = { target, int(pb_thread) / outputs, parts };
    PbTask task = _0;
    float total = 0.0f;
    bool joins = (blit.flags & 128) != 0;
    if (!joins)
    {
        PbBlit param_9 = blit;
        PbBox param_10 = tile;
        PbTask param_11 = task;
        int param_12 = share;
        float4 param_13 = sum;
        float param_14 = total;
        pb_sum_patches(param_9, param_10, param_11, param_12, param_13, param_14);
        sum = param_13;
        total = param_14;
    }
    if (joins)
    {
        PbBlit param_15 = blit;
        PbTask param_16 = task;
        float4 param_17 = sum;
        float param_18 = total;
        pb_sum_shares(param_15, param_16, param_17, param_18);
        sum = param_17;
        total = param_18;
    }
    if (parts > 1)
    {
        float4 param_19 = sum;
        int param_20 = outputs;
        int param_21 = parts;
        int param_22 = blit.flags;
        float4 _1 = pb_join_parts(param_19, param_20, param_21, param_22);
        sum = _1;
        if (blit.radial != 0)
        {
            float4 param_23 = total.xxxx;
            int param_24 = outputs;
            int param_25 = parts;
            int param_26 = 0;
            float4 _2 = pb_join_parts(param_23, param_24, param_25, param_26);
            total = _2.x;
        }
    }
    bool _3 = !joins;
    bool _4;
    if (_3)
    {
        PbBlit param_27 = blit;
        _4 = pb_shares(param_27) > 1;
    }
    else
    {
        _4 = _3;
    }
    if (_4)
    {
        if (task.part == 0)
        {
            PbBlit param_28 = blit;
            int3 param_29 = target;
            int param_30 = share;
            float4 param_31 = sum;
            float param_32 = total;
            pb_keep_share(param_28, param_29, param_30, param_31, param_32);
        }
        return false;
    }
    if ((blit.radial != 0) && (total != 0.0f))
    {
        sum /= total.xxxx;
    }
    return task.part == 0;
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

uint4 pb_bytes_of(uint word)
{
    return (word.xxxx >> uint4(0u, 8u, 16u, 24u)) & uint4(255u, 255u, 255u, 255u);
}

float pb_channel(float4 texel, uint pick)
{
    float _0;
    if (pick < 4u)
    {
        _0 = texel[pick & 3u];
    }
    else
    {
        _0 = float(pick - 4u);
    }
    return _0;
}

float4 pb_swizzle(float4 texel)
{
    uint param = pb_table(0u);
    uint4 picks = pb_bytes_of(param);
    float4 param_1 = texel;
    uint param_2 = picks.x;
    float4 param_3 = texel;
    uint param_4 = picks.y;
    float4 param_5 = texel;
    uint param_6 = picks.z;
    float4 param_7 = texel;
    uint param_8 = picks.w;
    return float4(pb_channel(param_1, param_2), pb_channel(param_3, param_4), pb_channel(param_5, param_6), pb_channel(param_7, param_8));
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

bool4 pb_is_nan(float4 x)
{
    uint4 _0 = asuint(x) & uint4(2147483647u, 2147483647u, 2147483647u, 2147483647u);
    return bool4(_0.x > uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u).x, _0.y > uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u).y, _0.z > uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u).z, _0.w > uint4(2139095040u, 2139095040u, 2139095040u, 2139095040u).w);
}

float4 pb_round_floats(float4 texel, int flags)
{
    if ((flags & 16) != 0)
    {
        float4 held = clamp(texel, (-65504.0f).xxxx, 65504.0f.xxxx);
        float4 param = held;
        float4 param_1 = max(abs(held), 6.103515625e-05f.xxxx);
        int4 param_2 = int4(10, 10, 10, 10);
        float4 _0 = pb_round_float(param, param_1, param_2);
        float4 param_3 = texel;
        bool4 _1 = pb_is_nan(param_3);
        return float4(_1.x ? texel.x : _0.x, _1.y ? texel.y : _0.y, _1.z ? texel.z : _0.z, _1.w ? texel.w : _0.w);
    }
    if ((flags & 196608) == 0)
    {
        return texel;
    }
    float4 _2 = max(texel, 0.0f.xxxx);
    float4 param_4 = texel;
    bool4 _3 = pb_is_nan(param_4);
    float4 unsigned_part = float4(_3.x ? 0.0f.xxxx.x : _2.x, _3.y ? 0.0f.xxxx.y : _2.y, _3.z ? 0.0f.xxxx.z : _2.z, _3.w ? 0.0f.xxxx.w : _2.w);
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
    if (((flags >> 12) & 15) != 0)
    {
        float3 param = texel.xyz;
        int param_1 = (flags >> 12) & 15;
        float3 _0 = pb_to_curve(param, param_1);
        texel.x = _0.x;
        texel.y = _0.y;
        texel.z = _0.z;
    }
    if ((flags & 8) != 0)
    {
        float3 curve = ((pow(max(texel.xyz, 9.9999999747524270787835121154785e-07f.xxx), 0.4166666567325592041015625f.xxx) - 1.0f.xxx) * 1.05499994754791259765625f) + 1.0f.xxx;
        float4 _1 = texel;
        float3 _2 = _1.xyz * 12.9200000762939453125f;
        float4 _3 = texel;
        bool3 _4 = bool3(_3.xyz.x > 0.003130800090730190277099609375f.xxx.x, _3.xyz.y > 0.003130800090730190277099609375f.xxx.y, _3.xyz.z > 0.003130800090730190277099609375f.xxx.z);
        float3 _5 = float3(_4.x ? curve.x : _2.x, _4.y ? curve.y : _2.y, _4.z ? curve.z : _2.z);
        texel.x = _5.x;
        texel.y = _5.y;
        texel.z = _5.z;
    }
    float4 param_2 = texel;
    int param_3 = flags;
    return pb_round_floats(param_2, param_3);
}

float4 pb_highest_codes()
{
    uint param = pb_table(1u);
    return float4((uint4(1u, 1u, 1u, 1u) << (pb_bytes_of(param) & uint4(31u, 31u, 31u, 31u))) - uint4(1u, 1u, 1u, 1u));
}

float pb_dither_at(int3 target)
{
    uint pattern = pb_table(2u);
    if (pattern == 0u)
    {
        return 0.0f;
    }
    uint cell = uint(((target.y & 63) * 64) + (target.x & 63));
    return (float((pb_table(pattern + (cell / 2u)) >> (16u * (cell & 1u))) & 65535u) - 2047.5f) / 4096.0f;
}

float4 pb_as_stored(int3 target, float4 texel, int flags, bool dithers_alpha)
{
    float4 param = texel;
    float4 param_1 = pb_swizzle(param);
    int param_2 = flags;
    float4 _0 = pb_encode(param_1, param_2);
    float4 encoded = _0;
    float4 highest = pb_highest_codes();
    float lowest = ((pb_table(1u) & 128u) != 0u) ? (-1.0f) : 0.0f;
    float4 _1 = clamp(encoded, lowest.xxxx, 1.0f.xxxx);
    float4 _2 = lowest.xxxx;
    float4 param_3 = encoded;
    bool4 _3 = pb_is_nan(param_3);
    float4 held = float4(_3.x ? _2.x : _1.x, _3.y ? _2.y : _1.y, _3.z ? _2.z : _1.z, _3.w ? _2.w : _1.w);
    int3 param_4 = target;
    float4 _noise = ((1.0f.xxxx - (highest * 3.9999999899009708315134048461914e-06f)) * pb_dither_at(param_4)) * float4(1.0f, 1.0f, 1.0f, float(dithers_alpha));
    float4 _4 = floor(((held * highest) + _noise) + 0.5f.xxxx) / max(highest, 1.0f.xxxx);
    bool4 _5 = bool4(highest.x > 0.0f.xxxx.x, highest.y > 0.0f.xxxx.y, highest.z > 0.0f.xxxx.z, highest.w > 0.0f.xxxx.w);
    return float4(_5.x ? _4.x : encoded.x, _5.y ? _4.y : encoded.y, _5.z ? _4.z : encoded.z, _5.w ? _4.w : encoded.w);
}

float4 pb_nudged(float4 stored)
{
    float4 highest = pb_highest_codes();
    float4 nudged = clamp(stored + ((sign(stored) * 0.125f) / max(highest, 1.0f.xxxx)), (-1.0f).xxxx, 1.0f.xxxx);
    bool4 _0 = bool4(highest.x > 0.0f.xxxx.x, highest.y > 0.0f.xxxx.y, highest.z > 0.0f.xxxx.z, highest.w > 0.0f.xxxx.w);
    return float4(_0.x ? nudged.x : stored.x, _0.y ? nudged.y : stored.y, _0.z ? nudged.z : stored.z, _0.w ? nudged.w : stored.w);
}

void pb_round_and_store(int3 target, float4 texel, int flags, bool dithers_alpha)
{
    int3 param = target;
    float4 param_1 = texel;
    int param_2 = flags;
    bool param_3 = dithers_alpha;
    float4 param_4 = pb_as_stored(param, param_1, param_2, param_3);
    float4 _0 = pb_nudged(param_4);
    pb_store(target, _0);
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

void pb_blit_group(PbBlit blit, uint3 workgroup)
{
    PbBlit param = blit;
    int3 param_1 = pb_tiles(param);
    int tiles = pb_volume(param_1);
    int rows = (tiles + 65534) / 65535;
    int group = (int(workgroup.y) * (((tiles + rows) - 1) / rows)) + int(workgroup.x);
    PbBlit param_2 = blit;
    int param_3 = group;
    int param_4 = int(workgroup.z);
    int3 param_5;
    float4 param_6;
    bool _0 = pb_filter_group(param_2, param_3, param_4, param_5, param_6);
    int3 target = param_5;
    float4 texel = param_6;
    if (_0)
    {
        PbBlit param_7 = blit;
        int3 param_8 = target;
        float4 param_9 = texel;
        pb_finish(param_7, param_8, param_9);
    }
}

#ifndef PB_OWN_BINDINGS
cbuffer PbConstants : register(b0) { PbBlit pb_constants; };

[numthreads(128, 1, 1)]
void main(uint3 workgroup : SV_GroupID, uint thread : SV_GroupIndex) {
  pb_thread = thread;
  pb_blit_group(pb_constants, workgroup);
}
#endif
