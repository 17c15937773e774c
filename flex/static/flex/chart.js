// Draws each {% chart %} of the page. Plotly is large, so only pages with a chart fetch it.
const charts = [...document.querySelectorAll(".chart")];
const portuguese = document.documentElement.lang.startsWith("pt");

const PORTUGUESE = {
  moduleType: "locale",
  name: "pt-PT",
  dictionary: {
    "Download plot as a PNG": "Descarregar o gráfico em PNG",
    "Taking snapshot - this may take a few seconds": "A criar a imagem…",
    "Snapshot succeeded": "Imagem criada",
    "Zoom in": "Ampliar",
    "Zoom out": "Reduzir",
    "Reset axes": "Repor os eixos",
  },
  format: {
    days: ["domingo", "segunda-feira", "terça-feira", "quarta-feira", "quinta-feira", "sexta-feira", "sábado"],
    shortDays: ["dom", "seg", "ter", "qua", "qui", "sex", "sáb"],
    months: ["janeiro", "fevereiro", "março", "abril", "maio", "junho", "julho", "agosto", "setembro", "outubro", "novembro", "dezembro"],
    shortMonths: ["jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez"],
    date: "%d/%m/%Y",
    dayMonth: "%-d %b",
    dayMonthYear: "%-d %b %Y",
  },
};

const axis = { automargin: true, gridcolor: "#e6eaed", zerolinecolor: "#b8c2c9", separatethousands: true, exponentformat: "none" };
const template = {
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, size: 13, color: "#1c2b33" },
    colorway: ["#0f6674", "#c2571a", "#5b6b76", "#6b4fa1", "#2e7d4f"],
    margin: { l: 10, r: 10, t: 30, b: 10 },
    legend: { orientation: "h", yref: "container", yanchor: "bottom", y: 0 },
    hovermode: "x unified",
    xaxis: axis,
    yaxis: axis,
  },
};
const config = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  modeBarButtons: [["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
  locale: portuguese ? "pt-PT" : "en",
};

function draw(chart) {
  const { data, layout } = JSON.parse(chart.querySelector("script").textContent);
  Plotly.newPlot(chart, data, { template, separators: portuguese ? ",\u00a0" : ".,", ...layout }, config);
}

// Plotly adds two style elements, which a strict content policy refuses, unless it finds their ids.
// It then puts its own rules in the `sheet` of the first. The second is for maps, which no chart has.
const MAP_STYLES = "9f215cf04c5486422605d13261cb87401f4e7763b6296af81e98efbc0130da53";
const standIn = (properties) => document.head.append(Object.assign(document.createElement("template"), properties));
if (document.adoptedStyleSheets) {
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  standIn({ id: "plotly.js-style-global", sheet });
}
standIn({ id: MAP_STYLES });

const library = document.createElement("script");
library.src = charts[0].dataset.plotly;
library.addEventListener("load", () => {
  Plotly.register(PORTUGUESE);
  charts.forEach(draw);
});
document.head.append(library);
