// The blit for WebGPU. make_gpu_plan, in plan.hpp, gives its numbers.
//
// WGSL has no macros, so edit the text as you load it. Put your destination's format in place of the
// one below. For 3D textures, drop `_array` from both types, and put `at` for each `at.xy, at.z`.

// At least the plan's shared_texels.
override pb_shared_texels: u32 = 1023;
// For a specialised plan, give each of its choices.
override pb_path: i32 = 0;
override pb_fixed_flags: i32 = 0;
override pb_fixed_edges: i32 = 0;
override pb_fixed_mending: i32 = 0;
override pb_fixed_swizzle: i32 = 0;
override pb_fixed_bits: i32 = 0;
override pb_fixed_dither: i32 = 0;
override pb_span_across: i32 = 0;
override pb_step_across: i32 = 0;
override pb_run: i32 = 0;
override pb_span_down: i32 = 0;
override pb_step_down: i32 = 0;
override pb_batches: i32 = 0;
override pb_laps: i32 = 0;
override pb_ratio: i32 = 0;
override pb_has_phases: i32 = 0;
override pb_terms: i32 = 0;
override pb_weight_0: i32 = 0;
override pb_weight_1: i32 = 0;
override pb_weight_2: i32 = 0;
override pb_weight_3: i32 = 0;
override pb_weight_4: i32 = 0;
override pb_weight_5: i32 = 0;
override pb_weight_6: i32 = 0;
override pb_weight_7: i32 = 0;
override pb_weight_8: i32 = 0;
override pb_weight_9: i32 = 0;
override pb_weight_10: i32 = 0;
override pb_weight_11: i32 = 0;
override pb_weight_12: i32 = 0;
override pb_weight_13: i32 = 0;
override pb_weight_14: i32 = 0;
override pb_weight_15: i32 = 0;
override pb_weight_16: i32 = 0;
override pb_weight_17: i32 = 0;
override pb_weight_18: i32 = 0;
override pb_weight_19: i32 = 0;
override pb_weight_20: i32 = 0;
override pb_weight_21: i32 = 0;
override pb_weight_22: i32 = 0;
override pb_weight_23: i32 = 0;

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
var<workgroup> pb_marked: atomic<u32>;
var<private> pb_thread: u32;
var<private> pb_weights: array<i32, 24>;

fn pb_clear_marks() { atomicStore(&pb_marked, 0u); }
fn pb_mark(bits: u32) { atomicOr(&pb_marked, bits); }
fn pb_marks() -> u32 { return atomicLoad(&pb_marked); }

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
    mending: i32,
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

struct PbWalk {
    finds_bounds: bool,
    side: f32,
    quad: i32,
    used: i32,
    four: vec4<u32>,
}

struct PbRuns {
    upper: array<vec4<f32>, 4>,
    lower: array<vec4<f32>, 4>,
}

struct PbStart {
    first: i32,
    record: i32,
}

struct PbTile {
    top: vec3<i32>,
    record: i32,
    target_: vec3<i32>,
    across: PbStart,
    has_column: bool,
    has_runs: bool,
}

const pb_threads: i32 = 128i;
const pb_general: i32 = 0i;
const pb_tiled: i32 = 1i;
const pb_halves: i32 = 2i;
const pb_discs: i32 = 3i;
const pb_decodes_srgb: i32 = 1i;
const pb_weighs: i32 = 2i;
const pb_unweighs: i32 = 4i;
const pb_encodes_srgb: i32 = 8i;
const pb_stores_half: i32 = 16i;
const pb_is_decoded: i32 = 64i;
const pb_joins: i32 = 128i;
const pb_decodes_roughly: i32 = 2048i;
const pb_reads_floats: i32 = 32768i;
const pb_stores_small_floats: i32 = 65536i;
const pb_takes_least: i32 = 262144i;
const pb_takes_greatest: i32 = 524288i;
const pb_transparent_weight: f32 = 0.0000000000000000008673617f;
const pb_least_alpha: f32 = 0.00000000000000088817837f;
const pb_gamma22_: i32 = 2i;
const pb_bt709_: i32 = 3i;
const pb_pq: i32 = 4i;
const pb_hlg: i32 = 5i;
const pb_pq_m1_: f32 = 0.15930176f;
const pb_pq_c3_: f32 = 18.6875f;
const pb_hlg_a: f32 = 0.17883277f;
const pb_swizzle_word: i32 = 0i;
const pb_bits_word: i32 = 1i;
const pb_dither_word: i32 = 2i;
const pb_down_word: i32 = 3i;
const pb_across_word: i32 = 4i;
const pb_ones_word: i32 = 5i;
const pb_footprint_words: i32 = 6i;
const pb_lobe_words: i32 = 12i;
const pb_repeat: i32 = 1i;
const pb_mirror: i32 = 2i;
const pb_mirror_once: i32 = 3i;
const pb_border: i32 = 4i;
const pb_renormalise: i32 = 5i;
const pb_no_rank: f32 = 340282330000000000000000000000000000000f;
const pb_defringes: i32 = 1i;
const pb_fills_holes: i32 = 2i;
const pb_mends_in_passes: i32 = 4i;
const pb_least_pass: i32 = 1i;
const pb_greatest_pass: i32 = 2i;
const pb_lobe_pass: i32 = 3i;
const pb_presence_pass: i32 = 4i;
const pb_tile_rows: i32 = 8i;
const pb_longest_run: i32 = 4i;
const pb_largest_batch: i32 = 13i;
const pb_shared_rows: i32 = 4i;
const pb_pitch: i32 = 127i;
const pb_disc_rows: i32 = 4i;
const pb_most_taps_at_once: i32 = 16i;

fn pb_list_weights() {
    let _0 = pb_weight_0;
    let _1 = pb_weight_1;
    let _2 = pb_weight_2;
    let _3 = pb_weight_3;
    let _4 = pb_weight_4;
    let _5 = pb_weight_5;
    let _6 = pb_weight_6;
    let _7 = pb_weight_7;
    let _8 = pb_weight_8;
    let _9 = pb_weight_9;
    let _10 = pb_weight_10;
    let _11 = pb_weight_11;
    let _12 = pb_weight_12;
    let _13 = pb_weight_13;
    let _14 = pb_weight_14;
    let _15 = pb_weight_15;
    let _16 = pb_weight_16;
    let _17 = pb_weight_17;
    let _18 = pb_weight_18;
    let _19 = pb_weight_19;
    let _20 = pb_weight_20;
    let _21 = pb_weight_21;
    let _22 = pb_weight_22;
    let _23 = pb_weight_23;
    pb_weights = array<i32, 24>(_0, _1, _2, _3, _4, _5, _6, _7, _8, _9, _10, _11, _12, _13, _14, _15, _16, _17, _18, _19, _20, _21, _22, _23);
    return;
}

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

fn pb_rough_srgb(x_2: vec3<f32>) -> vec3<f32> {
    var x_3: vec3<f32>;
    var high: vec3<f32>;

    x_3 = x_2;
    let _0 = x_3;
    let _1 = x_3;
    let _2 = x_3;
    high = ((((((-0.052589945f * _0) + vec3(0.22084989f)) * _1) - vec3(0.42828545f)) * _2) + vec3(0.71383286f));
    let _3 = high;
    let _4 = x_3;
    let _5 = x_3;
    let _6 = x_3;
    return ((((((_3 * _4) + vec3(0.51221555f)) * _5) + vec3(0.033060033f)) * _6) + vec3(0.0009171013f));
}

fn pb_decode(texel_1: vec4<f32>, flags: i32) -> vec4<f32> {
    var texel_2: vec4<f32>;
    var flags_1: i32;
    var local: vec3<f32>;
    var curve_4: vec3<f32>;
    var local_1: vec4<f32>;

    texel_2 = texel_1;
    flags_1 = flags;
    let _0 = flags_1;
    if (((_0 >> 8u) & 7i) >= pb_gamma22_) {
        let _1 = texel_2;
        let _2 = texel_2;
        let _3 = flags_1;
        let _4 = pb_to_light(_2.xyz, ((_3 >> 8u) & 7i));
        texel_2.x = _4.x;
        texel_2.y = _4.y;
        texel_2.z = _4.z;
    }
    let _5 = flags_1;
    if ((_5 & pb_decodes_srgb) != 0i) {
        {
            let _6 = flags_1;
            if ((_6 & pb_decodes_roughly) != 0i) {
                let _7 = texel_2;
                let _8 = pb_rough_srgb(_7.xyz);
                local = _8;
            } else {
                let _9 = texel_2;
                local = pow(max(((_9.xyz + vec3(0.055f)) / vec3(1.055f)), vec3(0.000001f)), vec3(2.4f));
            }
            let _10 = local;
            curve_4 = _10;
            let _11 = texel_2;
            let _12 = texel_2;
            let _13 = curve_4;
            let _14 = texel_2;
            let _15 = select((_12.xyz * 0.07739938f), _13, (_14.xyz > vec3(0.04045f)));
            texel_2.x = _15.x;
            texel_2.y = _15.y;
            texel_2.z = _15.z;
        }
    }
    let _16 = flags_1;
    if ((_16 & pb_weighs) != 0i) {
        let _17 = texel_2;
        let _18 = _17.xyz;
        let _19 = texel_2;
        local_1 = (vec4<f32>(_18.x, _18.y, _18.z, 1f) * (_19.w + pb_transparent_weight));
    } else {
        let _20 = texel_2;
        local_1 = _20;
    }
    let _21 = local_1;
    return _21;
}

fn pb_unweigh(texel_3: vec4<f32>, flags_2: i32) -> vec4<f32> {
    var texel_4: vec4<f32>;
    var flags_3: i32;
    var local_2: vec4<f32>;
    var local_3: f32;
    var local_4: f32;

    texel_4 = texel_3;
    flags_3 = flags_2;
    let _0 = flags_3;
    if ((_0 & pb_unweighs) == 0i) {
        let _1 = flags_3;
        let _2 = texel_4;
        if (((_1 & pb_weighs) != 0i) && (abs(_2.w) < pb_least_alpha)) {
            local_2 = vec4(0f);
        } else {
            let _3 = texel_4;
            local_2 = _3;
        }
        let _4 = local_2;
        return _4;
    }
    let _5 = texel_4;
    let _6 = texel_4;
    if (abs(_6.w) < 0.000000000000000000000000000001f) {
        local_3 = 1f;
    } else {
        let _7 = texel_4;
        local_3 = _7.w;
    }
    let _8 = local_3;
    let _9 = (_5.xyz / vec3(_8));
    let _10 = texel_4;
    if (_10.w < pb_least_alpha) {
        local_4 = 0f;
    } else {
        let _11 = texel_4;
        local_4 = min(_11.w, 1f);
    }
    let _12 = local_4;
    return vec4<f32>(_9.x, _9.y, _9.z, _12);
}

fn pb_is_wholly_finite(x_4: vec4<f32>) -> bool {
    var x_5: vec4<f32>;

    x_5 = x_4;
    let _0 = x_5;
    return ((bitcast<u32>(dot(_0, vec4(0.25f))) & 2147483647u) < 2139095040u);
}

fn pb_is_nan(x_6: vec4<f32>) -> vec4<bool> {
    var x_7: vec4<f32>;

    x_7 = x_6;
    let _0 = x_7;
    return ((bitcast<vec4<u32>>(_0) & vec4(2147483647u)) > vec4(2139095040u));
}

fn pb_round_float(x_8: vec4<f32>, size: vec4<f32>, fraction_bits: vec4<i32>) -> vec4<f32> {
    var x_9: vec4<f32>;
    var size_1: vec4<f32>;
    var fraction_bits_1: vec4<i32>;
    var spacing: vec4<i32>;

    x_9 = x_8;
    size_1 = size;
    fraction_bits_1 = fraction_bits;
    let _0 = size_1;
    let _1 = fraction_bits_1;
    spacing = ((bitcast<vec4<i32>>(_0) >> vec4(23u)) - _1);
    let _2 = x_9;
    let _3 = spacing;
    let _4 = spacing;
    return (round((_2 * bitcast<vec4<f32>>(((vec4(254i) - _3) << vec4(23u))))) * bitcast<vec4<f32>>((_4 << vec4(23u))));
}

fn pb_round_floats(texel_5: vec4<f32>, flags_4: i32) -> vec4<f32> {
    var texel_6: vec4<f32>;
    var flags_5: i32;
    var least_normal: f32 = 0.000061035156f;
    var bits_1: vec4<u32>;
    var size_2: vec4<u32>;
    var least: vec2<u32>;
    var most: vec2<u32>;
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
            bits_1 = bitcast<vec4<u32>>(_1);
            let _2 = bits_1;
            size_2 = (_2 & vec4(2147483647u));
            let _3 = size_2;
            let _4 = size_2;
            least = min((_3.xy - vec2(1u)), (_4.zw - vec2(1u)));
            let _5 = size_2;
            let _6 = size_2;
            most = max(_5.xy, _6.zw);
            let _7 = least;
            let _8 = least;
            let _9 = most;
            let _10 = most;
            if ((min(_7.x, _8.y) >= 947912703u) && (max(_9.x, _10.y) <= 1199562752u)) {
                let _11 = bits_1;
                let _12 = bits_1;
                return bitcast<vec4<f32>>((((_11 + vec4(4095u)) + ((_12 >> vec4(13u)) & vec4(1u))) & vec4(4294959104u)));
            }
            let _13 = texel_6;
            held = clamp(_13, vec4(-65504f), vec4(65504f));
            let _14 = held;
            let _15 = held;
            let _16 = least_normal;
            let _17 = pb_round_float(_14, max(abs(_15), vec4(_16)), vec4(10i));
            let _18 = texel_6;
            let _19 = texel_6;
            let _20 = pb_is_nan(_19);
            return select(_17, _18, _20);
        }
    }
    let _21 = flags_5;
    if ((_21 & 196608i) == 0i) {
        let _22 = texel_6;
        return _22;
    }
    let _23 = texel_6;
    let _24 = texel_6;
    let _25 = pb_is_nan(_24);
    unsigned_part = select(max(_23, vec4(0f)), vec4(0f), _25);
    let _26 = flags_5;
    if ((_26 & pb_stores_small_floats) != 0i) {
        {
            let _27 = unsigned_part;
            held_1 = min(_27, vec4<f32>(65024f, 65024f, 64512f, 1f));
            let _28 = held_1;
            let _29 = held_1;
            let _30 = least_normal;
            let _31 = pb_round_float(_28, max(_29, vec4(_30)), vec4<i32>(6i, 6i, 5i, 6i));
            return _31;
        }
    }
    let _32 = unsigned_part;
    held_2 = min(_32, vec4(65408f));
    let _33 = held_2;
    let _34 = held_2;
    let _35 = held_2;
    let _36 = least_normal;
    largest = max(max(_33.x, _34.y), max(_35.z, (_36 / 4f)));
    let _37 = held_2;
    let _38 = largest;
    let _39 = pb_round_float(_37, vec4(bitcast<f32>((bitcast<i32>(_38) + 16384i))), vec4(8i));
    return _39;
}

fn pb_white_of(curve_5: i32) -> f32 {
    var curve_6: i32;
    var local_5: f32;
    var local_6: f32;

    curve_6 = curve_5;
    let _0 = curve_6;
    if (_0 == pb_pq) {
        local_6 = 0.0203f;
    } else {
        let _1 = curve_6;
        if (_1 == pb_hlg) {
            local_5 = 0.26496255f;
        } else {
            local_5 = 1f;
        }
        let _2 = local_5;
        local_6 = _2;
    }
    let _3 = local_6;
    return _3;
}

fn pb_encode(texel_7: vec4<f32>, flags_6: i32) -> vec4<f32> {
    var texel_8: vec4<f32>;
    var flags_7: i32;
    var curve_7: vec3<f32>;

    texel_8 = texel_7;
    flags_7 = flags_6;
    let _0 = flags_7;
    let _1 = flags_7;
    if ((((_0 >> 8u) & 7i) != 0i) && (((_1 >> 12u) & 7i) != 0i)) {
        let _2 = texel_8;
        let _3 = texel_8;
        let _4 = flags_7;
        let _5 = pb_white_of(((_4 >> 12u) & 7i));
        let _6 = flags_7;
        let _7 = pb_white_of(((_6 >> 8u) & 7i));
        let _8 = (_3.xyz * (_5 / _7));
        texel_8.x = _8.x;
        texel_8.y = _8.y;
        texel_8.z = _8.z;
    }
    let _9 = flags_7;
    if (((_9 >> 12u) & 7i) >= pb_gamma22_) {
        let _10 = texel_8;
        let _11 = texel_8;
        let _12 = flags_7;
        let _13 = pb_to_curve(_11.xyz, ((_12 >> 12u) & 7i));
        texel_8.x = _13.x;
        texel_8.y = _13.y;
        texel_8.z = _13.z;
    }
    let _14 = flags_7;
    if ((_14 & pb_encodes_srgb) != 0i) {
        {
            let _15 = texel_8;
            curve_7 = (((pow(max(_15.xyz, vec3(0.000001f)), vec3(0.41666666f)) - vec3(1f)) * 1.055f) + vec3(1f));
            let _16 = texel_8;
            let _17 = texel_8;
            let _18 = curve_7;
            let _19 = texel_8;
            let _20 = select((_17.xyz * 12.92f), _18, (_19.xyz > vec3(0.0031308f)));
            texel_8.x = _20.x;
            texel_8.y = _20.y;
            texel_8.z = _20.z;
        }
    }
    let _21 = texel_8;
    let _22 = flags_7;
    let _23 = pb_round_floats(_21, _22);
    return _23;
}

fn pb_table_int(index_1: i32) -> i32 {
    var index_2: i32;

    index_2 = index_1;
    let _0 = index_2;
    let _1 = pb_table(u32(_0));
    return i32(_1);
}

fn pb_table_float(index_3: i32) -> f32 {
    var index_4: i32;

    index_4 = index_3;
    let _0 = index_4;
    let _1 = pb_table(u32(_0));
    return bitcast<f32>(_1);
}

fn pb_table_quad(quad: i32) -> vec4<u32> {
    var quad_1: i32;
    var index_5: u32;

    quad_1 = quad;
    let _0 = quad_1;
    index_5 = (4u * u32(_0));
    let _1 = index_5;
    let _2 = pb_table(_1);
    let _3 = index_5;
    let _4 = pb_table((_3 + 1u));
    let _5 = index_5;
    let _6 = pb_table((_5 + 2u));
    let _7 = index_5;
    let _8 = pb_table((_7 + 3u));
    return vec4<u32>(_2, _4, _6, _8);
}

fn pb_setting(word: i32) -> u32 {
    var word_1: i32;
    var local_7: i32;
    var local_8: i32;

    word_1 = word;
    let _0 = pb_path;
    if (_0 != pb_general) {
        let _1 = word_1;
        if (_1 == pb_swizzle_word) {
            let _2 = pb_fixed_swizzle;
            local_8 = _2;
        } else {
            let _3 = word_1;
            if (_3 == pb_bits_word) {
                let _4 = pb_fixed_bits;
                local_7 = _4;
            } else {
                let _5 = pb_fixed_dither;
                local_7 = _5;
            }
            let _6 = local_7;
            local_8 = _6;
        }
        let _7 = local_8;
        return u32(_7);
    }
    let _8 = word_1;
    let _9 = pb_table(u32(_8));
    return _9;
}

