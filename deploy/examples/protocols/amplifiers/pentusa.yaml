# yaml-language-server: $schema=../../../protocol.schema.json
# A Tucker-Davis RX5 Pentusa, on Windows. Connecting replaces the circuit that it is running.
# Set the keys for your own, and try them with 'cortiloop probe pentusa.yaml'. See docs/devices.md.
participant: P01
amplifier:
  driver: pentusa
  circuit: chAcquire64.rco    # your own copy, beside this file
  preset: bci2000
  channels: 64
signal: {reference: average, decimateToHz: 1000}
features: {channels: [Ch36], bandsHz: [[18, 22]]}    # 'cortiloop screen' finds a patient's own
