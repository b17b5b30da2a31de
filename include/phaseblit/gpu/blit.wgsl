// The blit for WebGPU. make_gpu_plan, in plan.hpp, gives its numbers.
//
// WGSL has no macros, so edit the text as you load it. Put your destination's format in place of the
// one below. For 3D textures, drop `_array` from both types, and put `at` for each `at.xy, at.z`.

// At least the plan's shared_texels.
override pb_shared_texels: u32 = 1023;

@group(0) @binding(0) var<uniform> pb_constants: PbBlit;
@group(0) @binding(1) var<storage, read> pb_words: array<u32>;
@group(0) @binding(2) var pb_source: texture_2d_array<f32>;
@group(0) @binding(3) var pb_destination: texture_storage_2d_array<rgba8unorm, write>;
// The plan's partial texels, or one if it has none.
@group(0) @binding(4) var<storage, read_write> pb_partials: array<vec4<f32>>;

fn pb_table(index: u32) -> u32 { return pb_words[index]; }
fn pb_load(at: vec3<i32>) -> vec4<f32> { return textureLoad(pb_source, at.xy, at.z, 0); }
fn pb_store(at: vec3<i32>, texel: vec4<f32>) { textureStore(pb_destination, at.xy, at.z, texel); }

var<workgroup> pb_texels: array<vec4<f32>, pb_shared_texels>;
var<private> pb_thread: u32;

@compute @workgroup_size(128)
fn main(@builtin(workgroup_id) workgroup_place: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
  pb_thread = thread;
  pb_blit_group(pb_constants, workgroup_place);
}

// This part is translated from blit.glsl by tests/gpu/translate/translate.mjs. Do not edit it.

struct PbBlit {
    source: vec3<i32>,
    flags: i32,
    destination: vec3<i32>,
    last_axis: i32,
    tile: vec3<i32>,
    second_buffer: i32,
    patch_size: vec3<i32>,
    edges: i32,
    taps: vec3<i32>,
    radial: i32,
    entries: vec3<i32>,
    unused: i32,
    border: vec4<f32>,
}

struct PbBox {
    origin: vec3<i32>,
    size: vec3<i32>,
}

struct PbTask {
    target_: vec3<i32>,
    part: i32,
    parts: i32,
}

const pb_decodes_srgb: i32 = 1i;
const pb_weighs: i32 = 2i;
const pb_unweighs: i32 = 4i;
const pb_encodes_srgb: i32 = 8i;
const pb_stores_half: i32 = 16i;
const pb_stores_small_floats: i32 = 65536i;
const pb_transparent_weight: f32 = 0.0000000000000000008673617f;
const pb_gamma22_: i32 = 2i;
const pb_bt709_: i32 = 3i;
const pb_hlg: i32 = 5i;
const pb_pq_m1_: f32 = 0.15930176f;
const pb_pq_c3_: f32 = 18.6875f;
const pb_hlg_a: f32 = 0.17883277f;
const pb_swizzle_word: u32 = 0u;
const pb_bits_word: u32 = 1u;
const pb_dither_word: u32 = 2u;
const pb_threads: i32 = 128i;
const pb_is_decoded: i32 = 64i;
const pb_joins: i32 = 128i;
const pb_takes_least: i32 = 262144i;
const pb_takes_greatest: i32 = 524288i;
const pb_repeat: i32 = 1i;
const pb_mirror: i32 = 2i;
const pb_mirror_once: i32 = 3i;
const pb_border: i32 = 4i;

fn pb_power(x: vec3<f32>, exponent: f32) -> vec3<f32> {
    var x_1: vec3<f32>;
    var exponent_1: f32;

    x_1 = x;
    exponent_1 = exponent;
    let _0 = x_1;
    let _1 = exponent_1;
    return pow(max(_0, vec3(0.000000000000000000000000000001f)), vec3(_1));
}

fn pb_to_light(code: vec3<f32>, curve: i32) -> vec3<f32> {
    var code_1: vec3<f32>;
    var curve_1: i32;
    var t: vec3<f32>;
    var gap: vec3<f32>;

    code_1 = code;
    curve_1 = curve;
    let _0 = curve_1;
    if (_0 == pb_gamma22_) {
        let _1 = code_1;
        let _2 = code_1;
        let _3 = pb_power(_2, 2.2f);
        let _4 = code_1;
        return select(_1, _3, (_4 > vec3(0f)));
    }
    let _5 = curve_1;
    if (_5 == pb_bt709_) {
        let _6 = code_1;
        let _7 = code_1;
        let _8 = pb_power(((_7 + vec3(0.09929683f)) / vec3(1.0992968f)), 2.2222223f);
        let _9 = code_1;
        return select((_6 / vec3(4.5f)), _8, (_9 > vec3(0.08124286f)));
    }
    let _10 = code_1;
    code_1 = max(_10, vec3(0f));
    let _11 = curve_1;
    if (_11 == pb_hlg) {
        let _12 = code_1;
        let _13 = code_1;
        let _14 = code_1;
        let _15 = code_1;
        return select(((_12 * _13) / vec3(3f)), ((exp(((_14 - vec3(0.5599107f)) / vec3(0.17883277f))) + vec3(0.28466892f)) / vec3(12f)), (_15 > vec3(0.5f)));
    }
    let _16 = code_1;
    t = (log(clamp(_16, vec3(0.0000001f), vec3(1f))) / vec3(78.84375f));
    let _17 = t;
    let _18 = t;
    let _19 = t;
    let _20 = t;
    let _21 = t;
    gap = (_17 * (vec3(1f) + ((_18 / vec3(2f)) * (vec3(1f) + ((_19 / vec3(3f)) * (vec3(1f) + ((_20 / vec3(4f)) * (vec3(1f) + (_21 / vec3(5f))))))))));
    let _22 = gap;
    let _23 = gap;
    let _24 = pb_power(((vec3(0.1640625f) + _22) / (vec3(0.1640625f) - (pb_pq_c3_ * _23))), 6.277395f);
    return _24;
}

fn pb_to_curve(light: vec3<f32>, curve_2: i32) -> vec3<f32> {
    var light_1: vec3<f32>;
    var curve_3: i32;
    var root: vec3<f32>;
    var s: vec3<f32>;

    light_1 = light;
    curve_3 = curve_2;
    let _0 = curve_3;
    if (_0 == pb_gamma22_) {
        let _1 = light_1;
        let _2 = light_1;
        let _3 = pb_power(_2, 0.45454544f);
        let _4 = light_1;
        return select(_1, _3, (_4 > vec3(0f)));
    }
    let _5 = curve_3;
    if (_5 == pb_bt709_) {
        let _6 = light_1;
        let _7 = light_1;
        let _8 = pb_power(_7, 0.45f);
        let _9 = light_1;
        return select((_6 * 4.5f), (((_8 - vec3(1f)) * 1.0992968f) + vec3(1f)), (_9 > vec3(0.01805397f)));
    }
    let _10 = light_1;
    light_1 = max(_10, vec3(0f));
    let _11 = curve_3;
    if (_11 == pb_hlg) {
        let _12 = light_1;
        let _13 = light_1;
        let _14 = light_1;
        return select(sqrt((3f * _12)), ((pb_hlg_a * log(max(((12f * _13) - vec3(0.28466892f)), vec3(0.5f)))) + vec3(0.5599107f)), (_14 > vec3(0.083333336f)));
    }
    let _15 = light_1;
    let _16 = pb_power(min(_15, vec3(1f)), pb_pq_m1_);
    root = _16;
    let _17 = root;
    let _18 = root;
    s = ((0.1640625f * (_17 - vec3(1f))) / (vec3(1.8359375f) + (37.539063f * _18)));
    let _19 = s;
    let _20 = s;
    let _21 = s;
    let _22 = s;
    let _23 = s;
    return exp(((157.6875f * _19) * (vec3(1f) + ((_20 * _21) * (vec3(0.33333334f) + ((_22 * _23) / vec3(5f)))))));
}

