// What the theme and the style sheet cannot do alone.

// Search fetches each page that it finds, to quote it. A browser forbids that from disk.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// A browser may break a line on either side of a formula, and so strand a comma or a bracket.
function tieFormulasToPunctuation() {
  for (const formula of document.querySelectorAll(".bd-article span.math")) {
    const { previousSibling: before, nextSibling: after } = formula;
    if (before instanceof Text) formula.prepend(cut(before, /[([“‘]+$/));
    if (after instanceof Text) formula.append(cut(after, /^(-th)?[.,;:?!)\]”’%]*/));
  }
}

function cut(text, pattern) {
  const piece = text.data.match(pattern)?.[0] ?? "";
  text.data = text.data.replace(pattern, "");
  return piece;
}

// A formula in a line of text cannot wrap. Let those wider than their paragraph scroll.
function markWideFormulas() {
  const formulas = [...document.querySelectorAll(".bd-article span.math")];
  const wide = formulas.map((formula) => {
    const block = formula.closest("p, li, div, h1, h2, h3, h4");
    return Math.max(formula.offsetWidth, formula.scrollWidth) > block.clientWidth;
  });
  formulas.forEach((formula, index) => formula.classList.toggle("too-wide", wide[index]));
}

// The style sheet lets these labels wrap, in a table that would otherwise scroll.
function markLongLabels() {
  for (const cell of document.querySelectorAll(".lifelaws-scroll tbody :is(th, .lifelaws-text)")) {
    if (cell.textContent.length > 12) cell.classList.add("long-label");
  }
}

// A table that is a little too wide is set in smaller type. One that would still scroll is not.
function fitTables() {
  const boxes = [...document.querySelectorAll(".bd-article .lifelaws-scroll")];
  const scrolls = (box) => box.scrollWidth > box.clientWidth;
  for (const box of boxes) box.classList.remove("tight");
  const wide = boxes.filter(scrolls);
  for (const box of wide) box.classList.add("tight");
  for (const box of wide.filter(scrolls)) box.classList.remove("tight");
}

function unfoldAround(element) {
  for (let fold; (fold = element.closest("details:not([open])")); ) fold.open = true;
}

// A link may point to a folded section, or into a folded table: unfold it.
function revealTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target) return;
  const section = target.matches("section > span:empty") ? target.parentElement : target;
  unfoldAround(section.querySelector(":scope > details.fold") ?? target);
  target.scrollIntoView();
}

// After a search, unfold the sections that hold the words, unless some are in view already.
function revealMatches() {
  const matches = [...document.querySelectorAll(".bd-article .highlighted")];
  if (matches.some((match) => !match.closest("details.fold"))) return;
  for (const match of matches) match.closest("details.fold").open = true;
}

// The style sheet lets this box scroll on a phone.
function boxFigures() {
  for (const image of document.querySelectorAll(".bd-article .cell_output img")) {
    const box = Object.assign(document.createElement("div"), { className: "figure-scroll" });
    box.addEventListener("click", () => box.classList.toggle("whole"));
    (image.closest("a") ?? image).replaceWith(box);
    box.append(image);
  }
}

// The keyboard can scroll only what it can reach.
function letKeyboardScroll() {
  const boxes = ".math, .figure-scroll, .text_html, pre, .pst-scrollable-table-container";
  for (const box of document.querySelectorAll(`.bd-article :is(${boxes})`)) {
    if (box.clientWidth && box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

// The theme's download menu opens a file in a new tab. Have it saved. From disk, a browser saves
// only what a script hands it, so the build puts beside each file a script that calls saveFile.
function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

addEventListener("DOMContentLoaded", () => {
  boxFigures();
  markLongLabels();
  tieFormulasToPunctuation();
  // ARIA has withdrawn the role that docutils gives to an entry of the bibliography.
  for (const entry of document.querySelectorAll("[role=doc-biblioentry]")) entry.role = "listitem";
  for (const link of document.querySelectorAll(".dropdown-download-buttons a, a.saved-file")) {
    link.removeAttribute("target");
    link.download = link.download || "";
    if (location.protocol !== "file:") continue;
    link.addEventListener("click", (event) => {
      event.preventDefault();
      const script = Object.assign(document.createElement("script"), { src: `${link.href}.js` });
      document.head.append(script);
    });
  }
});

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const article = document.querySelector(".bd-article"); // the search page has none
  if (!article) return;
  new ResizeObserver(() => {
    markWideFormulas();
    fitTables();
    letKeyboardScroll();
  }).observe(article);
  setTimeout(revealMatches, 100); // Sphinx marks the matches on a timer of its own
  revealTarget(); // again after typesetting, which moves everything down
});
addEventListener("hashchange", revealTarget);
addEventListener("beforeprint", () => {
  for (const fold of document.querySelectorAll("details.fold")) fold.open = true;
});
