// The controls and charts of guide/atlas. The page computes every number; this only shows them.
addEventListener("DOMContentLoaded", () => {
  const BAND = 1.96; // standard errors on each side of a 95% band
  const [UNRANKED, LEADING] = [0, 1];
  const MEASURES = { rmse: "RMSE", bias: "Bias" };
  const CONFIG = {
    font: "system-ui, sans-serif",
    view: { stroke: null },
    axis: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: 400, gridColor: "#e6e6e6" },
    legend: { labelFontSize: 12, orient: "top", title: null, columns: 3, symbolOpacity: 1 },
  };

  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }
  const box = (className, ...children) => element("div", { className }, ...children);
  const distinct = (rows, key) => [...new Set(rows.map((row) => row[key]))];
  const listed = (words) => new Intl.ListFormat("en-GB").format(words);

  function labelled(text, control) {
    return box("", element("label", { htmlFor: control.id }, text), control);
  }

  function menu(id, choices, chosen) {
    const options = choices.map(([value, text]) => new Option(text, value, false, value === chosen));
    return element("select", { id: `atlas-${id}` }, ...options);
  }

  // A place for one chart. A new chart replaces the old one only when it is whole.
  function chart(name) {
    const place = box("");
    place.dataset.chart = name;
    let latest, shown;
    place.draw = async (spec) => {
      const fresh = (latest = box(""));
      const sized = { width: place.clientWidth, autosize: { type: "fit-x", contains: "padding" } };
      place.ariaBusy = "true";
      const options = { actions: false, renderer: "svg", config: CONFIG };
      const drawn = await vegaEmbed(fresh, { ...spec, ...sized, padding: 10 }, options);
      if (fresh !== latest) return drawn.finalize();
      shown?.finalize();
      shown = drawn;
      place.replaceChildren(fresh);
      place.ariaBusy = "false";
    };
    return place;
  }

  function estimators(root, { columns, rows, start, replications, laws, methods }) {
    const all = rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
    const numbers = (key) => distinct(all, key).sort((a, b) => a - b).map((value) => [value, value]);
    const law = menu("law", Object.entries(laws).map(([name, [title]]) => [name, title]), start.law);
    const alpha = menu("alpha", numbers("alpha"), start.alpha);
    const n = menu("n", numbers("n"), start.n);
    const quantities = { shape: "shape", scale: "scale", b10: "B10 life", b90: "B90 life" };
    const quantity = menu("quantity", Object.entries(quantities));
    const measure = menu("measure", Object.entries(MEASURES));
    const verdict = element("p", { role: "status" });
    const [bias, rmse, trend] = ["bias", "rmse", "trend"].map(chart);
    const ticks = Object.entries(methods).map(([method, { label }]) => {
      const checked = ["mle", "mps", "percentile"].includes(method);
      return element("label", {}, element("input", { type: "checkbox", value: method, checked }), ` ${label}`);
    });
    const table = element("table");
    const save = element("button", { type: "button" }, "Save the whole study as CSV");
    save.onclick = () => {
      const csv = new Blob([[columns, ...rows].join("\n"), "\n"], { type: "text/csv" });
      element("a", { href: URL.createObjectURL(csv), download: "atlas.csv" }).click();
    };
    root.replaceChildren(
      box(
        "atlas-controls",
        labelled("Law", law),
        labelled("Shape α", alpha),
        labelled("Sample size n", n),
        labelled("Quantity", quantity),
        labelled("Measure", measure),
      ),
      verdict,
      box("atlas-charts", bias, rmse),
      element("p", { className: "atlas-note" },
        "Lines are 95% Monte Carlo bands, and ± is one standard error. A filled mark is best or tied " +
        "for best in its chart. A cross is a method that failed too often to be ranked."),
      element("details", {}, element("summary", {}, "Show these numbers"),
        element("div", { className: "lifelaws-scroll", tabIndex: 0 }, table), save),
      element("fieldset", {}, element("legend", {}, "Follow these methods as the sample grows:"), ...ticks),
      box("atlas-charts", trend),
    );

    // One measure of the chosen quantity, in the form that the charts and the table take.
    function read(row, name) {
      const [value, error, rank] = ["", "_mcse", "_rank"].map((end) => row[`${quantity.value}_${name}${end}`]);
      const standing = rank === LEADING ? "best or tied" : rank === UNRANKED ? "not ranked" : "beaten";
      const band = value === null ? {} : { low: value - BAND * error, high: value + BAND * error };
      const digits = error < 0.3 ? 2 : 1;
      const text = error === null ? "–" : `${value.toFixed(digits)} ± ${error.toFixed(digits)}`.replace("-", "−");
      return { method: methods[row.method].label, n: row.n, value, ...band, text, standing };
    }
    const colour = (shown, legend) => ({
      field: "method",
      legend,
      scale: { domain: shown.map((each) => methods[each].label), range: shown.map((each) => methods[each].color) },
    });
    const tooltip = [{ field: "method" }, { field: "n" }, { field: "text", title: "per cent" }, { field: "standing" }];
    const zero = (axis) => ({ data: { values: [{}] }, mark: { type: "rule", color: "#777", aria: false }, encoding: { [axis]: { datum: 0 } } });

    function ranking(cell, name, title) {
      const encoding = {
        y: { field: "method", type: "nominal", title: null, sort: cell.map((row) => methods[row.method].label) },
        color: colour(distinct(cell, "method"), null),
        tooltip,
      };
      const x = (field) => ({ field, type: "quantitative", title, scale: { zero: false }, axis: { tickCount: 5 } });
      const values = cell.map((row) => read(row, name));
      const marks = (standing, style) => ({
        data: { values: values.filter((row) => row.standing === standing) },
        mark: { type: "point", size: 80, opacity: 1, ...style },
        encoding: { ...encoding, x: x("value") },
      });
      return {
        description: `${title}, by method`,
        data: { values },
        height: 21 * cell.length,
        layer: [
          ...(name === "bias" ? [zero("x")] : []),
          { mark: { type: "rule", strokeWidth: 2, aria: false }, encoding: { ...encoding, x: x("low"), x2: { field: "high" } } },
          marks("best or tied", { filled: true, size: 130 }),
          marks("beaten", { fill: "white", size: 50 }),
          marks("not ranked", { shape: "M-1,-1L1,1M-1,1L1,-1" }),
        ].filter((layer) => layer.data?.values.length !== 0),
      };
    }

    function growth(series, title) {
      const isBias = measure.value === "bias";
      const sizes = distinct(all, "n");
      const y = (field) => ({ field, type: "quantitative", title, scale: isBias ? {} : { type: "log", nice: false } });
      const encoding = {
        x: { field: "n", type: "quantitative", title: "Sample size n", scale: { type: "log", nice: false }, axis: { values: sizes } },
        color: colour(distinct(series, "method"), {}),
      };
      return {
        description: `${title}, by sample size`,
        data: { values: series.map((row) => read(row, measure.value)) },
        height: 250,
        layer: [
          ...(isBias ? [zero("y")] : []),
          { mark: { type: "area", opacity: 0.2, aria: false }, encoding: { ...encoding, y: y("low"), y2: { field: "high" } } },
          { mark: { type: "line", point: true }, encoding: { ...encoding, y: y("value"), tooltip } },
        ],
      };
    }

    function summary(cell, subject) {
      const [best, ...tied] = cell.map((row) => read(row, measure.value)).filter((row) => row.standing === "best or tied");
      const counts = (key) => listed(cell.filter((row) => row[key]).map((row) => `${methods[row.method].label} on ${row[key]}`));
      const limits = Math.max(...cell.map((row) => row.limit));
      return [
        element("strong", {}, best.method),
        ` has the least ${measure.value === "bias" ? "bias" : "RMSE"} for the ${subject}: ${best.text}%. `,
        tied.length ? `Tied with it: ${listed(tied.map((row) => row.method))}. ` : "No method is tied with it. ",
        counts("failed") ? `Failed fits: ${counts("failed")}, of ${replications} samples.` : `No fit failed in ${replications} samples.`,
        limits ? ` Up to ${limits} of a method's fits ended at a limit law.` : "",
      ];
    }

    function fillTable(cell) {
      const line = (tag, [first, ...rest]) => element("tr", {}, element("th", {}, first), ...rest.map((text) => element(tag, {}, text)));
      const head = ["Method", "Bias (%)", "RMSE (%)", `By ${measure.value === "bias" ? "bias" : "RMSE"}`, "Limit law", "Failed"];
      const body = cell.map((row) => {
        const { method, standing } = read(row, measure.value);
        return line("td", [method, read(row, "bias").text, read(row, "rmse").text, standing, row.limit, row.failed]);
      });
      table.replaceChildren(element("thead", {}, line("th", head)), element("tbody", {}, ...body));
    }

    return () => {
      quantity.options[1].text = laws[law.value][2] === "scale" ? "scale" : "rate";
      const subject = quantity.selectedOptions[0].text;
      const title = (name) => `${MEASURES[name]} of the ${subject} (%)`;
      const setting = all.filter((row) => row.law === law.value && row.alpha === +alpha.value);
      const distance = (row) => Math.abs(read(row, measure.value).value ?? Infinity);
      const cell = setting.filter((row) => row.n === +n.value).sort((a, b) => distance(a) - distance(b));
      for (const tick of ticks) tick.style.display = cell.some((row) => row.method === tick.control.value) ? "" : "none";
      const followed = ticks.filter((tick) => tick.control.checked).map((tick) => tick.control.value);
      verdict.replaceChildren(...summary(cell, subject));
      fillTable(cell);
      bias.draw(ranking(cell, "bias", title("bias")));
      rmse.draw(ranking(cell, "rmse", title("rmse")));
      const series = setting.filter((row) => followed.includes(row.method));
      trend.style.visibility = series.length ? "" : "hidden"; // Vega cannot scale an empty chart
      if (series.length) trend.draw(growth(series, title(measure.value)));
    };
  }

  function laws(root, { laws, start }) {
    const law = menu("curves", Object.entries(laws).map(([name, { title }]) => [name, title]), start);
    const choice = labelled("Law to draw", law);
    const controls = box("atlas-controls", choice);
    const charts = ["Density", "Hazard"].map(chart);
    root.replaceChildren(controls, box("atlas-charts", ...charts));

    let sliders;
    function makeSliders() {
      sliders = Object.entries(laws[law.value].steps).map(([name, steps]) => {
        const input = element("input", { type: "range", id: `atlas-slider-${name}`, max: steps.length - 1 });
        input.value = steps.includes(1.5) && steps.length > 5 ? steps.indexOf(1.5) : (steps.length - 1) / 2;
        return { name, steps, input };
      });
      while (choice.nextSibling) choice.nextSibling.remove();
      controls.append(...sliders.map(({ input }) => labelled("", input)));
    }
    makeSliders();
    law.addEventListener("input", makeSliders);

    return () => {
      const { title, x, curves } = laws[law.value];
      let index = 0; // the curves are listed with the last parameter changing fastest
      for (const { name, steps, input } of sliders) {
        index = index * steps.length + input.valueAsNumber;
        input.ariaValueText = steps[input.value];
        input.labels[0].textContent = `${name} = ${steps[input.value]}`;
      }
      const domain = [Math.round(x[0]), Math.round(x.at(-1))];
      const tops = domain[1] === 1 ? [5, 15] : domain[0] < 0 ? [1, 5] : [2, 5];
      charts.forEach((place, i) =>
        place.draw({
          description: `${place.dataset.chart} of the ${title} law`,
          data: { values: x.map((age, j) => ({ age, height: curves[index][i][j] / 1000 })) },
          height: 200,
          mark: { type: "line", clip: true, color: ["#0072B2", "#D55E00"][i], strokeWidth: 2.5 },
          encoding: {
            x: { field: "age", type: "quantitative", title: "Age", scale: { domain }, axis: { tickCount: 5 } },
            y: { field: "height", type: "quantitative", title: place.dataset.chart, scale: { domain: [0, tops[i]] } },
          },
        }),
      );
    };
  }

  for (const root of document.querySelectorAll("[data-explorer]")) {
    const kind = root.dataset.explorer;
    const update = { estimators, laws }[kind](root, JSON.parse(root.querySelector("script").text));
    root.addEventListener("input", update);
    let width;
    new ResizeObserver(() => {
      if (width !== (width = root.clientWidth)) update();
    }).observe(root);
    document.getElementById(`atlas-${kind}`).closest(".cell").style.display = "none"; // the still
  }
  // The controls come first: the box on rerunning belongs with the method.
  document.getElementById("how-it-was-measured").append(...document.querySelectorAll(".rerun-box"));
});
