// The search box over the questions. It takes typed words, or text that was copied from a group's title or card.
"use strict";

// The words with which Summaries.cs and the cards join questions and answers. The tables need not have them.
const JOINING_WORDS = new Set(`asked say to is for and or overall chose did not choose left blank yes no neutral
    more common in this group`.split(/\s+/));

// A clause ends at a semicolon, or at a figure such as "86%", "86% of 120" or "base 120".
const CLAUSE_END = /;|\d[\d.]*\s?%(?: of [\d,]+)?|\bbase [\d,]+/;

const searchBox = document.getElementById("search");
const plain = text => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const wordsOf = text => (text.match(/[\p{L}\p{N}]+/gu) ?? []).filter(word => !JOINING_WORDS.has(word));

// For each question, the text of each item: the heading, the item's own wording and its answers.
const questions = all(".question").map(question => {
    const wording = item => [question.querySelector("h3"), ...all(".name", item)].map(part => part.textContent);
    const textOf = item => plain([...wording(item), item.dataset.also].join(" "));
    return { question, texts: [...question.querySelector("table").tBodies].map(textOf) };
});

// A card's text may name several questions, so it is cut into clauses, and an item is found if it has all the words of
// one. A text that would be left without any word, such as "50%" or "yes", is searched for as it is.
function clausesOf(text) {
    const readings = [text.split(CLAUSE_END).map(wordsOf), [wordsOf(text)]];
    return readings.map(clauses => clauses.filter(words => words.length > 0)).find(clauses => clauses.length > 0)
        ?? [text.split(/\s+/)];
}

// A title gives a band in its own words, such as "18 to 31" or "1 or 2 (of 1 to 5)", which its table need not have.
// So a clause that finds nothing is tried without its numbers and the words around them.
const BAND_WORD = /^(\d+|of|up|over|under|less)$/;
const hasAll = (own, words) => words.every(word => own.includes(word));
function withoutUnknownBand(words) {
    const isFound = questions.some(({ texts }) => texts.some(own => hasAll(own, words)));
    const rest = words.filter(word => !BAND_WORD.test(word));
    return isFound || rest.length === 0 ? words : rest;
}

// Tick boxes with one base show it under the last box, so that line stays if any of them is found.
function showItems(table, found) {
    let needsBase = false;
    [...table.tBodies].forEach((item, i) => {
        const hasBase = item.querySelector("tr.base") !== null;
        needsBase ||= found[i];
        item.hidden = !found[i] && !(hasBase && needsBase);
        for (const row of item.rows) row.hidden = !found[i] && !row.matches(".base");
        needsBase &&= !hasBase;
    });
}

function search(text) {
    const clauses = clausesOf(plain(text)).map(withoutUnknownBand);
    for (const { question, texts } of questions) {
        const found = texts.map(own => clauses.some(words => hasAll(own, words)));
        for (const table of all("table", question)) showItems(table, found);
        all("div.rated", question).forEach((row, i) => { row.hidden = !found[i]; });
        for (const chart of all(".ratings", question)) chart.hidden = all("div.rated", chart).every(row => row.hidden);

        // A single rating opens its table, for as long as it is the only one found.
        const isSingle = found.filter(Boolean).length === 1;
        for (const details of all(isSingle ? "details:not([open])" : "details.searched", question)) {
            details.open = details.classList.toggle("searched", isSingle);
        }
        question.hidden = !found.includes(true);
    }
    const count = questions.filter(({ question }) => !question.hidden).length;
    for (const note of all("#found")) note.textContent = text.trim() && `${count} of ${questions.length} questions`;
}

searchBox?.addEventListener("input", () => search(searchBox.value));

// The box would join the lines of a card with spaces, and they are separate clauses.
searchBox?.addEventListener("paste", event => {
    event.preventDefault();
    const text = event.clipboardData.getData("text/plain").trim();
    document.execCommand("insertText", false, text.replace(/\s*\n\s*/g, "; "));
});
