paradigm: motor-feedback
participant: simulated
amplifier: {driver: simulated, rateHz: 125, speed: 5}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
classifier: {learn: tangent, channels: [G35, G36, G37]}
trials: {count: 5, moveS: 2, restS: 2, leadInS: 1}
