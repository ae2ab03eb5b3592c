import { chartLibrary } from "../../io/host.js";
import { printable } from "../../model/input-error.js";
import { acceptedResidual } from "../../check/residuals.js";
import { conflictingBounds } from "../conflict.js";
import type { NamedBound } from "../findings.js";
import { formatNumber, plural } from "../log.js";
import type { Result } from "../result.js";
import { conflictListing, type Listing, relaxationListing } from "../solution-table.js";
import { factsOf, irreducibility, totalOf } from "../summary.js";
import { reportData } from "./data.js";
import { SCRIPT } from "./script.js";
import { STYLE } from "./style.js";

/** Names are shown as text only; this policy would stop the page from loading anything even if one were not. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** A longer conflict or relaxation is shown in part. */
const MOST_LISTED = 5000;

/** One page that needs no network. */
export function reportHtml(result: Result): string {
  const { name, sense, problem } = result.model;
  const { rows, columns, index } = problem.matrix;
  const title = escaped(name || "Model");
  const sizes = [plural(rows, "constraint"), plural(columns, "variable"), plural(index.length, "nonzero")];
  const charts = chartLibrary();
  const conflicting = conflictingBounds(result);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}: ${result.status} · ritzlp</title>
<style>${charts.style}${STYLE}</style>
<header>
  <h1>${title} <span id="status" class="${result.status}">${result.status}</span></h1>
  <p>${sense === "maximize" ? "Maximize" : "Minimize"}: ${sizes.join(", ")}</p>
</header>
<main>
  ${section("conflict", "These cannot all hold", conflict(result, conflicting))}
  ${section("relaxation", "What would make it feasible", relaxation(result))}
  ${section("answer", "Answer", answer(result, conflicting))}
  ${section("check", "Check on the model as given", check(result))}
  ${section("time", "Time", time(result))}
  ${section("presolve", "Presolve", presolve(result))}
  ${section("matrix", "Nonzeros of the matrix", SPARSITY)}
  ${iterations(result)}
  ${section("solution", solutionHeading(result), result.values || result.ray ? SOLUTION : "")}
