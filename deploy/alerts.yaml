# Prometheus rules, for a job named closeout that scrapes /metrics with CLOSEOUT_METRICS_TOKEN as its bearer token.
groups:
  - name: closeout
    rules:
      - alert: CloseoutCannotTakeBids
        expr: up{job="closeout"} == 0 or closeout_check_ok{check=~"database|keys"} == 0
        labels: {severity: critical}
      - alert: CloseoutNotReady
        expr: closeout_check_ok{check!~"database|keys"} == 0
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "The check {{ $labels.check }} fails. The Platform page says what to do."}
