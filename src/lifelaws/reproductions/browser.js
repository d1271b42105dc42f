// Search, filter and save the rows of the ledger.
for (const root of document.querySelectorAll(".lifelaws-browser:not(.ready)")) {
  root.classList.add("ready");
  const PAGE = 25;
  const find = (selector) => root.querySelector(selector);
  const [search, source, verdict, evidence] = root.querySelectorAll("input, select");
  const rows = [...root.querySelectorAll("tbody tr")].map((element) => {
    const [id, about, note] = [...element.querySelectorAll("a, td:first-child small, td:last-child small")]
      .map((each) => each.textContent);
    const printed = element.cells[1].firstChild.textContent;
    const [recomputed, mcse, tolerance] = element.dataset.values.split(",");
    const fields = [id, about, printed, recomputed, mcse, element.dataset.verdict, note, tolerance, element.dataset.evidence];
    return { element, id, fields, words: [id, about, printed, element.dataset.verdict, note].join(" ").toLowerCase() };
  });
  let matches = rows;

  // "n=20" must not find n=200, nor "table-1" table-10.
  const finder = (word) => {
    const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    return new RegExp(/[=-][\d.]+$/.test(word) ? `${literal}(\\.0*)?(?![\\d.])` : literal);
  };

  const show = (count) => {
    const shown = new Set(matches.slice(0, count));
    for (const row of rows) row.element.hidden = !shown.has(row);
    find("output").textContent = `${matches.length.toLocaleString("en")} of ${rows.length.toLocaleString("en")}`;
    find("[name=more]").hidden = count >= matches.length;
    find("[name=more]").onclick = () => show(4 * count);
  };

  const filter = () => {
    const finders = search.value.toLowerCase().split(/\s+/).map(finder);
    matches = rows.filter(
      (row) =>
        row.id.startsWith(source.value) &&
        [row.element.dataset.verdict, ""].includes(verdict.value) &&
        [row.element.dataset.evidence, ""].includes(evidence.value) &&
        finders.every((each) => each.test(row.words)),
    );
    show(PAGE);
  };

  find("[name=save]").onclick = () => {
    const header = ["id", "description", "printed", "recomputed", "mcse", "verdict", "note", "tolerance", "evidence"];
    const lines = [header, ...matches.map((row) => row.fields)].map((fields) =>
      fields.map((field) => `"${field.replaceAll('"', '""')}"`).join(","),
    );
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(["\ufeff", lines.join("\n"), "\n"], { type: "text/csv" }));
    link.download = "ledger-selection.csv";
    link.click();
  };

  find(".lifelaws-controls").hidden = false;
  find(".lifelaws-controls").addEventListener("input", filter);
  filter();
}
