name: Test
climate:
  file: weather.csv
soil:
- bottom: 4
  retention:
    model: van_genuchten
    theta_r: 0.078
    theta_s: 0.43
    alpha: 3.6 1/m
    n: 1.56
  conductivity: 0.25 m/day
  unit_weight: 19
  cohesion: 5
  friction_angle: 28
  undrained_strength: 25
  plasticity_index: 12
  modulus: 8 MPa
  poisson: 0.3
groundwater:
  depth: 4
footings:
- name: F1
  shape: square
  width: 1.0
  depth: 0.5
  pressure: 100
  ground:
  - site
  - BH2
capacity:
  methods:
  - mtsa
units: us
hydrology:
  mode: hydrostatic
grounds:
  BH2:
    groundwater:
      depth: 3
sensors:
  file: logger.csv
  depth: 1.0
  ground: BH2
monitor:
  warning: 50
  alarm: 1.1
  forecast: ahead.csv
