# yaml-language-server: $schema=../docs/site.schema.json
#
#     underfoot envelope configs/borehole.yaml --out out/borehole
#
# Pads sized from a borehole file, for a wetter climate. THE BOREHOLE, THE LOADS AND THE SCENARIO ARE INVENTED.
# The soil and the water are as this command writes them; docs/use/jobs.md tells the whole job:
#
#     underfoot init my-site --ground data/example.ags --hole BH03 --weather data/de-bilt.csv

name: Workshop pads at BH03 (invented borehole)
climate:
  file: ../data/de-bilt.csv       # source: KNMI (Royal Netherlands Meteorological Institute)
  start: 2000-01-01

soil:                             # from the top down
  - name: "Medium dense sand 1"   # log: Medium dense orange brown slightly silty fine to medium SAND.
    bottom: 2
    origin: natural
    unit_weight: 18               # a guess from the description
    plasticity_index: 0           # none, in a granular soil
    d60: 0.29 mm                  # 1 grading of this stratum nearby
    friction_angle: 31            # 1 SPT at 1.2 m, by Peck et al.
    modulus: 10 MPa               # 1 SPT at 1.2 m, after Burland & Burbidge
    tested_suction: 4.4           # the model's median at 1.2 m
    guessed: [unit_weight]
  - name: "Medium dense sand 2"   # log: Medium dense orange brown slightly silty fine to medium SAND.
    bottom: 3.4
    origin: natural
    unit_weight: 18               # a guess from the description
    plasticity_index: 0           # none, in a granular soil
    d60: 0.29 mm                  # 1 grading of this stratum nearby
    friction_angle: 31.1          # 1 SPT at 2.2 m, by Peck et al.
    modulus: 13 MPa               # 1 SPT at 2.2 m, after Burland & Burbidge
    tested_suction: 4.2           # the model's median at 2.2 m
    guessed: [unit_weight]
  - name: "Medium dense gravel 1" # log: Medium dense to dense brown very sandy fine to coarse GRAVEL.
    bottom: 8
    origin: natural
    unit_weight: 19               # a guess from the description
    plasticity_index: 0           # none, in a granular soil
    d60: 6.8 mm                   # 1 grading of this stratum nearby
    friction_angle: 35.2          # 2 SPTs at 4 to 6 m, by Peck et al.
    modulus: 53 MPa               # 2 SPTs at 4 to 6 m, after Burland & Burbidge
    guessed: [unit_weight]
  - name: "Medium dense gravel 2" # log: Medium dense to dense brown very sandy fine to coarse GRAVEL.
    bottom: 10
    origin: natural
    unit_weight: 19               # a guess from the description
    plasticity_index: 0           # none, in a granular soil
    d60: 5 mm                     # a guess from the description
    friction_angle: 35.7          # 1 SPT at 8 m, by Peck et al.
    modulus: 82 MPa               # 1 SPT at 8 m, after Burland & Burbidge
    guessed: [unit_weight, d60]
groundwater: {depth: 3.4}         # the highest water strike; winter's may be higher
hydrology:
  surface: grass                  # or bare, trees, sealed
  wetting_ratio: 2                # the estimated curves are drying ones, and wetting soil holds less suction

footings:                         # as first drawn; the loads are in kN
  - {name: Corner, shape: square, width: 1.2, depth: 1, permanent_load: 220, variable_load: 60}
  - {name: Edge, shape: square, width: 1.5, depth: 1, permanent_load: 340, variable_load: 100}
  - {name: Middle, shape: square, width: 2.0, depth: 1, permanent_load: 520, variable_load: 160}
design: {factor_of_safety: 3, allowable_settlement: 25 mm, return_periods: [10]}

scenarios:
  - name: wetter
    precipitation_factor: [1.2, 1.2, 1.15, 1.1, 1.0, 0.9, 0.85, 0.85, 0.95, 1.1, 1.15, 1.2]
    water_table_rise: 2 m

uncertainty:                      # of what `init` draws, only the sand's values are kept, since they decide these pads
  samples: 16                     # for a quick look, and flagged as too few: take 200 or more for a design
  method_error: 0.3               # the capacity's own, against load tests
  parameters:
    soil.0.friction_angle: {distribution: lognormal, cov: 0.08}
    soil.0.modulus: {distribution: lognormal, cov: 0.5}
    soil.1.modulus: {distribution: lognormal, cov: 0.5}
