# yaml-language-server: $schema=../docs/site.schema.json
#
# A piling rig on soft clay, through a winter: how thick must its platform be, and may it work next week?
#   underfoot envelope configs/crane.yaml --out out/platform
# THE SOIL IS ILLUSTRATIVE. The weather is that of De Bilt, measured by KNMI.

name: Piling platform (illustrative soil)
latitude: 52.1
longitude: 5.18
climate: {file: ../data/de-bilt.csv, end: 2013-10-09}

soil:                             # the ground as it lies, before the platform
  - name: soft clay
    bottom: 8
    origin: natural
    liquid_limit: 50
    plasticity_index: 25
    unit_weight: 17
    undrained_strength: 30
    modulus: 9 MPa
    compressibility: 0.4 m2/MN
groundwater: {depth: 0.5}
hydrology: {wetting_ratio: 2}

platform: {thickness: 0.5, friction_angle: 40, dilation_angle: 20, unit_weight: 20, modulus: 60 MPa}

footings:                         # the loaded length of one track, from the rig's supplier
  - {name: extracting, shape: rectangle, width: 0.9, length: 2.4, depth: 0, pressure: 220}

design:
  size: platform
  factor_of_safety: 1.2           # BR 470's factor for a load that the driver can ease off
  allowable_settlement: 50 mm
  load_duration: 1 day
  months: [10, 11, 12, 1, 2, 3]
  return_periods: [10]

monitor:
  warning: 1.24                   # work stops at this factor of safety
  forecast: ../data/week-ahead.csv   # for a live site: open-meteo
  stale_after: 36500 days         # only because this record is old