fn pb_along(all_: vec3<i32>, axis: i32) -> i32 {
    var all_1: vec3<i32>;
    var axis_1: i32;
    var local_9: i32;
    var local_10: i32;

    all_1 = all_;
    axis_1 = axis;
    let _0 = axis_1;
    if (_0 == 0i) {
        let _1 = all_1;
        local_10 = _1.x;
    } else {
        let _2 = axis_1;
        if (_2 == 1i) {
            let _3 = all_1;
            local_9 = _3.y;
        } else {
            let _4 = all_1;
            local_9 = _4.z;
        }
        let _5 = local_9;
        local_10 = _5;
    }
    let _6 = local_10;
    return _6;
}

fn pb_replaced(all_2: vec3<i32>, axis_2: i32, value: i32) -> vec3<i32> {
    var all_3: vec3<i32>;
    var axis_3: i32;
    var value_1: i32;
    var local_11: i32;
    var local_12: i32;
    var local_13: i32;

    all_3 = all_2;
    axis_3 = axis_2;
    value_1 = value;
    let _0 = axis_3;
    if (_0 == 0i) {
        let _1 = value_1;
        local_11 = _1;
    } else {
        let _2 = all_3;
        local_11 = _2.x;
    }
    let _3 = local_11;
    let _4 = axis_3;
    if (_4 == 1i) {
        let _5 = value_1;
        local_12 = _5;
    } else {
        let _6 = all_3;
        local_12 = _6.y;
    }
    let _7 = local_12;
    let _8 = axis_3;
    if (_8 == 2i) {
        let _9 = value_1;
        local_13 = _9;
    } else {
        let _10 = all_3;
        local_13 = _10.z;
    }
    let _11 = local_13;
    return vec3<i32>(_3, _7, _11);
}

fn pb_entry(blit: PbBlit, axis_4: i32, output_index: i32) -> i32 {
    var blit_1: PbBlit;
    var axis_5: i32;
    var output_index_1: i32;

    blit_1 = blit;
    axis_5 = axis_4;
    output_index_1 = output_index;
    let _0 = blit_1;
    let _1 = axis_5;
    let _2 = pb_along(_0.entries, _1);
    let _3 = output_index_1;
    return (_2 + (2i * _3));
}

fn pb_first(blit_2: PbBlit, axis_6: i32, output_index_2: i32) -> i32 {
    var blit_3: PbBlit;
    var axis_7: i32;
    var output_index_3: i32;

    blit_3 = blit_2;
    axis_7 = axis_6;
    output_index_3 = output_index_2;
    let _0 = blit_3;
    let _1 = axis_7;
    let _2 = output_index_3;
    let _3 = pb_entry(_0, _1, _2);
    let _4 = pb_table_int(_3);
    return _4;
}

fn pb_second(blit_4: PbBlit, axis_8: i32, output_index_4: i32) -> i32 {
    var blit_5: PbBlit;
    var axis_9: i32;
    var output_index_5: i32;

    blit_5 = blit_4;
    axis_9 = axis_8;
    output_index_5 = output_index_4;
    let _0 = blit_5;
    let _1 = axis_9;
    let _2 = output_index_5;
    let _3 = pb_entry(_0, _1, _2);
    let _4 = pb_table_int((_3 + 1i));
    return _4;
}

fn pb_firsts(blit_6: PbBlit, target_: vec3<i32>) -> vec3<i32> {
    var blit_7: PbBlit;
    var target_1: vec3<i32>;

    blit_7 = blit_6;
    target_1 = target_;
    let _0 = blit_7;
    let _1 = target_1;
    let _2 = pb_first(_0, 0i, _1.x);
    let _3 = blit_7;
    let _4 = target_1;
    let _5 = pb_first(_3, 1i, _4.y);
    let _6 = blit_7;
    let _7 = target_1;
    let _8 = pb_first(_6, 2i, _7.z);
    return vec3<i32>(_2, _5, _8);
}

fn pb_seconds(blit_8: PbBlit, target_2: vec3<i32>) -> vec3<i32> {
    var blit_9: PbBlit;
    var target_3: vec3<i32>;

    blit_9 = blit_8;
    target_3 = target_2;
    let _0 = blit_9;
    let _1 = target_3;
    let _2 = pb_second(_0, 0i, _1.x);
    let _3 = blit_9;
    let _4 = target_3;
    let _5 = pb_second(_3, 1i, _4.y);
    let _6 = blit_9;
    let _7 = target_3;
    let _8 = pb_second(_6, 2i, _7.z);
    return vec3<i32>(_2, _5, _8);
}

fn pb_by_filter_at(blit_10: PbBlit, words: i32) -> PbBlit {
    var blit_11: PbBlit;
    var words_1: i32;

    blit_11 = blit_10;
    words_1 = words;
    let _0 = words_1;
    let _1 = pb_table_int(_0);
    let _2 = words_1;
    let _3 = pb_table_int((_2 + 1i));
    let _4 = words_1;
    let _5 = pb_table_int((_4 + 2i));
    blit_11.entries = vec3<i32>(_1, _3, _5);
    let _6 = words_1;
    let _7 = pb_table_int((_6 + 3i));
    let _8 = words_1;
    let _9 = pb_table_int((_8 + 4i));
    let _10 = words_1;
    let _11 = pb_table_int((_10 + 5i));
    blit_11.taps = vec3<i32>(_7, _9, _11);
    blit_11.radial = 0i;
    let _12 = blit_11;
    return _12;
}

fn pb_radial_weight(table: i32, gap_1: vec2<f32>) -> f32 {
    var table_1: i32;
    var gap_2: vec2<f32>;
    var cells: i32;
    var planar: bool;
    var local_14: vec2<f32>;
    var at_2: vec2<f32>;
    var local_15: f32;
    var share: vec2<f32>;
    var corner: i32;
    var weight: f32;
    var local_16: f32;

    table_1 = table;
    gap_2 = gap_1;
    let _0 = table_1;
    let _1 = pb_table_int((_0 + 2i));
    cells = _1;
    let _2 = table_1;
    let _3 = pb_table_int((_2 + 3i));
    planar = (_3 != 0i);
    let _4 = planar;
    if _4 {
        let _5 = gap_2;
        local_14 = abs(_5);
    } else {
        let _6 = gap_2;
        local_14 = vec2<f32>(length(_6), 0f);
    }
    let _7 = local_14;
    at_2 = _7;
    let _8 = at_2;
    let _9 = at_2;
    if (max(_8.x, _9.y) > 0.9999995f) {
        let _10 = at_2;
        let _11 = at_2;
        if (max(_10.x, _11.y) < 1.0000005f) {
            let _12 = table_1;
            let _13 = pb_table_float((_12 + 4i));
            local_15 = _13;
        } else {
            local_15 = 0f;
        }
        let _14 = local_15;
        return _14;
    }
    let _15 = at_2;
    let _16 = cells;
    share = fract((_15 * f32(_16)));
    let _17 = table_1;
    let _18 = at_2;
    let _19 = cells;
    let _20 = cells;
    let _21 = at_2;
    let _22 = cells;
    corner = (((_17 + 5i) + (i32((_18.y * f32(_19))) * (_20 + 1i))) + i32((_21.x * f32(_22))));
    let _23 = corner;
    let _24 = pb_table_float(_23);
    let _25 = corner;
    let _26 = pb_table_float((_25 + 1i));
    let _27 = share;
    weight = mix(_24, _26, _27.x);
    let _28 = corner;
    let _29 = cells;
    corner = (_28 + (_29 + 1i));
    let _30 = planar;
    if _30 {
        let _31 = weight;
        let _32 = corner;
        let _33 = pb_table_float(_32);
        let _34 = corner;
        let _35 = pb_table_float((_34 + 1i));
        let _36 = share;
        let _37 = share;
        local_16 = mix(_31, mix(_33, _35, _36.x), _37.y);
    } else {
        let _38 = weight;
        local_16 = _38;
    }
    let _39 = local_16;
    return _39;
}

fn pb_bytes_of(word_2: u32) -> vec4<u32> {
    var word_3: u32;

    word_3 = word_2;
    let _0 = word_3;
    return ((vec4(_0) >> vec4<u32>(0u, 8u, 16u, 24u)) & vec4(255u));
}

fn pb_channel(texel_9: vec4<f32>, pick: u32) -> f32 {
    var texel_10: vec4<f32>;
    var pick_1: u32;
    var local_17: f32;
    var local_18: f32;
    var local_19: f32;

    texel_10 = texel_9;
    pick_1 = pick;
    let _0 = pick_1;
    if (_0 >= 4u) {
        let _1 = pick_1;
        return f32((_1 - 4u));
    }
    let _2 = pick_1;
    if (_2 < 2u) {
        let _3 = pick_1;
        if (_3 == 0u) {
            let _4 = texel_10;
            local_17 = _4.x;
        } else {
            let _5 = texel_10;
            local_17 = _5.y;
        }
        let _6 = local_17;
        local_19 = _6;
    } else {
        let _7 = pick_1;
        if (_7 == 2u) {
            let _8 = texel_10;
            local_18 = _8.z;
        } else {
            let _9 = texel_10;
            local_18 = _9.w;
        }
        let _10 = local_18;
        local_19 = _10;
    }
    let _11 = local_19;
    return _11;
}

fn pb_swizzle(texel_11: vec4<f32>) -> vec4<f32> {
    var texel_12: vec4<f32>;
    var picks: vec4<u32>;

    texel_12 = texel_11;
    let _0 = pb_setting(pb_swizzle_word);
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
    let _0 = pb_setting(pb_bits_word);
    let _1 = pb_bytes_of(_0);
    return vec4<f32>(((vec4(1u) << (_1 & vec4(31u))) - vec4(1u)));
}

fn pb_dither_at(target_4: vec3<i32>) -> f32 {
    var target_5: vec3<i32>;
    var pattern: u32;
    var cell: u32;

    target_5 = target_4;
    let _0 = pb_setting(pb_dither_word);
    pattern = _0;
    let _1 = pattern;
    if (_1 == 0u) {
        return 0f;
    }
    let _2 = target_5;
    let _3 = target_5;
    cell = u32((((_2.y & 63i) * 64i) + (_3.x & 63i)));
    let _4 = pattern;
    let _5 = cell;
    let _6 = pb_table((_4 + (_5 / 2u)));
    let _7 = cell;
    return ((f32(((_6 >> (16u * (_7 & 1u))) & 65535u)) - 2047.5f) / 4096f);
}

fn pb_stores_signs() -> bool {
    let _0 = pb_setting(pb_bits_word);
    return ((_0 & 128u) != 0u);
}

fn pb_codes_of(target_6: vec3<i32>, texel_13: vec4<f32>, flags_8: i32, dithers_alpha: bool) -> vec4<f32> {
    var target_7: vec3<i32>;
    var texel_14: vec4<f32>;
    var flags_9: i32;
    var dithers_alpha_1: bool;
    var encoded: vec4<f32>;
    var highest: vec4<f32>;
    var local_20: f32;
    var lowest: vec4<f32>;
    var held_3: vec4<f32>;
    var local_21: f32;
    var noise: vec4<f32>;

    target_7 = target_6;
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
    let _5 = pb_stores_signs();
    if _5 {
        local_20 = -1f;
    } else {
        local_20 = 0f;
    }
    let _6 = local_20;
    lowest = vec4(_6);
    let _7 = encoded;
    let _8 = lowest;
    held_3 = clamp(_7, _8, vec4(1f));
    let _9 = flags_9;
    if ((_9 & pb_reads_floats) != 0i) {
        let _10 = held_3;
        let _11 = lowest;
        let _12 = encoded;
        let _13 = pb_is_nan(_12);
        held_3 = select(_10, _11, _13);
    }
    let _14 = target_7;
    let _15 = pb_dither_at(_14);
    let _16 = highest;
    let _17 = dithers_alpha_1;
    if _17 {
        local_21 = 1f;
    } else {
        local_21 = 0f;
    }
    let _18 = local_21;
    noise = ((_15 * (vec4(1f) - (_16 * 0.000004f))) * vec4<f32>(1f, 1f, 1f, _18));
    let _19 = encoded;
    let _20 = held_3;
    let _21 = highest;
    let _22 = noise;
    let _23 = highest;
    return select(_19, floor(((_20 * _21) + (_22 + vec4(0.5f)))), (_23 > vec4(0f)));
}

fn pb_value_of(codes: vec4<f32>) -> vec4<f32> {
    var codes_1: vec4<f32>;

    codes_1 = codes;
    let _0 = codes_1;
    let _1 = pb_highest_codes();
    return (_0 * (vec4(1f) / max(_1, vec4(1f))));
}

fn pb_store_codes(target_8: vec3<i32>, codes_2: vec4<f32>) {
    var target_9: vec3<i32>;
    var codes_3: vec4<f32>;
    var local_22: vec4<f32>;
    var nudged: vec4<f32>;

    target_9 = target_8;
    codes_3 = codes_2;
    let _0 = pb_stores_signs();
    if _0 {
        let _1 = codes_3;
        let _2 = codes_3;
        let _3 = pb_value_of((_1 + (sign(_2) * 0.125f)));
        local_22 = clamp(_3, vec4(-1f), vec4(1f));
    } else {
        let _4 = codes_3;
        let _5 = pb_value_of((_4 + vec4(0.125f)));
        local_22 = clamp(_5, vec4(0f), vec4(1f));
    }
    let _6 = local_22;
    nudged = _6;
    let _7 = target_9;
    let _8 = codes_3;
    let _9 = nudged;
    let _10 = pb_highest_codes();
    pb_store(_7, select(_8, _9, (_10 > vec4(0f))));
    return;
}

fn pb_round_and_store(target_10: vec3<i32>, texel_15: vec4<f32>, flags_10: i32, dithers_alpha_2: bool) {
    var target_11: vec3<i32>;
    var texel_16: vec4<f32>;
    var flags_11: i32;
    var dithers_alpha_3: bool;

    target_11 = target_10;
    texel_16 = texel_15;
    flags_11 = flags_10;
    dithers_alpha_3 = dithers_alpha_2;
    let _0 = target_11;
    let _1 = target_11;
    let _2 = texel_16;
    let _3 = flags_11;
    let _4 = dithers_alpha_3;
    let _5 = pb_codes_of(_1, _2, _3, _4);
    pb_store_codes(_0, _5);
    return;
}

fn pb_edge(blit_12: PbBlit, axis_10: i32) -> i32 {
    var blit_13: PbBlit;
    var axis_11: i32;

    blit_13 = blit_12;
    axis_11 = axis_10;
    let _0 = blit_13;
    let _1 = axis_11;
    return ((_0.edges >> u32((4i * _1))) & 15i);
}

fn pb_cursor_at(at_3: i32, size_3: i32, edge: i32) -> i32 {
    var at_4: i32;
    var size_4: i32;
    var edge_1: i32;
    var local_23: i32;
    var period: i32;
    var local_24: i32;

    at_4 = at_3;
    size_4 = size_3;
    edge_1 = edge;
    let _0 = edge_1;
    let _1 = edge_1;
    let _2 = at_4;
    let _3 = size_4;
    if (((_0 != pb_repeat) && (_1 != pb_mirror)) || (u32(_2) < u32(_3))) {
        let _4 = at_4;
        return _4;
    }
    let _5 = edge_1;
    if (_5 == pb_repeat) {
        let _6 = size_4;
        local_23 = _6;
    } else {
        let _7 = size_4;
        local_23 = (2i * _7);
    }
    let _8 = local_23;
    period = _8;
    let _9 = at_4;
    if (_9 < 0i) {
        let _10 = period;
        let _11 = at_4;
        let _12 = period;
        local_24 = ((_10 - 1i) - ((-1i - _11) % _12));
    } else {
        let _13 = at_4;
        let _14 = period;
        local_24 = (_13 % _14);
    }
    let _15 = local_24;
    return _15;
}

fn pb_cursor_after(cursor: i32, size_5: i32, edge_2: i32) -> i32 {
    var cursor_1: i32;
    var size_6: i32;
    var edge_3: i32;
    var local_25: i32;
    var local_26: i32;

    cursor_1 = cursor;
    size_6 = size_5;
    edge_3 = edge_2;
    let _0 = edge_3;
    let _1 = edge_3;
    if ((_0 != pb_repeat) && (_1 != pb_mirror)) {
        let _2 = cursor_1;
        return (_2 + 1i);
    }
    let _3 = cursor_1;
    let _4 = edge_3;
    if (_4 == pb_repeat) {
        let _5 = size_6;
        local_25 = _5;
    } else {
        let _6 = size_6;
        local_25 = (2i * _6);
    }
    let _7 = local_25;
    if ((_3 + 1i) == _7) {
        local_26 = 0i;
    } else {
        let _8 = cursor_1;
        local_26 = (_8 + 1i);
    }
    let _9 = local_26;
    return _9;
}

fn pb_texel_under(cursor_2: i32, size_7: i32, edge_4: i32) -> i32 {
    var cursor_3: i32;
    var size_8: i32;
    var edge_5: i32;
    var local_27: i32;

    cursor_3 = cursor_2;
    size_8 = size_7;
    edge_5 = edge_4;
    let _0 = edge_5;
    if (_0 == pb_repeat) {
        let _1 = cursor_3;
        return _1;
    }
    let _2 = edge_5;
    if (_2 == pb_mirror) {
        let _3 = cursor_3;
        let _4 = size_8;
        let _5 = cursor_3;
        return min(_3, (((2i * _4) - 1i) - _5));
    }
    let _6 = edge_5;
    if (_6 == pb_mirror_once) {
        let _7 = cursor_3;
        let _8 = cursor_3;
        let _9 = size_8;
        local_27 = min(max(_7, (-1i - _8)), (_9 - 1i));
    } else {
        let _10 = cursor_3;
        let _11 = size_8;
        local_27 = clamp(_10, 0i, (_11 - 1i));
    }
    let _12 = local_27;
    return _12;
}

fn pb_is_on_border(cursor_4: i32, size_9: i32, edge_6: i32) -> bool {
    var cursor_5: i32;
    var size_10: i32;
    var edge_7: i32;

    cursor_5 = cursor_4;
    size_10 = size_9;
    edge_7 = edge_6;
    let _0 = edge_7;
    let _1 = cursor_5;
    let _2 = size_10;
    return ((_0 == pb_border) && (u32(_1) >= u32(_2)));
}

fn pb_resolve(at_5: i32, size_11: i32, edge_8: i32) -> i32 {
    var at_6: i32;
    var size_12: i32;
    var edge_9: i32;

    at_6 = at_5;
    size_12 = size_11;
    edge_9 = edge_8;
    let _0 = at_6;
    let _1 = size_12;
    let _2 = edge_9;
    let _3 = pb_cursor_at(_0, _1, _2);
    let _4 = size_12;
    let _5 = edge_9;
    let _6 = pb_texel_under(_3, _4, _5);
    return _6;
}

