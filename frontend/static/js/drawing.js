// Drawing a boundary: each click on the map adds a line to the list of corners, which is what the form sends.

import { loadLeaflet, newMap } from "./leaflet-loading.js";

const section = document.getElementById("drawing");
const holder = document.getElementById("drawing-map");
const list = document.getElementById("id_corners");

function corners() {
  const pairs = list.value.split("\n").map((line) => line.trim().split(/[,;\s]+/).map(parseFloat));
  return pairs.filter((pair) => pair.length === 2 && Math.abs(pair[0]) <= 90 && Math.abs(pair[1]) <= 180);
}

async function start() {
  if (!section.open || !holder.hidden) return;
  holder.hidden = false;
  await loadLeaflet();
  const map = newMap(holder, holder.dataset.tiles, holder.dataset.credit).setView([10, 0], 1);
  const drawn = L.featureGroup().addTo(map);
  const color = getComputedStyle(holder).getPropertyValue("--accent");
  const redraw = () => {
    drawn.clearLayers().addLayer(L.polygon(corners(), { color, interactive: false }));
    for (const corner of corners()) drawn.addLayer(L.circleMarker(corner, { radius: 3, color, interactive: false }));
  };
  const follow = () => {
    redraw();
    if (corners().length) map.fitBounds(corners(), { padding: [24, 24], maxZoom: 14, animate: false });
  };
  map.on("click", ({ latlng }) => {
    const { lat, lng } = latlng.wrap();
    list.value = `${list.value.trim()}\n${lat.toFixed(6)}, ${lng.toFixed(6)}`.trim();
    redraw();
  });
  list.addEventListener("input", follow);
  follow();
}

section.addEventListener("toggle", start);
start();