fn pb_decode(texel_1: vec4<f32>, flags: i32) -> vec4<f32> {
    var texel_2: vec4<f32>;
    var flags_1: i32;
    var curve_4: vec3<f32>;
    var local: vec4<f32>;

    texel_2 = texel_1;
    flags_1 = flags;
    let _0 = flags_1;
    if (((_0 >> 8u) & 15i) != 0i) {
        let _1 = texel_2;
        let _2 = texel_2;
        let _3 = flags_1;
        let _4 = pb_to_light(_2.xyz, ((_3 >> 8u) & 15i));
        texel_2.x = _4.x;
        texel_2.y = _4.y;
        texel_2.z = _4.z;
    }
    let _5 = flags_1;
    if ((_5 & pb_decodes_srgb) != 0i) {
        {
            let _6 = texel_2;
            curve_4 = pow(max(((_6.xyz + vec3(0.055f)) / vec3(1.055f)), vec3(0.000001f)), vec3(2.4f));
            let _7 = texel_2;
            let _8 = texel_2;
            let _9 = curve_4;
            let _10 = texel_2;
            let _11 = select((_8.xyz / vec3(12.92f)), _9, (_10.xyz > vec3(0.04045f)));
            texel_2.x = _11.x;
            texel_2.y = _11.y;
            texel_2.z = _11.z;
        }
    }
    let _12 = flags_1;
    if ((_12 & pb_weighs) != 0i) {
        let _13 = texel_2;
        let _14 = _13.xyz;
        let _15 = texel_2;
        local = (vec4<f32>(_14.x, _14.y, _14.z, 1f) * (_15.w + pb_transparent_weight));
    } else {
        let _16 = texel_2;
        local = _16;
    }
    let _17 = local;
    return _17;
}

fn pb_unweigh(texel_3: vec4<f32>, flags_2: i32) -> vec4<f32> {
    var texel_4: vec4<f32>;
    var flags_3: i32;
    var local_1: vec4<f32>;
    var local_2: f32;
    var local_3: f32;

    texel_4 = texel_3;
    flags_3 = flags_2;
    let _0 = flags_3;
    if ((_0 & pb_unweighs) == 0i) {
        let _1 = flags_3;
        let _2 = texel_4;
        if (((_1 & pb_weighs) != 0i) && (abs(_2.w) < 0.00000000000000088817837f)) {
            local_1 = vec4(0f);
        } else {
            let _3 = texel_4;
            local_1 = _3;
        }
        let _4 = local_1;
        return _4;
    }
    let _5 = texel_4;
    let _6 = texel_4;
    if (abs(_6.w) < 0.000000000000000000000000000001f) {
        local_2 = 1f;
    } else {
        let _7 = texel_4;
        local_2 = _7.w;
    }
    let _8 = local_2;
    let _9 = (_5.xyz / vec3(_8));
    let _10 = texel_4;
    if (_10.w < 0.00000000000000088817837f) {
        local_3 = 0f;
    } else {
        let _11 = texel_4;
        local_3 = min(_11.w, 1f);
    }
    let _12 = local_3;
    return vec4<f32>(_9.x, _9.y, _9.z, _12);
}

fn pb_is_nan(x_2: vec4<f32>) -> vec4<bool> {
    var x_3: vec4<f32>;

    x_3 = x_2;
    let _0 = x_3;
    return ((bitcast<vec4<u32>>(_0) & vec4(2147483647u)) > vec4(2139095040u));
}

fn pb_round_float(x_4: vec4<f32>, size: vec4<f32>, fraction_bits: vec4<i32>) -> vec4<f32> {
    var x_5: vec4<f32>;
    var size_1: vec4<f32>;
    var fraction_bits_1: vec4<i32>;
    var spacing: vec4<i32>;

    x_5 = x_4;
    size_1 = size;
    fraction_bits_1 = fraction_bits;
    let _0 = size_1;
    let _1 = fraction_bits_1;
    spacing = ((bitcast<vec4<i32>>(_0) >> vec4(23u)) - _1);
    let _2 = x_5;
    let _3 = spacing;
    let _4 = spacing;
    return (round((_2 * bitcast<vec4<f32>>(((vec4(254i) - _3) << vec4(23u))))) * bitcast<vec4<f32>>((_4 << vec4(23u))));
}

fn pb_round_floats(texel_5: vec4<f32>, flags_4: i32) -> vec4<f32> {
    var texel_6: vec4<f32>;
    var flags_5: i32;
    var least_normal: f32 = 0.000061035156f;
    var held: vec4<f32>;
    var unsigned_part: vec4<f32>;
    var held_1: vec4<f32>;
    var held_2: vec4<f32>;
    var largest: f32;

    texel_6 = texel_5;
    flags_5 = flags_4;
    let _0 = flags_5;
    if ((_0 & pb_stores_half) != 0i) {
        {
            let _1 = texel_6;
            held = clamp(_1, vec4(-65504f), vec4(65504f));
            let _2 = held;
            let _3 = held;
            let _4 = least_normal;
            let _5 = pb_round_float(_2, max(abs(_3), vec4(_4)), vec4(10i));
            let _6 = texel_6;
            let _7 = texel_6;
            let _8 = pb_is_nan(_7);
            return select(_5, _6, _8);
        }
    }
    let _9 = flags_5;
    if ((_9 & 196608i) == 0i) {
        let _10 = texel_6;
        return _10;
    }
    let _11 = texel_6;
    let _12 = texel_6;
    let _13 = pb_is_nan(_12);
    unsigned_part = select(max(_11, vec4(0f)), vec4(0f), _13);
    let _14 = flags_5;
    if ((_14 & pb_stores_small_floats) != 0i) {
        {
            let _15 = unsigned_part;
            held_1 = min(_15, vec4<f32>(65024f, 65024f, 64512f, 1f));
            let _16 = held_1;
            let _17 = held_1;
            let _18 = least_normal;
            let _19 = pb_round_float(_16, max(_17, vec4(_18)), vec4<i32>(6i, 6i, 5i, 6i));
            return _19;
        }
    }
    let _20 = unsigned_part;
    held_2 = min(_20, vec4(65408f));
    let _21 = held_2;
    let _22 = held_2;
    let _23 = held_2;
    let _24 = least_normal;
    largest = max(max(_21.x, _22.y), max(_23.z, (_24 / 4f)));
    let _25 = held_2;
    let _26 = largest;
    let _27 = pb_round_float(_25, vec4(bitcast<f32>((bitcast<i32>(_26) + 16384i))), vec4(8i));
    return _27;
}

