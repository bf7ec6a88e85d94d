// Shows the two pictures, with zoom, the divider and the pixel under the pointer.

const $ = id => document.getElementById(id);
const stage = $('stage'), frame = $('frame'), divider = $('divider');

// Values are read from these, since a canvas rounds the colour of translucent pixels.
const pictures = {before: null, after: null};
let zoom = null; // null fits the window
let split = 0;   // the percentage of the width that shows the input
let pointer = null;

function scale() {
  const {width, height} = pictures.after;
  return zoom ?? Math.min((stage.offsetWidth - 32) / width, (stage.offsetHeight - 32) / height);
}

function layOut() {
  if (!pictures.after) return;
  frame.style.width = pictures.after.width * scale() + 'px';
  frame.style.height = pictures.after.height * scale() + 'px';
  frame.classList.toggle('magnified', scale() > 1);
  $('zoom').value = Math.round(100 * scale()) + '%';
  divider.hidden = !pictures.before;
  divider.style.left = divider.ariaValueText = split + '%';
  divider.ariaValueNow = Math.round(split);
  $('before').style.clipPath = `inset(0 ${100 - split}% 0 0)`;
}

// setZoom keeps the place under the given point, by default the middle, where it is.
function setZoom(to, point) {
  if (!pictures.after) return;
  const view = stage.getBoundingClientRect(), old = frame.getBoundingClientRect();
  const {clientX, clientY} = point ?? {clientX: view.left + view.width / 2, clientY: view.top + view.height / 2};
  zoom = to && Math.min(Math.max(to, 1 / 32), 64);
  layOut();
  const now = frame.getBoundingClientRect();
  stage.scrollLeft += now.left + (clientX - old.left) / old.width * now.width - clientX;
  stage.scrollTop += now.top + (clientY - old.top) / old.height * now.height - clientY;
}

function setSplit(to) {
  split = Math.min(Math.max(to, 0), 100);
  layOut();
}

function placeIn(picture, {clientX, clientY}) {
  const box = frame.getBoundingClientRect();
  const along = (offset, extent, size) => Math.min(Math.max(Math.floor(offset / extent * size), 0), size - 1);
  return {x: along(clientX - box.left, box.width, picture.width), y: along(clientY - box.top, box.height, picture.height)};
}

function showPixel() {
  if (!pointer || !pictures.after) return;
  const {x, y} = placeIn(pictures.after, pointer);
  const lines = [`x ${x}  y ${y}`];
  for (const [name, picture] of Object.entries(pictures)) {
    if (!picture) continue;
    const at = placeIn(picture, pointer), start = 4 * (at.y * picture.width + at.x);
    const channels = [...picture.data.subarray(start, start + 4)].map((n, i) => `${'rgba'[i]} ${String(n).padStart(3)}`);
    lines.push(name.padEnd(8) + channels.join('  '));
  }
  $('pixel').textContent = lines.join('\n');
}

// show replaces the picture called 'before' or 'after', and returns the old one.
export function show(name, picture) {
  const canvas = $(name), old = pictures[name];
  if (canvas.width !== picture.width || canvas.height !== picture.height) {
    Object.assign(canvas, {width: picture.width, height: picture.height});
  }
  canvas.getContext('2d').putImageData(picture, 0, 0);
  if (name === 'before' && !pictures.before) split = 25;
  pictures[name] = picture;
  layOut();
  showPixel();
  return old;
}

// onPick calls back with the {x, y} of each pixel that is clicked.
export function onPick(callback) {
  // A click's own place is rounded, so it could miss the pixel whose value is shown.
  frame.onclick = event => pictures.after && event.target !== divider && callback(placeIn(pictures.after, pointer ?? event));
}

frame.onpointermove = frame.onpointerdown = event => { pointer = event; showPixel(); };
divider.onpointerdown = event => divider.setPointerCapture(event.pointerId);
divider.onpointermove = event => {
  if (!divider.hasPointerCapture(event.pointerId)) return;
  const box = frame.getBoundingClientRect();
  setSplit(100 * (event.clientX - box.left) / box.width);
};
divider.onkeydown = event => {
  const move = {ArrowLeft: -2, ArrowRight: 2, Home: -100, End: 100}[event.key];
  if (move) { event.preventDefault(); setSplit(split + move); }
};
stage.addEventListener('wheel', event => {
  if (!pictures.after || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  setZoom(scale() * 2 ** (-event.deltaY / 200), event);
}, {passive: false});
$('zoom-in').onclick = () => pictures.after && setZoom(2 ** (Math.floor(Math.log2(scale())) + 1));
$('zoom-out').onclick = () => pictures.after && setZoom(2 ** (Math.ceil(Math.log2(scale())) - 1));
$('zoom-fit').onclick = () => setZoom(null);
$('zoom-one').onclick = () => setZoom(1);
addEventListener('resize', layOut);
