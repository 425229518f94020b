# A hollow pier with a cutwater and a sloping face, under two combinations of wind and traffic:
#   pierlib design examples/polygon-pier.yaml --report polygon-pier.html
piers:
  - name: river pier
    height_m: 24
    shape: polygon
    section:                          # x across the deck and y along it, from any origin
      outline_m: [[0, 0], [4.6, 0], [5.8, 1.0], [4.2, 2.3], [0, 2.3]]
      voids_m:
        - [[0.4, 0.4], [4.45, 0.4], [5.15, 1.0], [4.05, 1.9], [0.4, 1.9]]
      bar_axis_m: 0.06                # bars spread along every face; design finds how many
    concrete: C35/45
    permanent_load_kN: 15000
    design_load_kN: 28000
    distance_m: 300
    eps_temperature: 0.0003
    eps_shrinkage: 0.00025
    eps_creep: 0.0003
    combinations:
      - {name: wind, transverse_force_kN: 950, transverse_wind_kN_m: 7}
      - {name: traffic, concurrent_load_kN: 28000, transverse_force_kN: 500, transverse_moment_kNm: 9000, permanent_moment_kNm: 0}