fn pb_encode(texel_7: vec4<f32>, flags_6: i32) -> vec4<f32> {
    var texel_8: vec4<f32>;
    var flags_7: i32;
    var curve_5: vec3<f32>;

    texel_8 = texel_7;
    flags_7 = flags_6;
    let _0 = flags_7;
    if (((_0 >> 12u) & 15i) != 0i) {
        let _1 = texel_8;
        let _2 = texel_8;
        let _3 = flags_7;
        let _4 = pb_to_curve(_2.xyz, ((_3 >> 12u) & 15i));
        texel_8.x = _4.x;
        texel_8.y = _4.y;
        texel_8.z = _4.z;
    }
    let _5 = flags_7;
    if ((_5 & pb_encodes_srgb) != 0i) {
        {
            let _6 = texel_8;
            curve_5 = (((pow(max(_6.xyz, vec3(0.000001f)), vec3(0.41666666f)) - vec3(1f)) * 1.055f) + vec3(1f));
            let _7 = texel_8;
            let _8 = texel_8;
            let _9 = curve_5;
            let _10 = texel_8;
            let _11 = select((_8.xyz * 12.92f), _9, (_10.xyz > vec3(0.0031308f)));
            texel_8.x = _11.x;
            texel_8.y = _11.y;
            texel_8.z = _11.z;
        }
    }
    let _12 = texel_8;
    let _13 = flags_7;
    let _14 = pb_round_floats(_12, _13);
    return _14;
}

fn pb_bytes_of(word: u32) -> vec4<u32> {
    var word_1: u32;

    word_1 = word;
    let _0 = word_1;
    return ((vec4(_0) >> vec4<u32>(0u, 8u, 16u, 24u)) & vec4(255u));
}

fn pb_channel(texel_9: vec4<f32>, pick: u32) -> f32 {
    var texel_10: vec4<f32>;
    var pick_1: u32;
    var local_4: f32;

    texel_10 = texel_9;
    pick_1 = pick;
    let _0 = pick_1;
    if (_0 < 4u) {
        let _1 = pick_1;
        let _2 = texel_10[(_1 & 3u)];
        local_4 = _2;
    } else {
        let _3 = pick_1;
        local_4 = f32((_3 - 4u));
    }
    let _4 = local_4;
    return _4;
}

fn pb_swizzle(texel_11: vec4<f32>) -> vec4<f32> {
    var texel_12: vec4<f32>;
    var picks: vec4<u32>;

    texel_12 = texel_11;
    let _0 = pb_table(pb_swizzle_word);
    let _1 = pb_bytes_of(_0);
    picks = _1;
    let _2 = texel_12;
    let _3 = picks;
    let _4 = pb_channel(_2, _3.x);
    let _5 = texel_12;
    let _6 = picks;
    let _7 = pb_channel(_5, _6.y);
    let _8 = texel_12;
    let _9 = picks;
    let _10 = pb_channel(_8, _9.z);
    let _11 = texel_12;
    let _12 = picks;
    let _13 = pb_channel(_11, _12.w);
    return vec4<f32>(_4, _7, _10, _13);
}

fn pb_highest_codes() -> vec4<f32> {
    let _0 = pb_table(pb_bits_word);
    let _1 = pb_bytes_of(_0);
    return vec4<f32>(((vec4(1u) << (_1 & vec4(31u))) - vec4(1u)));
}

fn pb_dither_at(target_: vec3<i32>) -> f32 {
    var target_1: vec3<i32>;
    var pattern: u32;
    var cell: u32;

    target_1 = target_;
    let _0 = pb_table(pb_dither_word);
    pattern = _0;
    let _1 = pattern;
    if (_1 == 0u) {
        return 0f;
    }
    let _2 = target_1;
    let _3 = target_1;
    cell = u32((((_2.y & 63i) * 64i) + (_3.x & 63i)));
    let _4 = pattern;
    let _5 = cell;
    let _6 = pb_table((_4 + (_5 / 2u)));
    let _7 = cell;
    return ((f32(((_6 >> (16u * (_7 & 1u))) & 65535u)) - 2047.5f) / 4096f);
}

fn pb_as_stored(target_2: vec3<i32>, texel_13: vec4<f32>, flags_8: i32, dithers_alpha: bool) -> vec4<f32> {
    var target_3: vec3<i32>;
    var texel_14: vec4<f32>;
    var flags_9: i32;
    var dithers_alpha_1: bool;
    var encoded: vec4<f32>;
    var highest: vec4<f32>;
    var local_5: f32;
    var lowest: f32;
    var held_3: vec4<f32>;
    var local_6: f32;
    var noise: vec4<f32>;

    target_3 = target_2;
    texel_14 = texel_13;
    flags_9 = flags_8;
    dithers_alpha_1 = dithers_alpha;
    let _0 = texel_14;
    let _1 = pb_swizzle(_0);
    let _2 = flags_9;
    let _3 = pb_encode(_1, _2);
    encoded = _3;
    let _4 = pb_highest_codes();
    highest = _4;
    let _5 = pb_table(pb_bits_word);
    if ((_5 & 128u) != 0u) {
        local_5 = -1f;
    } else {
        local_5 = 0f;
    }
    let _6 = local_5;
    lowest = _6;
    let _7 = encoded;
    let _8 = lowest;
    let _9 = lowest;
    let _10 = encoded;
    let _11 = pb_is_nan(_10);
    held_3 = select(clamp(_7, vec4(_8), vec4(1f)), vec4(_9), _11);
    let _12 = target_3;
    let _13 = pb_dither_at(_12);
    let _14 = highest;
    let _15 = dithers_alpha_1;
    if _15 {
        local_6 = 1f;
    } else {
        local_6 = 0f;
    }
    let _16 = local_6;
    noise = ((_13 * (vec4(1f) - (_14 * 0.000004f))) * vec4<f32>(1f, 1f, 1f, _16));
    let _17 = encoded;
    let _18 = held_3;
    let _19 = highest;
    let _20 = noise;
    let _21 = highest;
    let _22 = highest;
    return select(_17, (floor((((_18 * _19) + _20) + vec4(0.5f))) / max(_21, vec4(1f))), (_22 > vec4(0f)));
}

fn pb_nudged(stored: vec4<f32>) -> vec4<f32> {
    var stored_1: vec4<f32>;
    var highest_1: vec4<f32>;
    var nudged: vec4<f32>;

    stored_1 = stored;
    let _0 = pb_highest_codes();
    highest_1 = _0;
    let _1 = stored_1;
    let _2 = stored_1;
    let _3 = highest_1;
    nudged = clamp((_1 + ((sign(_2) * 0.125f) / max(_3, vec4(1f)))), vec4(-1f), vec4(1f));
    let _4 = stored_1;
    let _5 = nudged;
    let _6 = highest_1;
    return select(_4, _5, (_6 > vec4(0f)));
}

fn pb_round_and_store(target_4: vec3<i32>, texel_15: vec4<f32>, flags_10: i32, dithers_alpha_2: bool) {
    var target_5: vec3<i32>;
    var texel_16: vec4<f32>;
    var flags_11: i32;
    var dithers_alpha_3: bool;

    target_5 = target_4;
    texel_16 = texel_15;
    flags_11 = flags_10;
    dithers_alpha_3 = dithers_alpha_2;
    let _0 = target_5;
    let _1 = target_5;
    let _2 = texel_16;
    let _3 = flags_11;
    let _4 = dithers_alpha_3;
    let _5 = pb_as_stored(_1, _2, _3, _4);
    let _6 = pb_nudged(_5);
    pb_store(_0, _6);
    return;
}

