// Builds a control for each parameter. Kernel text only ever becomes text nodes.

function element(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

// A range that dwarfs its default, such as a zoom's, gets a logarithmic slider.
function sliderScale(min, max, usual) {
  const unit = Math.abs(usual) || 1;
  if (max - min <= 40 * unit || (usual === 0 && max - min <= 1000)) return {toPlace: v => v, toValue: p => p};
  const knee = min > 0 ? min : unit / 4;
  return {toPlace: v => Math.asinh(v / knee), toValue: p => knee * Math.sinh(p)};
}

function numberInputs(param, set) {
  const whole = param.type === 'integer!';
  const box = element('input', {type: 'number', step: whole ? 1 : 'any', value: param.value});
  box.onchange = () => box.value !== '' && set(box.value);
  if (!param.range) return [box];

  const [min, max] = param.range.map(Number);
  const {toPlace, toValue} = sliderScale(min, max, Number(param.default));
  const slider = element('input', {type: 'range', min: toPlace(min), max: toPlace(max), step: 'any', ariaLabel: param.name});
  if (whole && toPlace(max) === max) slider.step = 1;
  Object.assign(box, {min, max});
  slider.oninput = () => {
    const exact = toValue(Number(slider.value));
    set(box.value = Math.min(Math.max(whole ? Math.round(exact) : Number(exact.toPrecision(3)), min), max));
  };
  box.oninput = () => { slider.value = toPlace(Number(box.value)); };
  box.oninput();
  return [slider, box];
}

function colourInputs(param, set) {
  const [box] = textInputs(param, set);
  const parts = () => box.value.split('.');
  if (parts().length > 4) return [box];

  const hex = () => '#' + parts().slice(0, 3).map(n => Number(n).toString(16).padStart(2, '0')).join('');
  const picker = element('input', {type: 'color', value: hex(), ariaLabel: param.name});
  picker.oninput = () => {
    const rgb = picker.value.match(/\w\w/g).map(pair => parseInt(pair, 16));
    set(box.value = [...rgb, ...parts().slice(3)].join('.'));
  };
  box.oninput = () => { picker.value = hex(); };
  return [picker, box];
}

function textInputs(param, set) {
  const box = element('input', {type: 'text', value: param.value, spellcheck: false});
  box.onchange = () => set(box.value);
  return [box];
}

function inputs(param, set) {
  switch (param.type) {
    case 'integer!':
    case 'decimal!':
      return numberInputs(param, set);
    case 'tuple!':
      return colourInputs(param, set);
    case 'logic!': {
      const box = element('input', {type: 'checkbox', checked: param.value === 'true'});
      box.onchange = () => set(String(box.checked));
      return [box];
    }
    case 'word!':
    case 'string!':
      if (param.range) {
        const menu = element('select');
        menu.append(...param.range.map(choice => new Option(choice, choice, false, choice === param.value)));
        menu.onchange = () => set(menu.value);
        return [menu];
      }
  }
  return textInputs(param, set);
}

// control returns the row for one parameter; set receives each new value.
export function control(param, set) {
  const fields = inputs(param, set);
  const id = fields.at(-1).id = 'param-' + param.name;
  const row = element('div', {className: 'param'});
  row.append(element('label', {textContent: param.name, htmlFor: id}), ...fields, element('small', {textContent: param.help}));
  return row;
}
