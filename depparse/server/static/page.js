// Users' text reaches the page only as text nodes, or inside the server's SVG, which escapes it.
const form = document.querySelector("#ask");
const status = document.querySelector("#status");
const results = document.querySelector("#results");
const list = document.querySelector("#sentences");
const TYPES = { svg: "image/svg+xml", csv: "text/csv", conllu: "text/plain" };
const examples = new Map();
const shown = new WeakMap(); // each section's parse
let drawnWidth = 0;
let latest = new AbortController();
let redrawings = 0;

// Paths are relative, so that a proxy may put the page under any prefix.
async function ask(path, fields) {
  const request = fields && { method: "POST", body: new URLSearchParams(fields), signal: latest.signal };
  const reply = await fetch(path, request).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("The server cannot be reached.");
  });
  if (!reply.ok) {
    // A proxy's own reply may be empty, or a page of HTML.
    const reason = reply.headers.get("content-type")?.startsWith("text/plain") && (await reply.text()).trim();
    throw new Error(reason || `The server did not answer (HTTP ${reply.status}). Try again, or send less text.`);
  }
  return reply.json();
}

function say(place, message, isError = false) {
  place.textContent = message;
  place.className = isError ? "error" : "quiet";
}

function report(place, error) {
  if (error.name !== "AbortError") say(place, error.message, true);
}

function fill(body, rows) {
  for (const { cells, doubtful } of rows) {
    const row = body.insertRow();
    row.classList.toggle("doubtful", Boolean(doubtful));
    for (const cell of cells) row.insertCell().textContent = cell ?? "_";
  }
}

function showTriples(figure, triples) {
  if (triples?.length) {
    figure.append(document.querySelector("#triples").content.cloneNode(true));
    fill(figure.querySelector("tbody"), triples);
  } else {
    const why = triples ? "It has no statement with a subject and an object." : "Triples need a model with UD's labels.";
    say(figure.appendChild(document.createElement("p")), why);
  }
}

// The server draws each tree to fit the room that it has here.
function drawing() {
  const checked = [...document.querySelectorAll("#details :checked")].map((box) => [box.name, ""]);
  return { width: form.clientWidth, ...Object.fromEntries(checked) };
}

function draw(section, svg) {
  section.querySelector(".tree").replaceChildren(new DOMParser().parseFromString(svg, TYPES.svg).documentElement);
}

// Only the pictures change, so whatever is open stays open.
async function drawAgain() {
  const sections = [...list.querySelectorAll("section")].filter((section) => shown.get(section).has_arcs);
  if (results.hidden || !sections.length) return;
  const data = sections.map((section) => shown.get(section).conllu).join("");
  const best = sections.map((section) => Number(section.parentNode === list)).join("");
  const turn = ++redrawings;
  drawnWidth = form.clientWidth;
  try {
    const { pictures } = await ask("page/drawings", { data, best, ...drawing() });
    if (turn === redrawings) sections.forEach((section, k) => draw(section, pictures[k]));
  } catch (error) {
    report(status, error);
  }
}

function sectionOf(parse, title) {
  const section = document.querySelector("#parse").content.firstElementChild.cloneNode(true);
  const probability = parse.probability && `probability that all heads are right: ${Number(Number(parse.probability).toPrecision(2))}`;
  section.querySelector("bdi").textContent = title;
  section.querySelector("h2 span").textContent = parse.fallback ? `fallback: ${parse.fallback}` : probability;
  shown.set(section, parse);
  draw(section, parse.svg);
  // A tree that is too wide then opens at its first word.
  section.querySelector(".tree").dir = parse.right_to_left ? "rtl" : "ltr";
  section.querySelector("pre").textContent = parse.conllu;
  fill(section.querySelector(".table tbody"), parse.rows);
  showTriples(section.querySelector(".triples"), parse.triples);
  for (const text of parse.differences ?? []) {
    section.querySelector("ul").append(Object.assign(document.createElement("li"), { textContent: text }));
  }
  return section;
}