fn pb_volume(size_2: vec3<i32>) -> i32 {
    var size_3: vec3<i32>;

    size_3 = size_2;
    let _0 = size_3;
    let _1 = size_3;
    let _2 = size_3;
    return ((_0.x * _1.y) * _2.z);
}

fn pb_place(index_1: i32, size_4: vec3<i32>) -> vec3<i32> {
    var index_2: i32;
    var size_5: vec3<i32>;

    index_2 = index_1;
    size_5 = size_4;
    let _0 = index_2;
    let _1 = size_5;
    let _2 = index_2;
    let _3 = size_5;
    let _4 = size_5;
    let _5 = index_2;
    let _6 = size_5;
    let _7 = size_5;
    return vec3<i32>((_0 % _1.x), ((_2 / _3.x) % _4.y), (_5 / (_6.x * _7.y)));
}

fn pb_strides(size_6: vec3<i32>) -> vec3<i32> {
    var size_7: vec3<i32>;

    size_7 = size_6;
    let _0 = size_7;
    let _1 = size_7;
    let _2 = size_7;
    return vec3<i32>(1i, _0.x, (_1.x * _2.y));
}

fn pb_index(place: vec3<i32>, size_8: vec3<i32>) -> i32 {
    var place_1: vec3<i32>;
    var size_9: vec3<i32>;

    place_1 = place;
    size_9 = size_8;
    let _0 = place_1;
    let _1 = size_9;
    let _2 = place_1;
    let _3 = size_9;
    let _4 = place_1;
    return (_0.x + (_1.x * (_2.y + (_3.y * _4.z))));
}

fn pb_tiles(blit: PbBlit) -> vec3<i32> {
    var blit_1: PbBlit;

    blit_1 = blit;
    let _0 = blit_1;
    let _1 = blit_1;
    let _2 = blit_1;
    return (((_0.destination + _1.tile) - vec3(1i)) / _2.tile);
}

fn pb_shares(blit_2: PbBlit) -> i32 {
    var blit_3: PbBlit;

    blit_3 = blit_2;
    let _0 = blit_3;
    return ((_0.flags >> 20u) + 1i);
}

fn pb_empty_sum(flags_12: i32) -> vec4<f32> {
    var flags_13: i32;
    var local_7: u32;
    var local_8: u32;

    flags_13 = flags_12;
    let _0 = flags_13;
    if ((_0 & pb_takes_least) != 0i) {
        local_8 = 2139095040u;
    } else {
        let _1 = flags_13;
        if ((_1 & pb_takes_greatest) != 0i) {
            local_7 = 4286578688u;
        } else {
            local_7 = 0u;
        }
        let _2 = local_7;
        local_8 = _2;
    }
    let _3 = local_8;
    return vec4(bitcast<f32>(_3));
}

fn pb_add(sum: vec4<f32>, weight: f32, texel_17: vec4<f32>, flags_14: i32) -> vec4<f32> {
    var sum_1: vec4<f32>;
    var weight_1: f32;
    var texel_18: vec4<f32>;
    var flags_15: i32;
    var local_9: f32;
    var side: f32;
    var local_10: vec4<f32>;

    sum_1 = sum;
    weight_1 = weight;
    texel_18 = texel_17;
    flags_15 = flags_14;
    let _0 = flags_15;
    if ((_0 & 786432i) == 0i) {
        let _1 = sum_1;
        let _2 = weight_1;
        let _3 = texel_18;
        return (_1 + (_2 * _3));
    }
    let _4 = flags_15;
    if ((_4 & pb_takes_least) != 0i) {
        local_9 = 1f;
    } else {
        local_9 = -1f;
    }
    let _5 = local_9;
    side = _5;
    let _6 = weight_1;
    if (_6 != 0f) {
        let _7 = sum_1;
        let _8 = texel_18;
        let _9 = side;
        let _10 = texel_18;
        let _11 = side;
        let _12 = sum_1;
        local_10 = select(_7, _8, ((_9 * _10) < (_11 * _12)));
    } else {
        let _13 = sum_1;
        local_10 = _13;
    }
    let _14 = local_10;
    return _14;
}

fn pb_table_float(index_3: i32) -> f32 {
    var index_4: i32;

    index_4 = index_3;
    let _0 = index_4;
    let _1 = pb_table(u32(_0));
    return bitcast<f32>(_1);
}

fn pb_entry(blit_4: PbBlit, axis: i32, output_index: i32) -> i32 {
    var blit_5: PbBlit;
    var axis_1: i32;
    var output_index_1: i32;

    blit_5 = blit_4;
    axis_1 = axis;
    output_index_1 = output_index;
    let _0 = axis_1;
    let _1 = blit_5.entries[_0];
    let _2 = output_index_1;
    return (_1 + (2i * _2));
}

fn pb_first(blit_6: PbBlit, axis_2: i32, output_index_2: i32) -> i32 {
    var blit_7: PbBlit;
    var axis_3: i32;
    var output_index_3: i32;

    blit_7 = blit_6;
    axis_3 = axis_2;
    output_index_3 = output_index_2;
    let _0 = blit_7;
    let _1 = axis_3;
    let _2 = output_index_3;
    let _3 = pb_entry(_0, _1, _2);
    let _4 = pb_table(u32(_3));
    return i32(_4);
}

fn pb_edge(blit_8: PbBlit, axis_4: i32) -> i32 {
    var blit_9: PbBlit;
    var axis_5: i32;

    blit_9 = blit_8;
    axis_5 = axis_4;
    let _0 = blit_9;
    let _1 = axis_5;
    return ((_0.edges >> u32((4i * _1))) & 15i);
}

fn pb_resolve(at_2: i32, size_10: i32, edge: i32) -> i32 {
    var at_3: i32;
    var size_11: i32;
    var edge_1: i32;
    var local_11: i32;
    var reflected: i32;
    var local_12: i32;
    var local_13: i32;

    at_3 = at_2;
    size_11 = size_10;
    edge_1 = edge;
    let _0 = at_3;
    let _1 = at_3;
    let _2 = size_11;
    if ((_0 >= 0i) && (_1 < _2)) {
        let _3 = at_3;
        return _3;
    }
    let _4 = at_3;
    if (_4 < 0i) {
        let _5 = at_3;
        local_11 = (-1i - _5);
    } else {
        let _6 = at_3;
        local_11 = _6;
    }
    let _7 = local_11;
    reflected = _7;
    let _8 = edge_1;
    if (_8 == pb_repeat) {
        let _9 = at_3;
        if (_9 < 0i) {
            let _10 = size_11;
            let _11 = reflected;
            let _12 = size_11;
            local_12 = ((_10 - 1i) - (_11 % _12));
        } else {
            let _13 = at_3;
            let _14 = size_11;
            local_12 = (_13 % _14);
        }
        let _15 = local_12;
        return _15;
    }
    let _16 = edge_1;
    if (_16 == pb_mirror) {
        let _17 = reflected;
        let _18 = size_11;
        let _19 = size_11;
        let _20 = reflected;
        let _21 = size_11;
        return min((_17 % (2i * _18)), (((2i * _19) - 1i) - (_20 % (2i * _21))));
    }
    let _22 = edge_1;
    if (_22 == pb_mirror_once) {
        let _23 = reflected;
        let _24 = size_11;
        return min(_23, (_24 - 1i));
    }
    let _25 = edge_1;
    if (_25 == pb_border) {
        local_13 = -1i;
    } else {
        let _26 = at_3;
        let _27 = size_11;
        local_13 = clamp(_26, 0i, (_27 - 1i));
    }
    let _28 = local_13;
    return _28;
}

