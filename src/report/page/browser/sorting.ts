// Runs in the page: a click on a column's title sorts by it, and a second click turns the order round.

const byNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

function keyOf({ dataset: { rank }, textContent }: HTMLTableCellElement): number | string {
  if (rank === undefined) return textContent.trim();
  return rank === '' ? '' : Number(rank);
}

function compare(one: number | string, other: number | string, direction: number): number {
  // Empty cells go last either way.
  if (one === '' || other === '') return Number(one === '') - Number(other === '');
  return direction * (typeof one === 'number' ? one - Number(other) : byNaturalOrder(one, String(other)));
}

function sortBy(table: HTMLTableElement, title: HTMLTableCellElement): void {
  const isAscending = title.ariaSort !== 'ascending';
  for (const other of table.rows[0].cells) other.ariaSort = null;
  title.ariaSort = isAscending ? 'ascending' : 'descending';
  const [body] = table.tBodies;
  const keyed = Array.from(body.rows, (row) => ({ row, key: keyOf(row.cells[title.cellIndex]) }));
  keyed.sort((one, other) => compare(one.key, other.key, isAscending ? 1 : -1));
  body.replaceChildren(...keyed.map(({ row }) => row));
}

for (const table of document.querySelectorAll<HTMLTableElement>('table:has(th button)')) {
  for (const title of table.rows[0].cells) title.addEventListener('click', () => sortBy(table, title));
}
