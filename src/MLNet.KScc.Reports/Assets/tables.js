// Fits the tables to the screen or the paper. One that is too wide becomes several, each with some of its columns.
"use strict";

// The width of main that matches a sheet of A4, under the zoom that report.css prints with.
const PAPER_WIDTH = "1040px";

const main = document.querySelector("main");
const tables = all(".frame > table").map(table => ({ table, frame: table.parentElement }));

// The table, or if it overflows its frame, the fewest parts that fit. Each repeats the columns before the first group.
function partsOf({ table, frame }) {
    if (frame.scrollWidth <= frame.clientWidth) return [table];
    const headers = [...table.rows[0].cells];
    const repeated = Math.max(1, headers.findIndex(header => header.querySelector(".badge")));
    const boxes = headers.slice(repeated).map(header => header.getBoundingClientRect());
    const room = frame.clientWidth - (boxes[0].left - table.getBoundingClientRect().left);
    let most = boxes.length;
    while (most > 1 && boxes.slice(most - 1).some((last, i) => last.right - boxes[i].left > room)) most--;

    const count = Math.ceil(boxes.length / most);
    const start = part => repeated + Math.ceil(part * boxes.length / count);
    return Array.from({ length: count }, (_, part) =>
        withColumns(table, column => column < repeated || (column >= start(part) && column < start(part + 1))));
}

function withColumns(table, isKept) {
    const copy = table.cloneNode(true);
    for (const row of copy.rows) row.replaceChildren(...[...row.cells].filter((_, column) => isKept(column)));
    const columns = copy.rows[0].cells.length;
    for (const heading of all("[colspan]", copy)) heading.colSpan = columns;
    copy.style.setProperty("--figures", columns - 1);
    return copy;
}

// Paper gets every question, whatever is in the search box. All tables are measured before any is replaced, so that the
// browser lays out the page only once.
function fitTables(onPaper) {
    for (const { table, frame } of tables.filter(({ table }) => !table.isConnected)) frame.replaceChildren(table);
    search("");
    if (chosen) showNames(chosen);
    main.style.width = onPaper ? PAPER_WIDTH : "";
    tables.map(partsOf).forEach((parts, i) => {
        if (parts[0] !== tables[i].table) tables[i].frame.replaceChildren(...parts);
    });
    main.style.width = "";
    if (!onPaper && searchBox?.value) search(searchBox.value);
}

// While the page is being printed, its width is no longer that of the screen.
let isPrinting = false, fittedWidth = 0;
function fitToScreen() {
    if (isPrinting || main.clientWidth === fittedWidth) return;
    fittedWidth = main.clientWidth;
    fitTables(false);
}

addEventListener("beforeprint", () => {
    isPrinting = true;
    fitTables(true);
});
addEventListener("afterprint", () => {
    isPrinting = false;
    fitTables(false);
});
addEventListener("resize", fitToScreen);
fitToScreen();