fn pb_load_patch(blit_10: PbBlit, box: PbBox) {
    var blit_11: PbBlit;
    var box_1: PbBox;
    var i: i32;
    var at_4: vec3<i32>;
    var local_14: i32;
    var decoding: i32;
    var texel_19: vec4<f32>;

    blit_11 = blit_10;
    box_1 = box;
    let _0 = pb_thread;
    i = i32(_0);
    loop {
        let _1 = i;
        let _2 = box_1;
        let _3 = pb_volume(_2.size);
        if !((_1 < _3)) {
            break;
        }
        {
            let _4 = box_1;
            let _5 = i;
            let _6 = box_1;
            let _7 = pb_place(_5, _6.size);
            at_4 = (_4.origin + _7);
            let _8 = at_4;
            let _9 = blit_11;
            let _10 = blit_11;
            let _11 = pb_edge(_10, 0i);
            let _12 = pb_resolve(_8.x, _9.source.x, _11);
            let _13 = at_4;
            let _14 = blit_11;
            let _15 = blit_11;
            let _16 = pb_edge(_15, 1i);
            let _17 = pb_resolve(_13.y, _14.source.y, _16);
            let _18 = at_4;
            let _19 = blit_11;
            let _20 = blit_11;
            let _21 = pb_edge(_20, 2i);
            let _22 = pb_resolve(_18.z, _19.source.z, _21);
            at_4 = vec3<i32>(_12, _17, _22);
            let _23 = blit_11;
            if ((_23.flags & pb_is_decoded) != 0i) {
                local_14 = 0i;
            } else {
                let _24 = blit_11;
                local_14 = _24.flags;
            }
            let _25 = local_14;
            decoding = _25;
            let _26 = blit_11;
            texel_19 = _26.border;
            let _27 = at_4;
            if all((_27 >= vec3(0i))) {
                let _28 = at_4;
                let _29 = pb_load(_28);
                let _30 = decoding;
                let _31 = pb_decode(_29, _30);
                texel_19 = _31;
            }
            let _32 = i;
            let _33 = texel_19;
            pb_texels[_32] = _33;
        }
        continuing {
            let _34 = i;
            i = (_34 + pb_threads);
        }
    }
    return;
}

fn pb_sum_line(blit_12: PbBlit, axis_6: i32, box_2: PbBox, buffer_start: i32, place_2: vec3<i32>, part: i32, parts: i32) -> vec4<f32> {
    var blit_13: PbBlit;
    var axis_7: i32;
    var box_3: PbBox;
    var buffer_start_1: i32;
    var place_3: vec3<i32>;
    var part_1: i32;
    var parts_1: i32;
    var first: i32;
    var weights: i32;
    var start: i32;
    var stride: i32;
    var end: i32;
    var sum_2: vec4<f32>;
    var i_1: i32;

    blit_13 = blit_12;
    axis_7 = axis_6;
    box_3 = box_2;
    buffer_start_1 = buffer_start;
    place_3 = place_2;
    part_1 = part;
    parts_1 = parts;
    let _0 = blit_13;
    let _1 = axis_7;
    let _2 = axis_7;
    let _3 = place_3[_2];
    let _4 = pb_first(_0, _1, _3);
    let _5 = axis_7;
    let _6 = box_3.origin[_5];
    first = (_4 - _6);
    let _7 = blit_13;
    let _8 = axis_7;
    let _9 = axis_7;
    let _10 = place_3[_9];
    let _11 = pb_entry(_7, _8, _10);
    let _12 = pb_table(u32((_11 + 1i)));
    let _13 = first;
    weights = (i32(_12) - _13);
    let _14 = axis_7;
    place_3[_14] = 0i;
    let _15 = buffer_start_1;
    let _16 = place_3;
    let _17 = box_3;
    let _18 = pb_index(_16, _17.size);
    start = (_15 + _18);
    let _19 = axis_7;
    let _20 = box_3;
    let _21 = pb_strides(_20.size);
    stride = _21[_19];
    let _22 = first;
    let _23 = axis_7;
    let _24 = blit_13.taps[_23];
    let _25 = axis_7;
    let _26 = box_3.size[_25];
    end = min((_22 + _24), _26);
    let _27 = blit_13;
    let _28 = pb_empty_sum(_27.flags);
    sum_2 = _28;
    let _29 = first;
    let _30 = part_1;
    i_1 = (max(_29, 0i) + _30);
    loop {
        let _31 = i_1;
        let _32 = end;
        if !((_31 < _32)) {
            break;
        }
        {
            let _33 = sum_2;
            let _34 = weights;
            let _35 = i_1;
            let _36 = pb_table_float((_34 + _35));
            let _37 = start;
            let _38 = i_1;
            let _39 = stride;
            let _40 = pb_texels[(_37 + (_38 * _39))];
            let _41 = blit_13;
            let _42 = pb_add(_33, _36, _40, _41.flags);
            sum_2 = _42;
        }
        continuing {
            let _43 = i_1;
            let _44 = parts_1;
            i_1 = (_43 + _44);
        }
    }
    let _45 = sum_2;
    return _45;
}

fn pb_filter_axis(blit_14: PbBlit, axis_8: i32, tile: PbBox, box_4: ptr<function, PbBox>) {
    var blit_15: PbBlit;
    var axis_9: i32;
    var tile_1: PbBox;
    var filtered: PbBox;
    var local_15: i32;
    var from_: i32;
    var i_2: i32;
    var place_4: vec3<i32>;

    blit_15 = blit_14;
    axis_9 = axis_8;
    tile_1 = tile;
    let _0 = (*box_4);
    filtered = _0;
    let _1 = axis_9;
    let _2 = axis_9;
    let _3 = tile_1.origin[_2];
    filtered.origin[_1] = _3;
    let _4 = axis_9;
    let _5 = axis_9;
    let _6 = tile_1.size[_5];
    filtered.size[_4] = _6;
    let _7 = axis_9;
    if (_7 == 0i) {
        local_15 = 0i;
    } else {
        let _8 = blit_15;
        local_15 = _8.second_buffer;
    }
    let _9 = local_15;
    from_ = _9;
    let _10 = pb_thread;
    i_2 = i32(_10);
    loop {
        let _11 = i_2;
        let _12 = filtered;
        let _13 = pb_volume(_12.size);
        if !((_11 < _13)) {
            break;
        }
        {
            let _14 = i_2;
            let _15 = filtered;
            let _16 = pb_place(_14, _15.size);
            place_4 = _16;
            let _17 = axis_9;
            let _18 = axis_9;
            let _19 = place_4[_18];
            let _20 = axis_9;
            let _21 = tile_1.origin[_20];
            place_4[_17] = (_19 + _21);
            let _22 = blit_15;
            let _23 = from_;
            let _24 = i_2;
            let _25 = blit_15;
            let _26 = axis_9;
            let _27 = (*box_4);
            let _28 = from_;
            let _29 = place_4;
            let _30 = pb_sum_line(_25, _26, _27, _28, _29, 0i, 1i);
            pb_texels[((_22.second_buffer - _23) + _24)] = _30;
        }
        continuing {
            let _31 = i_2;
            i_2 = (_31 + pb_threads);
        }
    }
    let _32 = filtered;
    (*box_4) = _32;
    workgroupBarrier();
    return;
}

