# yaml-language-server: $schema=../../../protocol.schema.json
# A Wearable Sensing DSI-7 or DSI-24, through DSI-Streamer with its TCP/IP socket on.
# Set the keys for your own, and try them with 'cortiloop probe dsi-streamer.yaml'. See docs/devices.md.
participant: P01
amplifier:
  driver: dsi-streamer
  host: 127.0.0.1    # DSI-Streamer's machine
  port: 8844
  reference: hardware
features: {channels: [C3], bandsHz: [[18, 22]]}    # 'cortiloop screen' finds a patient's own
