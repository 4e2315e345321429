export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2128; --soft: #57606a; --rule: #d5dae0; --paper: #fff; --tint: #f4f6f8; --link: #0b62c4; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e2e7ec; --soft: #9da7b1; --rule: #39414a; --paper: #12161b; --tint: #1b2128; --link: #6cb2ff; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 1.5rem 1rem 3rem; max-width: 70rem; font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
h1 { font-size: 1.6rem; margin: 0 0 .5rem; }
h2 { font-size: 1.25rem; margin: 2.2rem 0 .6rem; padding-bottom: .2rem; border-bottom: 1px solid var(--rule); }
h3 { font-size: 1rem; margin: 0 0 .4rem; }
h1, h3, p, summary, figcaption { overflow-wrap: anywhere; }
p { max-width: 50rem; margin: .5rem 0; }
a { color: var(--link); }
nav { display: flex; flex-wrap: wrap; gap: .1rem 1.1rem; }
code { font: .9em ui-monospace, monospace; }
/* The cover scrolls with the content, so the shade shows only while there is more to the right. */
.scroll {
  overflow-x: auto; margin: .5rem 0;
  background: linear-gradient(var(--paper), var(--paper)) right / 1rem 100% no-repeat local,
    linear-gradient(to left, var(--rule), transparent) right / .8rem 100% no-repeat;
}
table { border-collapse: collapse; font-size: .92rem; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: 600; padding: .4rem 0; }
th, td { padding: .25rem .6rem; text-align: left; vertical-align: top; white-space: nowrap; }
thead th { border-bottom: 1px solid var(--soft); vertical-align: bottom; }
tbody th { font-weight: 400; }
.rows tbody tr:nth-child(even) { background: var(--tint); }
.long { white-space: normal; min-width: 13rem; }
.matrix { font-size: .85rem; }
.matrix td { text-align: right; padding: .1rem .4rem; }
.matrix th { min-width: 1.6rem; vertical-align: middle; font-style: italic; padding-left: 0; }
.matrix td:first-of-type { border-left: 1px solid var(--soft); }
.butcher td:first-of-type { border-left: 0; border-right: 1px solid var(--soft); }
.butcher .weights td { border-top: 1px solid var(--soft); }
.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)); gap: 1.6rem 2.4rem; margin-top: 1rem; }
.grid > * { min-width: 0; }
.grid > .wide, .grid > div:only-child, .grid > div:has(details[open]) { grid-column: 1 / -1; }
figure { margin: 0; break-inside: avoid; }
figure svg { display: block; width: 100%; max-width: 36rem; height: auto; }
figcaption { margin-top: .4rem; }
figcaption, footer, .soft { color: var(--soft); font-size: .88rem; }
button { font: inherit; color: var(--link); background: none; border: 1px solid var(--rule); border-radius: 4px; padding: .1rem .5rem; cursor: pointer; white-space: nowrap; }
details { margin: .5rem 0; }
summary { cursor: pointer; }
details.report { border-bottom: 1px solid var(--rule); padding-bottom: .5rem; }
footer { margin-top: 3rem; }
@media (max-width: 30rem) { .rows th { white-space: normal; } .long { min-width: 9rem; } }
@media print { button, nav { display: none; } .scroll { overflow: visible; } }
`;
