const wipe = find("#wipe");
const choices = [...data.filters, ...Object.values(data.truths)];

function offerChoices(side, first) {
  const menu = find(`#${side}`);
  menu.append(...choices.map(({ name }) => element("option", {}, name)));
  menu.selectedIndex = choices.indexOf(first);
  const show = () => {
    const { picture, name } = choices[menu.selectedIndex];
    Object.assign(find(`#${side}-picture`), { src: picture, alt: name });
  };
  menu.addEventListener("change", show);
  show();
}

function moveDivider(percent) {
  const at = Math.max(0, Math.min(100, percent));
  wipe.style.setProperty("--at", `${at}%`);
  wipe.setAttribute("aria-valuenow", Math.round(at));
}

function followPointer(event) {
  if (!wipe.hasPointerCapture(event.pointerId)) return;
  const { left, width } = wipe.getBoundingClientRect();
  moveDivider((100 * (event.clientX - left)) / width);
}

offerChoices("left", choices[0]);
offerChoices("right", data.truths[choices[0].truth ?? "box"]);
wipe.addEventListener("pointerdown", (event) => {
  wipe.setPointerCapture(event.pointerId);
  followPointer(event);
});
wipe.addEventListener("pointermove", followPointer);
wipe.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -2, ArrowRight: 2, Home: -100, End: 100 }[event.key];
  if (!step) return;
  event.preventDefault();
  moveDivider(Number(wipe.getAttribute("aria-valuenow")) + step);
});
new ResizeObserver(() => {
  wipe.classList.toggle("shrunk", wipe.clientWidth * devicePixelRatio < wipe.dataset.width);
}).observe(wipe);
