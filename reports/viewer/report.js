// The summary of all the results, and the one that is open. The address names both, as #r2s14.

const { results } = JSON.parse(document.getElementById("report").textContent);
const STANDINGS = { bad: "not as expected", open: "inconclusive", good: "as expected" };
const standingOf = (result) =>
  result.verdict === "inconclusive" ? "open" : result.as_expected ? "good" : "bad";
const worstFirst = Object.keys(STANDINGS).flatMap((standing) =>
  results.flatMap((result, index) => (standingOf(result) === standing ? [index] : [])));
const links = new Map();
let player;
let addressTimer;

function sizeOf(result) {
  const unit = "states" in result ? "states" : "executions";
  const count = result[unit];
  return `${count.toLocaleString("en")} ${count === 1 ? unit.slice(0, -1) : unit}, ${result.seconds.toFixed(2)} s`;
}

function verdictOf(result) {
  const expectation = !result.expected ? ""
    : result.as_expected ? ", as expected" : `, but expected ${result.expected}`;
  return html("span", { class: `verdict ${standingOf(result)}` },
    result.verdict, result.kind && `: ${result.kind}`, result.verdict !== "inconclusive" && expectation);
}

function showSummary() {
  const counts = Object.entries(STANDINGS).map(([standing, words]) => {
    const count = results.filter((result) => standingOf(result) === standing).length;
    return count > 0 && html("span", { class: `verdict ${standing}` }, `${count} ${words}`);
  });
  show(document.getElementById("banner"), html("h1", {}, "aqs-check"),
    `${results.length} ${results.length === 1 ? "result" : "results"}`, counts);
  for (const index of worstFirst) {
    const result = results[index];
    links.set(index, html("a", { href: `#r${index + 1}`, title: result.title },
      html("b", {}, result.scenario), verdictOf(result),
      html("small", {}, result.engine === "relacy" && "relacy: ", sizeOf(result))));
  }
  show(document.getElementById("results"), [...links.values()]).hidden = results.length < 2;
}

function definitions(entries) {
  return html("dl", {}, entries.filter(([, value]) => value).flatMap(([term, value]) =>
    [html("dt", {}, term), html("dd", {}, value)]));
}

function factsOf(result) {
  return definitions([
    ["Reproduce", result.reproduce && html("pre", {}, result.reproduce)],
    ["Look first at", result.culprit && sourceBox(result.culprit)],
    ["File", result.file],
    ["Engine", [result.engine, result.search].filter(Boolean).join(", ")],
    ["Searched", sizeOf(result)],
    ["Memory model", result.memory_model],
    ["Assuming", result.assumptions.join("; ")],
    ["Chance of a hash collision", result.collision_chance?.toExponential(1)],
    ["Relacy's history", result.relacy_history && html("pre", {}, result.relacy_history)],
  ]);
}

function messageOf(result) {
  return {
    verified: "Every behaviour was explored under the stated memory model.",
    passed: "No violation was found, but this search was not exhaustive.",
    violated: result.explanation,
    inconclusive: `Nothing is proved: ${result.reason}.`,
  }[result.verdict];
}

function openFromAddress() {
  const [, number, step = 1] = /^#r(\d+)(?:s(\d+))?$/.exec(location.hash) ?? [];
  const index = results[number - 1] ? number - 1 : worstFirst[0];
  const result = results[index];
  if (!result) return;
  clearTimeout(addressTimer);
  links.forEach((link, other) => link.setAttribute("aria-current", other === index));
  player = result.trace?.length > 0 ? new Player(result, (at) => remember(index, at)) : undefined;
  show(document.getElementById("result"),
    html("div", { class: player ? "screen full" : "screen" },
      html("div", { class: "heading" }, html("h2", {}, result.scenario), verdictOf(result),
        result.fault && html("span", { class: "aside" }, `seeded fault: ${result.fault}`)),
      result.title && html("p", { class: "title" }, result.title),
      html("p", { class: `message ${standingOf(result)}` }, messageOf(result)),
      player?.element),
    html("div", { class: "reference" }, html("section", {}, html("h3", {}, "This search"), factsOf(result)),
      player && html("section", {}, html("h3", {}, "Reading the queue"), definitions(glossaryOf(result.trace)))));
  player?.go(step - 1);
}

/** Waits for a pause, as browsers block a page that changes its address as fast as a key repeats. */
function remember(index, step) {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#r${index + 1}s${step}`), 400);
}

document.addEventListener("keydown", (event) => {
  const target = player?.targetOf(event.key);
  if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  player.go(target);
});
window.addEventListener("hashchange", openFromAddress);
showSummary();
openFromAddress();
