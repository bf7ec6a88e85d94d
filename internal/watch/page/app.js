// Follows the server's state and sends it parameter values.
import {control} from './controls.js';
import {onPick, show} from './viewer.js';

const $ = id => document.getElementById(id);

let state = null;
let declared = ''; // what the controls were built from
let changes = {};  // values that have not been sent yet
let picked = null;
let spare = null;  // the memory of a picture that is no longer shown

function showError(text) {
  $('error').textContent = text;
  $('error').hidden = !text;
}

async function request(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

// latest wraps work so that one call runs at a time, and one more follows if any came meanwhile.
function latest(work) {
  let running = false, again = false;
  return async () => {
    again = true;
    if (running) return;
    running = true;
    while (again) {
      again = false;
      await work().catch(error => showError(error.message));
    }
    running = false;
  };
}

// readInto returns the body, in the memory of spare if it fits. In Chromium that takes a
// quarter of the time of arrayBuffer, which would be most of the wait for a picture.
async function readInto(spare, response) {
  const size = Number(response.headers.get('Content-Length'));
  let reader;
  try {
    reader = size && response.body.getReader({mode: 'byob'});
  } catch {
    // Not every browser has such readers.
  }
  if (!reader) return response.arrayBuffer();
  let buffer = spare?.byteLength === size ? spare : new ArrayBuffer(size);
  for (let filled = 0; filled < size;) {
    const {value, done} = await reader.read(new Uint8Array(buffer, filled));
    if (done) throw new Error('The picture did not arrive whole.');
    buffer = value.buffer;
    filled += value.length;
  }
  return buffer;
}

async function load(name) {
  const response = await request(name);
  const width = Number(response.headers.get('Picture-Width'));
  const replaced = show(name, new ImageData(new Uint8ClampedArray(await readInto(spare, response)), width));
  spare = replaced?.data.buffer;
}

const loadPictures = latest(async () => {
  const {picture, hasInput} = state;
  if (!picture || $('after').dataset.picture === picture) return;
  await load('after');
  if (hasInput && !$('before').width) await load('before');
  $('after').dataset.picture = picture;
  loadTrace();
});

const loadTrace = latest(async () => {
  if (!picked) return;
  const response = await fetch(`trace?x=${picked.x}&y=${picked.y}`);
  $('trace').textContent = await response.text();
});

const sendChanges = latest(async () => {
  const body = JSON.stringify(changes);
  changes = {};
  await request('set', {method: 'POST', body});
});

// The controls are left alone unless the declarations change, so that a drag goes on.
function showControls() {
  const now = JSON.stringify([state.resets, state.params.map(param => ({...param, value: null}))]);
  if (now === declared) return;
  declared = now;
  $('params').replaceChildren(...state.params.map(param => control(param, value => {
    changes[param.name] = String(value);
    sendChanges();
  })));
}

const events = new EventSource('events');
events.onmessage = event => {
  state = JSON.parse(event.data);
  $('title').textContent = state.title;
  document.title = `${state.title} – rcimg watch`;
  $('status').textContent = state.running ? 'Running…' : state.summary;
  $('command').textContent = state.command;
  $('notices').textContent = state.notices;
  $('notices').hidden = !state.notices;
  showError(state.error);
  showControls();
  loadPictures();
};
events.onerror = () => { $('status').textContent = 'Not connected: is rcimg watch still running?'; };

onPick(place => { picked = place; loadTrace(); });
$('reset').onclick = () => request('reset', {method: 'POST'}).catch(error => showError(error.message));
$('copy').onclick = () => {
  getSelection().selectAllChildren($('command'));
  navigator.clipboard.writeText($('command').textContent).catch(() => document.execCommand('copy'));
};
$('download').onclick = async () => {
  $('download').disabled = true;
  try {
    const href = URL.createObjectURL(await (await request('download')).blob());
    Object.assign(document.createElement('a'), {href, download: state.download}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    showError(error.message);
  }
  $('download').disabled = false;
};