</main>
<script type="application/json" id="data">${JSON.stringify(reportData(result)).replaceAll("<", "\\u003c")}</script>
<script>${charts.script}</script>
<script>${SCRIPT}</script>
</html>
`;
}

const SPARSITY = `<canvas role="img" aria-label="Where the matrix has nonzeros"></canvas>
  <p class="note">Constraints run down and variables across. Darker is denser.</p>`;

const SOLUTION = `<div class="controls">
    <select id="kind" aria-label="Show"><option>Variables</option><option>Constraints</option></select>
    <input id="search" type="search" placeholder="Search names" aria-label="Search names">
    <label><input id="nonzero" type="checkbox"> Nonzero only</label>
    <span id="count" role="status"></span>
    <button id="previous">Previous</button><button id="next">Next</button>
  </div>
  <div class="scroll"><table><thead></thead><tbody></tbody></table></div>`;

function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Nothing, if the body is empty. */
function section(id: string, heading: string, body: string): string {
  return body && `<section id="${id}"><h2>${heading}</h2>${body}</section>`;
}

function solutionHeading({ values, duals, sensitivity }: Result): string {
  if (sensitivity) return "Values, duals and the ranges over which the basis stays optimal";
  return duals ? "Values and duals" : values ? "Values" : "The ray";
}

function note(text: string): string {
  return `<p class="note">${text}</p>`;
}

/** The cells are HTML. */
function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
  return `<table>${row("th", headings)}${rows.map((cells) => row("td", cells)).join("")}</table>`;
}

function bar(part: number, whole: number): string {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  return `<span class="bar"><span style="width:${Math.max(0, percent).toFixed(1)}%"></span></span> ${percent.toFixed(0)}%`;
}

function listed(listing: Listing): string {
  const count = listing[0].cells?.length ?? 0;
  const text = (cell: string | number = ""): string => (typeof cell === "number" ? formatNumber(cell) : escaped(cell));
  const rows = Array.from({ length: Math.min(count, MOST_LISTED) }, (_, k) =>
    listing.map(({ cells }) => text(cells?.[k])),
  );
  const headings = listing.map(({ heading }) => heading);
  const rest = count > MOST_LISTED ? note(`And ${count - MOST_LISTED} more.`) : "";
  return `<div class="listing">${table(headings, rows)}</div>${rest}`;
}

function conflict({ conflict }: Result, bounds: readonly NamedBound[] | null): string {
  if (!bounds) return "";
  const verdict = conflict ? irreducibility(conflict) : "not known without the option explain";
  return (
    note(`Irreducible? ${escaped(verdict.replace(/^./, (letter) => letter.toUpperCase()))}.`) +
    listed(conflictListing(bounds, "Name"))
  );
}

function relaxation({ relaxation }: Result): string {
  return relaxation ? note(`${totalOf(relaxation)}.`) + listed(relaxationListing(relaxation)) : "";
}

function answer(result: Result, conflicting: readonly NamedBound[] | null): string {
  const facts = factsOf(result, conflicting).filter(([label]) => label !== "Residuals" && label !== "Time");
  const all = [...facts, ...result.warnings.map((text) => ["Warning", text])];
  return `<dl>${all.map(([label, text]) => `<dt>${label}</dt><dd>${escaped(text)}</dd>`).join("")}</dl>`;
}

function check({ status, residuals, ray }: Result): string {
  const proof = ray ? note(`The ray in the table below was checked, and proves the model ${status}.`) : "";
  if (!residuals) return proof;
  const measures = [
    ["Constraints and bounds hold", residuals.primal],
    ["Duals have the right signs", residuals.dual],
    ["No better objective exists", residuals.gap],
  ] as const;
  const promised = acceptedResidual(0);
  const rows = measures.flatMap(([claim, value]) =>
    value === null ? [] : [[claim, value.toExponential(1), value <= promised ? "yes" : '<b class="failed">no</b>']],
  );
  return table(["Claim", "Relative error", `Within ${formatNumber(promised)}`], rows) + proof;
}

function time({ seconds }: Result): string {
  const parts = { Reading: seconds.read, Presolve: seconds.presolve, Solving: seconds.solve };
  const rows = Object.entries(parts).map(([part, spent]) => [part, spent.toFixed(3), bar(spent, seconds.total)]);
  return table(["Stage", "Seconds", "Share"], [...rows, ["Total", seconds.total.toFixed(3), ""]]);
}

function presolve({ presolve: left, model }: Result): string {
  const { rows, columns, index } = model.problem.matrix;
  const sizes = [
    ["Constraints", rows, left.rows],
    ["Variables", columns, left.columns],
    ["Nonzeros", index.length, left.nonzeros],
  ] as const;
  if (sizes.every(([, before, after]) => before === after)) return "";
  const cells = sizes.map(([what, before, after]) => [what, `${before}`, `${after}`, bar(before - after, before)]);
  return table(["", "Given", "Left", "Removed"], cells) + note(`${plural(left.dependentRows, "dependent row")} found.`);
}

function iterations({ history }: Result): string {
  if (history.length === 0) return "";
  const chart = '<div class="chart"></div>';
  const hasRitz = history.some(({ ritzMax }) => ritzMax !== null);
  const hasKrylov = history.some(({ krylovIterations }) => krylovIterations > 0);
  return [
    section("residuals", "Gap and residuals", chart),
    section(
      "krylov",
      "Krylov iterations",
      hasKrylov ? chart + note("With the full factor, these are steps of refinement.") : "",
    ),
    section("ritz", "Ritz range of the preconditioned matrix", hasRitz ? chart : ""),
  ].join("\n  ");
}
