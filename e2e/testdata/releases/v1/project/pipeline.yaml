version: 1
parse: {left: left.aig, right: right.aig}
reduce: {scope: each}
partition: {kind: maj3}
aggregate: {report: false}
