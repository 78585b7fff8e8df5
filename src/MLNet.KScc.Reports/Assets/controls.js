// What a reader can do in the page: switch k, and type names.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];

// The verdict's first sentence stands out.
for (const { firstChild: text } of all(".answer")) {
    const lead = document.createRange();
    lead.selectNodeContents(text);
    lead.setEnd(text, text.data.indexOf(". ") + 1);
    lead.surroundContents(document.createElement("b"));
}

// Switching k.
for (const choice of all(".switch input")) {
    choice.addEventListener("change", () => {
        for (const solution of all(".solution")) solution.hidden = solution.dataset.k !== choice.value;
        fitTables(false);
        fitTitles();
    });
}

// Names. Each solution has one for each group, which is empty until the reader types it or the model has it.
const titles = all(".title .name");
const names = {};
const chosen = document.querySelector(".overview .title .name")?.dataset.k;

// --names takes a line of CSV, which the shell must get as one word. Double quotes serve in every shell unless the text
// has a special character. Then it is quoted in pieces that bash and PowerShell read alike, as FlagArgument does.
const asCell = name => /[",]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
const asFlag = text => /["$`\\!%“”„]/.test(text) ? `--names='${text.replace(/['‘’‚‛]+/g, `'"$&"'`)}'` : `--names "${text}"`;

function showNames(k) {
    const given = names[k].filter(name => name !== "");
    const twice = given.find((name, i) => given.indexOf(name) !== i);
    for (const command of all(`.command[data-k="${k}"]`)) {
        command.dataset.start ??= command.textContent;
        command.textContent = twice ? `Two groups are called “${twice}”. Each needs a name of its own.`
            : command.dataset.start + (given.length > 0 ? ` ${asFlag(names[k].map(asCell).join(","))}` : "");
    }
    for (const title of titles.filter(title => title.dataset.k === k && title !== document.activeElement)) {
        title.textContent = names[k][title.dataset.group - 1] || title.dataset.title;
    }
    for (const echo of k === chosen ? all("[data-echo]") : []) {
        echo.dataset.title ??= echo.textContent;
        echo.textContent = names[k][echo.dataset.echo - 1] || echo.dataset.title;
    }
}

for (const title of titles) {
    const { k, group } = title.dataset, isGiven = "given" in title.dataset;
    names[k] ??= Array(Number(k)).fill("");
    names[k][group - 1] = isGiven ? title.textContent : "";
    title.dataset.title = isGiven ? `Group ${group}` : title.textContent;
    Object.assign(title, { contentEditable: "true", spellcheck: false, role: "textbox", ariaLabel: `Name of group ${group} of ${k}` });
    title.addEventListener("focus", () => getSelection().selectAllChildren(title));
    title.addEventListener("mousedown", event => {
        if (title === document.activeElement) return;
        event.preventDefault();
        title.focus();
    });
    title.addEventListener("keydown", event => {
        if (event.key !== "Enter" || event.isComposing) return;
        event.preventDefault();
        title.blur();
    });

    // What is pasted or dropped could bring markup with it.
    title.addEventListener("drop", event => event.preventDefault());
    title.addEventListener("paste", event => {
        event.preventDefault();
        document.execCommand("insertText", false, event.clipboardData.getData("text/plain").replace(/\s+/g, " "));
    });
    title.addEventListener("input", () => {
        const typed = title.textContent.replace(/\s+/g, " ").trim();
        names[k][group - 1] = typed === title.dataset.title ? "" : typed;
        if (k === chosen) document.body.classList.add("named");
        showNames(k);
    });
    title.addEventListener("blur", () => {
        showNames(k);
        fitTitles();
    });
}
Object.keys(names).forEach(showNames);

// A click on a title in the picture leads to the one that can be typed over, which has the command below it.
for (const echo of all(".picture [data-echo]")) {
    echo.addEventListener("click", () => {
        if (getSelection().isCollapsed) document.querySelector(`.overview [data-group="${echo.dataset.echo}"]`).focus();
    });
}

// On a narrow screen, a long title gets smaller letters rather than a third line.
function fitTitles() {
    for (const heading of all(".title").filter(heading => heading.offsetParent)) {
        heading.style.fontSize = "";
        for (let size = 16; size >= 11 && heading.offsetHeight > 2.5 * parseFloat(getComputedStyle(heading).lineHeight); size--) {
            heading.style.fontSize = `${size}px`;
        }
    }
}
addEventListener("resize", fitTitles);
fitTitles();
