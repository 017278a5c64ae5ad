# Deployments of the examples, for a Prefect server and a process worker: see docs/use/prefect.md.
# Copy this beside your own site files, and change the parameters. Paths start from the folder that you deploy from.
name: underfoot

definitions:
  work_pool: &pool
    name: underfoot
    job_variables:
      env: {DO_NOT_TRACK: "1"}

deployments:
  - name: example
    entrypoint: pipeline.flows.run
    parameters: {site: configs/example.yaml, out: out/example}
    work_pool: *pool

  - name: study
    entrypoint: pipeline.flows.envelope
    parameters: {site: configs/envelope.yaml, out: out/study, workers: 2}
    work_pool: *pool

  - name: every-morning
    entrypoint: pipeline.flows.monitor
    parameters: {site: configs/monitor.yaml, state: out/state}
    schedules:
      - {cron: "0 6 * * *", timezone: Europe/Amsterdam}
    work_pool: *pool
