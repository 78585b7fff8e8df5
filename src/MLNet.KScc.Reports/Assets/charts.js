// Turns each chart's data into a Plotly figure for the width that it has. ChartData.cs writes the data.
"use strict";

const FONT = { family: "system-ui, sans-serif", size: 13, color: "#1f2933" };
const GRID = "#e4e8ec";

const sum = values => values.reduce((total, value) => total + value, 0);

// Where each of some consecutive stretches starts, and last where they end.
function starts(lengths) {
    const result = [0];
    for (const length of lengths) result.push(result.at(-1) + length);
    return result;
}

const figures = {
    curves({ curves, callOut, axis = "silhouette", limit, fromZero = true }, width) {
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
        const [low, high] = [Math.min(...values), Math.max(...values)], span = high - low || 1;
        const range = fromZero ? [Math.min(0, low) * 1.1, Math.max(0.1, high, limit ?? 0) * 1.22] : [low - 0.1 * span, high + 0.25 * span];
        const level = { x: [first - 0.5, last + 0.5], y: [limit, limit], name: `needed: ${limit}`, mode: "lines", line: { color: "#9a6700", dash: "dot", width: 1.5 }, hoverinfo: "skip" };
        return [[...lines, rings, ...limit ? [level] : []], {
            height: 320, margin: { l: fromZero ? 52 : 72, r: 14, t: 10, b: 44 }, showlegend: true,
            legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
            xaxis: { title: "number of groups (k)", range: [first - 0.5, last + 0.5], dtick: Math.ceil((last - first + 1) / (width / 30)), showgrid: false },
            yaxis: { title: axis, range, ...limit && { tickvals: [0, 0.25, 0.5, 0.75, 1] }, gridcolor: GRID, zerolinecolor: "#b6bec6" },
            annotations: callOut ? choices.map(({ x, y }) => (
                { x, y, text: `<b>chosen: ${x}</b>`, showarrow: false, yshift: 22, xanchor: x === first ? "left" : x === last ? "right" : "center", xshift: x === first ? -12 : x === last ? 12 : 0 })) : [],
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
            height, margin: { l: small ? 18 : 52, r: 10, t: 4, b: small ? 22 : 44 },
            xaxis: { title: small ? "" : "silhouette of each row", range: [Math.min(-0.05, least - 0.02), 1], dtick: small ? 0.5 : 0.2, gridcolor: GRID, zerolinecolor: "#b6bec6" },
            yaxis: {
                title: "group", visible: !small, range: [tops.at(-1), -gap], showgrid: false, zeroline: false,
                tickvals: clusters.map((cluster, i) => tops[i] + cluster.size / 2), ticktext: clusters.map((_, i) => `${i + 1}`),
            },
            shapes: [{ type: "line", x0: mean, x1: mean, yref: "paper", y0: 0, y1: 1, line: { dash: "dash", width: 1.5, color: FONT.color } }],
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
