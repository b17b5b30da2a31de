"""Bakes glTF scenes, and shows one with three.js."""

import base64
import json
import os
import shutil
import struct
import sys
import unittest
from pathlib import Path

import numpy as np
from harness import ToolTest, ktx2_levels, noise, save
from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from browser import result_of_page

PAGE = Path(__file__).resolve().with_name("scene.html")


def scene_of(images, materials, **more):
    """Texture i shows image i."""
    return {"asset": {"version": "2.0"}, "images": [{"uri": each} if isinstance(each, str) else each for each in images],
            "textures": [{"source": i} for i in range(len(images))], "materials": materials} | more


def base_colour(index, **more):
    return {"pbrMetallicRoughness": {"baseColorTexture": {"index": index}}} | more


def glb_of(scene, data):
    text = json.dumps(scene).encode()
    chunks = b"".join(struct.pack("<I4s", len(body) + -len(body) % 4, kind) + body + filler * (-len(body) % 4)
                      for kind, body, filler in ((b"JSON", text, b" "), (b"BIN", data, b"\0")))
    return struct.pack("<4s2I", b"glTF", 2, 12 + len(chunks)) + chunks


class Scenes(ToolTest):
    def bake(self, scene, flags="", name="level.gltf", **options):
        Path(name).write_bytes(scene if isinstance(scene, bytes) else json.dumps(scene).encode())
        self.tool(f"mip {name} --out-dir baked {flags}", **options)
        return json.loads(Path(f"baked/{Path(name).name}.json").read_text())["textures"]

    def test_each_use_is_what_its_flags_would_make(self):
        save("a.png", noise(32, 32, 4))
        materials = [base_colour(0), base_colour(0, alphaMode="BLEND"), base_colour(0, alphaMode="MASK", alphaCutoff=0.35),
                     {"normalTexture": {"index": 0}, "emissiveTexture": {"index": 0}, "occlusionTexture": {"index": 0},
                      "pbrMetallicRoughness": {"metallicRoughnessTexture": {"index": 0}}},
                     {"extensions": {"KHR_materials_clearcoat": {"clearcoatNormalTexture": {"index": 0}},
                                     "KHR_materials_pbrSpecularGlossiness": {"specularGlossinessTexture": {"index": 0}}}}]
        materials[2]["pbrMetallicRoughness"]["baseColorFactor"] = [1, 1, 1, 0.5]
        scene = scene_of(["a.png"], materials, textures=[{"source": 0, "sampler": 0}], samplers=[{"wrapT": 33071}])
        flags = {"colour": "--swizzle rgb1", "blended": "--bleed", "cut_out": "--bleed --alpha-coverage 0.7", "data": "--data",
                 "normals": "--normal-map", "colour_and_data": "--alpha independent"}
        made = self.bake(scene)
        self.assertEqual({each["use"]: len(each["slots"]) for each in made}, dict(zip(flags, (2, 1, 1, 2, 2, 1), strict=True)))
        for each in made:
            self.tool(f"mip a.png own.ktx2 --edge repeat,clamp {flags[each['use']]}")
            self.assertEqual((each["source"], each["output"], each["edge"]), ("a.png", f"a_{each['use']}.ktx2", ["repeat", "clamp"]))
            self.assertEqual(Path("baked", each["output"]).read_bytes(), Path("own.ktx2").read_bytes(), each["use"])

    def test_a_target_gives_each_use_its_blocks(self):
        for name in "abcd":
            save(f"{name}.png", noise(30, 50, 3 if name == "b" else 1))
        material = base_colour(0, alphaMode="MASK", normalTexture={"index": 1}, occlusionTexture={"index": 2})
        material["pbrMetallicRoughness"]["metallicRoughnessTexture"] = {"index": 3}
        scene = scene_of([f"{name}.png" for name in "abcd"], [material])
        for target, formats in ("desktop", ["bc7", "bc5", "bc4", "bc7"]), ("mobile", ["astc4x4"] * 4):
            made = self.bake(scene, f"--target {target} --max-size 25")
            self.assertEqual([(each["format"], each["width"], each["height"], each["levels"]) for each in made],
                             [(each, 24, 16, 5) for each in formats])
        self.bake(scene)
        self.assert_near(ktx2_levels("baked/d.ktx2", "u1")[0][:, :3], noise(30, 50, 1).reshape(-1, 1) * [1, 1, 1])

    def test_images_inside_a_scene(self):
        save("a.png", noise(4, 4, 3))
        png = Path("a.png").read_bytes()
        images = [{"bufferView": 0, "mimeType": "image/png", "name": "wood.png"},
                  "data:image/x-png;base64," + base64.b64encode(png).decode(),
                  {"bufferView": 1, "mimeType": "image/png"}, "data:image/png;base64,"]
        views = [{"buffer": 0, "byteOffset": 4, "byteLength": len(png)}, {"buffer": 0, "byteOffset": 8, "byteLength": 1 << 30}]
        # The second buffer is geometry that is missing, and is not needed.
        buffers = [{"byteLength": 4 + len(png)}, {"byteLength": 1 << 20, "uri": "gone.bin"}]
        scene = scene_of(images, [base_colour(i) for i in range(4)], bufferViews=views, buffers=buffers)
        made = self.bake(glb_of(scene, bytes(4) + png), name="level.glb", code=1, says=["level.glb#images/2: ", "2 of 4 files failed"])
        self.assertEqual([each.get("output") for each in made], ["level/wood.ktx2", "level/image_1.ktx2", None, None])
        for each in made[:2]:
            self.assert_near(ktx2_levels(f"baked/{each['output']}", "u1")[0][:, :3], noise(4, 4, 3).reshape(-1, 3))

    def test_a_missing_or_broken_image_is_named_and_the_rest_go_on(self):
        save("good one+.png", noise(4, 4, 3))
        Path("broken.png").write_bytes(Path("good one+.png").read_bytes()[:50])
        scene = scene_of(["gone.png", "broken.png", "good%20one+.png", "-"], [base_colour(0), base_colour(1), base_colour(9)])
        made = self.bake(b"\xef\xbb\xbf" + json.dumps(scene).encode(), code=1,
                         says=["gone.png: No such file", "broken.png: ", "-: No such"])
        self.assertEqual([each.get("output") for each in made], [None, None, "good one+.ktx2", None])
        self.assertIn("gone.png", made[0]["error"])
        for text, cause in {"{": "not a glTF scene", "[" * 9999: "nested",
                            '{"asset": {"version": "1.0"}}': "only glTF 2", "glTF": ""}.items():
            Path("bad.gltf").write_text(text)
            self.tool("mip", "bad.gltf", "good one+.png", "--out-dir", "next", code=1, says=["bad.gltf: ", cause])
            Path("next/good one+.ktx2").unlink()
        self.tool("mip level.gltf out.ktx2", code=2, says=["--out-dir"])

    def test_no_name_puts_an_output_outside_its_folder(self):
        Path("game/scenes").mkdir(parents=True)
        save("game/a.png", noise(4, 4, 3))
        save("game/scenes/a.png", noise(8, 8, 3))
        inside = "data:image/png;base64," + base64.b64encode(Path("game/a.png").read_bytes()).decode()
        images = ["a.png", "../a.png", "..%2F..%2Fgame/a.png", "..\\a.png", str(Path("game/a.png").resolve()),
                  *({"uri": inside, "name": name} for name in ("../../../x", "/x", "..", "a\0b", "x" * 999, ".phaseblit/y"))]
        before = set(Path().rglob("*"))
        made = self.bake(scene_of(images, []), name="game/scenes/level.gltf")
        self.assertEqual({path.parts[0] for path in set(Path().rglob("*")) - before - {Path("game/scenes/level.gltf")}}, {"baked"})
        self.assertEqual([each["width"] for each in made], [8] + [4] * 10)
        self.assertEqual(len({each["output"] for each in made}), 8)
        for each in made:
            self.assertIn(Path("baked").resolve(), Path("baked", each["output"]).resolve(strict=True).parents)

    def test_a_folder_bakes_its_scenes_and_updates_them(self):
        Path("game/scenes").mkdir(parents=True)
        for name in "bumps", "loose":
            save(f"game/{name}.png", noise(4, 4, 3))
        for name in "one", "two":
            Path(f"game/scenes/{name}.gltf").write_text(json.dumps(scene_of(["../bumps.png"], [{"normalTexture": {"index": 0}}])))

        def bake():
            self.tool("mip game --out-dir baked --update --depfile rule")
            return {path.as_posix(): path.stat().st_mtime_ns for path in Path("baked").rglob("*.*") if ".phaseblit" not in path.parts}

        first = bake()
        self.assertEqual(first.keys(), {"baked/bumps.ktx2", "baked/loose.ktx2", "baked/scenes/one.gltf.json", "baked/scenes/two.gltf.json"})
        self.assertEqual(json.loads(Path("baked/scenes/two.gltf.json").read_text())["textures"][0]["output"], "../bumps.ktx2")
        self.assertEqual(bake(), first)
        for name in "bumps.png", "one.gltf", "loose.ktx2":
            self.assertIn(name, Path("rule").read_text())
        for name in "one", "two":
            Path(f"game/scenes/{name}.gltf").write_text(json.dumps(scene_of(["../bumps.png"], [base_colour(0)])))
        second = bake()
        self.assertEqual({name for name in first if first[name] == second[name]}, {"baked/loose.ktx2"})

    def test_three_js_draws_the_baked_scene_as_it_draws_the_source(self):
        three = Path(os.environ["NODE_MODULES"], "three")
        self.need(three.exists() and shutil.which("chromium"), "three.js or Chromium")
        Path("three").symlink_to(three.resolve())
        shutil.copy(PAGE, ".")
        y, x = np.mgrid[0:250, 0:250] * 2 * np.pi / 250
        colour = np.asarray(Image.fromarray(noise(5, 5, 3)).resize((250, 250), Image.Resampling.BICUBIC))
        save("leaf.png", np.dstack([colour, 127 + 120 * np.sin(2 * x) * np.sin(y)]).astype(np.uint8))
        slopes = np.dstack([0.6 * np.sin(3 * x), 0.5 * np.cos(2 * y + x), np.ones_like(x)])
        save("bumps.png", np.rint(127.5 + 127.5 * slopes / np.linalg.norm(slopes, axis=2, keepdims=True)).astype(np.uint8))
        save("orm.png", np.dstack([160 + 90 * np.sin(y), 150 + 60 * np.sin(x), 60 + 50 * np.cos(x + y)]).astype(np.uint8))
        quad = np.array([[-1, 1, 0, 0, 0], [-1, -1, 0, 0, 1], [1, 1, 0, 1, 0], [1, -1, 0, 1, 1]], "<f4")
        Path("quad.bin").write_bytes(quad.tobytes())
        materials = [base_colour(0, normalTexture={"index": 1}, occlusionTexture={"index": 2}),
                     base_colour(0, alphaMode="MASK", alphaCutoff=0.4)]
        materials[0]["pbrMetallicRoughness"]["metallicRoughnessTexture"] = {"index": 2}
        materials[1]["pbrMetallicRoughness"]["metallicFactor"] = 0
        floats = {"bufferView": 0, "componentType": 5126, "count": 4}
        scene = scene_of(
            ["leaf.png", "bumps.png", "orm.png"], materials, buffers=[{"uri": "quad.bin", "byteLength": 80}],
            bufferViews=[{"buffer": 0, "byteLength": 80, "byteStride": 20}],
            accessors=[floats | {"type": "VEC3", "min": [-1, -1, 0], "max": [1, 1, 0]}, floats | {"type": "VEC2", "byteOffset": 12}],
            meshes=[{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 5, "material": i}]} for i in range(2)],
            nodes=[{"mesh": i, "translation": [2 * i - 1, 0, 0]} for i in range(2)], scenes=[{"nodes": [0, 1]}], scene=0)
        Path("level.gltf").write_text(json.dumps(scene))
        for target in "desktop", "mobile":
            self.tool(f"mip level.gltf --out-dir {target} --target {target} --max-size 128")
        # The comparison must be able to tell a wrong bake.
        self.tool("mip level.gltf --out-dir wrong --target desktop --max-size 128 --invert g")
        drawn = result_of_page("chromium", Path.cwd(), "scene.html")
        self.assertNotIn("error", drawn, drawn.get("error"))
        pictures = {name: np.reshape(values, (64, 128, 4))[..., :3] for name, values in drawn.items()}
        self.assertGreater(pictures["source"].std(), 30)
        for half in np.s_[:, :64], np.s_[:, 64:]:
            # A few pixels fall on the other side of the cut-out's edge.
            differs = {name: (np.abs(each - pictures["source"])[half].max(2) > 16).mean() for name, each in pictures.items()}
            self.assertLess(max(differs["desktop"], differs["mobile"]), 0.03)
            self.assertGreater(differs["wrong"], 0.5)


unittest.main()
