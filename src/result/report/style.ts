export const STYLE = `
:root { color-scheme: light; --ink: #1c2430; --faint: #5b6675; --line: #dde2e8; --accent: #1f6fb5; }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1200px; padding: 24px; font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: #f4f6f8; }
h1 { margin: 0; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 0 0 12px; font-size: 16px; }
header p, .note { margin: 6px 0 0; color: var(--faint); }
.note { font-size: 13px; }
#status { padding: 3px 10px; border-radius: 12px; font-size: 15px; vertical-align: middle; color: #fff; background: #9a5b00; }
#status.optimal { background: #1b7a43; }
#status.infeasible, #status.unbounded { background: var(--accent); }
.failed { color: #b3261e; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 16px; margin-top: 20px; }
section { min-width: 0; padding: 16px 18px; border: 1px solid var(--line); border-radius: 8px; background: #fff; }
#solution, #conflict:not(:has(+ #relaxation)) { grid-column: 1 / -1; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 6px 16px; margin: 0; }
dt { color: var(--faint); }
dd { margin: 0; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px; border-bottom: 1px solid var(--line); text-align: right; }
th { color: var(--faint); font-weight: 500; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
#solution td:first-child { white-space: pre-wrap; overflow-wrap: anywhere; }
td:has(.bar) { width: 150px; white-space: nowrap; }
.bar { float: left; width: 80px; height: 10px; margin-top: 6px; background: var(--line); }
.bar span { display: block; height: 100%; background: var(--accent); }
#matrix canvas { display: block; width: 100%; height: 290px; border: 1px solid var(--line); image-rendering: pixelated; }
.controls { display: flex; flex-wrap: wrap; gap: 10px; align-items: center; margin-bottom: 10px; }
.controls :is(input, select, button) { padding: 4px 8px; font: inherit; }
#count { margin-left: auto; color: var(--faint); }
.listing { max-height: 340px; margin-top: 10px; overflow: auto; }
.listing th { position: sticky; top: 0; background: #fff; }
.scroll { overflow-x: auto; }
.uplot { font-family: inherit; }
`;
