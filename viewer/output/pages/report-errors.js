function crop({ name, picture }, [x, y, width, height]) {
  const canvas = element("canvas", { width, height, role: "img", "aria-label": name });
  const image = new Image();
  image.addEventListener("load", () => canvas.getContext("2d").drawImage(image, -x, -y));
  image.src = picture;
  return canvas;
}

function card(content, name, note) {
  const caption = element("figcaption", {}, element("span", {}, name), element("small", {}, note));
  return element("figure", { class: "card" }, content, caption);
}

function showCrops() {
  const shared = find("#crop-region :checked").value === "shared";
  const cards = data.filters.map((filter) => {
    const region = shared ? data.worst : filter.worst;
    const truth = data.truths[filter.truth];
    const pair = element("div", { class: "pair" }, crop(filter, region), crop(truth, region));
    return card(pair, filter.name, `${truth.name} at ${region[0]}, ${region[1]}`);
  });
  find("#crops").replaceChildren(...cards);
}

function showMaps() {
  const { value: kind, dataset } = find("#map-kind :checked");
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((part) => String(part * dataset.full));
  if (kind === "absolute") ticks[4] += "+";
  find("#ticks").replaceChildren(...ticks.map((tick) => element("span", {}, tick)));
  find("#unit").textContent = dataset.unit;
  const cards = data.filters.map((filter) => {
    const map = element("img", { src: filter[kind], alt: `The error of ${filter.name}` });
    return card(map, filter.name, `against ${data.truths[filter.truth].name}`);
  });
  find("#maps").replaceChildren(...cards);
}

showCrops();
showMaps();
find("#crop-region").addEventListener("change", showCrops);
find("#map-kind").addEventListener("change", showMaps);
