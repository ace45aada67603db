# The config of the last run.
version: 1
parse:
  left: $PROJECT/left.aig
  right: $PROJECT/right.aig
reduce:
  scope: each
partition:
  kind: maj3
sample:
  size: 8
solve:
  solver: gophersat
aggregate:
  report: false
