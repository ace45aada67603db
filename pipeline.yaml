# Prove that bubble sort and pancake sort agree on four numbers of four bits.
#
#   lecast run                     runs what has changed since last time
#   lecast run --solver cadical    reruns only solve and aggregate
#   lecast status                  says what would rerun, and why
#
# Paths are relative to this file. docs/config.md lists every key.
version: 1

parse:
  left: examples/circuits/bubble-4x4.aig    # from: lecast gen bubble 4 4 -o FILE
  right: examples/circuits/pancake-4x4.aig
  ports: auto         # auto | name | order

reduce:
  # each sweeps each circuit alone, as the paper does. The default, miter, sweeps
  # across both, and would settle a pair this small without any cubes.
  scope: each         # none | each | miter

balance:              # each gate's Pr{1}, within epsilon with probability 1 - delta
  epsilon: 0.05
  delta: 0.01
  seed: 1

partition:
  kind: maj3          # none | xor2 | maj3 | bent4 | chunks | balanced | unbalanced | inputs | intervals | auto
  gates: 4            # for balanced and unbalanced: gates from each circuit
  cubes: 256          # for inputs and intervals

sample:
  size: all           # or a number, to forecast the cost from that many cubes
  method: auto        # auto | uniform | weighted
  seed: 1

solve:
  solver: gophersat   # cdcl | sim | algebra | kissat | cadical | minisat | … | auto | a program's path
  jobs: 0             # 0 is every core
  cube_timeout: 0s    # 0s is no limit
  executor: local     # local | slurm

aggregate:
  cores: [8, 180]     # forecast the wall time on these
  confidence: 0.95