fn pb_radial_weight(table: i32, gap_1: vec2<f32>) -> f32 {
    var table_1: i32;
    var gap_2: vec2<f32>;
    var cells: i32;
    var planar: bool;
    var local_16: vec2<f32>;
    var at_5: vec2<f32>;
    var local_17: f32;
    var share: vec2<f32>;
    var corner: i32;
    var weight_2: f32;
    var local_18: f32;

    table_1 = table;
    gap_2 = gap_1;
    let _0 = table_1;
    let _1 = pb_table(u32((_0 + 2i)));
    cells = i32(_1);
    let _2 = table_1;
    let _3 = pb_table(u32((_2 + 3i)));
    planar = (_3 != 0u);
    let _4 = planar;
    if _4 {
        let _5 = gap_2;
        local_16 = abs(_5);
    } else {
        let _6 = gap_2;
        local_16 = vec2<f32>(length(_6), 0f);
    }
    let _7 = local_16;
    at_5 = _7;
    let _8 = at_5;
    let _9 = at_5;
    if (max(_8.x, _9.y) > 0.9999995f) {
        let _10 = at_5;
        let _11 = at_5;
        if (max(_10.x, _11.y) < 1.0000005f) {
            let _12 = table_1;
            let _13 = pb_table_float((_12 + 4i));
            local_17 = _13;
        } else {
            local_17 = 0f;
        }
        let _14 = local_17;
        return _14;
    }
    let _15 = at_5;
    let _16 = cells;
    share = fract((_15 * f32(_16)));
    let _17 = table_1;
    let _18 = at_5;
    let _19 = cells;
    let _20 = cells;
    let _21 = at_5;
    let _22 = cells;
    corner = (((_17 + 5i) + (i32((_18.y * f32(_19))) * (_20 + 1i))) + i32((_21.x * f32(_22))));
    let _23 = corner;
    let _24 = pb_table_float(_23);
    let _25 = corner;
    let _26 = pb_table_float((_25 + 1i));
    let _27 = share;
    weight_2 = mix(_24, _26, _27.x);
    let _28 = corner;
    let _29 = cells;
    corner = (_28 + (_29 + 1i));
    let _30 = planar;
    if _30 {
        let _31 = weight_2;
        let _32 = corner;
        let _33 = pb_table_float(_32);
        let _34 = corner;
        let _35 = pb_table_float((_34 + 1i));
        let _36 = share;
        let _37 = share;
        local_18 = mix(_31, mix(_33, _35, _36.x), _37.y);
    } else {
        let _38 = weight_2;
        local_18 = _38;
    }
    let _39 = local_18;
    return _39;
}

fn pb_sum_radially(blit_16: PbBlit, box_5: PbBox, target_6: vec2<i32>, part_2: i32, parts_2: i32, sum_3: ptr<function, vec4<f32>>, total: ptr<function, f32>) {
    var blit_17: PbBlit;
    var box_6: PbBox;
    var target_7: vec2<i32>;
    var part_3: i32;
    var parts_3: i32;
    var first_1: vec2<i32>;
    var offset: vec2<f32>;
    var scale: vec2<f32>;
    var begin: vec2<i32>;
    var end_1: vec2<i32>;
    var stops: vec2<bool>;
    var patch_sum: vec4<f32> = vec4(0f);
    var patch_total: f32 = 0f;
    var y: i32;
    var x_6: i32;
    var weight_3: f32;

    blit_17 = blit_16;
    box_6 = box_5;
    target_7 = target_6;
    part_3 = part_2;
    parts_3 = parts_2;
    let _0 = blit_17;
    let _1 = target_7;
    let _2 = pb_first(_0, 0i, _1.x);
    let _3 = blit_17;
    let _4 = target_7;
    let _5 = pb_first(_3, 1i, _4.y);
    first_1 = vec2<i32>(_2, _5);
    let _6 = blit_17;
    let _7 = target_7;
    let _8 = pb_entry(_6, 0i, _7.x);
    let _9 = pb_table_float((_8 + 1i));
    let _10 = blit_17;
    let _11 = target_7;
    let _12 = pb_entry(_10, 1i, _11.y);
    let _13 = pb_table_float((_12 + 1i));
    offset = vec2<f32>(_9, _13);
    let _14 = blit_17;
    let _15 = pb_table_float(_14.radial);
    let _16 = blit_17;
    let _17 = pb_table_float((_16.radial + 1i));
    scale = vec2<f32>(_15, _17);
    let _18 = first_1;
    let _19 = box_6;
    begin = max(_18, _19.origin.xy);
    let _20 = first_1;
    let _21 = blit_17;
    let _22 = box_6;
    let _23 = box_6;
    end_1 = min((_20 + _21.taps.xy), (_22.origin.xy + _23.size.xy));
    let _24 = blit_17;
    let _25 = pb_edge(_24, 0i);
    let _26 = blit_17;
    let _27 = pb_edge(_26, 1i);
    stops = (vec2<i32>(_25, _27) == vec2(5i));
    let _28 = begin;
    let _29 = begin;
    let _30 = stops;
    begin = select(_28, max(_29, vec2(0i)), _30);
    let _31 = end_1;
    let _32 = end_1;
    let _33 = blit_17;
    let _34 = stops;
    end_1 = select(_31, min(_32, _33.source.xy), _34);
    let _35 = begin;
    let _36 = part_3;
    y = (_35.y + _36);
    loop {
        let _37 = y;
        let _38 = end_1;
        if !((_37 < _38.y)) {
            break;
        }
        {
            let _39 = begin;
            x_6 = _39.x;
            loop {
                let _40 = x_6;
                let _41 = end_1;
                if !((_40 < _41.x)) {
                    break;
                }
                {
                    let _42 = blit_17;
                    let _43 = offset;
                    let _44 = x_6;
                    let _45 = y;
                    let _46 = first_1;
                    let _47 = scale;
                    let _48 = pb_radial_weight(_42.radial, ((_43 - vec2<f32>((vec2<i32>(_44, _45) - _46))) * _47));
                    weight_3 = _48;
                    let _49 = patch_sum;
                    let _50 = weight_3;
                    let _51 = y;
                    let _52 = box_6;
                    let _53 = box_6;
                    let _54 = x_6;
                    let _55 = box_6;
                    let _56 = pb_texels[((((_51 - _52.origin.y) * _53.size.x) + _54) - _55.origin.x)];
                    patch_sum = (_49 + (_50 * _56));
                    let _57 = patch_total;
                    let _58 = weight_3;
                    patch_total = (_57 + _58);
                }
                continuing {
                    let _59 = x_6;
                    x_6 = (_59 + 1i);
                }
            }
        }
        continuing {
            let _60 = y;
            let _61 = parts_3;
            y = (_60 + _61);
        }
    }
    let _62 = (*sum_3);
    let _63 = patch_sum;
    (*sum_3) = (_62 + _63);
    let _64 = (*total);
    let _65 = patch_total;
    (*total) = (_64 + _65);
    return;
}

