paradigm: cursor
participant: simulated
amplifier: {driver: simulated, rateHz: 125, speed: 5}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
features: {channels: [G44], bandsHz: [[19, 23]]}
control: {y: {weights: {G44: 1}}}
trials: {count: 3, leadInS: 1, targetS: 0.5, maxMoveS: 1.5, resultS: 0.3, restS: 0.3}
