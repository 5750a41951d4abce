# yaml-language-server: $schema=../../../protocol.schema.json
# A Wearable Sensing DSI-7, through the vendor's libDSI.
# Set the keys for your own, and try them with 'cortiloop probe dsi-serial.yaml'. See docs/devices.md.
participant: P01
amplifier:
  driver: dsi-serial
  port: /dev/ttyUSB0    # or such as COM4; 'cortiloop devices' lists them
  reference: hardware
  impedances: true
features: {channels: [C3], bandsHz: [[18, 22]]}    # 'cortiloop screen' finds a patient's own
