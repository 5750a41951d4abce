# yaml-language-server: $schema=../../../protocol.schema.json
# A BrainAmp, through BrainVision Recorder with Remote Data Access enabled.
# Set the keys for your own, and try them with 'cortiloop probe brainamp-rda.yaml'. See docs/devices.md.
participant: P01
amplifier:
  driver: brainamp-rda
  host: 127.0.0.1    # Recorder's machine
  port: 51244
signal: {reference: average}
features: {channels: [C3], bandsHz: [[18, 22]]}    # 'cortiloop screen' finds a patient's own
