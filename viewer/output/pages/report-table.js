function sortBy(heading) {
  const opposite = { ascending: "descending", descending: "ascending" };
  const order = opposite[heading.getAttribute("aria-sort")] ?? heading.dataset.first ?? "ascending";
  find("#scores [aria-sort]")?.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", order);

  const sign = order === "ascending" ? 1 : -1;
  const compare = "text" in heading.dataset ? (a, b) => a.localeCompare(b) : (a, b) => a - b || 0;
  const body = find("#scores tbody");
  const rows = [...body.rows].sort((...pair) => {
    const [a, b] = pair.map((row) => row.cells[heading.cellIndex].dataset.value);
    // A missing figure goes last in either order.
    return a && b ? sign * compare(a, b) : !a - !b;
  });
  body.append(...rows);
}

for (const heading of document.querySelectorAll("#scores thead th")) {
  heading.addEventListener("click", () => sortBy(heading));
}
