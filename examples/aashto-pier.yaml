# A round column by the AASHTO LRFD specifications of 1994, in US units:
#   pierlib check examples/aashto-pier.yaml --report aashto-pier.html
# The column, its design load and βd = 0.0964 are from Wang, Bridge Engineering Handbook, chapter 27.
# The other loads and the deck's strains are only illustrative.
piers:
  - name: column
    shape: circle
    height_ft: 27
    diameter_in: 48
    bar_axis_in: 3.2
    reinforcement_cm2_m: 50.53        # 26 bars of 1 in²
    fck_ksi: 4
    fyk_ksi: 60
    Ec_ksi: 3605
    Es_ksi: 29000
    permanent_load_kip: 875
    design_load_kip: 1305
    self_weight: no
    distance_ft: 60
    eps_temperature: 0.0002
    eps_shrinkage: 0.0002
    eps_creep: 0
    transverse_code: aashto_1994
    confinement: spiral
    transverse_length_factor: 2.1
    concurrent_load_kip: 1305
    transverse_force_kip: 60
    permanent_moment_kip_ft: 156.2
    longitudinal_moment_kip_ft: 900