fn pb_empty_sum(flags_12: i32) -> vec4<f32> {
    var flags_13: i32;
    var local_28: f32;
    var local_29: f32;

    flags_13 = flags_12;
    let _0 = flags_13;
    if ((_0 & pb_takes_least) != 0i) {
        local_29 = pb_no_rank;
    } else {
        let _1 = flags_13;
        if ((_1 & pb_takes_greatest) != 0i) {
            local_28 = -340282330000000000000000000000000000000f;
        } else {
            local_28 = 0f;
        }
        let _2 = local_28;
        local_29 = _2;
    }
    let _3 = local_29;
    return vec4(_3);
}

fn pb_is_ranked(blit_14: PbBlit) -> bool {
    var blit_15: PbBlit;

    blit_15 = blit_14;
    let _0 = blit_15;
    let _1 = blit_15;
    return (((_0.flags & 786432i) != 0i) && (_1.mending == 0i));
}

fn pb_to_rank(blit_16: PbBlit, texel_17: vec4<f32>) -> vec4<f32> {
    var blit_17: PbBlit;
    var texel_18: vec4<f32>;
    var bits_2: vec4<u32>;
    var rank: vec4<f32>;

    blit_17 = blit_16;
    texel_18 = texel_17;
    let _0 = blit_17;
    let _1 = pb_is_ranked(_0);
    if !(_1) {
        let _2 = texel_18;
        return _2;
    }
    let _3 = texel_18;
    bits_2 = bitcast<vec4<u32>>(_3);
    let _4 = bits_2;
    let _5 = bits_2;
    rank = bitcast<vec4<f32>>((_4 - min((_5 & vec4(2147483647u)), vec4(3u))));
    let _6 = rank;
    let _7 = blit_17;
    let _8 = pb_empty_sum(_7.flags);
    let _9 = texel_18;
    let _10 = pb_is_nan(_9);
    return select(_6, _8, _10);
}

fn pb_from_rank(rank_1: vec4<f32>) -> vec4<f32> {
    var rank_2: vec4<f32>;
    var bits_3: vec4<u32>;
    var size_13: vec4<u32>;

    rank_2 = rank_1;
    let _0 = rank_2;
    bits_3 = bitcast<vec4<u32>>(_0);
    let _1 = bits_3;
    size_13 = (_1 & vec4(2147483647u));
    let _2 = bits_3;
    let _3 = size_13;
    let _4 = size_13;
    let _5 = size_13;
    return bitcast<vec4<f32>>(((_2 - _3) + min((_4 + min(_5, vec4(3u))), vec4(2139095040u))));
}

fn pb_add(sum: vec4<f32>, weight_1: f32, texel_19: vec4<f32>, flags_14: i32) -> vec4<f32> {
    var sum_1: vec4<f32>;
    var weight_2: f32;
    var texel_20: vec4<f32>;
    var flags_15: i32;
    var local_30: vec4<f32>;
    var local_31: vec4<f32>;

    sum_1 = sum;
    weight_2 = weight_1;
    texel_20 = texel_19;
    flags_15 = flags_14;
    let _0 = flags_15;
    if ((_0 & 786432i) == 0i) {
        let _1 = sum_1;
        let _2 = weight_2;
        let _3 = texel_20;
        return (_1 + (_2 * _3));
    }
    let _4 = weight_2;
    if (_4 == 0f) {
        let _5 = sum_1;
        local_31 = _5;
    } else {
        let _6 = flags_15;
        if ((_6 & pb_takes_least) != 0i) {
            let _7 = sum_1;
            let _8 = texel_20;
            local_30 = min(_7, _8);
        } else {
            let _9 = sum_1;
            let _10 = texel_20;
            local_30 = max(_9, _10);
        }
        let _11 = local_30;
        local_31 = _11;
    }
    let _12 = local_31;
    return _12;
}

fn pb_fetch(blit_18: PbBlit, at_7: vec3<i32>) -> vec4<f32> {
    var blit_19: PbBlit;
    var at_8: vec3<i32>;
    var texel_21: vec4<f32>;
    var local_32: vec4<f32>;

    blit_19 = blit_18;
    at_8 = at_7;
    let _0 = at_8;
    let _1 = pb_load(_0);
    texel_21 = _1;
    let _2 = blit_19;
    let _3 = blit_19;
    if ((_3.flags & pb_is_decoded) != 0i) {
        let _4 = texel_21;
        local_32 = _4;
    } else {
        let _5 = texel_21;
        let _6 = blit_19;
        let _7 = pb_decode(_5, _6.flags);
        local_32 = _7;
    }
    let _8 = local_32;
    let _9 = pb_to_rank(_2, _8);
    return _9;
}

fn pb_or_border(blit_20: PbBlit, texel_22: vec4<f32>, is_border: bool) -> vec4<f32> {
    var blit_21: PbBlit;
    var texel_23: vec4<f32>;
    var is_border_1: bool;
    var local_33: vec4<f32>;

    blit_21 = blit_20;
    texel_23 = texel_22;
    is_border_1 = is_border;
    let _0 = is_border_1;
    if _0 {
        let _1 = blit_21;
        let _2 = blit_21;
        let _3 = pb_to_rank(_1, _2.border);
        local_33 = _3;
    } else {
        let _4 = texel_23;
        local_33 = _4;
    }
    let _5 = local_33;
    return _5;
}

fn pb_fetch_anywhere(blit_22: PbBlit, at_9: vec3<i32>) -> vec4<f32> {
    var blit_23: PbBlit;
    var at_10: vec3<i32>;
    var is_border_2: bool = false;
    var axis_12: i32 = 0i;
    var place: i32;
    var size_14: i32;
    var edge_10: i32;

    blit_23 = blit_22;
    at_10 = at_9;
    let _0 = at_10;
    let _1 = blit_23;
    if any((vec3<u32>(_0) >= vec3<u32>(_1.source))) {
        {
            loop {
                let _2 = axis_12;
                if !((_2 < 3i)) {
                    break;
                }
                {
                    let _3 = at_10;
                    let _4 = axis_12;
                    let _5 = pb_along(_3, _4);
                    place = _5;
                    let _6 = blit_23;
                    let _7 = axis_12;
                    let _8 = pb_along(_6.source, _7);
                    size_14 = _8;
                    let _9 = blit_23;
                    let _10 = axis_12;
                    let _11 = pb_edge(_9, _10);
                    edge_10 = _11;
                    let _12 = is_border_2;
                    let _13 = place;
                    let _14 = size_14;
                    let _15 = edge_10;
                    let _16 = pb_is_on_border(_13, _14, _15);
                    is_border_2 = (_12 || _16);
                    let _17 = at_10;
                    let _18 = axis_12;
                    let _19 = place;
                    let _20 = size_14;
                    let _21 = edge_10;
                    let _22 = pb_resolve(_19, _20, _21);
                    let _23 = pb_replaced(_17, _18, _22);
                    at_10 = _23;
                }
                continuing {
                    let _24 = axis_12;
                    axis_12 = (_24 + 1i);
                }
            }
        }
    }
    let _25 = blit_23;
    let _26 = blit_23;
    let _27 = at_10;
    let _28 = pb_fetch(_26, _27);
    let _29 = is_border_2;
    let _30 = pb_or_border(_25, _28, _29);
    return _30;
}

fn pb_may_have_fringe(texel_24: vec4<f32>) -> bool {
    var texel_25: vec4<f32>;

    texel_25 = texel_24;
    let _0 = texel_25;
    let _1 = texel_25;
    let _2 = texel_25;
    let _3 = pb_is_wholly_finite(_2);
    return (((abs((_0.w - 1f)) >= 0.00024414063f) && (abs(_1.w) >= pb_least_alpha)) && _3);
}

fn pb_is_visible(texel_26: vec4<f32>) -> bool {
    var texel_27: vec4<f32>;

    texel_27 = texel_26;
    let _0 = texel_27;
    let _1 = texel_27;
    let _2 = pb_is_wholly_finite(_1);
    return ((_0.w >= pb_least_alpha) && _2);
}

fn pb_held_within(texel_28: vec4<f32>, low: vec3<f32>, high_1: vec3<f32>) -> vec4<f32> {
    var texel_29: vec4<f32>;
    var low_1: vec3<f32>;
    var high_2: vec3<f32>;
    var local_34: vec4<f32>;

    texel_29 = texel_28;
    low_1 = low;
    high_2 = high_1;
    let _0 = low_1;
    let _1 = high_2;
    if (_0.x <= _1.x) {
        let _2 = texel_29;
        let _3 = texel_29;
        let _4 = low_1;
        let _5 = high_2;
        let _6 = clamp((_2.xyz / vec3(_3.w)), _4, _5);
        let _7 = texel_29;
        local_34 = (vec4<f32>(_6.x, _6.y, _6.z, 1f) * _7.w);
    } else {
        let _8 = texel_29;
        local_34 = _8;
    }
    let _9 = local_34;
    return _9;
}

fn pb_filled(hole: vec4<f32>, sum_2: vec4<f32>, presence: f32) -> vec4<f32> {
    var hole_1: vec4<f32>;
    var sum_3: vec4<f32>;
    var presence_1: f32;
    var local_35: vec4<f32>;

    hole_1 = hole;
    sum_3 = sum_2;
    presence_1 = presence;
    let _0 = presence_1;
    if (_0 > 0f) {
        let _1 = sum_3;
        let _2 = presence_1;
        local_35 = (_1 / vec4(_2));
    } else {
        let _3 = hole_1;
        local_35 = bitcast<vec4<f32>>((bitcast<vec4<u32>>(_3) | vec4(2147483647u)));
    }
    let _4 = local_35;
    return _4;
}

fn pb_next_place(place_1: vec3<i32>, size_15: vec3<i32>) -> vec3<i32> {
    var place_2: vec3<i32>;
    var size_16: vec3<i32>;
    var local_36: vec3<i32>;

    place_2 = place_1;
    size_16 = size_15;
    let _0 = place_2;
    let _1 = size_16;
    if ((_0.x + 1i) < _1.x) {
        let _2 = place_2;
        return (_2 + vec3<i32>(1i, 0i, 0i));
    }
    let _3 = place_2;
    let _4 = size_16;
    if ((_3.y + 1i) < _4.y) {
        let _5 = place_2;
        let _6 = place_2;
        local_36 = vec3<i32>(0i, (_5.y + 1i), _6.z);
    } else {
        let _7 = place_2;
        local_36 = vec3<i32>(0i, 0i, (_7.z + 1i));
    }
    let _8 = local_36;
    return _8;
}

fn pb_outwards(turn: i32, count: i32) -> i32 {
    var turn_1: i32;
    var count_1: i32;
    var local_37: i32;

    turn_1 = turn;
    count_1 = count;
    let _0 = count_1;
    let _1 = turn_1;
    if ((_1 & 1i) != 0i) {
        let _2 = turn_1;
        local_37 = (-1i - (_2 / 2i));
    } else {
        let _3 = turn_1;
        local_37 = (_3 / 2i);
    }
    let _4 = local_37;
    return ((_0 / 2i) + _4);
}

fn pb_defringed(footprint: PbBlit, target_12: vec3<i32>, texel_30: vec4<f32>) -> vec4<f32> {
    var footprint_1: PbBlit;
    var target_13: vec3<i32>;
    var texel_31: vec4<f32>;
    var first: vec3<i32>;
    var count_2: vec3<i32>;
    var colour: vec3<f32>;
    var slack: vec3<f32>;
    var low_2: vec3<f32> = vec3(340282330000000000000000000000000000000f);
    var high_3: vec3<f32> = vec3(-340282330000000000000000000000000000000f);
    var turn_2: vec3<i32> = vec3(0i);
    var each: vec4<f32>;

    footprint_1 = footprint;
    target_13 = target_12;
    texel_31 = texel_30;
    let _0 = footprint_1;
    let _1 = target_13;
    let _2 = pb_firsts(_0, _1);
    first = _2;
    let _3 = pb_table_int(pb_ones_word);
    let _4 = footprint_1;
    let _5 = target_13;
    let _6 = pb_seconds(_4, _5);
    count_2 = (vec3(_3) - _6);
    let _7 = texel_31;
    let _8 = texel_31;
    colour = (_7.xyz / vec3(_8.w));
    let _9 = colour;
    slack = ((0.000004f * abs(_9)) + vec3(0.000000001f));
    loop {
        let _10 = turn_2;
        let _11 = count_2;
        if !((_10.z < _11.z)) {
            break;
        }
        {
            let _12 = footprint_1;
            let _13 = first;
            let _14 = turn_2;
            let _15 = count_2;
            let _16 = pb_outwards(_14.x, _15.x);
            let _17 = turn_2;
            let _18 = count_2;
            let _19 = pb_outwards(_17.y, _18.y);
            let _20 = turn_2;
            let _21 = count_2;
            let _22 = pb_outwards(_20.z, _21.z);
            let _23 = pb_fetch_anywhere(_12, (_13 + vec3<i32>(_16, _19, _22)));
            each = _23;
            let _24 = each;
            let _25 = pb_is_visible(_24);
            if _25 {
                {
                    let _26 = low_2;
                    let _27 = each;
                    let _28 = each;
                    low_2 = min(_26, (_27.xyz / vec3(_28.w)));
                    let _29 = high_3;
                    let _30 = each;
                    let _31 = each;
                    high_3 = max(_29, (_30.xyz / vec3(_31.w)));
                }
            }
            let _32 = low_2;
            let _33 = colour;
            let _34 = slack;
            let _35 = high_3;
            let _36 = colour;
            let _37 = slack;
            if (all((_32 <= (_33 + _34))) && all((_35 >= (_36 - _37)))) {
                break;
            }
        }
        continuing {
            let _38 = turn_2;
            let _39 = count_2;
            let _40 = pb_next_place(_38, _39);
            turn_2 = _40;
        }
    }
    let _41 = texel_31;
    let _42 = low_2;
    let _43 = high_3;
    let _44 = pb_held_within(_41, _42, _43);
    return _44;
}

fn pb_filled_from(lobe: PbBlit, target_14: vec3<i32>, hole_2: vec4<f32>) -> vec4<f32> {
    var lobe_1: PbBlit;
    var target_15: vec3<i32>;
    var hole_3: vec4<f32>;
    var first_1: vec3<i32>;
    var weights: vec3<i32>;
    var sum_4: vec4<f32> = vec4(0f);
    var presence_2: f32 = 0f;
    var tap: vec3<i32> = vec3(0i);
    var weight_3: f32;
    var each_1: vec4<f32>;

    lobe_1 = lobe;
    target_15 = target_14;
    hole_3 = hole_2;
    let _0 = lobe_1;
    let _1 = target_15;
    let _2 = pb_firsts(_0, _1);
    first_1 = _2;
    let _3 = lobe_1;
    let _4 = target_15;
    let _5 = pb_seconds(_3, _4);
    weights = _5;
    loop {
        let _6 = tap;
        let _7 = lobe_1;
        if !((_6.z < _7.taps.z)) {
            break;
        }
        {
            let _8 = weights;
            let _9 = tap;
            let _10 = pb_table_float((_8.x + _9.x));
            let _11 = weights;
            let _12 = tap;
            let _13 = pb_table_float((_11.y + _12.y));
            let _14 = weights;
            let _15 = tap;
            let _16 = pb_table_float((_14.z + _15.z));
            weight_3 = ((_10 * _13) * _16);
            let _17 = lobe_1;
            let _18 = first_1;
            let _19 = tap;
            let _20 = pb_fetch_anywhere(_17, (_18 + _19));
            each_1 = _20;
            let _21 = each_1;
            let _22 = pb_is_wholly_finite(_21);
            if _22 {
                {
                    let _23 = sum_4;
                    let _24 = weight_3;
                    let _25 = each_1;
                    sum_4 = (_23 + (_24 * _25));
                    let _26 = presence_2;
                    let _27 = weight_3;
                    presence_2 = (_26 + _27);
                }
            }
        }
        continuing {
            let _28 = tap;
            let _29 = lobe_1;
            let _30 = pb_next_place(_28, _29.taps);
            tap = _30;
        }
    }
    let _31 = hole_3;
    let _32 = sum_4;
    let _33 = presence_2;
    let _34 = pb_filled(_31, _32, _33);
    return _34;
}

fn pb_mend(blit_24: PbBlit, target_16: vec3<i32>, sum_5: ptr<function, vec4<f32>>) {
    var blit_25: PbBlit;
    var target_17: vec3<i32>;

    blit_25 = blit_24;
    target_17 = target_16;
    let _0 = blit_25;
    let _1 = (*sum_5);
    let _2 = pb_may_have_fringe(_1);
    if (((_0.mending & pb_defringes) != 0i) && _2) {
        let _3 = blit_25;
        let _4 = pb_by_filter_at(_3, pb_footprint_words);
        let _5 = target_17;
        let _6 = (*sum_5);
        let _7 = pb_defringed(_4, _5, _6);
        (*sum_5) = _7;
    }
    let _8 = blit_25;
    let _9 = (*sum_5);
    let _10 = pb_is_wholly_finite(_9);
    if (((_8.mending & pb_fills_holes) != 0i) && !(_10)) {
        let _11 = blit_25;
        let _12 = pb_by_filter_at(_11, pb_lobe_words);
        let _13 = target_17;
        let _14 = (*sum_5);
        let _15 = pb_filled_from(_12, _13, _14);
        (*sum_5) = _15;
        return;
    } else {
        return;
    }
}

fn pb_mended(blit_26: PbBlit, target_18: vec3<i32>, sum_6: vec4<f32>) -> vec4<f32> {
    var blit_27: PbBlit;
    var target_19: vec3<i32>;
    var sum_7: vec4<f32>;
    var local_38: vec4<f32>;

    blit_27 = blit_26;
    target_19 = target_18;
    sum_7 = sum_6;
    let _0 = pb_path;
    let _1 = pb_fixed_mending;
    if ((_0 == pb_general) || (_1 != 0i)) {
        let _2 = blit_27;
        let _3 = target_19;
        pb_mend(_2, _3, (&sum_7));
    }
    let _4 = blit_27;
    let _5 = pb_is_ranked(_4);
    if _5 {
        let _6 = sum_7;
        let _7 = pb_from_rank(_6);
        local_38 = _7;
    } else {
        let _8 = sum_7;
        local_38 = _8;
    }
    let _9 = local_38;
    return _9;
}

fn pb_has_pass(blit_28: PbBlit, pass_: i32) -> bool {
    var blit_29: PbBlit;
    var pass_1: i32;
    var local_39: i32;

    blit_29 = blit_28;
    pass_1 = pass_;
    let _0 = pass_1;
    let _1 = blit_29;
    let _2 = pass_1;
    if (_2 < pb_lobe_pass) {
        local_39 = pb_defringes;
    } else {
        local_39 = pb_fills_holes;
    }
    let _3 = local_39;
    return ((_0 == 0i) || ((_1.mending & _3) != 0i));
}