function offerNextBest(details, parse, model) {
  const place = details.querySelector("div");
  details.addEventListener("toggle", async () => {
    if (!details.open || place.childElementCount) return;
    say(place, "Parsing…");
    try {
      const { sentences } = await ask("page/next-best", { model, data: parse.conllu, ...drawing() });
      say(place, sentences.length ? "What differs from the best parse is red." : "There is no other.");
      sentences.forEach((other, k) => {
        const section = sectionOf(other, `Parse ${k + 2}`);
        section.querySelector("details").remove();
        place.append(section);
      });
    } catch (error) {
      report(place, error);
    }
  });
}

const search = document.querySelector("#search");
const found = document.querySelector("#found");
const concordance = document.querySelector("#concordance tbody");
let searches = 0;

function showMatches({ count, sentences, lines, notes }) {
  [...list.children].forEach((section, k) => { section.hidden = !sentences.includes(k); });
  for (const [[left], ...pieces] of lines) {
    const row = concordance.insertRow();
    row.insertCell().textContent = left;
    row.insertCell().append(...pieces.map(([text, isMarked]) => (
      isMarked ? Object.assign(document.createElement("mark"), { textContent: text }) : text
    )));
  }
  const listed = lines.length < count ? `, of which ${lines.length} are listed` : "";
  say(found, [`${count} match${count === 1 ? "" : "es"}${listed}.`, ...notes].join("\n"));
}

// An empty request shows all the sentences again.
async function find() {
  const request = search.elements.request.value;
  const turn = ++searches;
  for (const section of list.children) section.hidden = false;
  concordance.replaceChildren();
  say(found, "");
  if (!request.trim()) return;
  try {
    const data = [...list.children].map((section) => shown.get(section).conllu).join("");
    const matches = await ask("page/search", { request, data });
    if (turn === searches) showMatches(matches);
  } catch (error) {
    if (turn === searches) report(found, error);
  }
}

search.addEventListener("submit", (event) => {
  event.preventDefault();
  find();
});
search.addEventListener("input", () => search.elements.request.value || find());

function show({ sentences, files, ranks, foreign, model, language }) {
  list.replaceChildren(...sentences.map((parse) => {
    const section = sectionOf(parse, parse.text);
    const details = section.querySelector("details");
    if (ranks) offerNextBest(details, parse, model);
    else details.remove();
    return section;
  }));
  for (const link of results.querySelectorAll("a[download]")) {
    const format = link.download.split(".").pop();
    URL.revokeObjectURL(link.href);
    link.hidden = !(link.download in files);
    link.href = URL.createObjectURL(new Blob([files[link.download]], { type: TYPES[format] }));
  }
  results.hidden = !sentences.length;
  find();
  const count = `${sentences.length} sentence${sentences.length === 1 ? "" : "s"}${language ? ` in ${language}` : ""}.`;
  say(status, foreign ? `${count} This does not look like the model's language; try another model.` : count, foreign);
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  latest.abort();
  latest = new AbortController();
  const fields = { model: form.elements.model.value, data: form.elements.data.value, ...drawing() };
  drawnWidth = fields.width;
  history.replaceState({ model: fields.model, data: fields.data }, ""); // for the Back button
  say(status, "Parsing…");
  try {
    show(await ask("page/parses", fields));
  } catch (error) {
    if (error.name !== "AbortError") results.hidden = true;
    report(status, error);
  }
});

form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

document.querySelector("#view").addEventListener("change", (event) => {
  document.querySelector("#views").dataset.view = event.target.value;
});

// The user's own text stays; an example gives way to that of the new model.
function startWithModel() {
  const { data, model } = form.elements;
  if (!data.value || [...examples.values()].includes(data.value)) {
    data.value = examples.get(model.value);
    if (data === document.activeElement) data.select();
    results.hidden = true;
    say(status, "");
  }
  if (data.value.trim()) form.requestSubmit();
}

form.elements.model.addEventListener("change", startWithModel);
document.querySelector("#details").addEventListener("change", drawAgain);
let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => form.clientWidth === drawnWidth || drawAgain(), 200);
});

try {
  for (const [name, label, example] of await ask("page/models")) {
    form.elements.model.add(new Option(label, name));
    examples.set(name, example);
  }
  if (examples.has(history.state?.model)) {
    form.elements.model.value = history.state.model;
    form.elements.data.value ||= history.state.data;
  }
  startWithModel();
} catch (error) {
  report(status, error);
}
