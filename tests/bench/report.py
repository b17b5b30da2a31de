"""Makes a quick report, reads each of its forms, and works its page in Chromium."""

import csv
import html
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image
from skimage.metrics import peak_signal_noise_ratio, structural_similarity

HOSTILE = "=<img src=x onerror=alert(1)>\"',&é.png"
SPEC = "composite(box, mitchell(b=0.2, c=0.4))"

# Added to a copy of the page. It leaves what it saw in the title.
DRIVER = """<script>addEventListener("load", () => {
  const heading = (name) => [...document.querySelectorAll("thead th")].find((th) => th.textContent === name);
  const names = () => [...document.querySelectorAll("tbody th")].map((th) => th.textContent.trim());
  const press = (name) => (heading(name).querySelector("button").click(), names());
  const shown = () => [...document.querySelectorAll("figure")].filter((figure) => figure.offsetParent).length;
  const seen = {
    blur: press("blur %"), blurAgain: press("blur %"), rotate: press("rotate dB"),
    headings: [...document.querySelectorAll("thead th")].map((th) => th.textContent),
    scales: [...new Set([...document.images].map((image) => (image.getBoundingClientRect().width * devicePixelRatio / image.naturalWidth).toFixed(2)))],
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    width: innerWidth, figures: shown(),
  };
  document.querySelector("tbody input").click();
  document.title = JSON.stringify({ ...seen, figuresAfter: shown() });
});</script>"""


def run(*words):
    return subprocess.run([os.environ["REPORT"], "--quick", *words], capture_output=True, text=True)


