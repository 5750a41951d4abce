paradigm: motor-feedback
participant: simulated
amplifier: {driver: simulated, rateHz: 125, speed: 5}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
signal: {reference: average}
features: {channels: [G36], bandsHz: [[18, 22]]}
trials: {count: 3, moveS: 2, restS: 1.5, leadInS: 1}
