// Each pixel of a picture gets a whole number of the screen's, whatever the zoom or the screen's density.
function fitPictures() {
  const pictures = [...document.querySelectorAll(".exact")];
  const side = (picture, name) => Number(picture.getAttribute(name));
  const widest = Math.max(...pictures.map((picture) => side(picture, "width")));
  const fitting = Math.floor((find("figure").clientWidth * devicePixelRatio) / widest);
  const times = Math.max(Math.min(fitting, Math.round(devicePixelRatio)), 1);
  for (const picture of pictures) {
    for (const name of ["width", "height"]) {
      picture.style[name] = `${(side(picture, name) * times) / devicePixelRatio}px`;
    }
  }
}

fitPictures();
addEventListener("resize", fitPictures);
