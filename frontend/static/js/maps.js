// Turns each drawn map into one that can be moved and zoomed.

import { asText, loadLeaflet, newMap } from "./leaflet-loading.js";

const live = new Map();

// A ring comes as each corner less the one before, in millionths of a degree.
function cornersOf(steps) {
  const corners = [];
  for (let at = 0, north = 0, east = 0; at < steps.length; at += 2) {
    north += steps[at];
    east += steps[at + 1];
    corners.push([north / 1e6, east / 1e6]);
  }
  return corners;
}

function draw(holder) {
  const { areas, points, ink, flag, tiles, credit } = JSON.parse(holder.dataset.map);
  const canvas = Object.assign(document.createElement("div"), { className: "live-map" });
  canvas.setAttribute("role", "group");
  canvas.setAttribute("aria-label", holder.querySelector("svg").getAttribute("aria-label"));
  holder.replaceChildren(canvas);
  const map = newMap(canvas, tiles, credit);
  const shapes = areas.map(([name, colour, rings]) =>
    L.polygon(rings.map(cornersOf), { color: colour || ink, weight: 1.5, fill: Boolean(colour), fillOpacity: 0.35 }).bindTooltip(asText(name), { sticky: true }),
  );
  const marks = points.map(([name, latitude, longitude, flagged]) =>
    L.circleMarker([latitude, longitude], { radius: flagged ? 5 : 3, color: flagged ? flag : ink, weight: flagged ? 2 : 1, fillOpacity: flagged ? 0 : 1 }).bindTooltip(asText(name)),
  );
  const all = L.featureGroup([...shapes, ...marks]);
  map.fitBounds(all.getBounds(), { padding: [24, 24], maxZoom: 17 });
  all.addTo(map);
  live.set(canvas, map);
}

async function drawAll() {
  for (const [canvas, map] of live) if (!canvas.isConnected && live.delete(canvas)) map.remove();
  if (!document.querySelector("[data-map] > svg")) return;
  await loadLeaflet();
  for (const drawn of document.querySelectorAll("[data-map] > svg")) draw(drawn.parentElement);
}

document.addEventListener("redrawn", drawAll);
drawAll();