fn pb_blit_of_pass(blit_30: PbBlit, pass_2: i32) -> PbBlit {
    var blit_31: PbBlit;
    var pass_3: i32;
    var local_40: i32;
    var local_41: i32;
    var local_42: i32;

    blit_31 = blit_30;
    pass_3 = pass_2;
    let _0 = pass_3;
    if (_0 == 0i) {
        let _1 = blit_31;
        return _1;
    }
    let _2 = blit_31;
    let _3 = pass_3;
    if (_3 == pb_least_pass) {
        local_41 = pb_takes_least;
    } else {
        let _4 = pass_3;
        if (_4 == pb_greatest_pass) {
            local_40 = pb_takes_greatest;
        } else {
            local_40 = 0i;
        }
        let _5 = local_40;
        local_41 = _5;
    }
    let _6 = local_41;
    blit_31.flags = (_2.flags | _6);
    let _7 = blit_31;
    let _8 = pass_3;
    if (_8 < pb_lobe_pass) {
        local_42 = pb_footprint_words;
    } else {
        local_42 = pb_lobe_words;
    }
    let _9 = local_42;
    let _10 = pb_by_filter_at(_7, _9);
    return _10;
}

fn pb_for_pass(texel_32: vec4<f32>, pass_4: i32) -> vec4<f32> {
    var texel_33: vec4<f32>;
    var pass_5: i32;
    var local_43: f32;
    var local_44: vec4<f32>;
    var local_45: vec4<f32>;
    var local_46: vec4<f32>;

    texel_33 = texel_32;
    pass_5 = pass_4;
    let _0 = pass_5;
    if (_0 == 0i) {
        let _1 = texel_33;
        return _1;
    }
    let _2 = pass_5;
    if (_2 < pb_lobe_pass) {
        let _3 = texel_33;
        let _4 = pb_is_visible(_3);
        if _4 {
            let _5 = texel_33;
            let _6 = texel_33;
            local_44 = (_5 / vec4(_6.w));
        } else {
            let _7 = pass_5;
            if (_7 == pb_least_pass) {
                local_43 = pb_no_rank;
            } else {
                local_43 = -340282330000000000000000000000000000000f;
            }
            let _8 = local_43;
            local_44 = vec4(_8);
        }
        let _9 = local_44;
        return _9;
    }
    let _10 = texel_33;
    let _11 = pb_is_wholly_finite(_10);
    if _11 {
        let _12 = pass_5;
        if (_12 == pb_lobe_pass) {
            let _13 = texel_33;
            local_45 = _13;
        } else {
            local_45 = vec4(1f);
        }
        let _14 = local_45;
        local_46 = _14;
    } else {
        local_46 = vec4(0f);
    }
    let _15 = local_46;
    return _15;
}

fn pb_volume(size_17: vec3<i32>) -> i32 {
    var size_18: vec3<i32>;

    size_18 = size_17;
    let _0 = size_18;
    let _1 = size_18;
    let _2 = size_18;
    return ((_0.x * _1.y) * _2.z);
}

fn pb_place(index_6: i32, size_19: vec3<i32>) -> vec3<i32> {
    var index_7: i32;
    var size_20: vec3<i32>;

    index_7 = index_6;
    size_20 = size_19;
    let _0 = index_7;
    let _1 = size_20;
    let _2 = index_7;
    let _3 = size_20;
    let _4 = size_20;
    let _5 = index_7;
    let _6 = size_20;
    let _7 = size_20;
    return vec3<i32>((_0 % _1.x), ((_2 / _3.x) % _4.y), (_5 / (_6.x * _7.y)));
}

fn pb_strides(size_21: vec3<i32>) -> vec3<i32> {
    var size_22: vec3<i32>;

    size_22 = size_21;
    let _0 = size_22;
    let _1 = size_22;
    let _2 = size_22;
    return vec3<i32>(1i, _0.x, (_1.x * _2.y));
}

fn pb_index(place_3: vec3<i32>, size_23: vec3<i32>) -> i32 {
    var place_4: vec3<i32>;
    var size_24: vec3<i32>;

    place_4 = place_3;
    size_24 = size_23;
    let _0 = place_4;
    let _1 = size_24;
    let _2 = place_4;
    let _3 = size_24;
    let _4 = place_4;
    return (_0.x + (_1.x * (_2.y + (_3.y * _4.z))));
}

fn pb_tiles(blit_32: PbBlit) -> vec3<i32> {
    var blit_33: PbBlit;

    blit_33 = blit_32;
    let _0 = blit_33;
    let _1 = blit_33;
    let _2 = blit_33;
    return (((_0.destination + _1.tile) - vec3(1i)) / _2.tile);
}

fn pb_shares(blit_34: PbBlit) -> i32 {
    var blit_35: PbBlit;

    blit_35 = blit_34;
    let _0 = blit_35;
    return ((_0.flags >> 20u) + 1i);
}

fn pb_load_patch(blit_36: PbBlit, box: PbBox, pass_6: i32) {
    var blit_37: PbBlit;
    var box_1: PbBox;
    var pass_7: i32;
    var i: i32;

    blit_37 = blit_36;
    box_1 = box;
    pass_7 = pass_6;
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
            let _4 = i;
            let _5 = blit_37;
            let _6 = box_1;
            let _7 = i;
            let _8 = box_1;
            let _9 = pb_place(_7, _8.size);
            let _10 = pb_fetch_anywhere(_5, (_6.origin + _9));
            let _11 = pass_7;
            let _12 = pb_for_pass(_10, _11);
            pb_texels[_4] = _12;
        }
        continuing {
            let _13 = i;
            i = (_13 + pb_threads);
        }
    }
    return;
}

fn pb_sum_line(blit_38: PbBlit, axis_13: i32, box_2: PbBox, buffer_start: i32, place_5: vec3<i32>, part: i32, parts: i32) -> vec4<f32> {
    var blit_39: PbBlit;
    var axis_14: i32;
    var box_3: PbBox;
    var buffer_start_1: i32;
    var place_6: vec3<i32>;
    var part_1: i32;
    var parts_1: i32;
    var first_2: i32;
    var weights_1: i32;
    var start: i32;
    var stride: i32;
    var end: i32;
    var sum_8: vec4<f32>;
    var i_1: i32;

    blit_39 = blit_38;
    axis_14 = axis_13;
    box_3 = box_2;
    buffer_start_1 = buffer_start;
    place_6 = place_5;
    part_1 = part;
    parts_1 = parts;
    let _0 = blit_39;
    let _1 = axis_14;
    let _2 = place_6;
    let _3 = axis_14;
    let _4 = pb_along(_2, _3);
    let _5 = pb_first(_0, _1, _4);
    let _6 = box_3;
    let _7 = axis_14;
    let _8 = pb_along(_6.origin, _7);
    first_2 = (_5 - _8);
    let _9 = blit_39;
    let _10 = axis_14;
    let _11 = place_6;
    let _12 = axis_14;
    let _13 = pb_along(_11, _12);
    let _14 = pb_second(_9, _10, _13);
    let _15 = first_2;
    weights_1 = (_14 - _15);
    let _16 = buffer_start_1;
    let _17 = place_6;
    let _18 = axis_14;
    let _19 = pb_replaced(_17, _18, 0i);
    let _20 = box_3;
    let _21 = pb_index(_19, _20.size);
    start = (_16 + _21);
    let _22 = box_3;
    let _23 = pb_strides(_22.size);
    let _24 = axis_14;
    let _25 = pb_along(_23, _24);
    stride = _25;
    let _26 = first_2;
    let _27 = blit_39;
    let _28 = axis_14;
    let _29 = pb_along(_27.taps, _28);
    let _30 = box_3;
    let _31 = axis_14;
    let _32 = pb_along(_30.size, _31);
    end = min((_26 + _29), _32);
    let _33 = blit_39;
    let _34 = pb_empty_sum(_33.flags);
    sum_8 = _34;
    let _35 = first_2;
    let _36 = part_1;
    i_1 = (max(_35, 0i) + _36);
    loop {
        let _37 = i_1;
        let _38 = end;
        if !((_37 < _38)) {
            break;
        }
        {
            let _39 = sum_8;
            let _40 = weights_1;
            let _41 = i_1;
            let _42 = pb_table_float((_40 + _41));
            let _43 = start;
            let _44 = i_1;
            let _45 = stride;
            let _46 = pb_texels[(_43 + (_44 * _45))];
            let _47 = blit_39;
            let _48 = pb_add(_39, _42, _46, _47.flags);
            sum_8 = _48;
        }
        continuing {
            let _49 = i_1;
            let _50 = parts_1;
            i_1 = (_49 + _50);
        }
    }
    let _51 = sum_8;
    return _51;
}

fn pb_filter_axis(blit_40: PbBlit, axis_15: i32, tile: PbBox, box_4: ptr<function, PbBox>) {
    var blit_41: PbBlit;
    var axis_16: i32;
    var tile_1: PbBox;
    var filtered: PbBox;
    var local_47: i32;
    var from_: i32;
    var i_2: i32;
    var place_7: vec3<i32>;

    blit_41 = blit_40;
    axis_16 = axis_15;
    tile_1 = tile;
    let _0 = (*box_4);
    let _1 = axis_16;
    let _2 = tile_1;
    let _3 = axis_16;
    let _4 = pb_along(_2.origin, _3);
    let _5 = pb_replaced(_0.origin, _1, _4);
    let _6 = (*box_4);
    let _7 = axis_16;
    let _8 = tile_1;
    let _9 = axis_16;
    let _10 = pb_along(_8.size, _9);
    let _11 = pb_replaced(_6.size, _7, _10);
    filtered = PbBox(_5, _11);
    let _12 = axis_16;
    if (_12 == 0i) {
        local_47 = 0i;
    } else {
        let _13 = blit_41;
        local_47 = _13.second_buffer;
    }
    let _14 = local_47;
    from_ = _14;
    let _15 = pb_thread;
    i_2 = i32(_15);
    loop {
        let _16 = i_2;
        let _17 = filtered;
        let _18 = pb_volume(_17.size);
        if !((_16 < _18)) {
            break;
        }
        {
            let _19 = i_2;
            let _20 = filtered;
            let _21 = pb_place(_19, _20.size);
            let _22 = axis_16;
            let _23 = tile_1;
            let _24 = axis_16;
            let _25 = pb_along(_23.origin, _24);
            let _26 = pb_replaced(vec3(0i), _22, _25);
            place_7 = (_21 + _26);
            let _27 = blit_41;
            let _28 = from_;
            let _29 = i_2;
            let _30 = blit_41;
            let _31 = axis_16;
            let _32 = (*box_4);
            let _33 = from_;
            let _34 = place_7;
            let _35 = pb_sum_line(_30, _31, _32, _33, _34, 0i, 1i);
            pb_texels[((_27.second_buffer - _28) + _29)] = _35;
        }
        continuing {
            let _36 = i_2;
            i_2 = (_36 + pb_threads);
        }
    }
    let _37 = filtered;
    (*box_4) = _37;
    workgroupBarrier();
    return;
}

fn pb_sum_radially(blit_42: PbBlit, box_5: PbBox, target_20: vec2<i32>, part_2: i32, parts_2: i32, sum_9: ptr<function, vec4<f32>>, total: ptr<function, f32>) {
    var blit_43: PbBlit;
    var box_6: PbBox;
    var target_21: vec2<i32>;
    var part_3: i32;
    var parts_3: i32;
    var first_3: vec2<i32>;
    var offset: vec2<f32>;
    var scale: vec2<f32>;
    var begin: vec2<i32>;
    var end_1: vec2<i32>;
    var stops: vec2<bool>;
    var patch_sum: vec4<f32> = vec4(0f);
    var patch_total: f32 = 0f;
    var y: i32;
    var x_10: i32;
    var weight_4: f32;

    blit_43 = blit_42;
    box_6 = box_5;
    target_21 = target_20;
    part_3 = part_2;
    parts_3 = parts_2;
    let _0 = blit_43;
    let _1 = target_21;
    let _2 = pb_first(_0, 0i, _1.x);
    let _3 = blit_43;
    let _4 = target_21;
    let _5 = pb_first(_3, 1i, _4.y);
    first_3 = vec2<i32>(_2, _5);
    let _6 = blit_43;
    let _7 = target_21;
    let _8 = pb_entry(_6, 0i, _7.x);
    let _9 = pb_table_float((_8 + 1i));
    let _10 = blit_43;
    let _11 = target_21;
    let _12 = pb_entry(_10, 1i, _11.y);
    let _13 = pb_table_float((_12 + 1i));
    offset = vec2<f32>(_9, _13);
    let _14 = blit_43;
    let _15 = pb_table_float(_14.radial);
    let _16 = blit_43;
    let _17 = pb_table_float((_16.radial + 1i));
    scale = vec2<f32>(_15, _17);
    let _18 = first_3;
    let _19 = box_6;
    begin = max(_18, _19.origin.xy);
    let _20 = first_3;
    let _21 = blit_43;
    let _22 = box_6;
    let _23 = box_6;
    end_1 = min((_20 + _21.taps.xy), (_22.origin.xy + _23.size.xy));
    let _24 = blit_43;
    let _25 = pb_edge(_24, 0i);
    let _26 = blit_43;
    let _27 = pb_edge(_26, 1i);
    stops = (vec2<i32>(_25, _27) == vec2(5i));
    let _28 = begin;
    let _29 = begin;
    let _30 = stops;
    begin = select(_28, max(_29, vec2(0i)), _30);
    let _31 = end_1;
    let _32 = end_1;
    let _33 = blit_43;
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
            x_10 = _39.x;
            loop {
                let _40 = x_10;
                let _41 = end_1;
                if !((_40 < _41.x)) {
                    break;
                }
                {
                    let _42 = blit_43;
                    let _43 = offset;
                    let _44 = x_10;
                    let _45 = y;
                    let _46 = first_3;
                    let _47 = scale;
                    let _48 = pb_radial_weight(_42.radial, ((_43 - vec2<f32>((vec2<i32>(_44, _45) - _46))) * _47));
                    weight_4 = _48;
                    let _49 = patch_sum;
                    let _50 = weight_4;
                    let _51 = y;
                    let _52 = box_6;
                    let _53 = box_6;
                    let _54 = x_10;
                    let _55 = box_6;
                    let _56 = pb_texels[((((_51 - _52.origin.y) * _53.size.x) + _54) - _55.origin.x)];
                    patch_sum = (_49 + (_50 * _56));
                    let _57 = patch_total;
                    let _58 = weight_4;
                    patch_total = (_57 + _58);
                }
                continuing {
                    let _59 = x_10;
                    x_10 = (_59 + 1i);
                }
            }
        }
        continuing {
            let _60 = y;
            let _61 = parts_3;
            y = (_60 + _61);
        }
    }
    let _62 = (*sum_9);
    let _63 = patch_sum;
    (*sum_9) = (_62 + _63);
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

fn pb_sum_patches(blit_44: PbBlit, tile_2: PbBox, task: PbTask, share_1: i32, pass_8: i32, sum_10: ptr<function, vec4<f32>>, total_1: ptr<function, f32>) {
    var blit_45: PbBlit;
    var tile_3: PbBox;
    var task_1: PbTask;
    var share_2: i32;
    var pass_9: i32;
    var begin_1: vec3<i32>;
    var end_2: vec3<i32>;
    var patches: vec3<i32>;
    var i_3: i32;
    var box_7: PbBox;
    var place_8: vec3<i32>;
    var local_48: i32;
    var buffer_start_2: i32;

    blit_45 = blit_44;
    tile_3 = tile_2;
    task_1 = task;
    share_2 = share_1;
    pass_9 = pass_8;
    let _0 = blit_45;
    let _1 = tile_3;
    let _2 = pb_firsts(_0, _1.origin);
    begin_1 = _2;
    let _3 = blit_45;
    let _4 = tile_3;
    let _5 = tile_3;
    let _6 = pb_firsts(_3, ((_4.origin + _5.size) - vec3(1i)));
    let _7 = blit_45;
    end_2 = (_6 + _7.taps);
    let _8 = end_2;
    let _9 = begin_1;
    let _10 = blit_45;
    let _11 = blit_45;
    patches = ((((_8 - _9) + _10.patch_size) - vec3(1i)) / _11.patch_size);
    let _12 = share_2;
    i_3 = _12;
    loop {
        let _13 = i_3;
        let _14 = patches;
        let _15 = pb_volume(_14);
        if !((_13 < _15)) {
            break;
        }
        {
            let _16 = begin_1;
            let _17 = i_3;
            let _18 = patches;
            let _19 = pb_place(_17, _18);
            let _20 = blit_45;
            box_7.origin = (_16 + (_19 * _20.patch_size));
            let _21 = blit_45;
            let _22 = end_2;
            let _23 = box_7;
            box_7.size = min(_21.patch_size, (_22 - _23.origin));
            let _24 = blit_45;
            let _25 = box_7;
            let _26 = pass_9;
            pb_load_patch(_24, _25, _26);
            workgroupBarrier();
            let _27 = blit_45;
            if (_27.radial != 0i) {
                {
                    let _28 = task_1;
                    let _29 = task_1;
                    if (_28.part < _29.parts) {
                        let _30 = blit_45;
                        let _31 = box_7;
                        let _32 = task_1;
                        let _33 = task_1;
                        let _34 = task_1;
                        pb_sum_radially(_30, _31, _32.target_.xy, _33.part, _34.parts, sum_10, total_1);
                    }
                }
            } else {
                {
                    let _35 = blit_45;
                    if (_35.last_axis > 0i) {
                        let _36 = blit_45;
                        let _37 = tile_3;
                        pb_filter_axis(_36, 0i, _37, (&box_7));
                    }
                    let _38 = blit_45;
                    if (_38.last_axis > 1i) {
                        let _39 = blit_45;
                        let _40 = tile_3;
                        pb_filter_axis(_39, 1i, _40, (&box_7));
                    }
                    let _41 = task_1;
                    let _42 = tile_3;
                    let _43 = blit_45;
                    let _44 = pb_replaced(_42.origin, _43.last_axis, 0i);
                    place_8 = (_41.target_ - _44);
                    let _45 = blit_45;
                    if (_45.last_axis == 1i) {
                        let _46 = blit_45;
                        local_48 = _46.second_buffer;
                    } else {
                        local_48 = 0i;
                    }
                    let _47 = local_48;
                    buffer_start_2 = _47;
                    let _48 = task_1;
                    let _49 = task_1;
                    if (_48.part < _49.parts) {
                        {
                            let _50 = (*sum_10);
                            let _51 = blit_45;
                            let _52 = blit_45;
                            let _53 = box_7;
                            let _54 = buffer_start_2;
                            let _55 = place_8;
                            let _56 = task_1;
                            let _57 = task_1;
                            let _58 = pb_sum_line(_51, _52.last_axis, _53, _54, _55, _56.part, _57.parts);
                            let _59 = blit_45;
                            let _60 = pb_add(_50, 1f, _58, _59.flags);
                            (*sum_10) = _60;
                        }
                    }
                }
            }
            workgroupBarrier();
        }
        continuing {
            let _61 = i_3;
            let _62 = blit_45;
            let _63 = pb_shares(_62);
            i_3 = (_61 + _63);
        }
    }
    return;
}

fn pb_partial_index(blit_46: PbBlit, target_22: vec3<i32>, number: i32, share_3: i32) -> i32 {
    var blit_47: PbBlit;
    var target_23: vec3<i32>;
    var number_1: i32;
    var share_4: i32;

    blit_47 = blit_46;
    target_23 = target_22;
    number_1 = number;
    share_4 = share_3;
    let _0 = number_1;
    let _1 = blit_47;
    let _2 = pb_shares(_1);
    let _3 = share_4;
    let _4 = blit_47;
    let _5 = pb_volume(_4.destination);
    let _6 = target_23;
    let _7 = blit_47;
    let _8 = pb_index(_6, _7.destination);
    return ((((_0 * _2) + _3) * _5) + _8);
}

