// Draws each element that has a data-chart attribute, which holds a Chart record as JSON.
(() => {
  "use strict";

  // A shape as well as a colour for each service, so that a grey print can be read too.
  const SHAPES = [
    "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "M-3.5-3.5h7v7h-7z", "M0-5 5 0 0 5-5 0z", "M0-5 4.6 3.6h-9.2z",
    "M0 5 4.6-3.6h-9.2z", "M-5 0 3.6-4.6v9.2z", "M5 0-3.6-4.6v9.2z",
    "M-1.6-5h3.2v3.4h3.4v3.2h-3.4v3.4h-3.2v-3.4h-3.4v-3.2h3.4z",
  ];
  const CROSS = "M-4-4 4 4M-4 4 4-4";
  const ARROW = "M0-5v-9M-3-11l3-3 3 3";
  const WARNING = "M0-5v6M0 3v2";
  const WIDE_RANGE = 30;
  const PRINT_SIZE = { width: 335, height: 205 };

  const root = document.documentElement;
  const css = (name) => getComputedStyle(root).getPropertyValue(name).trim();
  const colourOf = (line) => css(line.colour < 0 ? "--muted" : `--service-${line.colour % 8}`);
  const shapeOf = (line) => SHAPES[(Math.max(0, line.colour) + Math.floor(Math.max(0, line.colour) / 8)) % 8];
  const hasMarkers = (line) => line.style === "MEASURED" || line.style === "SEPARATE";
  const hasValue = (mark) => mark.kind !== "FAILING";
  const onLine = (mark) => hasValue(mark) && mark.kind !== "INVALID";
  const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 4 });

  // Intervals may stretch the axis only so far: one wild interval must not flatten every line.
  function yScale(marks) {
    const values = marks.map((mark) => mark.y);
    const least = Math.min(...values);
    const most = Math.max(...values);
    const top = Math.max(most, ...marks.map((mark) => Math.min(mark.high ?? 0, most * 1.5 || Infinity)));
    if (least > 0 && most / least > WIDE_RANGE) {
      return { distr: 3, range: () => [10 ** Math.floor(Math.log10(least)), top * 1.8] };
    }
    return { range: () => [Math.min(0, least * 1.15), top > 0 ? top * 1.15 : 1] };
  }

  function xScale(xs, padded) {
    const [first, last] = [xs[0], xs.at(-1)];
    if (first === last) return { time: false, range: () => [first - 1, last + 1] };
    if (padded && first > 0 && last / first > WIDE_RANGE) {
      return { time: false, distr: 3, range: () => [first / 1.4, last * 1.4] };
    }
    const room = padded ? (last - first) * 0.09 : 0;
    return { time: false, range: () => [first - room, last + room] };
  }

  function axis(label, more) {
    const font = `12px ${getComputedStyle(document.body).fontFamily}`;
    const rule = { stroke: css("--rule"), width: 1 };
    return {
      label, font, labelFont: font, labelSize: 18, stroke: css("--muted"), grid: rule, ticks: { ...rule, size: 4 },
      values: (plot, splits) => splits.map((at) => (at == null ? "" : number(at))),
      ...more,
    };
  }

  // Given ticks are labelled from the left, skipping any that would run into the one before.
  function givenTicks(ticks) {
    const inView = (plot) => ticks.filter(({ at }) => at >= plot.scales.x.min && at <= plot.scales.x.max);
    return {
      splits: (plot) => inView(plot).map((tick) => tick.at),
      filter: (plot, splits) => splits,
      values: (plot) => {
        let taken = -Infinity;
        return inView(plot).map(({ at, label }) => {
          const [middle, half] = [plot.valToPos(at, "x"), label.length * 3.5 + 1];
          if (middle - half < taken) return "";
          taken = middle + half;
          return label;
        });
      },
    };
  }

  // Markers sit side by side, or services that tie would hide one another.
  function xOf(plot, lines, line, mark) {
    const marked = lines.filter(hasMarkers);
    const step = Math.min(8 * devicePixelRatio, plot.bbox.width / 8 / marked.length);
    return plot.valToPos(mark.x, "x", true) + (marked.indexOf(line) - (marked.length - 1) / 2) * step;
  }

  const yOf = (plot, value) =>
    plot.valToPos(Math.min(plot.scales.y.max, Math.max(plot.scales.y.min, value)), "y", true);

  // Undefined leaves the line to the library. No line runs to an invalid or failing point, or past one.
  function pathsOf(lines, line) {
    if (line.style === "TRACE") return undefined;
    return (plot) => {
      const { left, width } = plot.bbox;
      if (line.style === "SEPARATE") return null;
      if (line.style === "PREDICTED" && line.marks.every((mark) => mark.y === line.marks[0].y)) {
        return { stroke: new Path2D(`M${left} ${yOf(plot, line.marks[0].y)}h${width}`) };
      }
      const stroke = new Path2D();
      line.marks.forEach((mark, index) => {
        const x = hasMarkers(line) ? xOf(plot, lines, line, mark) : plot.valToPos(mark.x, "x", true);
        const joined = index > 0 && onLine(mark) && onLine(line.marks[index - 1]);
        stroke[joined ? "lineTo" : "moveTo"](x, yOf(plot, mark.y));
      });
      return { stroke };
    };
  }

  // A latency beside heavy failures is flagged along the top edge, where it cannot look fast.
  function drawFailures(plot, lines) {
    const { ctx } = plot;
    const ratio = devicePixelRatio;
    lines.filter((line) => !line.marks.every(hasValue)).forEach((line, row) => {
      for (const mark of line.marks.filter((each) => !hasValue(each))) {
        const [x, down] = hasMarkers(line)
          ? [xOf(plot, lines, line, mark), 0]
          : [plot.valToPos(mark.x, "x", true), row * 12];
        ctx.save();
        ctx.translate(x, plot.bbox.top + down * ratio);
        ctx.scale(ratio, ratio);
        ctx.setLineDash([]);
        ctx.lineWidth = 2.5;
        ctx.lineCap = "butt";
        ctx.strokeStyle = colourOf(line);
        ctx.stroke(new Path2D(WARNING));
        ctx.restore();
      }
    });
  }

  function drawBands(plot, bands) {
    const { ctx, bbox } = plot;
    const inView = (at) => plot.valToPos(Math.min(plot.scales.x.max, Math.max(plot.scales.x.min, at)), "x", true);
    ctx.save();
    ctx.fillStyle = css("--shade");
    bands.forEach(({ from, to }) => ctx.fillRect(inView(from), bbox.top, inView(to) - inView(from), bbox.height));
    ctx.restore();
  }

  function drawMarkers(plot, lines) {
    const { ctx } = plot;
    const ratio = devicePixelRatio;
    lines.filter(hasMarkers).forEach((line) => {
      for (const mark of line.marks.filter(hasValue)) {
        const x = xOf(plot, lines, line, mark);
        const y = yOf(plot, mark.y);
        ctx.save();
        ctx.translate(x, y);
        ctx.scale(ratio, ratio);
        ctx.setLineDash([]);
        ctx.lineWidth = 1.5;
        ctx.strokeStyle = colourOf(line);
        ctx.fillStyle = mark.kind === "PLAIN" ? colourOf(line) : css("--paper");
        if (mark.kind === "INVALID") {
          ctx.stroke(new Path2D(CROSS));
        } else {
          for (const end of [mark.low, mark.high].filter((value) => value != null)) {
            const inView = end >= plot.scales.y.min && end <= plot.scales.y.max;
            ctx.stroke(new Path2D(`M0 0V${(yOf(plot, end) - y) / ratio}${inView ? "m-3 0h6" : ""}`));
          }
          if (mark.kind === "LOWER_BOUND") ctx.stroke(new Path2D(ARROW));
          ctx.fill(new Path2D(shapeOf(line)));
          ctx.stroke(new Path2D(shapeOf(line)));
        }
        ctx.restore();
      }
    });
  }

  function legendEntry(name, path, colour, { filled = false, dashed = false, key = false } = {}) {
    const svg = (tag, attributes) => {
      const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
      Object.entries(attributes).forEach(([attribute, value]) => element.setAttribute(attribute, value));
      return element;
    };
    const icon = svg("svg", { viewBox: "-11 -7 22 14" });
    icon.append(svg("path", {
      d: path, stroke: colour, "stroke-width": key || filled ? 1.5 : 2.5,
      fill: filled ? colour : "none", "stroke-dasharray": dashed ? "5 3" : "none",
    }));
    const entry = document.createElement("span");
    entry.classList.toggle("key", key);
    entry.append(icon, name);
    return entry;
  }

  function legend({ lines, bands }) {
    const entries = lines.map((line) => hasMarkers(line)
      ? legendEntry(line.name, shapeOf(line), colourOf(line), { filled: true })
      : legendEntry(line.name, "M-10 0h20", colourOf(line), { dashed: line.style === "PREDICTED" }));
    const marks = lines.flatMap((line) => line.marks);
    const explain = (applies, name, path) => {
      if (marks.some(applies)) entries.push(legendEntry(name, path, css("--muted"), { key: true }));
    };
    explain((mark) => mark.high != null && mark.kind === "PLAIN", "95% interval", "M-3-5h6M0-5v10M-3 5h6");
    explain((mark) => mark.kind === "LOWER_BOUND", "lower bound", "M0 6V-6M-3-3l3-3 3 3");
    explain((mark) => mark.kind === "INVALID", "invalid", CROSS);
    explain((mark) => !hasValue(mark), "too many failures to draw latency", WARNING);
    const shaded = [...new Set(bands.map((band) => band.label))].slice(0, 5).join(", ");
    if (shaded) entries.push(legendEntry(shaded, "M-9-6h18v12h-18z", css("--shade"), { filled: true, key: true }));
    return entries;
  }

  function showValues(plot, chart, readout) {
    const { idx, left } = plot.cursor;
    const prefix = { PLAIN: "", LOWER_BOUND: "over ", INVALID: "invalid, " };
    const nearest = (marks, x) => marks.reduce((a, b) => (Math.abs(b.x - x) < Math.abs(a.x - x) ? b : a));
    readout.textContent = idx == null ? "" : chart.lines.flatMap((line) => {
      const x = plot.data[0][idx];
      const mark = nearest(line.marks, x);
      const value = hasValue(mark) ? prefix[mark.kind] + number(mark.y) : "too many failures";
      return mark.x === x || line.style === "TRACE" ? [`${line.name}: ${value}`] : [];
    }).join("\n");
    const onTheRight = left > plot.over.clientWidth / 2;
    Object.assign(readout.style, { left: onTheRight ? "70px" : "", right: onTheRight ? "" : "0" });
  }

  function draw(element, size) {
    const chart = JSON.parse(element.dataset.chart);
    const marks = chart.lines.flatMap((line) => line.marks);
    const xs = [...new Set(marks.map((mark) => mark.x))].sort((a, b) => a - b);
    const columns = chart.lines.map((line) => {
      const byX = new Map(line.marks.map((mark) => [mark.x, onLine(mark) ? mark.y : null]));
      return xs.map((x) => byX.get(x));
    });
    const y = yScale(marks.filter(hasValue));
    const readout = Object.assign(document.createElement("div"), { className: "readout" });
    element.plot?.destroy();
    element.replaceChildren();
    element.plot = new uPlot({
      ...size,
      // The right side has room for half of a label such as 100,000 at the end of the axis.
      padding: [10, 24, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      scales: { x: xScale(xs, chart.lines.some(hasMarkers)), y },
      axes: [
        axis(chart.x.label, { size: 26, ...(chart.x.ticks.length ? givenTicks(chart.x.ticks) : {}) }),
        axis(chart.y.label + (y.distr ? " (log scale)" : ""), { size: 52 }),
      ],
      series: [{}, ...chart.lines.map((line, index) => ({
        label: line.name,
        stroke: colourOf(line),
        // Earlier traces are wider, so that one that lies under another still shows.
        width: line.style === "TRACE" ? 1.25 + (2.25 * (chart.lines.length - 1 - index)) / chart.lines.length : 1.5,
        dash: line.style === "PREDICTED" ? [6 * devicePixelRatio, 4 * devicePixelRatio] : [],
        points: { show: false },
        paths: pathsOf(chart.lines, line),
      }))],
      hooks: {
        drawClear: [(plot) => drawBands(plot, chart.bands)],
        draw: [(plot) => drawMarkers(plot, chart.lines), (plot) => drawFailures(plot, chart.lines)],
        setCursor: [(plot) => showValues(plot, chart, readout)],
      },
    }, [xs, ...columns], element);
    element.append(readout);
    element.nextElementSibling.replaceChildren(...legend(chart));
  }

  const plots = [...document.querySelectorAll("[data-chart]")];
  const printing = () => root.classList.contains("printing");
  const drawOne = (element) => draw(element, printing() ? PRINT_SIZE : { width: element.clientWidth, height: 250 });
  const drawAll = () => plots.forEach(drawOne);

  const resized = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (!printing() && target.clientWidth > 0 && target.clientWidth !== target.plot?.width) {
        requestAnimationFrame(() => drawOne(target));
      }
    }
  });
  plots.forEach((element) => resized.observe(element));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawAll);

  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:not([open])")];
    folded.forEach((details) => (details.open = true));
    root.classList.add("printing");
    drawAll();
  });
  addEventListener("afterprint", () => {
    folded.forEach((details) => (details.open = false));
    root.classList.remove("printing");
    drawAll();
  });
  drawAll();
})();
