# yaml-language-server: $schema=../docs/site.schema.json
#
# A monitored site with sensors, a week after a pipe has burst:
#   underfoot monitor configs/monitor.yaml --state out/state
# THE SOIL IS ILLUSTRATIVE, AND THE READINGS ARE MADE UP. docs/use/jobs.md tells the story.

name: Pump house (illustrative soil, made-up readings)
latitude: 52.1
longitude: 5.18

climate:
  # Source: KNMI (Royal Netherlands Meteorological Institute).
  file: ../data/de-bilt.csv       # for live weather, replace this line with `source: open-meteo`
  start: 2016-01-01
  end: 2018-07-09                 # leave this out for a live site

soil:
  - name: till
    bottom: 5
    retention: {model: van_genuchten, theta_r: 0.05, theta_s: 0.36, alpha: 0.3 1/m, n: 1.35}
    conductivity: 1e-6 m/s
    unit_weight: 19.5
    plasticity_index: 12
    cohesion: 5
    friction_angle: 27
    undrained_strength: 25
    tested_suction: 0             # the samples were saturated first
    modulus: 6 MPa
    poisson: 0.3

groundwater: {depth: 5}
hydrology: {surface: grass}

footings:
  - {name: Pump base, shape: square, width: 1.0, depth: 0.5, pressure: 70}
  - {name: North wall, shape: strip, width: 0.6, depth: 0.6, pressure: 90}

sensors:                          # at the footings' base, and at half a width and one width below it
  - {file: ../data/made-up-sensors.csv, column: Upper_kPa, name: Upper, depth: 0.5, limit: 80}
  - {file: ../data/made-up-sensors.csv, column: Middle_kPa, name: Middle, depth: 1.0, limit: 80}
  - {file: ../data/made-up-sensors.csv, column: Lower_kPa, name: Lower, depth: 1.5, limit: 80}

monitor:
  warning: 2.5                    # factors of safety
  alarm: 2.0
  stale_after: 36500 days         # only because this record is old: leave it out for a live site, which gets 3 days
  # forecast: open-meteo          # or a weather file of the days ahead
  # notify: [SITE_MAIL]           # names of environment variables; UNDERFOOT_NOTIFY if left out