fn pb_sum_shares(blit_48: PbBlit, task_2: PbTask, number_2: i32, sum_11: ptr<function, vec4<f32>>, total_2: ptr<function, f32>) {
    var blit_49: PbBlit;
    var task_3: PbTask;
    var number_3: i32;
    var share_5: i32;

    blit_49 = blit_48;
    task_3 = task_2;
    number_3 = number_2;
    let _0 = task_3;
    share_5 = _0.part;
    loop {
        let _1 = task_3;
        let _2 = task_3;
        let _3 = share_5;
        let _4 = blit_49;
        let _5 = pb_shares(_4);
        if !(((_1.part < _2.parts) && (_3 < _5))) {
            break;
        }
        {
            let _6 = (*sum_11);
            let _7 = blit_49;
            let _8 = task_3;
            let _9 = number_3;
            let _10 = share_5;
            let _11 = pb_partial_index(_7, _8.target_, _9, _10);
            let _12 = pb_partials[_11];
            let _13 = blit_49;
            let _14 = pb_add(_6, 1f, _12, _13.flags);
            (*sum_11) = _14;
            let _15 = blit_49;
            if (_15.radial != 0i) {
                let _16 = (*total_2);
                let _17 = blit_49;
                let _18 = task_3;
                let _19 = share_5;
                let _20 = pb_partial_index(_17, _18.target_, 1i, _19);
                let _21 = pb_partials[_20];
                (*total_2) = (_16 + _21.x);
            }
        }
        continuing {
            let _22 = share_5;
            let _23 = task_3;
            share_5 = (_22 + _23.parts);
        }
    }
    return;
}

fn pb_keep_share(blit_50: PbBlit, target_24: vec3<i32>, number_4: i32, share_6: i32, sum_12: vec4<f32>, total_3: f32) {
    var blit_51: PbBlit;
    var target_25: vec3<i32>;
    var number_5: i32;
    var share_7: i32;
    var sum_13: vec4<f32>;
    var total_4: f32;

    blit_51 = blit_50;
    target_25 = target_24;
    number_5 = number_4;
    share_7 = share_6;
    sum_13 = sum_12;
    total_4 = total_3;
    let _0 = blit_51;
    let _1 = target_25;
    let _2 = number_5;
    let _3 = share_7;
    let _4 = pb_partial_index(_0, _1, _2, _3);
    let _5 = sum_13;
    pb_partials[_4] = _5;
    let _6 = blit_51;
    if (_6.radial != 0i) {
        let _7 = blit_51;
        let _8 = target_25;
        let _9 = share_7;
        let _10 = pb_partial_index(_7, _8, 1i, _9);
        let _11 = total_4;
        pb_partials[_10] = vec4(_11);
        return;
    } else {
        return;
    }
}

fn pb_sum_tile(blit_52: PbBlit, tile_4: PbBox, task_4: PbTask, share_8: i32, pass_10: i32, number_6: i32) -> vec4<f32> {
    var blit_53: PbBlit;
    var tile_5: PbBox;
    var task_5: PbTask;
    var share_9: i32;
    var pass_11: i32;
    var number_7: i32;
    var sum_14: vec4<f32>;
    var total_5: f32 = 0f;
    var joins: bool;
    var outputs_2: i32;
    var parts_6: i32;
    var local_49: vec4<f32>;

    blit_53 = blit_52;
    tile_5 = tile_4;
    task_5 = task_4;
    share_9 = share_8;
    pass_11 = pass_10;
    number_7 = number_6;
    let _0 = blit_53;
    let _1 = pb_empty_sum(_0.flags);
    sum_14 = _1;
    let _2 = blit_53;
    joins = ((_2.flags & pb_joins) != 0i);
    let _3 = joins;
    if !(_3) {
        let _4 = blit_53;
        let _5 = tile_5;
        let _6 = task_5;
        let _7 = share_9;
        let _8 = pass_11;
        pb_sum_patches(_4, _5, _6, _7, _8, (&sum_14), (&total_5));
    }
    let _9 = joins;
    if _9 {
        let _10 = blit_53;
        let _11 = task_5;
        let _12 = number_7;
        pb_sum_shares(_10, _11, _12, (&sum_14), (&total_5));
    }
    let _13 = tile_5;
    let _14 = pb_volume(_13.size);
    outputs_2 = _14;
    let _15 = outputs_2;
    parts_6 = (pb_threads / _15);
    let _16 = parts_6;
    if (_16 > 1i) {
        {
            let _17 = sum_14;
            let _18 = outputs_2;
            let _19 = parts_6;
            let _20 = blit_53;
            let _21 = pb_join_parts(_17, _18, _19, _20.flags);
            sum_14 = _21;
            let _22 = blit_53;
            if (_22.radial != 0i) {
                let _23 = total_5;
                let _24 = outputs_2;
                let _25 = parts_6;
                let _26 = pb_join_parts(vec4(_23), _24, _25, 0i);
                total_5 = _26.x;
            }
        }
    }
    let _27 = joins;
    let _28 = blit_53;
    let _29 = pb_shares(_28);
    let _30 = task_5;
    if ((!(_27) && (_29 > 1i)) && (_30.part == 0i)) {
        let _31 = blit_53;
        let _32 = task_5;
        let _33 = number_7;
        let _34 = share_9;
        let _35 = sum_14;
        let _36 = total_5;
        pb_keep_share(_31, _32.target_, _33, _34, _35, _36);
    }
    let _37 = blit_53;
    let _38 = total_5;
    if ((_37.radial != 0i) && (_38 != 0f)) {
        let _39 = sum_14;
        let _40 = total_5;
        local_49 = (_39 / vec4(_40));
    } else {
        let _41 = sum_14;
        local_49 = _41;
    }
    let _42 = local_49;
    return _42;
}

fn pb_filter_group(blit_54: PbBlit, group: i32, share_10: i32, target_26: ptr<function, vec3<i32>>, sum_15: ptr<function, vec4<f32>>) -> bool {
    var blit_55: PbBlit;
    var group_1: i32;
    var share_11: i32;
    var tile_6: PbBox;
    var outputs_3: i32;
    var task_6: PbTask;
    var has_passes: bool;
    var number_8: i32 = 0i;
    var earlier: vec4<f32> = vec4(0f);
    var pass_12: i32 = 0i;
    var local_50: i32;
    var made: vec4<f32>;
    var local_51: i32;

    blit_55 = blit_54;
    group_1 = group;
    share_11 = share_10;
    (*target_26) = vec3(0i);
    (*sum_15) = vec4(0f);
    let _0 = group_1;
    let _1 = blit_55;
    let _2 = pb_tiles(_1);
    let _3 = pb_volume(_2);
    if (_0 >= _3) {
        return false;
    }
    let _4 = group_1;
    let _5 = blit_55;
    let _6 = pb_tiles(_5);
    let _7 = pb_place(_4, _6);
    let _8 = blit_55;
    tile_6.origin = (_7 * _8.tile);
    let _9 = blit_55;
    let _10 = blit_55;
    let _11 = tile_6;
    tile_6.size = min(_9.tile, (_10.destination - _11.origin));
    let _12 = tile_6;
    let _13 = pb_volume(_12.size);
    outputs_3 = _13;
    let _14 = tile_6;
    let _15 = pb_thread;
    let _16 = outputs_3;
    let _17 = tile_6;
    let _18 = pb_place((i32(_15) % _16), _17.size);
    (*target_26) = (_14.origin + _18);
    let _19 = (*target_26);
    let _20 = pb_thread;
    let _21 = outputs_3;
    let _22 = outputs_3;
    task_6 = PbTask(_19, (i32(_20) / _21), (pb_threads / _22));
    let _23 = blit_55;
    has_passes = ((_23.mending & pb_mends_in_passes) != 0i);
    loop {
        let _24 = pass_12;
        let _25 = has_passes;
        if _25 {
            local_50 = pb_presence_pass;
        } else {
            local_50 = 0i;
        }
        let _26 = local_50;
        if !((_24 <= _26)) {
            break;
        }
        {
            let _27 = blit_55;
            let _28 = pass_12;
            let _29 = pb_has_pass(_27, _28);
            if !(_29) {
                continue;
            }
            let _30 = blit_55;
            let _31 = pass_12;
            let _32 = pb_blit_of_pass(_30, _31);
            let _33 = tile_6;
            let _34 = task_6;
            let _35 = share_11;
            let _36 = pass_12;
            let _37 = number_8;
            let _38 = pb_sum_tile(_32, _33, _34, _35, _36, _37);
            made = _38;
            let _39 = number_8;
            let _40 = pass_12;
            let _41 = blit_55;
            if ((_40 == 0i) && (_41.radial != 0i)) {
                local_51 = 2i;
            } else {
                local_51 = 1i;
            }
            let _42 = local_51;
            number_8 = (_39 + _42);
            let _43 = pass_12;
            if (_43 == 0i) {
                let _44 = made;
                (*sum_15) = _44;
            }
            let _45 = pass_12;
            let _46 = (*sum_15);
            let _47 = pb_may_have_fringe(_46);
            if ((_45 == pb_greatest_pass) && _47) {
                let _48 = (*sum_15);
                let _49 = earlier;
                let _50 = made;
                let _51 = pb_held_within(_48, _49.xyz, _50.xyz);
                (*sum_15) = _51;
            }
            let _52 = pass_12;
            let _53 = (*sum_15);
            let _54 = pb_is_wholly_finite(_53);
            if ((_52 == pb_presence_pass) && !(_54)) {
                let _55 = (*sum_15);
                let _56 = earlier;
                let _57 = made;
                let _58 = pb_filled(_55, _56, _57.x);
                (*sum_15) = _58;
            }
            let _59 = made;
            earlier = _59;
        }
        continuing {
            let _60 = pass_12;
            pass_12 = (_60 + 1i);
        }
    }
    let _61 = task_6;
    let _62 = blit_55;
    let _63 = pb_shares(_62);
    let _64 = blit_55;
    if ((_61.part != 0i) || ((_63 > 1i) && ((_64.flags & pb_joins) == 0i))) {
        return false;
    }
    let _65 = has_passes;
    if !(_65) {
        let _66 = blit_55;
        let _67 = (*target_26);
        let _68 = (*sum_15);
        let _69 = pb_mended(_66, _67, _68);
        (*sum_15) = _69;
    }
    return true;
}

fn pb_finish(blit_56: PbBlit, target_27: vec3<i32>, texel_34: vec4<f32>) {
    var blit_57: PbBlit;
    var target_28: vec3<i32>;
    var texel_35: vec4<f32>;

    blit_57 = blit_56;
    target_28 = target_27;
    texel_35 = texel_34;
    let _0 = target_28;
    let _1 = texel_35;
    let _2 = blit_57;
    let _3 = pb_unweigh(_1, _2.flags);
    let _4 = blit_57;
    pb_round_and_store(_0, _3, _4.flags, true);
    return;
}

fn pb_band_start(output_number: i32, eighths: i32) -> i32 {
    var output_number_1: i32;
    var eighths_1: i32;

    output_number_1 = output_number;
    eighths_1 = eighths;
    let _0 = output_number_1;
    let _1 = eighths_1;
    return ((_0 * _1) / 8i);
}

fn pb_steps_down() -> i32 {
    let _0 = pb_step_down;
    let _1 = pb_band_start(7i, _0);
    let _2 = pb_span_down;
    return (_1 + _2);
}

fn pb_steps_across() -> i32 {
    let _0 = pb_run;
    let _1 = pb_step_across;
    let _2 = pb_band_start((_0 - 1i), _1);
    let _3 = pb_span_across;
    return (_2 + _3);
}

fn pb_compares_stored(blit_58: PbBlit) -> bool {
    var blit_59: PbBlit;

    blit_59 = blit_58;
    let _0 = blit_59;
    let _1 = blit_59;
    let _2 = pb_edge(_1, 0i);
    let _3 = blit_59;
    let _4 = pb_edge(_3, 1i);
    return ((((_0.flags & 32834i) == pb_weighs) && (_2 != pb_border)) && (_4 != pb_border));
}

fn pb_bound_of(texel_36: vec4<f32>, is_stored: bool, side: f32) -> vec4<f32> {
    var texel_37: vec4<f32>;
    var is_stored_1: bool;
    var side_1: f32;
    var local_52: bool;
    var is_visible: bool;
    var local_53: f32;
    var local_54: vec3<f32>;

    texel_37 = texel_36;
    is_stored_1 = is_stored;
    side_1 = side;
    let _0 = is_stored_1;
    if _0 {
        let _1 = texel_37;
        local_52 = (_1.w > 0f);
    } else {
        let _2 = texel_37;
        let _3 = pb_is_visible(_2);
        local_52 = _3;
    }
    let _4 = local_52;
    is_visible = _4;
    let _5 = is_visible;
    if _5 {
        let _6 = texel_37;
        let _7 = is_stored_1;
        if _7 {
            let _8 = side_1;
            local_53 = _8;
        } else {
            let _9 = side_1;
            let _10 = texel_37;
            local_53 = (_9 / _10.w);
        }
        let _11 = local_53;
        local_54 = (_6.xyz * _11);
    } else {
        local_54 = vec3(340282330000000000000000000000000000000f);
    }
    let _12 = local_54;
    return vec4<f32>(_12.x, _12.y, _12.z, pb_no_rank);
}

fn pb_take(blit_60: PbBlit, walk: PbWalk, at_11: vec3<i32>, is_border_3: bool) -> vec4<f32> {
    var blit_61: PbBlit;
    var walk_1: PbWalk;
    var at_12: vec3<i32>;
    var is_border_4: bool;
    var texel_38: vec4<f32>;
    var local_55: vec4<f32>;

    blit_61 = blit_60;
    walk_1 = walk;
    at_12 = at_11;
    is_border_4 = is_border_3;
    let _0 = walk_1;
    let _1 = blit_61;
    let _2 = pb_compares_stored(_1);
    if (_0.finds_bounds && _2) {
        let _3 = at_12;
        let _4 = pb_load(_3);
        let _5 = walk_1;
        let _6 = pb_bound_of(_4, true, _5.side);
        return _6;
    }
    let _7 = blit_61;
    let _8 = blit_61;
    let _9 = at_12;
    let _10 = pb_fetch(_8, _9);
    let _11 = is_border_4;
    let _12 = pb_or_border(_7, _10, _11);
    texel_38 = _12;
    let _13 = walk_1;
    if _13.finds_bounds {
        let _14 = texel_38;
        let _15 = walk_1;
        let _16 = pb_bound_of(_14, false, _15.side);
        local_55 = _16;
    } else {
        let _17 = texel_38;
        local_55 = _17;
    }
    let _18 = local_55;
    return _18;
}

fn pb_flags_of(blit_62: PbBlit, walk_2: PbWalk) -> i32 {
    var blit_63: PbBlit;
    var walk_3: PbWalk;
    var local_56: i32;

    blit_63 = blit_62;
    walk_3 = walk_2;
    let _0 = blit_63;
    let _1 = walk_3;
    if _1.finds_bounds {
        local_56 = pb_takes_least;
    } else {
        local_56 = 0i;
    }
    let _2 = local_56;
    return (_0.flags | _2);
}

fn pb_next_weight(walk_4: ptr<function, PbWalk>, tap_1: i32) -> f32 {
    var tap_2: i32;
    var local_57: f32;
    var local_58: vec4<u32>;

    tap_2 = tap_1;
    let _0 = pb_ratio;
    if (_0 != 0i) {
        let _1 = (*walk_4);
        if _1.finds_bounds {
            local_57 = 1f;
        } else {
            let _2 = tap_2;
            let _3 = pb_weights[clamp(_2, 0i, 23i)];
            local_57 = bitcast<f32>(_3);
        }
        let _4 = local_57;
        return _4;
    }
    let _5 = (*walk_4);
    if ((_5.used & 3i) == 0i) {
        let _6 = (*walk_4);
        let _7 = (*walk_4);
        let _8 = pb_table_quad((_6.quad + (_7.used >> 2u)));
        local_58 = _8;
    } else {
        let _9 = (*walk_4);
        local_58 = _9.four.yzww;
    }
    let _10 = local_58;
    (*walk_4).four = _10;
    let _11 = (*walk_4);
    (*walk_4).used = (_11.used + 1i);
    let _12 = (*walk_4);
    return bitcast<f32>(_12.four.x);
}

fn pb_add_in_band(sum_16: vec4<f32>, weight_5: f32, texel_39: vec4<f32>, flags_18: i32) -> vec4<f32> {
    var sum_17: vec4<f32>;
    var weight_6: f32;
    var texel_40: vec4<f32>;
    var flags_19: i32;
    var local_59: vec4<f32>;

    sum_17 = sum_16;
    weight_6 = weight_5;
    texel_40 = texel_39;
    flags_19 = flags_18;
    let _0 = pb_ratio;
    let _1 = flags_19;
    let _2 = weight_6;
    if (((_0 != 0i) || ((_1 & pb_reads_floats) != 0i)) && (_2 == 0f)) {
        let _3 = sum_17;
        local_59 = _3;
    } else {
        let _4 = sum_17;
        let _5 = weight_6;
        let _6 = texel_40;
        let _7 = flags_19;
        let _8 = pb_add(_4, _5, _6, _7);
        local_59 = _8;
    }
    let _9 = local_59;
    return _9;
}

fn pb_find_rows(blit_64: PbBlit, top: i32, count_3: i32, rows: ptr<function, array<i32, 13>>) {
    var blit_65: PbBlit;
    var top_1: i32;
    var count_4: i32;
    var height: i32;
    var edge_11: i32;
    var i_4: i32;
    var i_5: i32 = 0i;
    var cursor_6: i32;
    var i_6: i32 = 0i;

    blit_65 = blit_64;
    top_1 = top;
    count_4 = count_3;
    let _0 = blit_65;
    height = _0.source.y;
    let _1 = blit_65;
    let _2 = pb_edge(_1, 1i);
    edge_11 = _2;
    let _3 = count_4;
    i_4 = _3;
    loop {
        let _4 = i_4;
        if !((_4 < pb_largest_batch)) {
            break;
        }
        let _5 = i_4;
        (*rows)[_5] = 0i;
        continuing {
            let _6 = i_4;
            i_4 = (_6 + 1i);
        }
    }
    let _7 = top_1;
    let _8 = top_1;
    let _9 = count_4;
    let _10 = height;
    if ((_7 >= 0i) && ((_8 + _9) <= _10)) {
        {
            loop {
                let _11 = i_5;
                let _12 = count_4;
                if !((_11 < _12)) {
                    break;
                }
                let _13 = i_5;
                let _14 = top_1;
                let _15 = i_5;
                (*rows)[_13] = (_14 + _15);
                continuing {
                    let _16 = i_5;
                    i_5 = (_16 + 1i);
                }
            }
            return;
        }
    } else {
        {
            let _17 = top_1;
            let _18 = height;
            let _19 = edge_11;
            let _20 = pb_cursor_at(_17, _18, _19);
            cursor_6 = _20;
            loop {
                let _21 = i_6;
                let _22 = count_4;
                if !((_21 < _22)) {
                    break;
                }
                {
                    let _23 = i_6;
                    let _24 = cursor_6;
                    let _25 = height;
                    let _26 = edge_11;
                    let _27 = pb_texel_under(_24, _25, _26);
                    (*rows)[_23] = _27;
                    let _28 = cursor_6;
                    let _29 = height;
                    let _30 = edge_11;
                    let _31 = pb_cursor_after(_28, _29, _30);
                    cursor_6 = _31;
                }
                continuing {
                    let _32 = i_6;
                    i_6 = (_32 + 1i);
                }
            }
            return;
        }
    }
}

