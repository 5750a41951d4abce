# yaml-language-server: $schema=../../../protocol.schema.json
# A recording, played in real time with its markers.
# Set the keys for your own, and try them with 'cortiloop probe file.yaml'. See docs/devices.md.
participant: P01
amplifier:
  driver: file
  path: recording.edf    # beside this file
signal: {reference: average}
features: {channels: [C3], bandsHz: [[18, 22]]}    # 'cortiloop screen' finds a patient's own
