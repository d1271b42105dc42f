// Typeset the maths, make each slide fit, and start reveal.js.

// Fonts differ between machines, so a slide that is too full shrinks its type here.
function fit(body) {
  const size = parseFloat(getComputedStyle(body).fontSize);
  const overflows = () => body.scrollHeight > body.clientHeight || body.scrollWidth > body.clientWidth;
  let scale = 1;
  while (overflows() && scale > 0.2) {
    scale -= 0.02;
    body.style.fontSize = `${size * scale}px`;
  }
  body.dataset.scale = scale.toFixed(2);
}

addEventListener("load", async () => {
  await MathJax.startup.promise;
  // The speaker's view lacks MathJax's styles, and would show each formula twice.
  document.querySelectorAll(".notes mjx-assistive-mml").forEach((copy) => copy.remove());
  const slides = [...document.querySelectorAll(".slides > section")];
  for (const slide of slides) {
    slide.style.display = "flex";
    const image = slide.querySelector(".body > img");
    if (image && image.naturalWidth < 1.45 * image.naturalHeight) slide.classList.add("tall");
    fit(slide.querySelector(".body"));
  }
  await Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0.02,
    maxScale: 4,
    center: false,
    display: "flex",
    controlsLayout: "edges", // in the corner, the arrows cover the ends of captions
    hash: true,
    slideNumber: "c",
    transition: "none",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
  Reveal.addKeyBinding({ keyCode: 78, key: "N", description: "Show or hide the notes" }, () =>
    Reveal.configure({ showNotes: !Reveal.getConfig().showNotes }),
  );
});