fn pb_walk_batch(blit_66: PbBlit, walk_5: ptr<function, PbWalk>, top_2: vec3<i32>, is_beside: bool, batch: i32, sums: ptr<function, array<vec4<f32>, 8>>) {
    var blit_67: PbBlit;
    var top_3: vec3<i32>;
    var is_beside_1: bool;
    var batch_1: i32;
    var begin_2: i32;
    var count_5: i32;
    var rows_1: array<i32, 13>;
    var i_7: i32 = 0i;
    var is_border_5: bool;
    var texel_41: vec4<f32>;
    var row: i32;
    var tap_3: i32;

    blit_67 = blit_66;
    top_3 = top_2;
    is_beside_1 = is_beside;
    batch_1 = batch;
    let _0 = batch_1;
    let _1 = pb_steps_down();
    let _2 = pb_batches;
    begin_2 = ((_0 * _1) / _2);
    let _3 = batch_1;
    let _4 = pb_steps_down();
    let _5 = pb_batches;
    let _6 = begin_2;
    count_5 = ((((_3 + 1i) * _4) / _5) - _6);
    let _7 = blit_67;
    let _8 = top_3;
    let _9 = begin_2;
    let _10 = count_5;
    pb_find_rows(_7, (_8.y + _9), _10, (&rows_1));
    loop {
        let _11 = i_7;
        let _12 = count_5;
        if !((_11 < _12)) {
            break;
        }
        {
            let _13 = is_beside_1;
            let _14 = top_3;
            let _15 = begin_2;
            let _16 = i_7;
            let _17 = blit_67;
            let _18 = blit_67;
            let _19 = pb_edge(_18, 1i);
            let _20 = pb_is_on_border(((_14.y + _15) + _16), _17.source.y, _19);
            is_border_5 = (_13 || _20);
            let _21 = blit_67;
            let _22 = (*walk_5);
            let _23 = top_3;
            let _24 = i_7;
            let _25 = rows_1[_24];
            let _26 = top_3;
            let _27 = is_border_5;
            let _28 = pb_take(_21, _22, vec3<i32>(_23.x, _25, _26.z), _27);
            texel_41 = _28;
            row = 0i;
            loop {
                let _29 = row;
                if !((_29 < pb_tile_rows)) {
                    break;
                }
                {
                    let _30 = begin_2;
                    let _31 = i_7;
                    let _32 = row;
                    let _33 = pb_step_down;
                    let _34 = pb_band_start(_32, _33);
                    tap_3 = ((_30 + _31) - _34);
                    let _35 = tap_3;
                    let _36 = pb_span_down;
                    if (u32(_35) < u32(_36)) {
                        let _37 = row;
                        let _38 = row;
                        let _39 = (*sums)[_38];
                        let _40 = tap_3;
                        let _41 = pb_next_weight(walk_5, _40);
                        let _42 = texel_41;
                        let _43 = blit_67;
                        let _44 = (*walk_5);
                        let _45 = pb_flags_of(_43, _44);
                        let _46 = pb_add_in_band(_39, _41, _42, _45);
                        (*sums)[_37] = _46;
                    }
                }
                continuing {
                    let _47 = row;
                    row = (_47 + 1i);
                }
            }
        }
        continuing {
            let _48 = i_7;
            i_7 = (_48 + 1i);
        }
    }
    return;
}

fn pb_walk_down(blit_68: PbBlit, walk_6: PbWalk, top_4: vec3<i32>, sums_1: ptr<function, array<vec4<f32>, 8>>) {
    var blit_69: PbBlit;
    var walk_7: PbWalk;
    var top_5: vec3<i32>;
    var is_beside_2: bool;
    var lap: i32 = 0i;

    blit_69 = blit_68;
    walk_7 = walk_6;
    top_5 = top_4;
    let _0 = top_5;
    let _1 = blit_69;
    let _2 = blit_69;
    let _3 = pb_edge(_2, 0i);
    let _4 = pb_is_on_border(_0.x, _1.source.x, _3);
    is_beside_2 = _4;
    let _5 = top_5;
    let _6 = blit_69;
    let _7 = blit_69;
    let _8 = pb_edge(_7, 0i);
    let _9 = pb_resolve(_5.x, _6.source.x, _8);
    top_5.x = _9;
    loop {
        {
            walk_7.used = 0i;
            let _10 = blit_69;
            let _11 = top_5;
            let _12 = is_beside_2;
            pb_walk_batch(_10, (&walk_7), _11, _12, 0i, sums_1);
            let _13 = pb_batches;
            if (_13 > 1i) {
                let _14 = blit_69;
                let _15 = top_5;
                let _16 = is_beside_2;
                pb_walk_batch(_14, (&walk_7), _15, _16, 1i, sums_1);
            }
            let _17 = pb_batches;
            if (_17 > 2i) {
                let _18 = blit_69;
                let _19 = top_5;
                let _20 = is_beside_2;
                pb_walk_batch(_18, (&walk_7), _19, _20, 2i, sums_1);
            }
            let _21 = pb_batches;
            if (_21 > 3i) {
                let _22 = blit_69;
                let _23 = top_5;
                let _24 = is_beside_2;
                pb_walk_batch(_22, (&walk_7), _23, _24, 3i, sums_1);
            }
            let _25 = pb_batches;
            if (_25 > 4i) {
                let _26 = blit_69;
                let _27 = top_5;
                let _28 = is_beside_2;
                pb_walk_batch(_26, (&walk_7), _27, _28, 4i, sums_1);
            }
            let _29 = top_5;
            let _30 = pb_steps_down();
            top_5.y = (_29.y + _30);
            let _31 = walk_7;
            let _32 = pb_span_down;
            walk_7.quad = (_31.quad + (2i * _32));
        }
        let _33 = pb_laps;
        let _34 = lap;
        let _35 = (_34 + 1i);
        lap = _35;
        let _36 = pb_laps;
        if !(((_33 != 1i) && (_35 < _36))) {
            break;
        }
    }
    return;
}

fn pb_walk_across(blit_70: PbBlit, walk_8: PbWalk, start_1: i32, sums_2: ptr<function, array<vec4<f32>, 4>>) {
    var blit_71: PbBlit;
    var walk_9: PbWalk;
    var start_2: i32;
    var flags_20: i32;
    var steps: i32;
    var column: i32 = 0i;
    var i_8: i32 = 0i;
    var texel_42: vec4<f32>;
    var column_1: i32;
    var tap_4: i32;

    blit_71 = blit_70;
    walk_9 = walk_8;
    start_2 = start_1;
    let _0 = blit_71;
    let _1 = walk_9;
    let _2 = pb_flags_of(_0, _1);
    flags_20 = _2;
    let _3 = pb_steps_across();
    steps = _3;
    let _4 = pb_next_weight((&walk_9), 0i);
    loop {
        let _5 = column;
        if !((_5 < pb_longest_run)) {
            break;
        }
        let _6 = column;
        let _7 = flags_20;
        let _8 = pb_empty_sum(_7);
        (*sums_2)[_6] = _8;
        continuing {
            let _9 = column;
            column = (_9 + 1i);
        }
    }
    loop {
        let _10 = i_8;
        let _11 = steps;
        if !((_10 < _11)) {
            break;
        }
        {
            let _12 = start_2;
            let _13 = i_8;
            let _14 = pb_texels[(_12 + _13)];
            texel_42 = _14;
            column_1 = 0i;
            loop {
                let _15 = column_1;
                let _16 = pb_run;
                if !((_15 < _16)) {
                    break;
                }
                {
                    let _17 = i_8;
                    let _18 = column_1;
                    let _19 = pb_step_across;
                    let _20 = pb_band_start(_18, _19);
                    tap_4 = (_17 - _20);
                    let _21 = tap_4;
                    let _22 = pb_span_across;
                    if (u32(_21) < u32(_22)) {
                        let _23 = column_1;
                        let _24 = column_1;
                        let _25 = (*sums_2)[_24];
                        let _26 = tap_4;
                        let _27 = pb_next_weight((&walk_9), _26);
                        let _28 = texel_42;
                        let _29 = flags_20;
                        let _30 = pb_add_in_band(_25, _27, _28, _29);
                        (*sums_2)[_23] = _30;
                    }
                }
                continuing {
                    let _31 = column_1;
                    column_1 = (_31 + 1i);
                }
            }
        }
        continuing {
            let _32 = i_8;
            i_8 = (_32 + 1i);
        }
    }
    return;
}

fn pb_quads_down() -> i32 {
    let _0 = pb_laps;
    let _1 = pb_span_down;
    return (1i + ((2i * _0) * _1));
}

fn pb_quads_across() -> i32 {
    let _0 = pb_run;
    let _1 = pb_span_across;
    return (1i + ((_0 * _1) / 4i));
}

fn pb_records_each() -> i32 {
    var local_60: i32;

    let _0 = pb_fixed_mending;
    if ((_0 & pb_defringes) != 0i) {
        local_60 = 2i;
    } else {
        local_60 = 1i;
    }
    let _1 = local_60;
    return _1;
}

fn pb_start_down(blit_72: PbBlit, tile_row: i32) -> PbStart {
    var blit_73: PbBlit;
    var tile_row_1: i32;
    var record: i32;

    blit_73 = blit_72;
    tile_row_1 = tile_row;
    let _0 = pb_ratio;
    if (_0 != 0i) {
        let _1 = blit_73;
        let _2 = pb_ratio;
        let _3 = tile_row_1;
        return PbStart((_1.patch_size.z + ((_2 * pb_tile_rows) * _3)), 0i);
    }
    let _4 = pb_table_int(pb_down_word);
    let _5 = tile_row_1;
    let _6 = pb_records_each();
    let _7 = pb_quads_down();
    record = (_4 + ((_5 * _6) * _7));
    let _8 = record;
    let _9 = pb_table_int((4i * _8));
    let _10 = record;
    return PbStart(_9, _10);
}

fn pb_start_across(blit_74: PbBlit, x_11: i32) -> PbStart {
    var blit_75: PbBlit;
    var x_12: i32;
    var record_1: i32;

    blit_75 = blit_74;
    x_12 = x_11;
    let _0 = pb_ratio;
    if (_0 != 0i) {
        let _1 = blit_75;
        let _2 = pb_ratio;
        let _3 = x_12;
        return PbStart((_1.patch_size.y + (_2 * _3)), 0i);
    }
    let _4 = pb_table_int(pb_across_word);
    let _5 = x_12;
    let _6 = pb_run;
    let _7 = pb_records_each();
    let _8 = pb_quads_across();
    record_1 = (_4 + ((i32((u32(_5) / u32(_6))) * _7) * _8));
    let _9 = record_1;
    let _10 = pb_table_int((4i * _9));
    let _11 = record_1;
    return PbStart(_10, _11);
}

fn pb_filter_runs(blit_76: PbBlit, tile_7: PbTile, finds_bounds: bool, side_2: f32) -> PbRuns {
    var blit_77: PbBlit;
    var tile_8: PbTile;
    var finds_bounds_1: bool;
    var side_3: f32;
    var thread_1: i32;
    var local_61: i32;
    var down: PbWalk;
    var local_62: i32;
    var across: PbWalk;
    var column_2: array<vec4<f32>, 8>;
    var row_1: i32 = 0i;
    var runs: PbRuns;
    var i_9: i32 = 0i;
    var part_5: i32 = 0i;
    var row_2: i32;

    blit_77 = blit_76;
    tile_8 = tile_7;
    finds_bounds_1 = finds_bounds;
    side_3 = side_2;
    let _0 = pb_thread;
    thread_1 = i32(_0);
    let _1 = finds_bounds_1;
    let _2 = side_3;
    let _3 = tile_8;
    let _4 = finds_bounds_1;
    if _4 {
        let _5 = pb_quads_down();
        local_61 = _5;
    } else {
        local_61 = 0i;
    }
    let _6 = local_61;
    down = PbWalk(_1, _2, ((_3.record + 1i) + _6), 0i, vec4(0u));
    let _7 = finds_bounds_1;
    let _8 = side_3;
    let _9 = tile_8;
    let _10 = finds_bounds_1;
    if _10 {
        let _11 = pb_quads_across();
        local_62 = _11;
    } else {
        local_62 = 0i;
    }
    let _12 = local_62;
    across = PbWalk(_7, _8, (_9.across.record + _12), 0i, vec4(0u));
    loop {
        let _13 = row_1;
        if !((_13 < pb_tile_rows)) {
            break;
        }
        let _14 = row_1;
        let _15 = blit_77;
        let _16 = down;
        let _17 = pb_flags_of(_15, _16);
        let _18 = pb_empty_sum(_17);
        column_2[_14] = _18;
        continuing {
            let _19 = row_1;
            row_1 = (_19 + 1i);
        }
    }
    let _20 = tile_8;
    if _20.has_column {
        let _21 = blit_77;
        let _22 = down;
        let _23 = tile_8;
        let _24 = thread_1;
        pb_walk_down(_21, _22, (_23.top + vec3<i32>(_24, 0i, 0i)), (&column_2));
    }
    loop {
        let _25 = i_9;
        if !((_25 < pb_longest_run)) {
            break;
        }
        let _26 = i_9;
        let _27 = i_9;
        let _28 = vec4(0f);
        runs.lower[_27] = _28;
        runs.upper[_26] = _28;
        continuing {
            let _29 = i_9;
            i_9 = (_29 + 1i);
        }
    }
    loop {
        let _30 = part_5;
        if !((_30 < 2i)) {
            break;
        }
        {
            let _31 = finds_bounds_1;
            let _32 = part_5;
            if (_31 || (_32 != 0i)) {
                workgroupBarrier();
            }
            row_2 = 0i;
            loop {
                let _33 = row_2;
                if !((_33 < pb_shared_rows)) {
                    break;
                }
                {
                    let _34 = tile_8;
                    if _34.has_column {
                        let _35 = row_2;
                        let _36 = thread_1;
                        let _37 = row_2;
                        let _38 = column_2[_37];
                        pb_texels[((_35 * pb_pitch) + _36)] = _38;
                    }
                    let _39 = row_2;
                    let _40 = row_2;
                    let _41 = column_2[(_40 + pb_shared_rows)];
                    column_2[_39] = _41;
                }
                continuing {
                    let _42 = row_2;
                    row_2 = (_42 + 1i);
                }
            }
            workgroupBarrier();
            let _43 = runs;
            runs.upper = _43.lower;
            let _44 = tile_8;
            if _44.has_runs {
                let _45 = blit_77;
                let _46 = across;
                let _47 = thread_1;
                let _48 = tile_8;
                let _49 = runs;
                pb_walk_across(_45, _46, (((_47 & 3i) * pb_pitch) + _48.across.first), (&runs.lower));
            }
        }
        continuing {
            let _50 = part_5;
            part_5 = (_50 + 1i);
        }
    }
    let _51 = runs;
    return _51;
}

fn pb_held_to(blit_78: PbBlit, texel_43: vec4<f32>, least_1: vec3<f32>, side_4: f32) -> vec4<f32> {
    var blit_79: PbBlit;
    var texel_44: vec4<f32>;
    var least_2: vec3<f32>;
    var side_5: f32;
    var local_63: vec3<f32>;
    var bound: vec3<f32>;
    var is_held: bool;
    var local_64: vec4<f32>;

    blit_79 = blit_78;
    texel_44 = texel_43;
    least_2 = least_1;
    side_5 = side_4;
    let _0 = blit_79;
    let _1 = pb_compares_stored(_0);
    if _1 {
        let _2 = side_5;
        let _3 = least_2;
        let _4 = (_2 * _3);
        let _5 = blit_79;
        let _6 = pb_decode(vec4<f32>(_4.x, _4.y, _4.z, 1f), (_5.flags & -3i));
        local_63 = _6.xyz;
    } else {
        let _7 = side_5;
        let _8 = least_2;
        local_63 = (_7 * _8);
    }
    let _9 = local_63;
    bound = _9;
    let _10 = texel_44;
    let _11 = pb_may_have_fringe(_10);
    let _12 = least_2;
    is_held = (_11 && (_12.x < pb_no_rank));
    let _13 = is_held;
    if _13 {
        let _14 = side_5;
        let _15 = side_5;
        let _16 = texel_44;
        let _17 = texel_44;
        let _18 = side_5;
        let _19 = bound;
        let _20 = (_14 * max(((_15 * _16.xyz) / vec3(_17.w)), (_18 * _19)));
        let _21 = texel_44;
        local_64 = (vec4<f32>(_20.x, _20.y, _20.z, 1f) * _21.w);
    } else {
        let _22 = texel_44;
        local_64 = _22;
    }
    let _23 = local_64;
    return _23;
}

fn pb_defringe_runs(blit_80: PbBlit, tile_9: PbTile, runs_1: ptr<function, PbRuns>) {
    var blit_81: PbBlit;
    var tile_10: PbTile;
    var may_have_fringe: bool = false;
    var i_10: i32 = 0i;
    var marks: u32;
    var turn_3: i32 = 0i;
    var local_65: f32;
    var side_6: f32;
    var least_3: PbRuns;
    var i_11: i32;

    blit_81 = blit_80;
    tile_10 = tile_9;
    loop {
        let _0 = i_10;
        let _1 = pb_run;
        if !((_0 < _1)) {
            break;
        }
        let _2 = may_have_fringe;
        let _3 = i_10;
        let _4 = (*runs_1).upper[_3];
        let _5 = pb_may_have_fringe(_4);
        let _6 = i_10;
        let _7 = (*runs_1).lower[_6];
        let _8 = pb_may_have_fringe(_7);
        may_have_fringe = ((_2 || _5) || _8);
        continuing {
            let _9 = i_10;
            i_10 = (_9 + 1i);
        }
    }
    let _10 = tile_10;
    let _11 = may_have_fringe;
    tile_10.has_runs = (_10.has_runs && _11);
    let _12 = tile_10;
    if _12.has_runs {
        let _13 = tile_10;
        let _14 = pb_steps_across();
        let _15 = tile_10;
        pb_mark(((2u << u32((((_13.across.first + _14) - 1i) / 4i))) - (1u << u32((_15.across.first / 4i)))));
    }
    workgroupBarrier();
    let _16 = pb_marks();
    marks = _16;
    let _17 = tile_10;
    let _18 = marks;
    let _19 = pb_thread;
    tile_10.has_column = (_17.has_column && (((_18 >> (_19 / 4u)) & 1u) != 0u));
    loop {
        let _20 = turn_3;
        if !((_20 < 2i)) {
            break;
        }
        {
            let _21 = turn_3;
            if (_21 == 0i) {
                local_65 = 1f;
            } else {
                local_65 = -1f;
            }
            let _22 = local_65;
            side_6 = _22;
            let _23 = blit_81;
            let _24 = tile_10;
            let _25 = side_6;
            let _26 = pb_filter_runs(_23, _24, true, _25);
            least_3 = _26;
            let _27 = tile_10;
            if _27.has_runs {
                {
                    i_11 = 0i;
                    loop {
                        let _28 = i_11;
                        let _29 = pb_run;
                        if !((_28 < _29)) {
                            break;
                        }
                        {
                            let _30 = i_11;
                            let _31 = blit_81;
                            let _32 = i_11;
                            let _33 = (*runs_1).upper[_32];
                            let _34 = i_11;
                            let _35 = least_3.upper[_34];
                            let _36 = side_6;
                            let _37 = pb_held_to(_31, _33, _35.xyz, _36);
                            (*runs_1).upper[_30] = _37;
                            let _38 = i_11;
                            let _39 = blit_81;
                            let _40 = i_11;
                            let _41 = (*runs_1).lower[_40];
                            let _42 = i_11;
                            let _43 = least_3.lower[_42];
                            let _44 = side_6;
                            let _45 = pb_held_to(_39, _41, _43.xyz, _44);
                            (*runs_1).lower[_38] = _45;
                        }
                        continuing {
                            let _46 = i_11;
                            i_11 = (_46 + 1i);
                        }
                    }
                }
            }
        }
        continuing {
            let _47 = turn_3;
            turn_3 = (_47 + 1i);
        }
    }
    return;
}

