// Draws each {% map %} of the page. Without tiles, a grid and the main towns give the bearings.
const MAINLAND = [[36.9, -9.6], [42.2, -6.2]];
const TOWNS = {
  Aveiro: [40.64, -8.65], Beja: [38.015, -7.863], Braga: [41.55, -8.42], Bragança: [41.81, -6.76],
  "Castelo Branco": [39.82, -7.49], Coimbra: [40.21, -8.43], Évora: [38.57, -7.91], Faro: [37.02, -7.93],
  Funchal: [32.65, -16.91], Guarda: [40.537, -7.268], Leiria: [39.74, -8.81], Lisboa: [38.72, -9.14],
  "Ponta Delgada": [37.74, -25.67], Portalegre: [39.29, -7.43], Porto: [41.15, -8.61], Santarém: [39.24, -8.69],
  Setúbal: [38.52, -8.89], "Viana do Castelo": [41.69, -8.83], "Vila Real": [41.3, -7.74], Viseu: [40.66, -7.91],
};
const GRID_STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 45];
const MOST_LABELS = 30;
const AREA = { color: "#0f6674", weight: 2, fillOpacity: 0.15 };
const DOT = { radius: 6, color: "#fff", weight: 1.5, fillColor: "#c2571a", fillOpacity: 1 };
const FIT = { padding: [30, 30], maxZoom: 13, animate: false };

// Leaflet reads a string as HTML, so names go in as elements.
const text = (words) => Object.assign(document.createElement("span"), { textContent: words });
const label = (place, words, options) =>
  L.tooltip(place, { permanent: true, direction: "center", className: "map-label", opacity: 1, ...options }).setContent(text(words));
const faint = (place, words, direction) => label(place, words, { direction, className: "map-label faint" });
const degrees = (value, positive, negative) =>
  `${Math.abs(value).toLocaleString(document.documentElement.lang)}° ${value < 0 ? negative : positive}`;
const written = ({ lat, lng }) => `${lat.toFixed(5)}, ${lng.toFixed(5)}`;

function read(line) {
  const found = line.match(/^\s*(-?\d\d?(?:\.\d+)?)\s*[,; ]\s*(-?\d\d?(?:\.\d+)?)\s*$/);
  return found && L.latLng(Number(found[1]), Number(found[2]));
}

function addBearings(map) {
  const layer = L.layerGroup().addTo(map);
  const line = { color: "#d3dde2", weight: 1, interactive: false, pane: "tilePane" };
  const redraw = () => {
    layer.clearLayers();
    const view = map.getBounds();
    const [south, west, north, east] = [view.getSouth(), view.getWest(), view.getNorth(), view.getEast()];
    const step = GRID_STEPS.find((one) => Math.max(east - west, north - south) / one <= map.getSize().x / 90) ?? 90;
    const inner = view.pad(-0.1);
    for (let lat = Math.ceil(south / step) * step; lat < north; lat += step) {
      layer.addLayer(L.polyline([[lat, west], [lat, east]], line));
      if (inner.contains([lat, view.getCenter().lng])) layer.addLayer(faint([lat, east], degrees(lat, "N", "S"), "left"));
    }
    for (let lng = Math.ceil(west / step) * step; lng < east; lng += step) {
      layer.addLayer(L.polyline([[south, lng], [north, lng]], line));
      if (inner.contains([view.getCenter().lat, lng])) layer.addLayer(faint([north, lng], degrees(lng, "E", "W"), "bottom"));
    }
    for (const [name, place] of Object.entries(TOWNS)) {
      layer.addLayer(L.circleMarker(place, { ...line, radius: 2, color: "#52626c", fillOpacity: 1 }));
      if (map.getZoom() >= 6 && !map.named.has(name.toLowerCase())) layer.addLayer(faint(place, name, "right"));
    }
  };
  map.on("moveend", redraw);
}

function describe(layer, { name, url }) {
  if (name) layer.bindTooltip(text(name), { sticky: true });
  if (url) layer.on("click", () => location.assign(url));
  return layer;
}

