# These tell an engineer that a bed needs attention. They are no safety measure: the guard and the console act by themselves.
groups:
  - name: cortiloop
    rules:
      # 0 unreachable, 1 idle, 2 between runs, 3 running, 4 no signal, 5 the latest session failed. The first that holds wins.
      - record: cortiloop:bed_state
        expr: |
          (up{job="cortiloop"} == 0)
          or 5 * (cortiloop_session_failed == 1)
          or 4 * (cortiloop_session_open == 1 and cortiloop_amplifier_streaming == 0)
          or 3 * (cortiloop_run_active == 1 and cortiloop_session_open == 1)
          or 2 * (cortiloop_session_open == 1)
          or up{job="cortiloop"}

      # A bed that is switched off between patients is no trouble.
      - alert: CortiloopLostInSession
        expr: up{job="cortiloop"} == 0 and last_over_time(cortiloop_session_open[15m]) == 1
        for: 20s
        labels: {severity: critical}
        annotations:
          summary: "Bed {{ $labels.bed }} stopped answering during a session."
          remedy: Go to the bed. The session's folder is readable up to its last second.

      - alert: CortiloopSessionFailed
        expr: cortiloop_session_failed == 1
        labels: {severity: critical}
        annotations:
          summary: "The latest session at bed {{ $labels.bed }} ended with a fault."
          remedy: The console gives the cause. The next session clears this alert.

      - alert: CortiloopNoSignal
        expr: cortiloop_amplifier_streaming == 0 and cortiloop_run_active == 1 and cortiloop_session_open == 1
        for: 10s
        labels: {severity: critical}
        annotations:
          summary: "The amplifier of bed {{ $labels.bed }} is silent during a run."
          remedy: Check its battery, cable and software.

      - alert: CortiloopDiskFilling
        expr: cortiloop_disk_left_seconds < 1800 and cortiloop_session_open == 1
        labels: {severity: warning}
        annotations:
          summary: "The disk of bed {{ $labels.bed }} has room for less than half an hour."
          remedy: Make room now; a full disk ends the session.

      - alert: CortiloopLosingSamples
        expr: rate(cortiloop_lost_samples_total[2m]) > 0.001 * rate(cortiloop_samples_total[2m]) and cortiloop_session_open == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Bed {{ $labels.bed }} loses more than one sample in a thousand."
          remedy: Check the cable or the radio link, then try 'cortiloop probe'.

      - alert: CortiloopInvalidSteps
        expr: rate(cortiloop_invalid_steps_total[1m]) > 0.2 * rate(cortiloop_steps_total[1m]) and cortiloop_run_active == 1
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: "More than a fifth of the steps at bed {{ $labels.bed }} give no feedback."
          remedy: Look for a flat or saturated contact in the console.

      - alert: CortiloopMissingDeadlines
        expr: rate(cortiloop_missed_deadlines_total[2m]) > 0.01 * rate(cortiloop_steps_total[2m]) and cortiloop_session_open == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "More than one step in a hundred at bed {{ $labels.bed }} takes longer than a step."
          remedy: Close other programs. After the session, try 'cortiloop doctor' and 'cortiloop gate'.

      - alert: CortiloopUnsentDatagrams
        expr: rate(cortiloop_unsent_datagrams_total[1m]) > 0 and cortiloop_session_open == 1
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: "Bed {{ $labels.bed }} cannot send its feedback datagrams."
          remedy: Check the network, and the addresses in feedback.udp.
