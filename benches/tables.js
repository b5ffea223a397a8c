// Figures as Markdown tables.

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const round = (number) => Number(number.toPrecision(3)).toLocaleString("en-US");
export const millions = (rate) => `${round(rate / 1e6)} M`;
export const times = (ratio) => `${round(ratio)}×`;
export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export function table(title, ...columns) {
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map((_, at) => (at === 0 ? "---" : "--:")));
}