fn pb_fill_holes_in_run(blit_82: PbBlit, target_29: vec3<i32>, sums_3: ptr<function, array<vec4<f32>, 4>>) {
    var blit_83: PbBlit;
    var target_30: vec3<i32>;
    var is_finite: bool = true;
    var i_12: i32 = 0i;
    var turn_4: i32 = 0i;
    var front: vec4<f32>;
    var each_2: vec3<i32>;
    var i_13: i32;
    var local_66: vec4<f32>;

    blit_83 = blit_82;
    target_30 = target_29;
    loop {
        let _0 = i_12;
        let _1 = pb_run;
        if !((_0 < _1)) {
            break;
        }
        let _2 = is_finite;
        let _3 = i_12;
        let _4 = (*sums_3)[_3];
        let _5 = pb_is_wholly_finite(_4);
        is_finite = (_2 && _5);
        continuing {
            let _6 = i_12;
            i_12 = (_6 + 1i);
        }
    }
    loop {
        let _7 = is_finite;
        let _8 = turn_4;
        let _9 = pb_run;
        if !((!(_7) && (_8 < _9))) {
            break;
        }
        {
            let _10 = (*sums_3)[0];
            front = _10;
            let _11 = target_30;
            let _12 = turn_4;
            each_2 = (_11 + vec3<i32>(_12, 0i, 0i));
            let _13 = each_2;
            let _14 = blit_83;
            let _15 = front;
            let _16 = pb_is_wholly_finite(_15);
            if ((_13.x < _14.destination.x) && !(_16)) {
                let _17 = blit_83;
                let _18 = pb_by_filter_at(_17, pb_lobe_words);
                let _19 = each_2;
                let _20 = front;
                let _21 = pb_filled_from(_18, _19, _20);
                front = _21;
            }
            i_13 = 0i;
            loop {
                let _22 = i_13;
                let _23 = pb_run;
                if !((_22 < _23)) {
                    break;
                }
                let _24 = i_13;
                let _25 = i_13;
                let _26 = pb_run;
                if ((_25 + 1i) < _26) {
                    let _27 = i_13;
                    let _28 = (*sums_3)[min((_27 + 1i), 3i)];
                    local_66 = _28;
                } else {
                    let _29 = front;
                    local_66 = _29;
                }
                let _30 = local_66;
                (*sums_3)[_24] = _30;
                continuing {
                    let _31 = i_13;
                    i_13 = (_31 + 1i);
                }
            }
        }
        continuing {
            let _32 = turn_4;
            turn_4 = (_32 + 1i);
        }
    }
    return;
}

fn pb_finish_run(blit_84: PbBlit, target_31: vec3<i32>, sums_4: array<vec4<f32>, 4>) {
    var blit_85: PbBlit;
    var target_32: vec3<i32>;
    var sums_5: array<vec4<f32>, 4>;
    var i_14: i32 = 0i;
    var local_67: vec4<f32>;

    blit_85 = blit_84;
    target_32 = target_31;
    sums_5 = sums_4;
    let _0 = pb_fixed_mending;
    if ((_0 & pb_fills_holes) != 0i) {
        let _1 = blit_85;
        let _2 = target_32;
        pb_fill_holes_in_run(_1, _2, (&sums_5));
    }
    loop {
        let _3 = i_14;
        let _4 = pb_run;
        if !((_3 < _4)) {
            break;
        }
        {
            let _5 = target_32;
            let _6 = i_14;
            let _7 = blit_85;
            if ((_5.x + _6) < _7.destination.x) {
                let _8 = blit_85;
                let _9 = target_32;
                let _10 = i_14;
                let _11 = blit_85;
                let _12 = pb_is_ranked(_11);
                if _12 {
                    let _13 = i_14;
                    let _14 = sums_5[_13];
                    let _15 = pb_from_rank(_14);
                    local_67 = _15;
                } else {
                    let _16 = i_14;
                    let _17 = sums_5[_16];
                    local_67 = _17;
                }
                let _18 = local_67;
                pb_finish(_8, (_9 + vec3<i32>(_10, 0i, 0i)), _18);
            }
        }
        continuing {
            let _19 = i_14;
            i_14 = (_19 + 1i);
        }
    }
    return;
}

fn pb_make_tile(blit_86: PbBlit, workgroup_: vec3<i32>) {
    var blit_87: PbBlit;
    var workgroup_1: vec3<i32>;
    var thread_2: u32;
    var corner_1: vec3<i32>;
    var target_33: vec3<i32>;
    var has_runs: bool;
    var down_1: PbStart;
    var local_68: i32;
    var across_1: PbStart;
    var top_6: vec3<i32>;
    var tile_11: PbTile;
    var runs_2: PbRuns;

    blit_87 = blit_86;
    workgroup_1 = workgroup_;
    pb_list_weights();
    let _0 = pb_thread;
    thread_2 = _0;
    let _1 = workgroup_1;
    let _2 = blit_87;
    corner_1 = (_1 * vec3<i32>(_2.tile.x, pb_tile_rows, 1i));
    let _3 = corner_1;
    let _4 = thread_2;
    let _5 = pb_run;
    let _6 = thread_2;
    target_33 = (_3 + vec3<i32>(i32(((_4 / 4u) * u32(_5))), i32((_6 % 4u)), 0i));
    let _7 = target_33;
    let _8 = corner_1;
    let _9 = blit_87;
    let _10 = blit_87;
    has_runs = (_7.x < min((_8.x + _9.tile.x), _10.destination.x));
    let _11 = blit_87;
    let _12 = workgroup_1;
    let _13 = pb_start_down(_11, _12.y);
    down_1 = _13;
    let _14 = blit_87;
    let _15 = has_runs;
    if _15 {
        let _16 = target_33;
        local_68 = _16.x;
    } else {
        let _17 = corner_1;
        local_68 = _17.x;
    }
    let _18 = local_68;
    let _19 = pb_start_across(_14, _18);
    across_1 = _19;
    let _20 = blit_87;
    let _21 = corner_1;
    let _22 = pb_start_across(_20, _21.x);
    let _23 = down_1;
    let _24 = corner_1;
    top_6 = vec3<i32>(_22.first, _23.first, _24.z);
    let _25 = across_1;
    let _26 = top_6;
    across_1.first = (_25.first - _26.x);
    let _27 = top_6;
    let _28 = down_1;
    let _29 = target_33;
    let _30 = across_1;
    let _31 = thread_2;
    let _32 = blit_87;
    let _33 = has_runs;
    tile_11 = PbTile(_27, _28.record, _29, _30, (i32(_31) < _32.patch_size.x), _33);
    let _34 = pb_fixed_mending;
    let _35 = thread_2;
    if (((_34 & pb_defringes) != 0i) && (_35 == 0u)) {
        pb_clear_marks();
    }
    let _36 = blit_87;
    let _37 = tile_11;
    let _38 = pb_filter_runs(_36, _37, false, 1f);
    runs_2 = _38;
    let _39 = pb_fixed_mending;
    if ((_39 & pb_defringes) != 0i) {
        let _40 = blit_87;
        let _41 = tile_11;
        pb_defringe_runs(_40, _41, (&runs_2));
    }
    loop {
        let _42 = has_runs;
        let _43 = target_33;
        let _44 = corner_1;
        let _45 = blit_87;
        if !((_42 && (_43.y < min((_44.y + pb_tile_rows), _45.destination.y)))) {
            break;
        }
        {
            let _46 = blit_87;
            let _47 = target_33;
            let _48 = runs_2;
            pb_finish_run(_46, _47, _48.upper);
            let _49 = runs_2;
            runs_2.upper = _49.lower;
        }
        continuing {
            let _50 = target_33;
            target_33.y = (_50.y + pb_shared_rows);
        }
    }
    return;
}

fn pb_halved(blit_88: PbBlit, a: vec4<f32>, b: vec4<f32>, c: vec4<f32>, d: vec4<f32>) -> vec4<f32> {
    var blit_89: PbBlit;
    var a_1: vec4<f32>;
    var b_1: vec4<f32>;
    var c_1: vec4<f32>;
    var d_1: vec4<f32>;
    var flags_21: i32;
    var mean: vec4<f32>;
    var lobe_2: i32 = pb_lobe_pass;
    var presence_3: i32 = pb_presence_pass;

    blit_89 = blit_88;
    a_1 = a;
    b_1 = b;
    c_1 = c;
    d_1 = d;
    let _0 = blit_89;
    flags_21 = _0.flags;
    let _1 = blit_89;
    let _2 = pb_is_ranked(_1);
    if _2 {
        let _3 = a_1;
        let _4 = b_1;
        let _5 = flags_21;
        let _6 = pb_add(_3, 1f, _4, _5);
        let _7 = c_1;
        let _8 = d_1;
        let _9 = flags_21;
        let _10 = pb_add(_7, 1f, _8, _9);
        let _11 = flags_21;
        let _12 = pb_add(_6, 1f, _10, _11);
        let _13 = pb_from_rank(_12);
        return _13;
    }
    let _14 = a_1;
    let _15 = b_1;
    let _16 = c_1;
    let _17 = d_1;
    mean = ((((0.25f * _14) + (0.25f * _15)) + (0.25f * _16)) + (0.25f * _17));
    let _18 = blit_89;
    let _19 = mean;
    let _20 = pb_is_wholly_finite(_19);
    if (((_18.mending & pb_fills_holes) == 0i) || _20) {
        let _21 = mean;
        return _21;
    }
    let _22 = mean;
    let _23 = a_1;
    let _24 = lobe_2;
    let _25 = pb_for_pass(_23, _24);
    let _26 = b_1;
    let _27 = lobe_2;
    let _28 = pb_for_pass(_26, _27);
    let _29 = c_1;
    let _30 = lobe_2;
    let _31 = pb_for_pass(_29, _30);
    let _32 = d_1;
    let _33 = lobe_2;
    let _34 = pb_for_pass(_32, _33);
    let _35 = a_1;
    let _36 = presence_3;
    let _37 = pb_for_pass(_35, _36);
    let _38 = b_1;
    let _39 = presence_3;
    let _40 = pb_for_pass(_38, _39);
    let _41 = c_1;
    let _42 = presence_3;
    let _43 = pb_for_pass(_41, _42);
    let _44 = d_1;
    let _45 = presence_3;
    let _46 = pb_for_pass(_44, _45);
    let _47 = pb_filled(_22, ((((0.25f * _25) + (0.25f * _28)) + (0.25f * _31)) + (0.25f * _34)), (0.25f * (((_37 + _40) + _43) + _46).x));
    return _47;
}

fn pb_top_of_four(workgroup_2: vec3<i32>) -> vec3<i32> {
    var workgroup_3: vec3<i32>;
    var thread_3: u32;

    workgroup_3 = workgroup_2;
    let _0 = pb_thread;
    thread_3 = _0;
    let _1 = workgroup_3;
    let _2 = thread_3;
    let _3 = thread_3;
    return ((_1 * vec3<i32>(32i, 16i, 1i)) + vec3<i32>(i32((_2 % 32u)), i32(((_3 / 32u) * 4u)), 0i));
}

fn pb_halve_four(blit_90: PbBlit, top_7: vec3<i32>, made_1: ptr<function, array<vec4<f32>, 4>>) {
    var blit_91: PbBlit;
    var top_8: vec3<i32>;
    var row_3: i32 = 0i;
    var at_13: vec3<i32>;

    blit_91 = blit_90;
    top_8 = top_7;
    loop {
        let _0 = row_3;
        if !((_0 < 4i)) {
            break;
        }
        {
            let _1 = top_8;
            let _2 = row_3;
            let _3 = blit_91;
            let _4 = (2i * min((_1.xy + vec2<i32>(0i, _2)), (_3.destination.xy - vec2(1i))));
            let _5 = top_8;
            at_13 = vec3<i32>(_4.x, _4.y, _5.z);
            let _6 = row_3;
            let _7 = blit_91;
            let _8 = blit_91;
            let _9 = at_13;
            let _10 = pb_fetch(_8, _9);
            let _11 = blit_91;
            let _12 = at_13;
            let _13 = pb_fetch(_11, (_12 + vec3<i32>(1i, 0i, 0i)));
            let _14 = blit_91;
            let _15 = at_13;
            let _16 = pb_fetch(_14, (_15 + vec3<i32>(0i, 1i, 0i)));
            let _17 = blit_91;
            let _18 = at_13;
            let _19 = pb_fetch(_17, (_18 + vec3<i32>(1i, 1i, 0i)));
            let _20 = pb_halved(_7, _10, _13, _16, _19);
            (*made_1)[_6] = _20;
        }
        continuing {
            let _21 = row_3;
            row_3 = (_21 + 1i);
        }
    }
    return;
}

fn pb_make_halves(blit_92: PbBlit, workgroup_4: vec3<i32>) {
    var blit_93: PbBlit;
    var workgroup_5: vec3<i32>;
    var top_9: vec3<i32>;
    var made_2: array<vec4<f32>, 4>;
    var row_4: i32 = 0i;

    blit_93 = blit_92;
    workgroup_5 = workgroup_4;
    let _0 = workgroup_5;
    let _1 = pb_top_of_four(_0);
    top_9 = _1;
    let _2 = blit_93;
    let _3 = top_9;
    pb_halve_four(_2, _3, (&made_2));
    loop {
        let _4 = row_4;
        if !((_4 < 4i)) {
            break;
        }
        {
            let _5 = top_9;
            let _6 = blit_93;
            let _7 = top_9;
            let _8 = row_4;
            let _9 = blit_93;
            if ((_5.x < _6.destination.x) && ((_7.y + _8) < _9.destination.y)) {
                let _10 = blit_93;
                let _11 = top_9;
                let _12 = row_4;
                let _13 = row_4;
                let _14 = made_2[_13];
                pb_finish(_10, (_11 + vec3<i32>(0i, _12, 0i)), _14);
            }
        }
        continuing {
            let _15 = row_4;
            row_4 = (_15 + 1i);
        }
    }
    return;
}

fn pb_place_in_rows(index_8: i32, width: i32) -> vec2<i32> {
    var index_9: i32;
    var width_1: i32;
    var row_5: i32;

    index_9 = index_8;
    width_1 = width;
    let _0 = index_9;
    let _1 = width_1;
    row_5 = i32(((f32(_0) + 0.5f) / f32(_1)));
    let _2 = index_9;
    let _3 = row_5;
    let _4 = width_1;
    let _5 = row_5;
    return vec2<i32>((_2 - (_3 * _4)), _5);
}

fn pb_load_band(blit_94: PbBlit, corner_2: vec3<i32>, size_25: vec2<i32>) {
    var blit_95: PbBlit;
    var corner_3: vec3<i32>;
    var size_26: vec2<i32>;
    var edge_12: vec2<i32>;
    var is_inside: bool;
    var count_6: i32;
    var index_10: i32;
    var wanted: array<vec2<i32>, 4>;
    var places: array<vec2<i32>, 4>;
    var i_15: i32;
    var i_16: i32;
    var texels: array<vec4<f32>, 4>;
    var i_17: i32;
    var i_18: i32;
    var is_border_6: bool;

    blit_95 = blit_94;
    corner_3 = corner_2;
    size_26 = size_25;
    let _0 = blit_95;
    let _1 = pb_edge(_0, 0i);
    let _2 = blit_95;
    let _3 = pb_edge(_2, 1i);
    edge_12 = vec2<i32>(_1, _3);
    let _4 = corner_3;
    let _5 = corner_3;
    let _6 = size_26;
    let _7 = blit_95;
    is_inside = (all((_4.xy >= vec2(0i))) && all(((_5.xy + _6) <= _7.source.xy)));
    let _8 = size_26;
    let _9 = size_26;
    count_6 = (_8.x * _9.y);
    let _10 = pb_thread;
    index_10 = i32(_10);
    loop {
        let _11 = index_10;
        let _12 = count_6;
        if !((_11 < _12)) {
            break;
        }
        {
            i_15 = 0i;
            loop {
                let _13 = i_15;
                if !((_13 < 4i)) {
                    break;
                }
                let _14 = i_15;
                let _15 = i_15;
                let _16 = corner_3;
                let _17 = index_10;
                let _18 = i_15;
                let _19 = count_6;
                let _20 = size_26;
                let _21 = pb_place_in_rows(min((_17 + (_18 * pb_threads)), (_19 - 1i)), _20.x);
                let _22 = (_16.xy + _21);
                wanted[_15] = _22;
                places[_14] = _22;
                continuing {
                    let _23 = i_15;
                    i_15 = (_23 + 1i);
                }
            }
            let _24 = is_inside;
            if !(_24) {
                {
                    i_16 = 0i;
                    loop {
                        let _25 = i_16;
                        if !((_25 < 4i)) {
                            break;
                        }
                        let _26 = i_16;
                        let _27 = i_16;
                        let _28 = wanted[_27];
                        let _29 = blit_95;
                        let _30 = edge_12;
                        let _31 = pb_resolve(_28.x, _29.source.x, _30.x);
                        let _32 = i_16;
                        let _33 = wanted[_32];
                        let _34 = blit_95;
                        let _35 = edge_12;
                        let _36 = pb_resolve(_33.y, _34.source.y, _35.y);
                        places[_26] = vec2<i32>(_31, _36);
                        continuing {
                            let _37 = i_16;
                            i_16 = (_37 + 1i);
                        }
                    }
                }
            }
            i_17 = 0i;
            loop {
                let _38 = i_17;
                if !((_38 < 4i)) {
                    break;
                }
                let _39 = i_17;
                let _40 = blit_95;
                let _41 = i_17;
                let _42 = places[_41];
                let _43 = corner_3;
                let _44 = pb_fetch(_40, vec3<i32>(_42.x, _42.y, _43.z));
                texels[_39] = _44;
                continuing {
                    let _45 = i_17;
                    i_17 = (_45 + 1i);
                }
            }
            i_18 = 0i;
            loop {
                let _46 = i_18;
                if !((_46 < 4i)) {
                    break;
                }
                {
                    let _47 = i_18;
                    let _48 = wanted[_47];
                    let _49 = blit_95;
                    let _50 = edge_12;
                    let _51 = pb_is_on_border(_48.x, _49.source.x, _50.x);
                    let _52 = i_18;
                    let _53 = wanted[_52];
                    let _54 = blit_95;
                    let _55 = edge_12;
                    let _56 = pb_is_on_border(_53.y, _54.source.y, _55.y);
                    is_border_6 = (_51 || _56);
                    let _57 = index_10;
                    let _58 = i_18;
                    let _59 = count_6;
                    if ((_57 + (_58 * pb_threads)) < _59) {
                        let _60 = index_10;
                        let _61 = i_18;
                        let _62 = blit_95;
                        let _63 = i_18;
                        let _64 = texels[_63];
                        let _65 = is_border_6;
                        let _66 = pb_or_border(_62, _64, _65);
                        pb_texels[(_60 + (_61 * pb_threads))] = _66;
                    }
                }
                continuing {
                    let _67 = i_18;
                    i_18 = (_67 + 1i);
                }
            }
        }
        continuing {
            let _68 = index_10;
            index_10 = (_68 + 512i);
        }
    }
    return;
}

