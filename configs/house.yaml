# yaml-language-server: $schema=../docs/site.schema.json
#
# A house on a shrinkable clay, with an oak and a patio: how deep must its walls be founded?
# THE SOIL IS ILLUSTRATIVE. The weather is that of De Bilt, measured by KNMI.

name: House beside an oak (illustrative soil)
latitude: 52.1
climate: {file: ../data/de-bilt.csv}

soil:
  - name: stiff brown clay
    bottom: 10
    origin: natural
    liquid_limit: 72              # index tests, and no shrinkage test
    plasticity_index: 45
    fines: 98 %
    conductivity: 1e-9 m/s        # of an intact sample; the cracks are added to it
    unit_weight: 19.5
    undrained_strength: 90        # from triaxial tests on samples...
    modulus: 35 MPa
    tested_suction: 50            # ...that held this suction
    compressibility: 0.07 m2/MN   # from an oedometer

groundwater: {depth: 8}
hydrology: {surface: grass, wetting_ratio: 2}
grounds:
  patio: {hydrology: {surface: sealed, wetting_ratio: 2}}
trees:
  - {species: English oak, x: 0, y: 0}

load_cases: {G: permanent, Q: imposed}
footings:                         # each wall at its nearest point to the oak
  - {name: Gable, x: 6, y: 0, shape: strip, width: 0.7, depth: 1.5, thickness: 0.3, loads: {G: 35, Q: 8}}
  - {name: Patio wall, x: 14, y: 0, ground: patio, shape: strip, width: 0.7, depth: 1.5, thickness: 0.3, loads: {G: 35, Q: 8}}
  - {name: Garage, x: 35, y: 0, shape: strip, width: 0.5, depth: 1.5, thickness: 0.3, loads: {G: 15, Q: 3}}

design: {size: depth, return_periods: [50]}
