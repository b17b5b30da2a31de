"""The package's own functions, on what people pass to them."""

import io
import pickle
import struct
import threading
import tracemalloc
import unittest
from typing import Any

import numpy as np
from PIL import Image

import phaseblit


def noise(*shape: int, dtype: Any = np.float32) -> Any:
    return (np.random.default_rng(1).random(shape) * (255 if dtype == np.uint8 else 1)).astype(dtype)


class Tensor:
    """It has only what DLPack asks of one."""

    def __init__(self, array: Any, device: int = 1) -> None:
        self.array, self.device = array, device

    def __dlpack__(self, **keywords: Any) -> Any:
        return self.array.__dlpack__(**keywords)

    def __dlpack_device__(self) -> tuple[int, int]:
        return self.device, 0


class Functions(unittest.TestCase):
    def test_each_layout_gives_the_same_pixels_and_no_batch_is_mixed(self) -> None:
        batch = noise(5, 20, 30, 3)
        expected = np.stack([phaseblit.resize(each, 9, 41, "gaussian") for each in batch])
        for layout, arrange in {"nhwc": lambda a: a, "nchw": lambda a: a.transpose(0, 3, 1, 2), "chw": lambda a: a[2].transpose(2, 0, 1),
                                "nhw": lambda a: a[..., 1], "hw": lambda a: a[4, ..., 0]}.items():
            source = np.ascontiguousarray(arrange(batch))  # type: ignore[no-untyped-call]
            for image in source, Tensor(source):
                made = phaseblit.resize(image, 9, 41, "gaussian", layout=layout if len(layout) == 3 else None)
                np.testing.assert_allclose(made, arrange(expected), atol=1e-6, err_msg=layout)  # type: ignore[no-untyped-call]

    def test_batches_and_planes_are_not_copied(self) -> None:
        source, out = noise(4, 3, 300, 400), np.empty((4, 3, 200, 200), np.float32)
        tracemalloc.start()
        self.assertIs(phaseblit.resize(Tensor(source[..., ::-1]), 200, 200, out=out), out)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        self.assertLess(peak, out.nbytes / 10)

    def test_an_ambiguous_shape_is_refused_with_what_settles_it(self) -> None:
        for shape, argument in ((3, 400, 600), 'layout="chw"'), ((50, 28, 28), 'layout="nhw"'), ((2, 8, 9, 8), 'layout="nchw"'):
            with self.assertRaisesRegex(ValueError, "ambiguous.*" + argument):
                phaseblit.resize(np.zeros(shape, np.uint8), 4, 4)

    def test_gray_is_weighed_by_its_alpha(self) -> None:
        gray = np.array([[[200, 255], [0, 0]]], np.uint8)
        np.testing.assert_allclose(phaseblit.resize(gray, 1, 1, "box", alpha="straight"), [[[200, 127.5]]], atol=0.5)
        np.testing.assert_allclose(np.asarray(phaseblit.resize(Image.fromarray(gray), 1, 1, "box")), [[[200, 127.5]]], atol=0.5)

    def test_every_integer_comes_back(self) -> None:
        values: Any
        for values in np.arange(-32768, 32768, dtype=np.int16), np.arange(-128, 128, dtype=np.int8), np.arange(-999, 999) * 999:
            image = values.reshape(2, -1)
            np.testing.assert_array_equal(phaseblit.resize(image, 4, image.shape[1], "nearest")[::2], image, strict=True)
            flat = np.full((9, 9), values[0])
            np.testing.assert_array_equal(phaseblit.resize(flat, 4, 14), values[0])
            np.testing.assert_array_equal(phaseblit.mipmaps(flat)[2], values[0])

    def test_masks_and_doubles(self) -> None:
        mask = noise(12, 12) > 0.5
        np.testing.assert_array_equal(phaseblit.resize(mask, 4, 4, "box"), mask.reshape(4, 3, 4, 3).mean((1, 3)) > 0.5, strict=True)
        doubles = 1e12 * noise(12, 12, dtype=np.float64)
        made = phaseblit.resize(doubles, 4, 4, "box")
        self.assertEqual(made.dtype, np.float64)
        np.testing.assert_allclose(made, doubles.reshape(4, 3, 4, 3).mean((1, 3)), rtol=1e-6)
        masked = np.ma.masked_equal(np.array([[10, -99, 40, -99, -99, 7]], np.int16), -99)  # type: ignore[no-untyped-call]
        self.assertEqual(phaseblit.resize(masked, 1, 2).tolist(), [[25, None]])

    def test_pillow_images_come_back_as_they_went(self) -> None:
        colour = Image.new("RGB", (9, 7), (255, 255, 255))
        for mode in "1", "L", "LA", "RGB", "RGBA", "CMYK", "YCbCr", "I", "F", "I;16", "I;16B":
            image = Image.new(mode, (9, 7), 300) if ";" in mode else colour.convert(mode)
            image.info["icc_profile"] = b"kept"
            made = phaseblit.resize(image, 3, 4)
            self.assertEqual((made.mode, made.size, made.getpixel((1, 1)), made.info), (mode, (4, 3), image.getpixel((1, 1)), image.info))
        stripes = Image.fromarray(np.array([[0, 255]], np.uint8)).convert("P")
        self.assertEqual(phaseblit.resize(stripes, 1, 1, "box").getpixel((0, 0)), (188, 188, 188))
        stripes.info["transparency"] = 0
        self.assertEqual(phaseblit.resize(stripes, 1, 1, "box").getpixel((0, 0))[:3], (255, 255, 255))

    def test_each_option(self) -> None:
        row = np.array([[0, 1, 4, 9]], np.float32)
        expected: Any
        for options, expected in (({"window": (0, 1, 1, 2)}, [1, 4]), ({"align_corners": True}, [0, 4.5 - 2, 9]),
                                  ({"window": (0, -1, 1, 2), "edge": ("clamp", "repeat")}, [9, 0]), ({"clamp": (2, 5)}, [2, 2, 4, 5]),
                                  ({"window": (0, 3, 1, 2), "edge": "border", "border": 7}, [9, 7]),
                                  ({"colour_map": [[2, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0]], "threads": 0}, [1, 3, 9, 19])):
            made = phaseblit.resize(row, 1, len(expected), "composite(tent, dirac)", **options)  # type: ignore[arg-type]
            np.testing.assert_allclose(made[0], expected, atol=1e-5, err_msg=str(options))
        step = np.array([[0, 0, 0, 1, 1, 1]], np.float32)
        self.assertEqual(phaseblit.resize(step, 1, 20, "lanczos", anti_ringing=True).max(), 1)
        pixels = noise(4, 4, 3, dtype=np.uint8)
        np.testing.assert_allclose(phaseblit.resize(pixels, 4, 4, swizzle="bgr", dtype=np.float32), pixels[..., ::-1] / 255, atol=1e-6)
        dithered = phaseblit.resize(np.full((64, 64), 100.3 / 255, np.float32), 64, 64, dtype=np.uint8, dither="ordered")
        self.assertAlmostEqual(dithered.mean(), 100.3, 1)

    def test_mipmaps_and_blocks(self) -> None:
        batch = noise(2, 4, 32, 32, dtype=np.uint8)
        levels = phaseblit.mipmaps(batch, levels=3, alpha="straight", alpha_coverage=0.75)
        self.assertEqual([level.shape for level in levels], [(2, 4, side, side) for side in (32, 16, 8)])
        self.assertAlmostEqual((levels[2][:, 3] > 191).mean(), (batch[:, 3] > 191).mean(), delta=0.02)
        normals = np.asarray(phaseblit.mipmaps(Image.fromarray(noise(8, 8, 3, dtype=np.uint8)), normal_map=True)[1])
        np.testing.assert_allclose(np.linalg.norm(normals / 127.5 - 1, axis=2), 1, atol=0.01)
        ramp = np.add.outer(np.arange(8) * 3, np.arange(12) * 9).astype(np.uint8)
        for blocks, dxgi in ("bc7", 98), ("bc5", 83):
            header = struct.pack("<4s7I44x2I4s20xI16x5I", b"DDS ", 124, 0x1007, 8, 12, 0, 0, 1, 32, 4, b"DX10", 0x1000, dxgi, 3, 0, 1, 0)
            encoded = phaseblit.compress(Image.fromarray(ramp), blocks, effort="best")  # type: ignore[arg-type]
            decoded = np.asarray(Image.open(io.BytesIO(header + encoded)))
            np.testing.assert_allclose(decoded[..., 2 if blocks == "bc7" else 0], ramp, atol=3)

    def test_a_plan_can_be_pickled_and_gives_bands(self) -> None:
        source = noise(3, 200, 50)
        plan = pickle.loads(pickle.dumps(phaseblit.Plan(source.shape, source.dtype, 70, 20, layout="chw", edge="mirror")))
        whole = phaseblit.resize(source, 70, 20, layout="chw", edge="mirror")
        np.testing.assert_array_equal(plan(source), whole)
        rows = plan.source_rows(30, 40)
        self.assertLess(len(rows), 100)
        np.testing.assert_array_equal(plan.band(source[:, rows.start:rows.stop], 30, 40), whole[:, 30:40])

    def test_other_threads_run_during_a_call(self) -> None:
        # Only a thread that runs during the call can see the top of the result written, and the bottom not yet.
        source, out = np.ones((3000, 1500), np.float32), np.zeros((3000, 1500), np.float32)
        is_seen = False
        for _ in range(20):
            out[...] = 0
            worker = threading.Thread(target=phaseblit.resize, args=(source, 3000, 1500, "gaussian(8)"), kwargs={"out": out})
            worker.start()
            while worker.is_alive() and not is_seen:
                is_seen = bool(out[0, 0] != 0 and out[-1, -1] == 0)
            worker.join()
        self.assertTrue(is_seen)

    def test_mistakes_name_their_cause(self) -> None:
        gray = np.zeros((4, 4), np.uint8)
        cases: list[tuple[Any, dict[str, Any], str]] = [
            (gray, {"edeg": "clamp"}, "edeg"), (gray, {"edge": "wrap"}, "one of: repeat"), (gray, {"filter": 1}, "spec"),
            (gray, {"out": np.zeros((3, 2), np.uint8)}, r"out is uint8 of \(3, 2\)"), (gray, {"layout": "chw"}, "layout"),
            (gray[:0], {}, "no pixels"), (gray[0], {}, "not an image"), (Tensor(gray, 2), {}, "not on the CPU"),
            (gray + 1e300, {}, "too large"), (np.full((4, 4), 2**40), {}, "lose digits"), (gray, {"filter": "lancsoz"}, "lanczos")]
        for image, options, cause in cases:
            with self.assertRaisesRegex((TypeError, ValueError, phaseblit.Error), cause) as caught:
                phaseblit.resize(image, 2, 2, **options)
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).code, 5)
        with self.assertRaisesRegex(ValueError, "positive"):
            phaseblit.resize(gray, 0, 2)


if __name__ == "__main__":
    unittest.main()
