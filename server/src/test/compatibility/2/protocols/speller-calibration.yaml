paradigm: p300-speller
participant: simulated
amplifier: {driver: simulated, rateHz: 125, speed: 5}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
speller: {matrix: [[A, B, C], [D, E, F], [G, H, I]], repetitions: 4, leadInS: 1, beforeS: 1, afterS: 0.5, text: BEAD}
