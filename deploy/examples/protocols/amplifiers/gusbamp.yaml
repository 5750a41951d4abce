# yaml-language-server: $schema=../../../protocol.schema.json
# One g.tec g.USBamp. For a chain, list the units under serials, the master first.
# Set the keys for your own, and try them with 'cortiloop probe gusbamp.yaml'. See docs/devices.md.
participant: P01
amplifier:
  driver: gusbamp
  rateHz: 1200
  channelNames: [F3, Fz, F4, FC3, FCz, FC4, C5, C3, Cz, C4, C6, CP3, CPz, CP4, P3, P4]    # by socket
  bandPassHz: [0.5, 250]
  notchHz: 50
signal: {reference: average}
features: {channels: [C3], bandsHz: [[18, 22]]}    # 'cortiloop screen' finds a patient's own
