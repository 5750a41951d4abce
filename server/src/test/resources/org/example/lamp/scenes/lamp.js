export function create(root) {
  const lamp = root.appendChild(Object.assign(document.createElement("div"), { id: "lamp" }));
  return { show: ({ colour }) => (lamp.style.background = colour) };
}
