# yaml-language-server: $schema=../../../protocol.schema.json
# Any amplifier with a Lab Streaming Layer connector on this machine. For another machine, add peers.
# Set the keys for your own, and try them with 'cortiloop probe lsl.yaml'. See docs/devices.md.
participant: P01
amplifier:
  driver: lsl
  type: EEG    # or its name, if there are several
signal: {reference: average}
features: {channels: [C3], bandsHz: [[18, 22]]}    # 'cortiloop screen' finds a patient's own