fn pb_join_parts(own: vec4<f32>, outputs: i32, parts_4: i32, flags_16: i32) -> vec4<f32> {
    var own_1: vec4<f32>;
    var outputs_1: i32;
    var parts_5: i32;
    var flags_17: i32;
    var thread: i32;
    var part_4: i32 = 1i;

    own_1 = own;
    outputs_1 = outputs;
    parts_5 = parts_4;
    flags_17 = flags_16;
    let _0 = pb_thread;
    thread = i32(_0);
    let _1 = thread;
    let _2 = own_1;
    pb_texels[_1] = _2;
    workgroupBarrier();
    loop {
        let _3 = thread;
        let _4 = outputs_1;
        let _5 = part_4;
        let _6 = parts_5;
        if !(((_3 < _4) && (_5 < _6))) {
            break;
        }
        let _7 = own_1;
        let _8 = thread;
        let _9 = part_4;
        let _10 = outputs_1;
        let _11 = pb_texels[(_8 + (_9 * _10))];
        let _12 = flags_17;
        let _13 = pb_add(_7, 1f, _11, _12);
        own_1 = _13;
        continuing {
            let _14 = part_4;
            part_4 = (_14 + 1i);
        }
    }
    workgroupBarrier();
    let _15 = own_1;
    return _15;
}

fn pb_sum_patches(blit_18: PbBlit, tile_2: PbBox, task: PbTask, share_1: i32, sum_4: ptr<function, vec4<f32>>, total_1: ptr<function, f32>) {
    var blit_19: PbBlit;
    var tile_3: PbBox;
    var task_1: PbTask;
    var share_2: i32;
    var last: vec3<i32>;
    var begin_1: vec3<i32>;
    var end_2: vec3<i32>;
    var patches: vec3<i32>;
    var i_3: i32;
    var box_7: PbBox;
    var place_5: vec3<i32>;
    var local_19: i32;
    var buffer_start_2: i32;

    blit_19 = blit_18;
    tile_3 = tile_2;
    task_1 = task;
    share_2 = share_1;
    let _0 = tile_3;
    let _1 = tile_3;
    last = ((_0.origin + _1.size) - vec3(1i));
    let _2 = blit_19;
    let _3 = tile_3;
    let _4 = pb_first(_2, 0i, _3.origin.x);
    let _5 = blit_19;
    let _6 = tile_3;
    let _7 = pb_first(_5, 1i, _6.origin.y);
    let _8 = blit_19;
    let _9 = tile_3;
    let _10 = pb_first(_8, 2i, _9.origin.z);
    begin_1 = vec3<i32>(_4, _7, _10);
    let _11 = blit_19;
    let _12 = last;
    let _13 = pb_first(_11, 0i, _12.x);
    let _14 = blit_19;
    let _15 = last;
    let _16 = pb_first(_14, 1i, _15.y);
    let _17 = blit_19;
    let _18 = last;
    let _19 = pb_first(_17, 2i, _18.z);
    let _20 = blit_19;
    end_2 = (vec3<i32>(_13, _16, _19) + _20.taps);
    let _21 = end_2;
    let _22 = begin_1;
    let _23 = blit_19;
    let _24 = blit_19;
    patches = ((((_21 - _22) + _23.patch_size) - vec3(1i)) / _24.patch_size);
    let _25 = share_2;
    i_3 = _25;
    loop {
        let _26 = i_3;
        let _27 = patches;
        let _28 = pb_volume(_27);
        if !((_26 < _28)) {
            break;
        }
        {
            let _29 = begin_1;
            let _30 = i_3;
            let _31 = patches;
            let _32 = pb_place(_30, _31);
            let _33 = blit_19;
            box_7.origin = (_29 + (_32 * _33.patch_size));
            let _34 = blit_19;
            let _35 = end_2;
            let _36 = box_7;
            box_7.size = min(_34.patch_size, (_35 - _36.origin));
            let _37 = blit_19;
            let _38 = box_7;
            pb_load_patch(_37, _38);
            workgroupBarrier();
            let _39 = blit_19;
            if (_39.radial != 0i) {
                {
                    let _40 = task_1;
                    let _41 = task_1;
                    if (_40.part < _41.parts) {
                        let _42 = blit_19;
                        let _43 = box_7;
                        let _44 = task_1;
                        let _45 = task_1;
                        let _46 = task_1;
                        pb_sum_radially(_42, _43, _44.target_.xy, _45.part, _46.parts, sum_4, total_1);
                    }
                }
            } else {
                {
                    let _47 = blit_19;
                    if (_47.last_axis > 0i) {
                        let _48 = blit_19;
                        let _49 = tile_3;
                        pb_filter_axis(_48, 0i, _49, (&box_7));
                    }
                    let _50 = blit_19;
                    if (_50.last_axis > 1i) {
                        let _51 = blit_19;
                        let _52 = tile_3;
                        pb_filter_axis(_51, 1i, _52, (&box_7));
                    }
                    let _53 = task_1;
                    let _54 = tile_3;
                    place_5 = (_53.target_ - _54.origin);
                    let _55 = blit_19;
                    let _56 = blit_19;
                    let _57 = task_1.target_[_56.last_axis];
                    place_5[_55.last_axis] = _57;
                    let _58 = blit_19;
                    if (_58.last_axis == 1i) {
                        let _59 = blit_19;
                        local_19 = _59.second_buffer;
                    } else {
                        local_19 = 0i;
                    }
                    let _60 = local_19;
                    buffer_start_2 = _60;
                    let _61 = task_1;
                    let _62 = task_1;
                    if (_61.part < _62.parts) {
                        {
                            let _63 = (*sum_4);
                            let _64 = blit_19;
                            let _65 = blit_19;
                            let _66 = box_7;
                            let _67 = buffer_start_2;
                            let _68 = place_5;
                            let _69 = task_1;
                            let _70 = task_1;
                            let _71 = pb_sum_line(_64, _65.last_axis, _66, _67, _68, _69.part, _70.parts);
                            let _72 = blit_19;
                            let _73 = pb_add(_63, 1f, _71, _72.flags);
                            (*sum_4) = _73;
                        }
                    }
                }
            }
            workgroupBarrier();
        }
        continuing {
            let _74 = i_3;
            let _75 = blit_19;
            let _76 = pb_shares(_75);
            i_3 = (_74 + _76);
        }
    }
    return;
}

fn pb_partial_index(blit_20: PbBlit, target_8: vec3<i32>, share_3: i32) -> i32 {
    var blit_21: PbBlit;
    var target_9: vec3<i32>;
    var share_4: i32;

    blit_21 = blit_20;
    target_9 = target_8;
    share_4 = share_3;
    let _0 = share_4;
    let _1 = blit_21;
    let _2 = pb_volume(_1.destination);
    let _3 = target_9;
    let _4 = blit_21;
    let _5 = pb_index(_3, _4.destination);
    return ((_0 * _2) + _5);
}

