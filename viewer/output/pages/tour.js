const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const side = (picture, name) => Number(picture.getAttribute(name));

// Each pixel of a picture gets a whole number of the screen's, whatever the zoom or the screen's density.
function fitPictures() {
  const pictures = all(".exact");
  const widest = Math.max(...pictures.map((picture) => side(picture, "width")));
  const fitting = Math.floor((find("article").clientWidth * devicePixelRatio) / widest);
  const times = Math.max(Math.min(fitting, Math.round(devicePixelRatio)), 1);
  for (const picture of pictures) {
    for (const name of ["width", "height"]) {
      picture.style[name] = `${(side(picture, name) * times) / devicePixelRatio}px`;
    }
  }
}

function connectSwitch(group) {
  const [buttons, views] = [all("input", group), all(".view", group.parentElement)];
  group.addEventListener("change", () => {
    views.forEach((view, index) => view.classList.toggle("shown", buttons[index].checked));
    all("audio", group.parentElement).forEach((player) => player.pause());
  });
}

// A browser cannot stop an animated picture, so a canvas with its first frame takes its place.
function addPause(frame) {
  const film = frame.querySelector("img");
  const [width, height] = [side(film, "width"), side(film, "height")];
  const still = element("canvas", { class: "exact", width, height, role: "img", "aria-label": film.alt });
  const button = element("button", { class: "pause", type: "button" });
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  const draw = () => still.getContext("2d").drawImage(film, 0, 0);
  const pause = (isPaused) => (button.textContent = frame.classList.toggle("paused", isPaused) ? "Play" : "Pause");
  if (film.complete && film.naturalWidth) draw();
  film.addEventListener("load", draw);
  button.addEventListener("click", () => pause());
  calm.addEventListener("change", () => pause(calm.matches));
  pause(calm.matches);
  frame.append(still);
  frame.after(button);
}

document.body.classList.add("scripted");
all(".switch").forEach(connectSwitch);
all(".moving").forEach(addPause);
fitPictures();
addEventListener("resize", fitPictures);