// Hides each label that would cover an earlier one.
function thinOut(labels) {
  const shown = [];
  for (const element of labels.map((one) => one.getElement())) {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const box = L.bounds([left, top], [right, bottom]);
    const covers = shown.some((other) => other.overlaps(box));
    element.classList.toggle("invisible", covers);
    if (!covers) shown.push(box);
  }
}

function addContent(map, { features, points }, interactive) {
  const content = L.featureGroup().addTo(map);
  const labels = [];
  map.on("moveend", () => thinOut(labels));
  for (const feature of features) {
    const layer = L.geoJSON(feature, { style: AREA, interactive, pointToLayer: (_, at) => L.circleMarker(at, DOT) });
    const properties = feature.properties ?? {};
    content.addLayer(describe(layer, properties));
    if (properties.name && features.length <= MOST_LABELS) {
      labels.push(label(layer.getBounds().getCenter(), properties.name, { direction: "top" }).addTo(map));
      map.named.add(properties.name.toLowerCase());
    }
  }
  for (const point of points) {
    content.addLayer(describe(L.circleMarker([point.latitude, point.longitude], { ...DOT, interactive }), point));
  }
  return content;
}

function onChoice(map, choose) {
  map.getContainer().classList.add("picking");
  map.on("click", (event) => choose(event.latlng.wrap()));
  map.getContainer().addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === map.getContainer()) choose(map.getCenter().wrap());
  });
}

function addPicker(map, input, content) {
  const marker = L.circleMarker([0, 0], { ...DOT, radius: 8, interactive: false });
  const show = () => {
    const place = read(input.value);
    if (place) marker.setLatLng(place).addTo(map);
    else marker.remove();
    return place;
  };
  onChoice(map, (place) => {
    input.value = written(place);
    show();
    if ("submitOnPick" in input.dataset) input.form.requestSubmit();
  });
  input.addEventListener("change", () => show() && map.panInside(marker.getLatLng(), FIT));
  const place = show();
  if (!place) return null;
  const around = content.getLayers().map((layer) => layer.getBounds?.()).filter((area) => area?.contains(place));
  return around.reduce((whole, area) => whole.extend(area), place.toBounds(20000));
}

function addPen(map, input, undo) {
  const sketch = L.featureGroup().addTo(map);
  const lines = () => input.value.split("\n").filter((line) => line.trim());
  const show = (kept) => {
    if (kept) input.value = kept.join("\n");
    const corners = lines().map(read).filter(Boolean);
    sketch.clearLayers().addLayer(L.polygon(corners, { ...AREA, color: DOT.fillColor, interactive: false }));
    for (const corner of corners) sketch.addLayer(L.circleMarker(corner, { ...DOT, radius: 5, interactive: false }));
    return corners.length > 0 && sketch.getBounds();
  };
  map.doubleClickZoom.disable();
  onChoice(map, (place) => show([...lines(), written(place)]));
  undo.addEventListener("click", () => show(lines().slice(0, -1)));
  input.addEventListener("input", () => show());
  return show();
}

for (const frame of document.querySelectorAll(".map-frame")) {
  const data = JSON.parse(frame.querySelector("script").textContent);
  const { pick, draw, zoomIn, zoomOut } = frame.dataset;
  const options = { zoomControl: false, attributionControl: false, scrollWheelZoom: false, preferCanvas: true };
  const map = L.map(frame.querySelector(".map"), { ...options, minZoom: 4, maxZoom: 18, zoomSnap: 0.25 });
  map.named = new Set();
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  if (data.tiles) {
    L.tileLayer(data.tiles, { referrerPolicy: "origin" }).addTo(map);
    L.control.attribution({ prefix: false }).addAttribution(text(data.credit).outerHTML).addTo(map);
  } else addBearings(map);
  map.fitBounds(MAINLAND, { animate: false });
  const content = addContent(map, data, !pick && !draw);
  const chosen =
    (pick && addPicker(map, document.getElementById(pick), content)) ||
    (draw && addPen(map, document.getElementById(draw), frame.querySelector("[data-undo]")));
  const view = chosen || content.getBounds();
  if (view.isValid()) map.fitBounds(view, FIT);
  map.fire("moveend");
}