fn pb_sum_shares(blit_22: PbBlit, task_2: PbTask, sum_5: ptr<function, vec4<f32>>, total_2: ptr<function, f32>) {
    var blit_23: PbBlit;
    var task_3: PbTask;
    var share_5: i32;

    blit_23 = blit_22;
    task_3 = task_2;
    let _0 = task_3;
    share_5 = _0.part;
    loop {
        let _1 = task_3;
        let _2 = task_3;
        let _3 = share_5;
        let _4 = blit_23;
        let _5 = pb_shares(_4);
        if !(((_1.part < _2.parts) && (_3 < _5))) {
            break;
        }
        {
            let _6 = (*sum_5);
            let _7 = blit_23;
            let _8 = task_3;
            let _9 = share_5;
            let _10 = pb_partial_index(_7, _8.target_, _9);
            let _11 = pb_partials[_10];
            let _12 = blit_23;
            let _13 = pb_add(_6, 1f, _11, _12.flags);
            (*sum_5) = _13;
            let _14 = blit_23;
            if (_14.radial != 0i) {
                let _15 = (*total_2);
                let _16 = blit_23;
                let _17 = task_3;
                let _18 = blit_23;
                let _19 = pb_shares(_18);
                let _20 = share_5;
                let _21 = pb_partial_index(_16, _17.target_, (_19 + _20));
                let _22 = pb_partials[_21];
                (*total_2) = (_15 + _22.x);
            }
        }
        continuing {
            let _23 = share_5;
            let _24 = task_3;
            share_5 = (_23 + _24.parts);
        }
    }
    return;
}

fn pb_keep_share(blit_24: PbBlit, target_10: vec3<i32>, share_6: i32, sum_6: vec4<f32>, total_3: f32) {
    var blit_25: PbBlit;
    var target_11: vec3<i32>;
    var share_7: i32;
    var sum_7: vec4<f32>;
    var total_4: f32;

    blit_25 = blit_24;
    target_11 = target_10;
    share_7 = share_6;
    sum_7 = sum_6;
    total_4 = total_3;
    let _0 = blit_25;
    let _1 = target_11;
    let _2 = share_7;
    let _3 = pb_partial_index(_0, _1, _2);
    let _4 = sum_7;
    pb_partials[_3] = _4;
    let _5 = blit_25;
    if (_5.radial != 0i) {
        let _6 = blit_25;
        let _7 = target_11;
        let _8 = blit_25;
        let _9 = pb_shares(_8);
        let _10 = share_7;
        let _11 = pb_partial_index(_6, _7, (_9 + _10));
        let _12 = total_4;
        pb_partials[_11] = vec4(_12);
        return;
    } else {
        return;
    }
}

fn pb_filter_group(blit_26: PbBlit, group: i32, share_8: i32, target_12: ptr<function, vec3<i32>>, sum_8: ptr<function, vec4<f32>>) -> bool {
    var blit_27: PbBlit;
    var group_1: i32;
    var share_9: i32;
    var tile_4: PbBox;
    var outputs_2: i32;
    var parts_6: i32;
    var task_4: PbTask;
    var total_5: f32 = 0f;
    var joins: bool;

    blit_27 = blit_26;
    group_1 = group;
    share_9 = share_8;
    (*target_12) = vec3(0i);
    let _0 = blit_27;
    let _1 = pb_empty_sum(_0.flags);
    (*sum_8) = _1;
    let _2 = group_1;
    let _3 = blit_27;
    let _4 = pb_tiles(_3);
    let _5 = pb_volume(_4);
    if (_2 >= _5) {
        return false;
    }
    let _6 = group_1;
    let _7 = blit_27;
    let _8 = pb_tiles(_7);
    let _9 = pb_place(_6, _8);
    let _10 = blit_27;
    tile_4.origin = (_9 * _10.tile);
    let _11 = blit_27;
    let _12 = blit_27;
    let _13 = tile_4;
    tile_4.size = min(_11.tile, (_12.destination - _13.origin));
    let _14 = tile_4;
    let _15 = pb_volume(_14.size);
    outputs_2 = _15;
    let _16 = outputs_2;
    parts_6 = (pb_threads / _16);
    let _17 = tile_4;
    let _18 = pb_thread;
    let _19 = outputs_2;
    let _20 = tile_4;
    let _21 = pb_place((i32(_18) % _19), _20.size);
    (*target_12) = (_17.origin + _21);
    let _22 = (*target_12);
    let _23 = pb_thread;
    let _24 = outputs_2;
    let _25 = parts_6;
    task_4 = PbTask(_22, (i32(_23) / _24), _25);
    let _26 = blit_27;
    joins = ((_26.flags & pb_joins) != 0i);
    let _27 = joins;
    if !(_27) {
        let _28 = blit_27;
        let _29 = tile_4;
        let _30 = task_4;
        let _31 = share_9;
        pb_sum_patches(_28, _29, _30, _31, sum_8, (&total_5));
    }
    let _32 = joins;
    if _32 {
        let _33 = blit_27;
        let _34 = task_4;
        pb_sum_shares(_33, _34, sum_8, (&total_5));
    }
    let _35 = parts_6;
    if (_35 > 1i) {
        {
            let _36 = (*sum_8);
            let _37 = outputs_2;
            let _38 = parts_6;
            let _39 = blit_27;
            let _40 = pb_join_parts(_36, _37, _38, _39.flags);
            (*sum_8) = _40;
            let _41 = blit_27;
            if (_41.radial != 0i) {
                let _42 = total_5;
                let _43 = outputs_2;
                let _44 = parts_6;
                let _45 = pb_join_parts(vec4(_42), _43, _44, 0i);
                total_5 = _45.x;
            }
        }
    }
    let _46 = joins;
    let _47 = blit_27;
    let _48 = pb_shares(_47);
    if (!(_46) && (_48 > 1i)) {
        {
            let _49 = task_4;
            if (_49.part == 0i) {
                let _50 = blit_27;
                let _51 = (*target_12);
                let _52 = share_9;
                let _53 = (*sum_8);
                let _54 = total_5;
                pb_keep_share(_50, _51, _52, _53, _54);
            }
            return false;
        }
    }
    let _55 = blit_27;
    let _56 = total_5;
    if ((_55.radial != 0i) && (_56 != 0f)) {
        let _57 = (*sum_8);
        let _58 = total_5;
        (*sum_8) = (_57 / vec4(_58));
    }
    let _59 = task_4;
    return (_59.part == 0i);
}

fn pb_finish(blit_30: PbBlit, target_14: vec3<i32>, texel_20: vec4<f32>) {
    var blit_31: PbBlit;
    var target_15: vec3<i32>;
    var texel_21: vec4<f32>;

    blit_31 = blit_30;
    target_15 = target_14;
    texel_21 = texel_20;
    let _0 = target_15;
    let _1 = texel_21;
    let _2 = blit_31;
    let _3 = pb_unweigh(_1, _2.flags);
    let _4 = blit_31;
    pb_round_and_store(_0, _3, _4.flags, true);
    return;
}

fn pb_blit_group(blit_34: PbBlit, workgroup_: vec3<u32>) {
    var tiles: i32;
    var rows: i32;
    var group_2: i32;
    var target_17: vec3<i32>;
    var texel_23: vec4<f32>;

    let _0 = pb_tiles(blit_34);
    let _1 = pb_volume(_0);
    tiles = _1;
    let _2 = tiles;
    rows = ((_2 + 65534i) / 65535i);
    let _3 = tiles;
    let _4 = rows;
    let _5 = rows;
    group_2 = ((i32(workgroup_.y) * (((_3 + _4) - 1i) / _5)) + i32(workgroup_.x));
    let _6 = group_2;
    let _7 = pb_filter_group(blit_34, _6, i32(workgroup_.z), (&target_17), (&texel_23));
    if _7 {
        let _8 = target_17;
        let _9 = texel_23;
        pb_finish(blit_34, _8, _9);
        return;
    } else {
        return;
    }
}
