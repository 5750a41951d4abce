new WebSocket(`ws://${location.host}/patient/steps`).onmessage = (event) => {
  const step = JSON.parse(event.data);
  document.body.dataset.phase = step.phase;
  document.body.textContent = `${step.phase}: ${step.on ? "on" : "off"}`;
};
