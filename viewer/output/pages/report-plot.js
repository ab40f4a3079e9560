const plot = find("#plot");

function draw(tag, attributes, ...children) {
  return plot.appendChild(furnish(document.createElementNS(plot.namespaceURI, tag), attributes, children));
}

function overlap(a, b) {
  const along = (at, size) => Math.max(0, Math.min(a[at] + a[size], b[at] + b[size]) - Math.max(a[at], b[at]));
  return along("x", "width") * along("y", "height");
}

// The free place nearest to the point; in a crowd, the one that covers least.
function placeLabel(point, width, height, taken, frame) {
  let best = { cost: Infinity };
  for (let reach = 8; reach < 240; reach += 8) {
    for (const degrees of [0, 180, -90, 90, -45, -135, 45, 135, -22, -158, 22, 158, -68, -112, 68, 112]) {
      const [dx, dy] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
      const anchor = { x: point.x + dx * reach, y: point.y + dy * reach };
      const lean = (part) => Math.max(-1, Math.min(1, 2 * part)) / 2 - 0.5;
      const box = { x: anchor.x + lean(dx) * width, y: anchor.y + lean(dy) * height, width, height };
      const cost = taken.reduce((sum, other) => sum + overlap(box, other), width * height - overlap(box, frame));
      if (cost < best.cost) best = { cost, box, anchor, reach };
      if (cost < 0.01) return best;
    }
  }
  return best;
}

function drawAxes(frame, times, qualities) {
  const [right, bottom] = [frame.x + frame.width, frame.y + frame.height];
  const [quick, slow] = [Math.log10(Math.min(...times)) - 0.2, Math.log10(Math.max(...times)) + 0.25];
  const [least, most] = [Math.min(...qualities) - 1, Math.max(...qualities) + 1];
  const step = [1, 2, 5, 10].find((size) => (most - least) / size <= 8) ?? 20;
  const [low, high] = [Math.floor(least / step) * step, Math.ceil(most / step) * step];
  const x = (ms) => frame.x + ((Math.log10(ms) - quick) / (slow - quick)) * frame.width;
  const y = (db) => bottom - ((db - low) / (high - low)) * frame.height;

  for (let db = low; db <= high; db += step) {
    draw("line", { class: "grid", x1: frame.x, x2: right, y1: y(db), y2: y(db) });
    draw("text", { x: frame.x - 8, y: y(db) + 4, "text-anchor": "end" }, db);
  }
  const multiples = frame.width / (slow - quick) > 110 ? [1, 2, 5] : [1];
  for (let power = Math.floor(quick); power < slow; power++) {
    for (const ms of multiples.map((multiple) => Number(`${multiple}e${power}`))) {
      if (x(ms) < frame.x || x(ms) > right) continue;
      draw("line", { class: "grid", x1: x(ms), x2: x(ms), y1: frame.y, y2: bottom });
      draw("text", { x: x(ms), y: bottom + 18, "text-anchor": "middle" }, ms);
    }
  }
  draw("text", { x: 14, y: 24 }, "PSNR, dB");
  draw("text", { x: (frame.x + right) / 2, y: bottom + 40, "text-anchor": "middle" }, "milliseconds a frame (log scale)");
  return [x, y];
}

// Gives the boxes that the line covers, for the labels to keep off.
function drawFront(front, right) {
  if (!front.length) return [];
  const steps = front.map(({ x, y }) => `H${x}V${y}`).join("");
  draw("path", { class: "front", d: `M${front[0].x},${front[0].y}${steps}H${right}` });
  return front.flatMap(({ x, y }, index) => {
    const next = front[index + 1] ?? { x: right, y };
    return [{ x, y: y - 1, width: next.x - x, height: 2 }, { x: next.x - 1, y: next.y, width: 2, height: y - next.y }];
  });
}

function drawPlot() {
  plot.replaceChildren();
  const truth = find("#plot-truth :checked").value;
  const shown = data.filters.filter(({ ms, psnr }) => ms > 0 && psnr[truth] !== null);
  if (!shown.length) {
    draw("text", { x: "50%", y: "50%", "text-anchor": "middle" }, "No filter has both a time and a finite PSNR.");
    return;
  }
  const frame = { x: 44, y: 42, width: plot.clientWidth - 62, height: plot.clientHeight - 98 };
  const [x, y] = drawAxes(frame, shown.map(({ ms }) => ms), shown.map(({ psnr }) => psnr[truth]));
  const points = shown.map(({ name, ms, psnr }) => ({
    name,
    x: x(ms),
    y: y(psnr[truth]),
    kind: data.unbeaten[truth]?.includes(name) ? "unbeaten" : "",
    tip: `${name}: ${psnr[truth].toFixed(1)} dB, ${ms.toFixed(2)} ms`,
  }));
  points.sort((a, b) => a.x - b.x);
  const taken = drawFront(points.filter(({ kind }) => kind), frame.x + frame.width);
  taken.push(...points.map(({ x, y }) => ({ x: x - 6, y: y - 6, width: 12, height: 12 })));

  for (const point of points) {
    const short = point.name.length > 32 ? `${point.name.slice(0, 15)}…${point.name.slice(-16)}` : point.name;
    const label = draw("text", { class: `label ${point.kind}` }, short);
    const { box, anchor, reach } = placeLabel(point, label.getComputedTextLength() + 6, 17, taken, frame);
    furnish(label, { x: box.x + 3, y: box.y + 13 }, []);
    taken.push(box);
    if (reach > 8) plot.prepend(draw("line", { class: "leader", x1: point.x, y1: point.y, x2: anchor.x, y2: anchor.y }));
    draw("circle", { class: point.kind, cx: point.x, cy: point.y, r: 5 }, draw("title", {}, point.tip));
  }
}

drawPlot();
find("#plot-truth").addEventListener("change", drawPlot);
// Drawn again and not scaled, so that the text stays readable on a narrow screen.
new ResizeObserver(drawPlot).observe(plot.parentNode);
