# yaml-language-server: $schema=../docs/site.schema.json
#
# A pad footing on a compacted till, under forty years of Dutch weather.
# THE SOIL IS ILLUSTRATIVE: plausible for a till, but measured nowhere. Put in your own.
#
# A bare number is in m, kPa, kN/m3 or degrees, and any quantity may carry its own unit
# (8 MPa, 4 ft, 3000 psf). `alpha` and `conductivity` must. Paths start from this file's folder.

name: Pad on compacted till (illustrative soil)
latitude: 52.1

climate:
  # Daily rain and Makkink evaporation at De Bilt, 1980 to 2019.
  # Source: KNMI (Royal Netherlands Meteorological Institute).
  file: ../data/de-bilt.csv       # as your provider delivers it; check it with `underfoot climate`
  max_gap: 7 days                 # shorter gaps are filled and reported; a longer one is refused

soil:                             # layers, top down; the last `bottom` ends the column
  - bottom: 5
    retention:                    # from `underfoot fit`; or `texture: loam` for a first look
      model: van_genuchten
      theta_r: 0.05
      theta_s: 0.36
      alpha: 0.3 1/m
      n: 1.35
    conductivity: 1e-6 m/s        # saturated
    unit_weight: 19.5
    plasticity_index: 12
    cohesion: 5                   # effective, for MESA
    friction_angle: 27            # effective, for MESA
    undrained_strength: 25        # saturated, for MTSA
    modulus: 6 MPa                # saturated
    tested_suction: 0             # the suction of the samples behind those two values
    poisson: 0.3

groundwater: {depth: 5}           # or {file: levels.csv}, or free_drainage

hydrology:
  mode: transient                 # or steady, or hydrostatic
  initial: spin_up                # or hydrostatic, or {suction: 10}
  surface: grass                  # or bare, trees, sealed

footings:                         # square, circle, strip, or rectangle with a `length`
  - {name: F1, shape: square, width: 1.0, depth: 0.5, pressure: 75}

capacity:
  methods: [mesa, mtsa]           # the lowest governs

design:
  factor_of_safety: 3
  allowable_settlement: 25 mm
