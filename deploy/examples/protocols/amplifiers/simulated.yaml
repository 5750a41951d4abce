# yaml-language-server: $schema=../../../protocol.schema.json
# The simulated patient. It needs no hardware.
# Set the keys for your own, and try them with 'cortiloop probe simulated.yaml'. See docs/devices.md.
participant: simulated
amplifier:
  driver: simulated
  contacts: 64
  skill: 0.8
signal: {reference: average}
features: {channels: [G36, G37], bandsHz: [[18, 22]]}    # 'cortiloop screen' finds a patient's own
