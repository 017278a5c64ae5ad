// Draws the section and the record from the data of `section.py`. Every text goes in by textContent, so it stays text.
(() => {
  const figure = document.getElementById("section");
  const data = JSON.parse(document.getElementById("section-data").textContent);
  const [cut, record, choice, slider, readout] = [".cut", ".record", "select", "input", "output"].map((each) => figure.querySelector(each));
  const unpack = (text, Kind) => new Kind(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
  const suction = unpack(data.suction, Uint8Array), front = unpack(data.front, Uint16Array);
  const minutes = unpack(data.minutes, Uint32Array), loaded = unpack(data.loaded, Uint8Array);
  const last = minutes.length - 1, start = Date.parse(data.start + "Z"), HALF_YEAR = 183 * 1440;
  const BLUE = "#0072B2", RED = "#D55E00", GREY = "#777";
  const RAMP = [[125, 175, 220], [185, 215, 232], [236, 236, 222], [244, 222, 160], [226, 184, 105]];
  let footing, row, panels;

  function draw(parent, tag, attributes, text) {
    const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    if (text !== undefined) node.textContent = text;
    return node;
  }
  const points = (pairs) => pairs.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
  const line = (parent, pairs, stroke, more) => draw(parent, "polyline", { points: points(pairs), stroke, fill: "none", ...more });
  const label = (parent, x, y, text, anchor = "start", fill = "#222") => draw(parent, "text", { x, y, fill, "text-anchor": anchor }, text);
  const shown = (value, unit) => value * data.units[unit].scale;
  const stress = (value) => `${shown(value, "kPa").toFixed(data.units.kPa.scale < 1 ? 2 : 0)} ${data.units.kPa.name}`;
  const stamp = (at) => new Date(start + 6e4 * minutes[at]).toISOString().slice(0, data.daily ? 10 : 16).replace("T", " ");
  const decades = (code) => Math.max(code - 1, 0) / data.steps;

  function ticks(top, most) {
    const power = 10 ** Math.floor(Math.log10(top / most)), step = power * [1, 2, 5, 10].find((each) => top / (each * power) <= most);
    return Array.from({ length: Math.floor(top / step) + 1 }, (_, index) => +(index * step).toPrecision(6));
  }

  function nearest(minute) {
    let low = 0, high = last;
    while (high - low > 1) minutes[(low + high) >> 1] < minute ? (low = (low + high) >> 1) : (high = (low + high) >> 1);
    return minute - minutes[low] < minutes[high] - minute ? low : high;
  }

  function colour(code) {
    if (!code) return "rgb(85,145,200)";
    const place = Math.min(decades(code) * 1.35, 3.999), [from, to] = RAMP.slice(Math.floor(place));
    return `rgb(${from.map((each, index) => Math.round(each + (to[index] - each) * (place % 1)))})`;
  }

  function drawCut() {
    const [left, right, top, bottom, plot] = [30, 310, 34, 268, 322], { depth } = data, deepest = depth.at(-1);
    const reach = Math.min(deepest, Math.max(footing.depth + 2.2 * footing.width, 1.5));
    const scale = Math.min((bottom - top) / reach, (right - left) / 2 / footing.half);
    const x = (at) => (left + right) / 2 + at * scale, y = (at) => top + at * scale, end = Math.min(y(deepest), bottom);
    const codes = suction.subarray(row * depth.length, (row + 1) * depth.length);
    cut.replaceChildren();
    const ground = draw(cut, "svg", { x: left, y: 0, width: 400 - left, height: end, viewBox: `${left} 0 ${400 - left} ${end}` });
    depth.forEach((at, index) => {
      const from = y(index ? (at + depth[index - 1]) / 2 : 0);
      draw(ground, "rect", { x: left, y: from, width: right - left, height: Math.max(end - from, 0), fill: colour(codes[index]) });
    });
    const soil = draw(ground, "svg", { x: left, y: 0, width: right - left, height: end, viewBox: `${left} 0 ${right - left} ${end}` });
    drawMechanism(soil, x, y);
    const level = (at, stroke, dashes) => line(soil, [[left, y(at)], [right, y(at)]], stroke, { "stroke-dasharray": dashes });
    data.layers.forEach((layer, index) => {
      const upper = index ? data.layers[index - 1].bottom : 0, lower = Math.min(y(layer.bottom), end);
      level(upper, "#222", "none");
      if (lower - y(upper) > 12 && (data.layers[1] || layer.name !== "layer 1")) label(soil, left + 3, lower - 3, layer.name);
    });
    const water = depth[codes.findLastIndex((code) => code) + 1], wetted = front[row] / 1000;
    for (const [at, words, dashes] of [[water, "water table", "none"], [wetted || undefined, "wetting front", "5 3"]]) {
      if (at === undefined) continue;
      level(at, "#003f7f", dashes).classList.add(words.replace(" ", "-"));
      label(soil, right - 3, y(at) + 11, words, "end", "#003f7f");
    }
    const half = (footing.width / 2) * scale, base = y(footing.depth), stem = Math.max(half / 4, 2);
    draw(soil, "rect", { x: x(0) - half, y: base - 10, width: 2 * half, height: 10, fill: "#555" });
    draw(soil, "rect", { x: x(0) - stem, y: 14, width: 2 * stem, height: base - 20, fill: "#555" });
    const across = (code) => plot + 21 * Math.min(decades(code), 3.5);
    for (const value of data.units.kPa.scale < 1 ? [0.1, 1, 10] : [10, 100, 1000]) {
      const at = plot + 21 * Math.log10(1 + value / data.units.kPa.scale);
      line(ground, [[at, top], [at, end]], "#ddd");
      label(cut, at + (value > 100 ? 3 : 0), top - 4, value, "middle").setAttribute("font-size", 8.5);
    }
    line(ground, [[plot, top], [plot, end]], GREY);
    line(ground, depth.map((at, index) => [across(codes[index]), y(at)]), "#222", { "stroke-width": 1.5 });
    label(cut, 399, 14, `Suction (${data.units.kPa.name})`, "end");
    label(cut, 0, 14, `Depth (${data.units.m.name})`);
    for (const at of ticks(shown((end - top) / scale, "m"), 6)) label(cut, left - 4, y(at / data.units.m.scale) + 4, at, "end");
  }

  function drawMechanism(parent, x, y) {
    for (const [part, corners] of Object.entries(footing.mechanisms[footing.mechanism[row]] ?? {})) {
      const outline = points(corners.map(([across, down]) => [x(across), y(down)]));
      draw(parent, "polygon", { points: outline, class: part, stroke: RED, "stroke-width": 1.5, fill: RED, "fill-opacity": 0.13 });
    }
  }

  // One chart, from minute to minute. A pixel that spans several rows shows the lowest of them and the highest.
  function drawChart(parent, from, to, top, bottom) {
    const [first, final] = [nearest(from), nearest(to)], needed = data.required * footing.pressure;
    const highest = 1.05 * footing.published.subarray(first, final + 1).reduce((a, b) => Math.max(a, b), needed);
    const x = (at) => 40 + (355 * (minutes[at] - from)) / (to - from || 1), y = (value) => bottom - ((bottom - top) * value) / highest;
    for (const value of ticks(shown(highest, "kPa"), 4)) {
      const at = y(value / data.units.kPa.scale);
      line(parent, [[40, at], [395, at]], "#e6e6e6");
      label(parent, 36, at + 4, value, "end");
    }
    const run = Math.ceil((final - first + 1) / 400);
    for (const [values, stroke] of [[footing.published, "#aaa"], [footing.capacity, BLUE]]) {
      const pairs = [];
      for (let at = first; at <= final; at += run) {
        const part = values.subarray(at, Math.min(at + run, final + 1));
        pairs.push([x(at), y(Math.max(...part))], [x(at), y(Math.min(...part))]);
      }
      line(parent, pairs, stroke, { "stroke-width": run > 1 ? 0.6 : 1.3 });
    }
    line(parent, [[40, y(needed)], [395, y(needed)]], RED, { "stroke-dasharray": "6 3" });
    label(parent, 40, bottom + 13, stamp(first));
    label(parent, 395, bottom + 13, stamp(final), "end");
    return { from, to, top, bottom, x, y };
  }

  function drawRecord() {
    const moving = record.lastChild, span = Math.min(2 * HALF_YEAR, minutes[last]);
    const from = Math.min(Math.max(minutes[row] - HALF_YEAR, 0), minutes[last] - span);
    moving.replaceChildren();
    if (panels[1]) panels[1] = drawChart(moving, from, from + span, 165, 268);
    for (const { x, y, top, bottom } of panels) {
      line(moving, [[x(row), top], [x(row), bottom]], "#222");
      draw(moving, "circle", { cx: x(row), cy: y(footing.capacity[row]), r: 3.5, fill: "#fff", stroke: "#222", "stroke-width": 1.5 });
    }
  }

  function go(to) {
    slider.value = row = Math.min(Math.max(to, 0), last);
    const capacity = footing.capacity[row], safety = (Math.floor((100 * capacity) / footing.pressure + 1e-4) / 100).toFixed(2);
    const day = stamp(row) + (row === footing.worst ? ", the worst day" : loaded[row] ? "" : ", not loaded");
    readout.textContent = `${day}: the ground can carry ${stress(capacity)}, ${safety} times the pressure${footing.under}.`;
    drawCut();
    drawRecord();
  }

  function choose(index) {
    const given = data.footings[index], long = minutes[last] > 3 * HALF_YEAR;
    footing = { ...given, capacity: unpack(given.capacity, Float32Array), published: unpack(given.published, Float32Array) };
    footing.mechanism = unpack(given.mechanism, Uint16Array);
    const spread = (given.mechanisms[footing.mechanism[given.worst]]?.moving ?? []).map(([across]) => Math.abs(across));
    footing.half = Math.min(1.15 * Math.max(footing.width, ...spread), 1.7 * footing.width);
    record.replaceChildren();
    label(record, 0, 14, `Capacity (${data.units.kPa.name})`);
    [["governing", BLUE, 100], ["by the average suction", GREY, 170], [`${data.required} × pressure`, RED, 315]].forEach(
      ([words, fill, x]) => label(record, x, 14, words, "start", fill),
    );
    panels = [drawChart(record, 0, minutes[last], 28, long ? 135 : 268), ...(long ? [{}] : [])];
    draw(record, "g", {});
    go(footing.worst);
  }

  record.addEventListener("pointerdown", (event) => {
    const at = (each) => new DOMPoint(each.clientX, each.clientY).matrixTransform(record.getScreenCTM().inverse());
    const { from, to } = panels.findLast((each) => at(event).y > each.top - 10) ?? panels[0];
    record.setPointerCapture(event.pointerId);
    (record.onpointermove = (each) => go(nearest(from + ((at(each).x - 40) / 355) * (to - from))))(event);
  });
  record.addEventListener("lostpointercapture", () => (record.onpointermove = null));
  document.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.target === choice || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go(row + step * (event.shiftKey ? 30 : 1));
  });
  const worst = () => go(footing.worst);
  slider.max = last;
  slider.oninput = () => go(+slider.value);
  choice.onchange = () => choose(choice.selectedIndex);
  figure.querySelector("button").onclick = worst;
  addEventListener("beforeprint", worst);
  data.footings.forEach((each) => choice.add(new Option(each.name)));
  choose(0);
})();