class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        os.chdir(folder.name)
        cls.gray = np.random.default_rng(1).integers(0, 256, (40, 50), np.uint8)
        Image.fromarray(cls.gray).save(HOSTILE)
        Path("tent.csv").write_text("x,y\n0,1\n1,0\n")
        cls.done = run("--image", HOSTILE, "--filter", SPEC, "--filter", "samples(tent.csv)", "--out", "out")
        assert cls.done.returncode == 0, cls.done.stderr
        cls.figures = json.loads(Path("out/figures.json").read_text())
        cls.rows = {row["filter"] + " (wrong)" * row["wrong"]: row for row in cls.figures["filters"]}

    def test_every_form_has_the_same_figures(self):
        self.assertIn(SPEC, self.rows)
        self.assertIn("radial_allowing_sinc(lanczos) (wrong)", self.rows)
        with open("out/figures.csv", newline="") as file:
            sheet = list(csv.DictReader(file))
        self.assertEqual([row["filter"] for row in sheet], list(self.rows))
        for cells, (name, row) in zip(sheet, self.rows.items()):
            self.assertEqual(float(cells[f"'{HOSTILE}_psnr"]), row[f"{HOSTILE}_psnr"])
            self.assertEqual(float(cells["shrink_ms"]), row["shrink_ms"])
            self.assertRegex(self.done.stdout, rf"\| {re.escape(name)} +\| +{row['shrink_psnr']:.1f} \|")
        self.assertIn("Measuring: 100%", self.done.stderr)

    def test_a_users_tent_has_the_figures_of_ours(self):
        for name in ("own_triangle", "samples(tent.csv)"):
            for key, value in self.rows["tent"].items():
                if isinstance(value, float) and not key.endswith("_ms"):
                    self.assertAlmostEqual(self.rows[name][key], value, delta=0.01, msg=f"{name}: {key}")
            self.assertIn(name, Path("out/shrink_psnr.svg").read_text())

    def test_only_a_ringless_filter_is_both_sharp_and_true_to_a_sun(self):
        ringless, lanczos, area = (self.rows[name] for name in ("ringless(lanczos)", "lanczos", "area"))
        for row in (ringless, area):
            self.assertLess(max(row["sun_ring"], row["sun_light"]), 0.001)
        self.assertGreater(min(lanczos["sun_ring"], lanczos["sun_light"]), 10)
        self.assertGreater(ringless["shrink_psnr"], lanczos["shrink_psnr"] - 0.5)

    def test_advice_follows_from_the_figures(self):
        advice = {each["use"]: self.rows[each["best"]] for each in self.figures["advice"]}
        calm = [row for row in self.rows.values() if row["sun_light"] <= 0.1 and row["stopband_energy"] <= 15]
        self.assertEqual(advice["HDR"]["shrink_psnr"], max(row["shrink_psnr"] for row in calm))
        self.assertLessEqual({"Mipmaps", "Photographs", "Enlarging", "Rotation"}, advice.keys())

    def test_pictures_have_a_ranking_of_their_own(self):
        advice = {each["use"]: each for each in self.figures["advice"]}
        allowed = [row for row in self.rows.values() if row["peak_gain"] <= 1.1 and row["stopband_energy"] <= 15 and row["rotate_psnr"] and not row["wrong"]]
        self.assertEqual(advice["Rotation"]["best_on_pictures"], max(allowed, key=lambda row: row["pictures_rotate_psnr"])["filter"])
        # It is the least-squares fit by construction.
        self.assertEqual(advice["Mipmaps, as a GPU shows them"]["best"], "least_squares(tent)")

    def test_no_filter_beats_a_frontier(self):
        self.assertEqual(len(self.figures["frontiers"]), 8)
        for each in self.figures["frontiers"]:
            points = {name: (row[each["time"]], row[each["quality"]]) for name, row in self.rows.items() if row[each["quality"]] and not row["wrong"]}
            front = [points[name] for name in each["filters"]]
            for time, quality in points.values():
                self.assertTrue(any(own <= time and best >= quality for own, best in front))
                self.assertFalse(any(time < own and quality > best for own, best in front))
            self.assertIn("<polyline", Path(f"out/{each['quality']}.svg").read_text())

    def test_the_page_needs_no_other_file(self):
        links = re.findall(r"<[^>]* (?:src|href)='(.{5})", Path("out/index.html").read_text())
        self.assertEqual({link for link in links if link[0] != "#"}, {"data:"})

    def test_the_page_in_a_browser(self):
        Path("driven.html").write_text(Path("out/index.html").read_text().replace("</body>", DRIVER + "</body>"))
        flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"
        flags += " --no-sandbox" * (os.geteuid() == 0)
        for width, ratio, scale in ((1400, 1.25, "1.00"), (500, 2.5, "2.00")):
            words = [*flags.split(), f"--user-data-dir={Path(f'profile{width}').resolve()}", f"--window-size={width},900", f"--force-device-scale-factor={ratio}"]
            page = subprocess.run([os.environ["CHROMIUM"], *words, "--dump-dom", Path("driven.html").resolve().as_uri()],
                                  capture_output=True, text=True, timeout=120).stdout
            seen = json.loads(html.unescape(re.search("<title>(.*?)</title>", page)[1]))
            blur = sorted(row["passband_loss"] for row in self.rows.values())
            self.assertEqual([self.rows[name]["passband_loss"] for name in seen["blur"]], blur)
            self.assertEqual([self.rows[name]["passband_loss"] for name in seen["blurAgain"]], blur[::-1])
            rotate = [self.rows[name]["rotate_psnr"] for name in seen["rotate"]]
            self.assertEqual(rotate, sorted(rotate, key=lambda value: (value is None, -(value or 0))))
            self.assertIn(f"{HOSTILE} dB", seen["headings"])
            self.assertEqual((seen["scales"], seen["overflow"]), ([scale], 0))
            self.assertEqual((seen["figures"], seen["figuresAfter"]), (9 * len(self.rows), 9 * (len(self.rows) - 1)))

    def test_mistakes_stop_it_before_it_measures(self):
        Path("text.png").write_text("not a picture at all")
        for words, cause in {("--image", "text.png"): "text.png: ", ("--image=gone.png",): "gone.png: No such file",
                             ("--filter", "kasier"): "Did you mean 'kaiser'", ("--filter", "maximum"): "not linear",
                             ("--filter", "composite(dirac, tent)"): "no weight", ("--filter",): "needs a value", ("--fast",): "--help"}.items():
            done = run("--out", "never", *words)
            self.assertEqual((done.returncode, Path("never").exists(), "Measuring" in done.stderr), (1, False, False))
            self.assertIn(cause, done.stderr)

    def test_psnr_and_ssim_are_scikit_images(self):
        for other in (self.gray // 2 + 9, np.roll(self.gray, 1, 0) // 4 + self.gray // 4 * 3):
            Image.fromarray(other).save("other.png")
            ours = subprocess.run([os.environ["PRINT_LIKENESS"], HOSTILE, "other.png"], capture_output=True, check=True).stdout.split()
            ssim = structural_similarity(self.gray, other, gaussian_weights=True, sigma=1.5, use_sample_covariance=False, data_range=255)
            np.testing.assert_allclose([float(word) for word in ours], [peak_signal_noise_ratio(self.gray, other), ssim], atol=1e-4)


unittest.main()