fn pb_disc_weight(blit_96: PbBlit, gap_3: vec2<f32>) -> f32 {
    var blit_97: PbBlit;
    var gap_4: vec2<f32>;
    var t_1: f32;
    var weight_7: f32;
    var term: i32 = 1i;

    blit_97 = blit_96;
    gap_4 = gap_3;
    let _0 = pb_terms;
    if (_0 == 0i) {
        let _1 = blit_97;
        let _2 = gap_4;
        let _3 = pb_radial_weight(_1.radial, _2);
        return _3;
    }
    let _4 = gap_4;
    let _5 = gap_4;
    let _6 = gap_4;
    let _7 = gap_4;
    t_1 = min(((((2f * _4.x) * _5.x) - 1f) + ((2f * _6.y) * _7.y)), 1f);
    let _8 = pb_weights[0];
    weight_7 = bitcast<f32>(_8);
    loop {
        let _9 = term;
        let _10 = pb_terms;
        if !((_9 < _10)) {
            break;
        }
        let _11 = weight_7;
        let _12 = t_1;
        let _13 = term;
        let _14 = pb_weights[min(_13, 23i)];
        weight_7 = ((_11 * _12) + bitcast<f32>(_14));
        continuing {
            let _15 = term;
            term = (_15 + 1i);
        }
    }
    let _16 = weight_7;
    return _16;
}

fn pb_add_by_phase(sum_18: vec4<f32>, texels_1: array<vec4<f32>, 16>, quad_2: i32, phases: i32) -> vec4<f32> {
    var sum_19: vec4<f32>;
    var texels_2: array<vec4<f32>, 16>;
    var quad_3: i32;
    var phases_1: i32;
    var four: vec4<f32> = vec4(0f);
    var tap_5: i32 = 0i;
    var local_69: vec4<f32>;

    sum_19 = sum_18;
    texels_2 = texels_1;
    quad_3 = quad_2;
    phases_1 = phases;
    loop {
        let _0 = tap_5;
        let _1 = pb_span_across;
        if !((_0 < _1)) {
            break;
        }
        {
            let _2 = tap_5;
            if ((_2 % 4i) == 0i) {
                let _3 = quad_3;
                let _4 = tap_5;
                let _5 = phases_1;
                let _6 = pb_table_quad((_3 + ((_4 / 4i) * _5)));
                local_69 = bitcast<vec4<f32>>(_6);
            } else {
                let _7 = four;
                local_69 = _7.yzww;
            }
            let _8 = local_69;
            four = _8;
            let _9 = sum_19;
            let _10 = four;
            let _11 = tap_5;
            let _12 = texels_2[_11];
            sum_19 = (_9 + (_10.x * _12));
        }
        continuing {
            let _13 = tap_5;
            tap_5 = (_13 + 1i);
        }
    }
    let _14 = sum_19;
    return _14;
}

fn pb_add_by_distance(blit_98: PbBlit, texels_3: array<vec4<f32>, 16>, first_4: vec2<i32>, gap_5: vec2<f32>, scale_1: vec2<f32>, sum_20: ptr<function, vec4<f32>>, total_6: ptr<function, f32>) {
    var blit_99: PbBlit;
    var texels_4: array<vec4<f32>, 16>;
    var first_5: vec2<i32>;
    var gap_6: vec2<f32>;
    var scale_2: vec2<f32>;
    var tap_6: i32 = 0i;
    var is_lost: bool;
    var local_70: f32;
    var weight_8: f32;

    blit_99 = blit_98;
    texels_4 = texels_3;
    first_5 = first_4;
    gap_6 = gap_5;
    scale_2 = scale_1;
    let _0 = blit_99;
    let _1 = pb_edge(_0, 1i);
    let _2 = first_5;
    let _3 = blit_99;
    if ((_1 == pb_renormalise) && (u32(_2.y) >= u32(_3.source.y))) {
        return;
    }
    loop {
        let _4 = tap_6;
        let _5 = pb_span_across;
        if !((_4 < _5)) {
            break;
        }
        {
            let _6 = blit_99;
            let _7 = pb_edge(_6, 0i);
            let _8 = first_5;
            let _9 = tap_6;
            let _10 = blit_99;
            is_lost = ((_7 == pb_renormalise) && (u32((_8.x + _9)) >= u32(_10.source.x)));
            let _11 = is_lost;
            if _11 {
                local_70 = 0f;
            } else {
                let _12 = blit_99;
                let _13 = gap_6;
                let _14 = tap_6;
                let _15 = scale_2;
                let _16 = pb_disc_weight(_12, ((_13 - vec2<f32>(f32(_14), 0f)) * _15));
                local_70 = _16;
            }
            let _17 = local_70;
            weight_8 = _17;
            let _18 = (*sum_20);
            let _19 = weight_8;
            let _20 = tap_6;
            let _21 = texels_4[_20];
            (*sum_20) = (_18 + (_19 * _21));
            let _22 = (*total_6);
            let _23 = weight_8;
            (*total_6) = (_22 + _23);
        }
        continuing {
            let _24 = tap_6;
            tap_6 = (_24 + 1i);
        }
    }
    return;
}

fn pb_make_discs(blit_100: PbBlit, workgroup_6: vec3<i32>) {
    var blit_101: PbBlit;
    var workgroup_7: vec3<i32>;
    var corner_4: vec3<i32>;
    var x_13: i32;
    var origin: vec2<i32>;
    var left: i32;
    var second_x: i32;
    var phases_2: i32;
    var quads_each: i32;
    var scale_3: vec2<f32>;
    var tops: array<i32, 4>;
    var seconds: array<i32, 4>;
    var sums_6: array<vec4<f32>, 4>;
    var totals: array<f32, 4>;
    var i_19: i32 = 0i;
    var band: i32 = 0i;
    var rows_2: i32;
    var turn_5: i32;
    var row_6: i32;
    var lap_1: i32;
    var first_6: vec2<i32>;
    var texels_5: array<vec4<f32>, 16>;
    var tap_7: i32;
    var local_71: vec4<f32>;
    var i_20: i32;
    var below: i32;
    var target_34: vec3<i32>;
    var local_72: vec4<f32>;
    var i_21: i32;

    blit_101 = blit_100;
    workgroup_7 = workgroup_6;
    pb_list_weights();
    let _0 = workgroup_7;
    corner_4 = (_0 * vec3<i32>(128i, 4i, 1i));
    let _1 = corner_4;
    let _2 = pb_thread;
    x_13 = (_1.x + i32(_2));
    let _3 = blit_101;
    let _4 = corner_4;
    let _5 = pb_first(_3, 0i, _4.x);
    let _6 = blit_101;
    let _7 = corner_4;
    let _8 = pb_first(_6, 1i, _7.y);
    origin = vec2<i32>(_5, _8);
    let _9 = blit_101;
    let _10 = x_13;
    let _11 = blit_101;
    let _12 = pb_first(_9, 0i, min(_10, (_11.destination.x - 1i)));
    left = _12;
    let _13 = blit_101;
    let _14 = x_13;
    let _15 = blit_101;
    let _16 = pb_second(_13, 0i, min(_14, (_15.destination.x - 1i)));
    second_x = _16;
    let _17 = pb_table_int(pb_across_word);
    phases_2 = _17;
    let _18 = pb_span_across;
    let _19 = phases_2;
    quads_each = (((_18 + 3i) / 4i) * _19);
    let _20 = blit_101;
    let _21 = pb_table_float(_20.radial);
    let _22 = blit_101;
    let _23 = pb_table_float((_22.radial + 1i));
    scale_3 = vec2<f32>(_21, _23);
    loop {
        let _24 = i_19;
        if !((_24 < pb_disc_rows)) {
            break;
        }
        {
            let _25 = i_19;
            let _26 = blit_101;
            let _27 = corner_4;
            let _28 = i_19;
            let _29 = blit_101;
            let _30 = pb_first(_26, 1i, min((_27.y + _28), (_29.destination.y - 1i)));
            tops[_25] = _30;
            let _31 = i_19;
            let _32 = blit_101;
            let _33 = corner_4;
            let _34 = i_19;
            let _35 = blit_101;
            let _36 = pb_second(_32, 1i, min((_33.y + _34), (_35.destination.y - 1i)));
            seconds[_31] = _36;
            let _37 = i_19;
            sums_6[_37] = vec4(0f);
            let _38 = i_19;
            totals[_38] = 0f;
        }
        continuing {
            let _39 = i_19;
            i_19 = (_39 + 1i);
        }
    }
    loop {
        let _40 = band;
        let _41 = blit_101;
        if !((_40 < _41.patch_size.y)) {
            break;
        }
        {
            let _42 = blit_101;
            let _43 = blit_101;
            let _44 = band;
            rows_2 = min(_42.patch_size.z, (_43.patch_size.y - _44));
            let _45 = band;
            if (_45 != 0i) {
                workgroupBarrier();
            }
            let _46 = blit_101;
            let _47 = origin;
            let _48 = origin;
            let _49 = band;
            let _50 = corner_4;
            let _51 = blit_101;
            let _52 = rows_2;
            pb_load_band(_46, vec3<i32>(_47.x, (_48.y + _49), _50.z), vec2<i32>(_51.patch_size.x, _52));
            workgroupBarrier();
            turn_5 = 0i;
            loop {
                let _53 = x_13;
                let _54 = blit_101;
                let _55 = turn_5;
                let _56 = rows_2;
                let _57 = pb_laps;
                if !(((_53 < _54.destination.x) && (_55 < (_56 * _57)))) {
                    break;
                }
                {
                    let _58 = turn_5;
                    let _59 = pb_laps;
                    row_6 = i32((u32(_58) / u32(_59)));
                    let _60 = turn_5;
                    let _61 = row_6;
                    let _62 = pb_laps;
                    lap_1 = (_60 - (_61 * _62));
                    let _63 = left;
                    let _64 = lap_1;
                    let _65 = pb_span_across;
                    let _66 = origin;
                    let _67 = band;
                    let _68 = row_6;
                    first_6 = vec2<i32>((_63 + (_64 * _65)), ((_66.y + _67) + _68));
                    tap_7 = 0i;
                    loop {
                        let _69 = tap_7;
                        if !((_69 < pb_most_taps_at_once)) {
                            break;
                        }
                        {
                            let _70 = tap_7;
                            let _71 = tap_7;
                            let _72 = pb_span_across;
                            if (_71 < _72) {
                                let _73 = row_6;
                                let _74 = blit_101;
                                let _75 = first_6;
                                let _76 = origin;
                                let _77 = tap_7;
                                let _78 = pb_texels[((((_73 * _74.patch_size.x) + _75.x) - _76.x) + _77)];
                                local_71 = _78;
                            } else {
                                local_71 = vec4(0f);
                            }
                            let _79 = local_71;
                            texels_5[_70] = _79;
                        }
                        continuing {
                            let _80 = tap_7;
                            tap_7 = (_80 + 1i);
                        }
                    }
                    i_20 = 0i;
                    loop {
                        let _81 = i_20;
                        if !((_81 < pb_disc_rows)) {
                            break;
                        }
                        {
                            let _82 = first_6;
                            let _83 = i_20;
                            let _84 = tops[_83];
                            below = (_82.y - _84);
                            let _85 = below;
                            let _86 = blit_101;
                            if (u32(_85) >= u32(_86.taps.y)) {
                                continue;
                            }
                            let _87 = pb_has_phases;
                            if (_87 != 0i) {
                                {
                                    let _88 = i_20;
                                    let _89 = i_20;
                                    let _90 = sums_6[_89];
                                    let _91 = texels_5;
                                    let _92 = second_x;
                                    let _93 = i_20;
                                    let _94 = seconds[_93];
                                    let _95 = below;
                                    let _96 = pb_laps;
                                    let _97 = lap_1;
                                    let _98 = quads_each;
                                    let _99 = phases_2;
                                    let _100 = pb_add_by_phase(_90, _91, ((_92 + _94) + (((_95 * _96) + _97) * _98)), _99);
                                    sums_6[_88] = _100;
                                }
                            } else {
                                {
                                    let _101 = blit_101;
                                    let _102 = texels_5;
                                    let _103 = first_6;
                                    let _104 = second_x;
                                    let _105 = i_20;
                                    let _106 = seconds[_105];
                                    let _107 = first_6;
                                    let _108 = left;
                                    let _109 = below;
                                    let _110 = scale_3;
                                    let _111 = i_20;
                                    let _112 = i_20;
                                    let _113 = i_20;
                                    let _114 = i_20;
                                    pb_add_by_distance(_101, _102, _103, (bitcast<vec2<f32>>(vec2<i32>(_104, _106)) - vec2<f32>(f32((_107.x - _108)), f32(_109))), _110, (&sums_6[_113]), (&totals[_114]));
                                }
                            }
                        }
                        continuing {
                            let _115 = i_20;
                            i_20 = (_115 + 1i);
                        }
                    }
                }
                continuing {
                    let _116 = turn_5;
                    turn_5 = (_116 + 1i);
                }
            }
        }
        continuing {
            let _117 = band;
            let _118 = blit_101;
            band = (_117 + _118.patch_size.z);
        }
    }
    let _119 = x_13;
    let _120 = corner_4;
    let _121 = _120.yz;
    target_34 = vec3<i32>(_119, _121.x, _121.y);
    loop {
        let _122 = x_13;
        let _123 = blit_101;
        let _124 = target_34;
        let _125 = corner_4;
        let _126 = blit_101;
        if !(((_122 < _123.destination.x) && (_124.y < min((_125.y + pb_disc_rows), _126.destination.y)))) {
            break;
        }
        {
            let _127 = blit_101;
            let _128 = target_34;
            let _129 = blit_101;
            let _130 = target_34;
            let _131 = totals[0];
            if (_131 != 0f) {
                let _132 = sums_6[0];
                let _133 = totals[0];
                local_72 = (_132 / vec4(_133));
            } else {
                let _134 = sums_6[0];
                local_72 = _134;
            }
            let _135 = local_72;
            let _136 = pb_mended(_129, _130, _135);
            pb_finish(_127, _128, _136);
            i_21 = 1i;
            loop {
                let _137 = i_21;
                if !((_137 < pb_disc_rows)) {
                    break;
                }
                {
                    let _138 = i_21;
                    let _139 = i_21;
                    let _140 = sums_6[_139];
                    sums_6[(_138 - 1i)] = _140;
                    let _141 = i_21;
                    let _142 = i_21;
                    let _143 = totals[_142];
                    totals[(_141 - 1i)] = _143;
                }
                continuing {
                    let _144 = i_21;
                    i_21 = (_144 + 1i);
                }
            }
        }
        continuing {
            let _145 = target_34.y;
            target_34.y = (_145 + 1i);
        }
    }
    return;
}

fn pb_as_chosen(blit_102: PbBlit) -> PbBlit {
    var blit_103: PbBlit;

    blit_103 = blit_102;
    let _0 = pb_path;
    if (_0 != pb_general) {
        {
            let _1 = pb_fixed_flags;
            blit_103.flags = _1;
            let _2 = pb_fixed_edges;
            blit_103.edges = _2;
            let _3 = pb_fixed_mending;
            blit_103.mending = _3;
        }
    }
    let _4 = blit_103;
    return _4;
}

fn pb_make_general_tile(blit_104: PbBlit, group_2: i32, share_12: i32) {
    var blit_105: PbBlit;
    var group_3: i32;
    var share_13: i32;
    var target_35: vec3<i32>;
    var texel_45: vec4<f32>;

    blit_105 = blit_104;
    group_3 = group_2;
    share_13 = share_12;
    let _0 = blit_105;
    let _1 = group_3;
    let _2 = share_13;
    let _3 = pb_filter_group(_0, _1, _2, (&target_35), (&texel_45));
    if _3 {
        let _4 = blit_105;
        let _5 = target_35;
        let _6 = texel_45;
        pb_finish(_4, _5, _6);
        return;
    } else {
        return;
    }
}

fn pb_blit_workgroup(blit_106: PbBlit, workgroup_8: vec3<i32>, group_4: i32) {
    var blit_107: PbBlit;
    var workgroup_9: vec3<i32>;
    var group_5: i32;

    blit_107 = blit_106;
    workgroup_9 = workgroup_8;
    group_5 = group_4;
    let _0 = blit_107;
    let _1 = pb_as_chosen(_0);
    blit_107 = _1;
    let _2 = pb_path;
    if (_2 == pb_tiled) {
        let _3 = blit_107;
        let _4 = workgroup_9;
        pb_make_tile(_3, _4);
    }
    let _5 = pb_path;
    if (_5 == pb_halves) {
        let _6 = blit_107;
        let _7 = workgroup_9;
        pb_make_halves(_6, _7);
    }
    let _8 = pb_path;
    if (_8 == pb_discs) {
        let _9 = blit_107;
        let _10 = workgroup_9;
        pb_make_discs(_9, _10);
    }
    let _11 = pb_path;
    if (_11 == pb_general) {
        let _12 = blit_107;
        let _13 = group_5;
        let _14 = workgroup_9;
        pb_make_general_tile(_12, _13, _14.z);
        return;
    } else {
        return;
    }
}

fn pb_blit_group(blit_112: PbBlit, workgroup_10: vec3<u32>) {
    var local_73: i32;
    var tiles: i32;
    var rows_3: i32;

    let _0 = pb_path;
    if (_0 == pb_general) {
        let _1 = pb_tiles(blit_112);
        let _2 = pb_volume(_1);
        local_73 = _2;
    } else {
        local_73 = 1i;
    }
    let _3 = local_73;
    tiles = _3;
    let _4 = tiles;
    rows_3 = ((_4 + 65534i) / 65535i);
    let _5 = tiles;
    let _6 = rows_3;
    let _7 = rows_3;
    pb_blit_workgroup(blit_112, vec3<i32>(workgroup_10), ((i32(workgroup_10.y) * (((_5 + _6) - 1i) / _7)) + i32(workgroup_10.x)));
    return;
}
