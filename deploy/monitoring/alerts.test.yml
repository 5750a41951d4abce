# promtool test rules alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 5s
tests:
  - name: A bed that vanishes matters only during a session
    interval: 5s
    input_series:
      - {series: 'up{job="cortiloop", instance="busy", bed="busy"}', values: 1x5 0x20}
      - {series: 'cortiloop_session_open{job="cortiloop", instance="busy", bed="busy"}', values: 1x5 stale}
      - {series: 'up{job="cortiloop", instance="off", bed="off"}', values: 1x5 0x20}
      - {series: 'cortiloop_session_open{job="cortiloop", instance="off", bed="off"}', values: 1x3 0 0 stale}
    promql_expr_test:
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 40s
        exp_samples: []
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="CortiloopLostInSession", bed="busy"}', value: 1}

  - name: Silence matters only in a run, and a fault at once
    interval: 5s
    input_series:
      - {series: 'cortiloop_amplifier_streaming{job="cortiloop", instance="run", bed="run"}', values: 1x5 0x20}
      - {series: 'cortiloop_run_active{job="cortiloop", instance="run", bed="run"}', values: 1x25}
      - {series: 'cortiloop_session_open{job="cortiloop", instance="run", bed="run"}', values: 1x25}
      - {series: 'cortiloop_amplifier_streaming{job="cortiloop", instance="pause", bed="pause"}', values: 0x25}
      - {series: 'cortiloop_run_active{job="cortiloop", instance="pause", bed="pause"}', values: 0x25}
      - {series: 'cortiloop_session_open{job="cortiloop", instance="pause", bed="pause"}', values: 1x25}
      - {series: 'cortiloop_session_failed{job="cortiloop", instance="fault", bed="fault"}', values: 0x9 1x9}
    promql_expr_test:
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 35s
        exp_samples: []
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 50s
        exp_samples:
          - {labels: '{alertname="CortiloopNoSignal", bed="run"}', value: 1}
          - {labels: '{alertname="CortiloopSessionFailed", bed="fault"}', value: 1}

  - name: A small disk matters only while it is written
    interval: 5s
    input_series:
      - {series: 'cortiloop_disk_left_seconds{job="cortiloop", instance="open", bed="open"}', values: 1830-5x20}
      - {series: 'cortiloop_session_open{job="cortiloop", instance="open", bed="open"}', values: 1x20}
      - {series: 'cortiloop_disk_left_seconds{job="cortiloop", instance="ended", bed="ended"}', values: 100x20}
      - {series: 'cortiloop_session_open{job="cortiloop", instance="ended", bed="ended"}', values: 0x20}
    promql_expr_test:
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 20s
        exp_samples: []
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="CortiloopDiskFilling", bed="open"}', value: 1}

  - name: Rates above their limits fire, and those below do not
    interval: 5s
    input_series:
      - {series: 'cortiloop_session_open{job="cortiloop", instance="bad", bed="bad"}', values: 1x40}
      - {series: 'cortiloop_run_active{job="cortiloop", instance="bad", bed="bad"}', values: 1x40}
      - {series: 'cortiloop_samples_total{job="cortiloop", instance="bad", bed="bad"}', values: 0+5000x40}
      - {series: 'cortiloop_steps_total{job="cortiloop", instance="bad", bed="bad"}', values: 0+125x40}
      - {series: 'cortiloop_lost_samples_total{job="cortiloop", instance="bad", bed="bad"}', values: 0+10x40}
      - {series: 'cortiloop_invalid_steps_total{job="cortiloop", instance="bad", bed="bad"}', values: 0+50x40}
      - {series: 'cortiloop_missed_deadlines_total{job="cortiloop", instance="bad", bed="bad"}', values: 0+3x40}
      - {series: 'cortiloop_unsent_datagrams_total{job="cortiloop", instance="bad", bed="bad"}', values: 0+1x40}
      - {series: 'cortiloop_session_open{job="cortiloop", instance="fair", bed="fair"}', values: 1x40}
      - {series: 'cortiloop_run_active{job="cortiloop", instance="fair", bed="fair"}', values: 1x40}
      - {series: 'cortiloop_samples_total{job="cortiloop", instance="fair", bed="fair"}', values: 0+5000x40}
      - {series: 'cortiloop_steps_total{job="cortiloop", instance="fair", bed="fair"}', values: 0+125x40}
      - {series: 'cortiloop_lost_samples_total{job="cortiloop", instance="fair", bed="fair"}', values: 0+2x40}
      - {series: 'cortiloop_invalid_steps_total{job="cortiloop", instance="fair", bed="fair"}', values: 0+10x40}
      - {series: 'cortiloop_missed_deadlines_total{job="cortiloop", instance="fair", bed="fair"}', values: 0+1x40}
      - {series: 'cortiloop_unsent_datagrams_total{job="cortiloop", instance="fair", bed="fair"}', values: 0+0x40}
    promql_expr_test:
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 20s
        exp_samples: []
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="CortiloopLosingSamples", bed="bad"}', value: 1}
          - {labels: '{alertname="CortiloopInvalidSteps", bed="bad"}', value: 1}
          - {labels: '{alertname="CortiloopMissingDeadlines", bed="bad"}', value: 1}
          - {labels: '{alertname="CortiloopUnsentDatagrams", bed="bad"}', value: 1}

  - name: A new session's fresh counters are no trouble
    interval: 5s
    input_series:
      - {series: 'cortiloop_session_open{job="cortiloop", instance="next", bed="next"}', values: 1x40}
      - {series: 'cortiloop_samples_total{job="cortiloop", instance="next", bed="next"}', values: 0+5000x20 0+5000x20}
      - {series: 'cortiloop_lost_samples_total{job="cortiloop", instance="next", bed="next"}', values: 900x20 0x20}
    promql_expr_test:
      - expr: count by (alertname, bed) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples: []

  - name: Each state of a bed
    interval: 5s
    input_series:
      - {series: 'up{job="cortiloop", instance="1", bed="1"}', values: 0 1x5}
      - {series: 'cortiloop_session_open{job="cortiloop", instance="1", bed="1"}', values: _ _ 1 1 1 0}
      - {series: 'cortiloop_run_active{job="cortiloop", instance="1", bed="1"}', values: _ _ 0 1 1 0}
      - {series: 'cortiloop_amplifier_streaming{job="cortiloop", instance="1", bed="1"}', values: _ _ 1 1 0 0}
      - {series: 'cortiloop_session_failed{job="cortiloop", instance="1", bed="1"}', values: _ _ 0 0 0 1}
    promql_expr_test:
      - expr: sum(cortiloop:bed_state)
        eval_time: 0s
        exp_samples:
          - {labels: '{}', value: 0}
      - expr: sum(cortiloop:bed_state)
        eval_time: 5s
        exp_samples:
          - {labels: '{}', value: 1}
      - expr: sum(cortiloop:bed_state)
        eval_time: 10s
        exp_samples:
          - {labels: '{}', value: 2}
      - expr: sum(cortiloop:bed_state)
        eval_time: 15s
        exp_samples:
          - {labels: '{}', value: 3}
      - expr: sum(cortiloop:bed_state)
        eval_time: 20s
        exp_samples:
          - {labels: '{}', value: 4}
      - expr: sum(cortiloop:bed_state)
        eval_time: 25s
        exp_samples:
          - {labels: '{}', value: 5}
