"use strict";
const all = (selector) => [...document.querySelectorAll(selector)];
const setVariable = (name, value) => document.documentElement.style.setProperty(name, value);

// The first press puts the best on top. Blank cells stay at the bottom.
function sortBy(heading) {
  const was = heading.getAttribute("aria-sort");
  const descending = was ? was === "ascending" : heading.dataset.best === "high";
  all("thead th").forEach((other) => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const sign = descending ? -1 : 1;
  const rows = all("tbody tr").sort((first, second) => {
    const [a, b] = [first, second].map((row) => row.cells[heading.cellIndex]);
    if (heading.cellIndex === 0) return sign * a.textContent.localeCompare(b.textContent);
    return !a.dataset.value - !b.dataset.value || sign * (a.dataset.value - b.dataset.value);
  });
  document.querySelector("tbody").append(...rows);
}
all("thead th").forEach((heading) => heading.addEventListener("click", () => sortBy(heading)));

const boxes = all("tbody input");
function showTicked() {
  for (const box of boxes) {
    all(`[data-filter="${box.value}"]`).forEach((part) => (part.hidden = !box.checked));
  }
}
boxes.forEach((box) => box.addEventListener("change", showTicked));
for (const [id, checked] of [["tick-all", true], ["tick-none", false]]) {
  document.getElementById(id).addEventListener("click", () => {
    boxes.forEach((box) => (box.checked = checked));
    showTicked();
  });
}

// At a fractional ratio of screen pixels to CSS pixels, the browser would resample the crops.
const zoom = document.getElementById("zoom");
function fitPixels() {
  setVariable("--dot", `${Math.max(1, Math.floor(devicePixelRatio)) / devicePixelRatio}px`);
  setVariable("--zoom", zoom.value);
}
zoom.addEventListener("change", fitPixels);
addEventListener("resize", fitPixels);
addEventListener("pageshow", () => { fitPixels(); showTicked(); });
fitPixels();
