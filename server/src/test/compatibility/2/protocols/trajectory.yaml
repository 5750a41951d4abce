paradigm: trajectory
participant: simulated
amplifier: {driver: simulated, rateHz: 125, speed: 5}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
task: {trials: 2, targets: 4, travelS: 0.8, holdS: 0.3, timeoutS: 2, restS: 0.8}
decoder: {model: ../trained/esn.json}
