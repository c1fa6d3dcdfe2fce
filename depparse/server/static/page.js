// Users' text reaches the page only as text nodes, or inside the server's SVG, which escapes it.
const form = document.querySelector("#ask");
const status = document.querySelector("#status");
const results = document.querySelector("#results");
const list = document.querySelector("#sentences");
const TYPES = { svg: "image/svg+xml", csv: "text/csv", conllu: "text/plain" };
let latest = new AbortController();

// Paths are relative, so that a proxy may put the page under any prefix.
async function ask(path, fields) {
  const request = fields && { method: "POST", body: new URLSearchParams(fields), signal: latest.signal };
  const reply = await fetch(path, request).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("The server cannot be reached.");
  });
  if (!reply.ok) throw new Error(await reply.text());
  return reply.json();
}

function say(place, message, isError = false) {
  place.textContent = message;
  place.className = isError ? "error" : "quiet";
}

function report(place, error) {
  if (error.name !== "AbortError") say(place, error.message, true);
}

function sectionOf(parse, title) {
  const section = document.querySelector("#parse").content.firstElementChild.cloneNode(true);
  const chance = parse.probability && `p = ${Number(Number(parse.probability).toPrecision(2))}`;
  section.querySelector("bdi").textContent = title;
  section.querySelector("h2 span").textContent = parse.fallback ? `fallback: ${parse.fallback}` : chance;
  section.querySelector(".tree").append(new DOMParser().parseFromString(parse.svg, TYPES.svg).documentElement);
  // A tree that is too wide then opens at its first word.
  section.querySelector(".tree").dir = parse.right_to_left ? "rtl" : "ltr";
  section.querySelector("pre").textContent = parse.conllu;
  parse.rows.forEach((cells, word) => {
    const row = section.querySelector("tbody").insertRow();
    row.classList.toggle("doubtful", parse.doubtful[word]);
    for (const cell of cells) row.insertCell().textContent = cell ?? "_";
  });
  return section;
}

function offerNextBest(details, parse, model) {
  const place = details.querySelector("div");
  details.addEventListener("toggle", async () => {
    if (!details.open || place.childElementCount) return;
    say(place, "Parsing…");
    try {
      const { sentences } = await ask("page/next-best", { model, data: parse.conllu });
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

function show({ sentences, files, ranks, foreign }, model) {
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
    link.href = URL.createObjectURL(new Blob([files[format]], { type: TYPES[format] }));
  }
  results.hidden = !sentences.length;
  const count = `${sentences.length} sentence${sentences.length === 1 ? "" : "s"}.`;
  say(status, foreign ? `${count} This does not look like the model's language; try another model.` : count, foreign);
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  latest.abort();
  latest = new AbortController();
  const fields = { model: form.elements.model.value, data: form.elements.data.value };
  say(status, "Parsing…");
  try {
    show(await ask("page/parses", fields), fields.model);
  } catch (error) {
    if (error.name !== "AbortError") results.hidden = true;
    report(status, error);
  }
});

form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

document.querySelector("#view").addEventListener("change", (event) => {
  list.dataset.view = event.target.value;
});

try {
  for (const [name, label] of await ask("page/models")) form.elements.model.add(new Option(label, name));
} catch (error) {
  report(status, error);
}
