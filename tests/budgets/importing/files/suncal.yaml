- description: Power in a load
  functions:
  - desc: Power
    expr: V^2/R
    name: P
    units: milliwatt
  inputs:
  - desc: Voltage across the load
    mean: 10.0
    name: V
    uncerts:
    - a: .01% + .002%range(100)
      degf: .inf
      desc: ''
      dist: uniform
      name: meter
      units: volt
    - a: 1.0
      dist: resolution
      name: display
      units: millivolt
    units: volt
  - mean: 1.0
    name: R
    uncerts:
    - degf: .inf
      dist: normal
      k: 2
      name: certificate
      unc: 500ppm
    units: kiloohm
  mode: uncertainty
  name: Load power
  samples: 100000
  seed: 7
- mode: risk
  name: Load risk
