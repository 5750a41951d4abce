paradigm: rest
participant: simulated
amplifier: {driver: simulated, rateHz: 125, speed: 5}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
rest: {durationS: 3, leadInS: 1}
