// Turns each chart's data into a Plotly figure for the width that it has. ChartData.cs writes the data.
"use strict";

const FONT = { family: "system-ui, sans-serif", size: 13, color: "#1f2933" };
const LINE_HEIGHT = 17;
const GRID = "#e4e8ec";
const LONGEST_LABEL = 400;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${FONT.size}px ${FONT.family}`;
const widthOf = text => ruler.measureText(text).width;
const percent = share => `${Math.round(100 * share)}%`;
const sum = values => values.reduce((total, value) => total + value, 0);

// Plotly reads a little HTML in its labels, so users' text goes in escaped.
const escaped = text => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");

// Breaks a label at spaces, and within a word only if the word is wider than a line.
function wrapped(label, width) {
    const characters = Array.from(label.replace(/[\r\n]+/g, " "));
    const text = characters.slice(0, LONGEST_LABEL).join("") + (characters.length > LONGEST_LABEL ? "…" : "");
    const lines = [""];
    for (const word of text.split(/(?<= )/)) {
        for (const piece of widthOf(word) > width ? word.split(/(?<=-)/).flatMap(part => widthOf(part) > width ? Array.from(part) : [part]) : [word]) {
            if (lines.at(-1) !== "" && widthOf((lines.at(-1) + piece).trimEnd()) > width) lines.push("");
            lines[lines.length - 1] += piece;
        }
    }
    return { text: lines.map(escaped).join("<br>"), lines: lines.length, width: Math.max(...lines.map(widthOf)) };
}

// Where each of some consecutive stretches starts, and last where they end.
function starts(lengths) {
    const result = [0];
    for (const length of lengths) result.push(result.at(-1) + length);
    return result;
}

const figures = {
    curves({ curves, callOut, axis = "silhouette" }, width) {
        const dashes = ["solid", "dash", "dot", "dashdot", "longdash"];
        const symbols = ["circle", "square", "diamond", "triangle-up", "x"];
        const ks = curves.flatMap(curve => curve.k);
        const [first, last] = [Math.min(...ks), Math.max(...ks)];
        const values = curves.flatMap(curve => curve.values);
        const choices = curves.filter(curve => curve.chosen).map(curve => (
            { x: curve.chosen, y: curve.values[curve.k.indexOf(curve.chosen)], colour: curve.colour }));
        const lines = curves.map(curve => ({
            x: curve.k, y: curve.values, name: curve.name, mode: "lines+markers", cliponaxis: false,
            line: { color: curve.colour, dash: dashes[curve.style], width: 2 },
            marker: { symbol: symbols[curve.style], size: curve.k.length > 30 ? 3 : 7 },
            hovertemplate: "%{x} groups: %{y:.4f}",
        }));
        const rings = {
            x: choices.map(choice => choice.x), y: choices.map(choice => choice.y), mode: "markers", cliponaxis: false,
            marker: { symbol: "circle-open", size: 18, line: { width: 2 }, color: choices.map(choice => choice.colour) },
            showlegend: false, hoverinfo: "skip",
        };
        return [[...lines, rings], {
            height: 320, margin: { l: 52, r: 14, t: 10, b: 44 }, showlegend: true,
            legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
            xaxis: { title: "number of groups (k)", range: [first - 0.5, last + 0.5], dtick: Math.ceil((last - first + 1) / (width / 30)), showgrid: false },
            yaxis: { title: axis, range: [Math.min(0, ...values) * 1.1, Math.max(0.1, ...values) * 1.22], gridcolor: GRID, zerolinecolor: "#b6bec6" },
            annotations: callOut ? choices.map(({ x, y }) => (
                { x, y, text: `<b>chosen: ${x}</b>`, showarrow: false, yshift: 22, xanchor: x === first ? "left" : x === last ? "right" : "center", xshift: x === first ? -12 : x === last ? 12 : 0 })) : [],
        }];
    },

    traits({ colour, labels, within, overall }, width) {
        // The vertical axis is in pixels: each label takes its lines, and its bar lies below it.
        const texts = labels.map(label => wrapped(label, width - 8));
        const tops = starts(texts.map(text => text.lines * LINE_HEIGHT + 26));
        const y = texts.map((_, i) => tops[i + 1] - 14);
        const bar = { type: "bar", orientation: "h", y, width: 12, hoverinfo: "skip" };
        return [[
            { ...bar, x: within.map(() => 1), marker: { color: "#eef1f4" } },
            { ...bar, x: within, marker: { color: colour }, hoverinfo: "text", hovertext: within.map((share, i) => `${percent(share)} here, ${percent(overall[i])} overall`) },
            ...[["#fff", 5], ["#000", 2]].map(([color, width]) => (
                { x: overall, y, mode: "markers", marker: { symbol: "line-ns-open", size: 12, color, line: { width } }, hoverinfo: "skip" })),
        ], {
            height: tops.at(-1), margin: { l: 0, r: 42, t: 0, b: 0 }, barmode: "overlay",
            xaxis: { range: [0, 1], visible: false }, yaxis: { range: [tops.at(-1), 0], visible: false },
            annotations: texts.flatMap((text, i) => [
                { x: 0, y: tops[i] + 2, text: text.text, xanchor: "left", yanchor: "top", align: "left", showarrow: false, borderpad: 0 },
                { x: 1, xref: "paper", y: y[i], text: `<b>${percent(within[i])}</b>`, xanchor: "left", xshift: 2, showarrow: false },
            ]),
        }];
    },

    silhouettes({ small, least, mean, clusters }) {
        const rows = sum(clusters.map(cluster => cluster.size));
        const height = small ? Math.max(130, 6 * clusters.length) : Math.max(340, 26 * clusters.length);
        const gap = rows * (small ? 1.5 : 5) / height;

        // A thin band still needs room for its number.
        const tops = starts(clusters.map(cluster => Math.max(cluster.size + gap, small ? 0 : 4.6 * gap)));
        const bands = clusters.map(({ size, colour, outline }, i) => ({
            x: [0, ...outline.flatMap(value => [value, value]), 0],
            y: [0, ...outline.flatMap((_, step) => [step, step + 1]), outline.length].map(step => tops[i] + size * step / outline.length),
            mode: "lines", line: { width: 0.5, color: colour }, fill: "toself", fillcolor: colour, hoveron: "fills",
            hoverinfo: small ? "skip" : "text", text: `group ${i + 1}`,
        }));
        return [bands, {
            height, margin: { l: small ? 4 : 52, r: 10, t: 4, b: small ? 22 : 44 },
            xaxis: { title: small ? "" : "silhouette of each row", range: [Math.min(-0.05, least - 0.02), 1], dtick: small ? 0.5 : 0.2, gridcolor: GRID, zerolinecolor: "#b6bec6" },
            yaxis: {
                title: "group", visible: !small, range: [tops.at(-1), -gap], showgrid: false, zeroline: false,
                tickvals: clusters.map((cluster, i) => tops[i] + cluster.size / 2), ticktext: clusters.map((_, i) => `${i + 1}`),
            },
            shapes: [{ type: "line", x0: mean, x1: mean, yref: "paper", y0: 0, y1: 1, line: { dash: "dash", width: 1.5, color: FONT.color } }],
        }];
    },

    heatMap({ colours, labels, shares }, width) {
        const texts = labels.map(label => wrapped(label, Math.max(130, Math.min(300, width - 30 * colours.length - 20))));
        const left = Math.ceil(Math.max(...texts.map(text => text.width))) + 14;
        const edges = starts(texts.map(text => text.lines * LINE_HEIGHT + 10));
        const ids = colours.map((_, i) => i + 1);
        const map = {
            type: "heatmap", x: ids, y: edges, z: shares.map(row => row.map(share => 100 * share)), zmin: 0, zmax: 100, xgap: 2, ygap: 2,
            colorscale: [[0, "#f6f8fa"], [1, "#7f93a8"]], showscale: false, texttemplate: "%{z:.0f}", textfont: { size: 12, color: "#000" },
            hovertemplate: "group %{x}: %{z:.1f}%<extra></extra>",
        };
        return [[map], {
            width: Math.max(left + 26 * ids.length, Math.min(width, left + 110 * ids.length)),
            height: edges.at(-1) + 54, margin: { l: left, r: 0, t: 50, b: 4 },
            xaxis: { side: "top", title: { text: "group", standoff: 4 }, tickvals: ids, ticks: "", tickangle: 0, showgrid: false, range: [0.5, ids.length + 0.5] },
            yaxis: {
                range: [edges.at(-1), -9], ticks: "outside", tickcolor: "#fff", showgrid: false, zeroline: false,
                tickvals: texts.map((_, i) => (edges[i] + edges[i + 1]) / 2), ticktext: texts.map(text => text.text),
            },
            shapes: colours.map((colour, i) => ({ type: "rect", x0: i + 0.53, x1: i + 1.47, y0: -9, y1: -2, fillcolor: colour, line: { width: 0 } })),
        }];
    },

    splits({ ks, chosen, nodes, links }, width) {
        const column = k => 0.001 + 0.998 * ks.indexOf(k) / (ks.length - 1);
        const height = Math.max(380, 18 * ks.at(-1)), pad = 5;

        // Within a column, groups lie in the order of the chosen groups that they belong to, which keeps ribbons from crossing.
        const room = 1 - pad * (ks.at(-1) - 1) / height;
        for (const k of ks) {
            const own = nodes.filter(node => node.k === k).sort((a, b) => a.kin - b.kin || a.id - b.id);
            const tops = starts(own.map(node => node.share * room + (1 - room) / Math.max(1, k - 1)));
            own.forEach((node, i) => { node.y = tops[i] + node.share * room / 2; });
        }
        const sankey = {
            type: "sankey", arrangement: "fixed", valueformat: ".1%", textfont: { size: 13 },
            node: {
                x: nodes.map(node => column(node.k)), y: nodes.map(node => node.y), color: nodes.map(node => node.colour),
                label: nodes.map(node => node.k === chosen ? `${node.id}` : ""), pad, thickness: width < 500 ? 8 : 14, line: { width: 0 },
                hovertemplate: "%{value} of the rows<extra></extra>",
            },
            link: {
                source: links.map(link => link[0]), target: links.map(link => link[1]), value: links.map(link => link[2]),
                color: links.map(([from, to]) => `${nodes[nodes[to].k <= chosen ? to : from].colour}44`), hovertemplate: "%{value} of the rows<extra></extra>",
            },
        };
        const caption = { xref: "paper", yref: "paper", y: 0, yanchor: "top", xanchor: "center", showarrow: false };
        return [[sankey], {
            height: height + 56, margin: { l: 16, r: 16, t: 6, b: 50 },
            annotations: [
                ...ks.map(k => ({ ...caption, x: column(k), yshift: -4, text: k === chosen ? `<b>[${k}]</b>` : `${k}` })),
                { ...caption, x: 0.5, yshift: -26, text: "number of groups (k)" },
            ],
        }];
    },
};

const charts = JSON.parse(document.getElementById("charts").textContent);

async function drawAll() {
    for (const [i, data] of charts.entries()) {
        const element = document.getElementById(`chart-${i}`);
        const width = element.parentElement.clientWidth;
        const [traces, layout] = figures[element.dataset.kind](data, width);
        for (const axis of [layout.xaxis, layout.yaxis].filter(Boolean)) axis.fixedrange = true;
        await Plotly.react(element, traces, { width, font: FONT, showlegend: false, dragmode: false, ...layout }, { displayModeBar: false });
        element.parentElement.classList.toggle("scrolls", layout.width > width);
    }
    document.body.dataset.drawn = "true";
}

// Drawing can bring a scroll bar, and so a new width; one drawing waits for the one before.
let drawnWidth = 0, drawing = Promise.resolve();
new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width === drawnWidth) return;
    drawnWidth = contentRect.width;
    drawing = drawing.then(drawAll);
}).observe(document.querySelector("main"));
