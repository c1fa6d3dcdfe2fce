// Positions count from 1. A link is [parent, child]. Words reach the page only as text nodes.
"use strict";

function element(parent, name, text = "") {
  return parent.appendChild(Object.assign(document.createElement(name), { textContent: text }));
}

function shape(parent, name, attributes) {
  const made = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", name));
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  return made;
}

// The covering link is blue.
function drawSpan(parent, { left, right, links, cover }, names) {
  const centres = [];
  let width = 0;
  for (let word = left; word <= right; word++) {
    const size = 18 + [...names[word]].reduce((sum, letter) => sum + (letter > "\u2e7f" ? 15 : 9), 0);
    centres[word] = width + size / 2;
    width += size;
  }
  const rise = ([from, to]) => 10 + 11 * Math.sqrt(Math.abs(from - to));
  const floor = 4 + Math.max(0, ...links.map(rise));
  const svg = shape(element(parent, "figure"), "svg", { width, height: floor + 22, "aria-hidden": true });
  for (const link of links) {
    const [from, to] = link.map((word) => centres[word]);
    const colour = String(link) === String(cover) ? "#0b5cad" : "#59636e";
    const start = from + Math.sign(to - from) * 5;
    const top = floor - (rise(link) * 4) / 3;
    shape(svg, "path", { d: `M${start} ${floor}C${start} ${top} ${to} ${top} ${to} ${floor}`, fill: "none", stroke: colour });
    shape(svg, "path", { d: `M${to} ${floor + 2}l-3-7h6z`, fill: colour });
  }
  centres.forEach((x, word) => {
    shape(svg, "text", { x, y: floor + 17, "text-anchor": "middle" }).textContent = names[word];
  });
}

function describe({ left, right, shared, cover, score }, names) {
  const made = shared
    ? `[${left}, ${shared}] and [${shared}, ${right}] are concatenated at “${names[shared]}”`
    : "Two adjacent words";
  const covered = cover ? `the covering link ${names[cover[0]]} → ${names[cover[1]]}` : "no covering link";
  return `${made}, with ${covered}. The score is ${score.toFixed(3)}.`;
}

function parentsOf({ left, right, links }, names) {
  const word = [left, right].find((end) => links.some(([, child]) => child === end));
  return word ? `Best in which “${names[word]}” has its parent` : "Best in which neither endword has a parent";
}

function setUp(place) {
  const { names, steps, cells } = JSON.parse(place.dataset.chart);
  const [table, detail, slider] = [".chart", ".detail", "input"].map((name) => place.querySelector(name));
  const buttons = new Map();
  const at = (left, right) => buttons.get(`${left} ${right}`);

  function select(left, right, spans) {
    for (const button of buttons.values()) {
      const isChosen = button === at(left, right);
      button.setAttribute("aria-pressed", isChosen);
      button.tabIndex = isChosen ? 0 : -1;
      button.classList.remove("part");
    }
    for (const { shared } of spans.filter((span) => span.shared)) {
      for (const part of [at(left, shared), at(shared, right)]) part.classList.add("part");
    }
    detail.replaceChildren();
  }

  function showCell(left, right) {
    const spans = cells.filter((span) => span.left === left && span.right === right);
    select(left, right, spans);
    element(detail, "h3", `Cell [${left}, ${right}]`);
    for (const span of spans) {
      element(detail, "p", `${parentsOf(span, names)}: ${describe(span, names)}`);
      drawSpan(detail, span, names);
    }
  }

  function showStep(number) {
    slider.value = number;
    const step = steps[slider.value - 1];
    select(step.left, step.right, [step]);
    steps.forEach(({ left, right }, k) => at(left, right).classList.toggle("done", k < slider.value));
    element(detail, "h3", `Step ${slider.value} of ${steps.length}: [${step.left}, ${step.right}]`);
    element(detail, "p", describe(step, names));
    drawSpan(detail, step, names);
  }

  const header = table.insertRow();
  element(header, "th");
  names.slice(2).forEach((name, k) => element(element(header, "th"), "span", `${k + 2} ${name}`));
  for (let left = 1; left < names.length - 1; left++) {
    const row = table.insertRow();
    element(row, "th", `${names[left]} ${left}`);
    for (let right = 2; right < names.length; right++) {
      const cell = row.insertCell();
      if (right <= left) continue;
      const number = 1 + steps.findIndex((step) => step.left === left && step.right === right);
      const button = element(cell, "button", number || "");
      button.classList.toggle("step", number > 0);
      button.setAttribute("aria-label", `Span from ${left} ${names[left]} to ${right} ${names[right]}`);
      button.addEventListener("click", () => showCell(left, right));
      button.addEventListener("keydown", (event) => {
        const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
        if (!move) return;
        event.preventDefault();
        at(left + move[0], right + move[1])?.focus();
        at(left + move[0], right + move[1])?.click();
      });
      buttons.set(`${left} ${right}`, button);
    }
  }
  slider.max = steps.length;
  slider.addEventListener("input", () => showStep(slider.value));
  place.querySelectorAll(".steps button").forEach((button, isNext) => {
    button.addEventListener("click", () => showStep(Number(slider.value) + (isNext ? 1 : -1)));
  });
  showStep(1);
}

document.querySelectorAll("[data-chart]").forEach(setUp);
