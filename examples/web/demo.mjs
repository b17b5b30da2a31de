// Shows the same part of a picture as each filter resizes it.
import { loadPhaseblit } from './phaseblit.mjs';

const SHOWN_SIDE = 288;
const [form, status, results] = ['form', '[role=status]', 'main'].map((selector) => document.querySelector(selector));
const loading = loadPhaseblit();
let centre = { x: 0.5, y: 0.5 };
let picture = zonePlate(600);

/** Rings that grow finer, so that aliasing shows at once. */
function zonePlate(side) {
  const made = new ImageData(side, side);
  for (let i = 0; i < side * side; ++i) {
    const radius = Math.hypot((i % side) - side / 2, Math.floor(i / side) - side / 2);
    made.data.fill(140 + 100 * Math.cos((2 * radius * radius) / side), 4 * i, 4 * i + 3)[4 * i + 3] = 255;
  }
  return made;
}

function partShown() {
  const scale = Math.min(Math.max(Number(form.scale.value) || 1, 1), 1600) / 100;
  const along = (length, middle) => {
    const outputs = Math.max(Math.round(length * scale), 1);
    const count = Math.min(outputs, SHOWN_SIDE / form.zoom.value);
    const first = Math.min(Math.max(Math.round(middle * outputs - count / 2), 0), outputs - count);
    return [count, (first * length) / outputs, (count * length) / outputs];
  };
  const [[width, x, across], [height, y, down]] = [along(picture.width, centre.x), along(picture.height, centre.y)];
  return { size: { width, height }, crop: { x, y, width: across, height: down } };
}

function figureFor(resize, filter, { size, crop }) {
  const [figure, canvas, caption] = ['figure', 'canvas', 'figcaption'].map((name) => document.createElement(name));
  try {
    Object.assign(canvas, size).getContext('2d').putImageData(resize(picture, size, { filter, crop }), 0, 0);
    canvas.style.width = `${size.width * form.zoom.value}px`;
    canvas.onclick = ({ offsetX, offsetY }) => {
      centre = {
        x: (crop.x + (crop.width * offsetX) / canvas.clientWidth) / picture.width,
        y: (crop.y + (crop.height * offsetY) / canvas.clientHeight) / picture.height,
      };
      show();
    };
    caption.textContent = filter;
    figure.append(canvas, caption);
  } catch (error) {
    figure.append(`${filter}: ${error.message}`);
  }
  return figure;
}

async function show() {
  const { resize } = await loading;
  const filters = form.filters.value.split(';').map((each) => each.trim());
  results.replaceChildren(...filters.filter(Boolean).map((filter) => figureFor(resize, filter, partShown())));
}

async function open(file) {
  if (!file) return;
  try {
    const bitmap = await createImageBitmap(file);
    picture = (await loading).resize(bitmap, { width: bitmap.width, height: bitmap.height }, { filter: 'nearest' });
    centre = { x: 0.5, y: 0.5 };
    await show();
    status.textContent = `${file.name} is ${picture.width}×${picture.height}. Click a result to centre them all there.`;
  } catch (error) {
    status.textContent = `${file.name} could not be read: ${error.message}`;
  }
}

document.ondragover = form.onsubmit = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  open(event.dataTransfer.files[0]);
};
form.onchange = ({ target }) => (target === form.picture ? open(target.files[0]) : show());
show().catch((error) => (status.textContent = error.message));
