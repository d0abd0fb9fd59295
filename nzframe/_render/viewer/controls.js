// Unpacking the model, and the pointer, the keys and the buttons.

const element = id => document.getElementById(id);

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

function showLegend({ layers, captions }) {
  const entries = layers.filter(layer => layer.legend).sort((a, b) => a.rank - b.rank);
  for (const { legend, colour, width, dash } of entries) {
    const entry = element("legend").appendChild(document.createElement("span"));
    const line = `${Math.max(width, 1.5)}px ${dash.length ? "dashed" : "solid"} ${colour}`;
    entry.appendChild(document.createElement("i")).style.borderTop = line;
    entry.append(legend);
  }
  for (const caption of captions) {
    element("legend").appendChild(document.createElement("em")).textContent = caption;
  }
}

function start(model) {
  const canvas = element("picture"), tip = element("tip");
  const camera = new Camera(model), painter = new Painter(canvas, model, camera);
  const darkness = matchMedia("(prefers-color-scheme: dark)"), pointers = new Map();
  let frame = 0, refining = 0, isActive = false, isUntouched = true;

  // A quick picture at once, and a fine one when the hand is still.
  function repaint() {
    tip.hidden = true;
    clearTimeout(refining);
    frame ||= requestAnimationFrame(() => {
      frame = 0;
      painter.paint(darkness.matches, false);
    });
    if (painter.surface) refining = setTimeout(() => painter.paint(darkness.matches, true), 120);
  }

  function change(move) {
    isUntouched = false;
    move();
    repaint();
  }

  function activate(state) {
    isActive = state;
    document.body.classList.toggle("active", state);
    const drag = model.isSolid ? "Drag to turn, shift-drag to pan" : "Drag to pan";
    element("hint").textContent = state ? `${drag}, scroll to zoom` : "Click to move and zoom";
  }

  function drag(across, down, pans) {
    if (pans || !model.isSolid) camera.pan(across, down);
    else camera.turn(across / 130, down / 130);
  }

  const actions = {
    a: () => camera.fit(painter.answer, 0.6),
    w: () => camera.fit([...model.x.keys()], 0.9),
    "+": () => camera.zoom(1.4),
    "=": () => camera.zoom(1.4),
    "-": () => camera.zoom(1 / 1.4),
    arrowleft: event => drag(-30, 0, event.shiftKey),
    arrowright: event => drag(30, 0, event.shiftKey),
    arrowup: event => drag(0, -30, event.shiftKey),
    arrowdown: event => drag(0, 30, event.shiftKey),
  };

  for (const button of document.querySelectorAll("button")) {
    button.onclick = () => change(actions[button.value]);
    button.hidden = button.value === "a" && !painter.answer.length;
  }
  addEventListener("keydown", event => {
    const action = actions[event.key.toLowerCase()];
    if (event.key === "Escape") activate(false);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    change(() => action(event));
  });
  addEventListener("blur", () => activate(false));
  addEventListener("click", () => activate(true));
  canvas.addEventListener("wheel", event => {
    if (!isActive) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    change(() => camera.zoom(Math.exp(-pixels / 400), event.offsetX, event.offsetY));
  }, { passive: false });
  canvas.oncontextmenu = event => isActive && event.preventDefault();
  canvas.onpointerdown = event => {
    if (event.pointerType === "touch" && !isActive) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  };
  canvas.onpointerup = canvas.onpointercancel = event => pointers.delete(event.pointerId);
  canvas.onpointerleave = () => (tip.hidden = true);
  canvas.onpointermove = event => {
    const { offsetX: x, offsetY: y, pointerId } = event, before = pointers.get(pointerId);
    if (!before) return hover(x, y);
    pointers.set(pointerId, [x, y]);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    change(() => {
      if (!other) return drag(x - before[0], y - before[1], event.shiftKey || event.buttons > 1);
      const gap = ([across, down]) => Math.hypot(across - other[0], down - other[1]) || 1;
      camera.pan((x - before[0]) / 2, (y - before[1]) / 2);
      camera.zoom(gap([x, y]) / gap(before), (x + other[0]) / 2, (y + other[1]) / 2);
    });
  };

  function hover(x, y) {
    tip.textContent = painter.theme ? painter.describe(x, y) : "";
    tip.hidden = !tip.textContent;
    tip.style.left = `${Math.max(0, Math.min(x + 12, camera.width - tip.offsetWidth))}px`;
    tip.style.top = `${y + 16 + tip.offsetHeight < camera.height ? y + 16 : y - 8 - tip.offsetHeight}px`;
  }

  showLegend(model);
  activate(false);
  darkness.onchange = repaint;
  new ResizeObserver(() => {
    if (!canvas.clientWidth || !canvas.clientHeight) return;
    Object.assign(camera, { width: canvas.clientWidth, height: canvas.clientHeight });
    if (isUntouched) actions.w();
    repaint();
  }).observe(canvas);
}

unpack(element("model").textContent).then(start);
